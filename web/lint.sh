#!/usr/bin/env bash
# Runs ESLint on the scripts of the report, the browser page and its worker. Needs Go and npm.
set -euo pipefail
cd "$(dirname "$0")/.."

work=.cache/eslint
mkdir -p "$work"
if ! cmp -s web/package.json "$work/installed"; then
  cp web/package.json "$work"
  npm install --prefix "$work" --include=dev --ignore-scripts --no-audit --no-fund --silent
  cp web/package.json "$work/installed"
fi
cp web/eslint.config.js web/page/worker.js "$work"
go run ./web/internal/assemble -script >"$work/page.js"
cat internal/report/page/*.js >"$work/report.js"
cd "$work"
node_modules/.bin/eslint page.js report.js worker.js
