version: "2"

linters:
  default: standard
  enable:
    - errorlint
    - nolintlint
    - unconvert
  settings:
    errorlint:
      # io.EOF and system calls' errors are never wrapped where they are compared.
      comparison: false
    staticcheck:
      checks: [all]
      dot-import-whitelist:
        - github.com/usdreach/usdreach/internal/testpack

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
