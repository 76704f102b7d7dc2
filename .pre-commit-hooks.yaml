# A package breaks when any of its files changes or goes, and pre-commit names no deleted file to a hook.
# So both hooks always run, and take their folders from `args`.
- id: usdreach-check
  name: usdreach check
  description: Check that sealed USD asset packages are whole.
  entry: usdreach check
  args: [.]
  language: python
  always_run: true
  pass_filenames: false
  stages: [pre-commit, pre-merge-commit, pre-push, manual]
  minimum_pre_commit_version: 3.2.0
- id: usdreach-audit
  name: usdreach audit
  description: Look for missing and unreachable files in USD working folders.
  entry: usdreach audit
  args: [.]
  language: python
  always_run: true
  pass_filenames: false
  stages: [pre-commit, pre-merge-commit, pre-push, manual]
  minimum_pre_commit_version: 3.2.0
