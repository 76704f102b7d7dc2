#!/usr/bin/env bash
# Runs every Fuzz target, one after another, and fails if any finds a fault.
set -euo pipefail

usage() {
	cat <<'TEXT'
Usage: scripts/fuzz.sh [-t TIME] [PACKAGE...] [-- GO_TEST_FLAG...]

  -t TIME   how long each target runs, as for go test -fuzztime (default 5m)
  PACKAGE   relative to the module's root (default ./...)

Go saves each find under the package's testdata/fuzz, where go test runs it from then on.
TEXT
}

time=5m
packages=()
while (($#)); do
	case $1 in
	-t) time=${2:?-t needs a time}; shift ;;
	-h | --help) usage; exit ;;
	--) shift; break ;;
	-*) usage >&2; exit 2 ;;
	*) packages+=("$1") ;;
	esac
	shift
done

cd "$(dirname "$0")/.."
# Lists are assigned first, as a failure within a for statement's words would not end the script.
paths=$(go list "${packages[@]:-./...}")
ran=0
failed=""
for path in $paths; do
	tests=$(go test -list '^Fuzz' "$path")
	for target in $tests; do
		[[ $target == Fuzz* ]] || continue
		echo "== $path $target"
		ran=$((ran + 1))
		go test "$path" -run '^$' -fuzz "^$target\$" -fuzztime "$time" "$@" || failed+=$'\n'"  $path $target"
	done
done

if ((ran == 0)); then
	echo "No Fuzz target was found." >&2
	exit 1
elif [[ -n $failed ]]; then
	echo "These targets failed:$failed" >&2
	exit 1
fi
echo "Targets run: $ran. None found a fault."
