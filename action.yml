name: usdreach
description: Check that USD asset packages are whole, and annotate what is not.
branding:
  icon: package
  color: green

inputs:
  paths:
    description: The packages, or folders of packages, one a line.
    default: .
  command:
    description: "`check` for sealed packages, or `audit` for working folders."
    default: check
  args:
    description: Further arguments, one a line, such as `--strict` or `--keep=docs/**`.
    default: ""
  sarif:
    description: A file to write a SARIF report to.
    default: ""
  junit:
    description: A file to write a JUnit report to.
    default: ""
  html:
    description: A file to write an HTML report to.
    default: ""

outputs:
  verdict:
    description: "`pass`, `fail` or `incomplete`; empty if usdreach gave none."
    value: ${{ steps.judge.outputs.verdict }}

# Inputs reach the scripts only through `env`, so that nothing in them can run as code.
runs:
  using: composite
  steps:
    # pip brings its own Go, so the job's toolchains and PATH stay as they are.
    - id: build
      name: Build usdreach
      shell: bash
      run: |
        folder=$(mktemp -d "$RUNNER_TEMP/usdreach.XXXXXX")
        if [[ $RUNNER_OS == Windows ]]; then python=python scripts=Scripts; else python=python3 scripts=bin; fi
        "$python" -I -m venv "$folder"
        "$folder/$scripts/python" -I -m pip install --quiet --disable-pip-version-check "$GITHUB_ACTION_PATH"
        echo "binary=$folder/$scripts/usdreach" >> "$GITHUB_OUTPUT"

    - id: judge
      name: Run usdreach
      shell: bash
      env:
        BINARY: ${{ steps.build.outputs.binary }}
        INPUT_PATHS: ${{ inputs.paths }}
        INPUT_COMMAND: ${{ inputs.command }}
        INPUT_ARGS: ${{ inputs.args }}
        INPUT_SARIF: ${{ inputs.sarif }}
        INPUT_JUNIT: ${{ inputs.junit }}
        INPUT_HTML: ${{ inputs.html }}
      run: |
        if [[ $INPUT_COMMAND != check && $INPUT_COMMAND != audit ]]; then
          echo "::error::The input 'command' of usdreach must be check or audit."
          exit 2
        fi
        args=() paths=()
        while read -r line; do [[ -z $line ]] || args+=("$line"); done <<< "${INPUT_ARGS//$'\r'/}"
        while read -r line; do [[ -z $line ]] || paths+=("$line"); done <<< "${INPUT_PATHS//$'\r'/}"

        worst=0
        judge() {
          local code=0
          "$BINARY" "$INPUT_COMMAND" "${args[@]}" "$@" -- "${paths[@]}" || code=$?
          case $code in
            0 | 1 | 3) worst=$((code > worst ? code : worst)) ;;
            *) exit "$code" ;;
          esac
        }

        # Reports wait elsewhere until the last run is over, or that run could find one and call it unreachable.
        waiting=$(mktemp -d "$RUNNER_TEMP/usdreach.XXXXXX")
        formats=(sarif junit html) files=("$INPUT_SARIF" "$INPUT_JUNIT" "$INPUT_HTML")
        judge --format=github
        for i in 0 1 2; do
          [[ -z ${files[i]} ]] || judge "--format=${formats[i]}" "--output=$waiting/$i"
        done
        for i in 0 1 2; do
          [[ -n ${files[i]} ]] || continue
          mkdir -p -- "$(dirname -- "${files[i]}")"
          cat "$waiting/$i" > "${files[i]}"
        done

        verdicts=([0]=pass [1]=fail [3]=incomplete)
        echo "verdict=${verdicts[worst]}" >> "$GITHUB_OUTPUT"
        exit "$worst"
