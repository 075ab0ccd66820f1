#!/usr/bin/env bash
# Lints and type-checks the workbench's JavaScript, and then uses the page in headless Chromium.
set -euo pipefail
cd "$(dirname "$0")"

for tool in node npm chromium curl; do
  command -v "$tool" >/dev/null || { echo "workbench: $tool is missing" >&2; exit 1; }
done

npm ci --no-audit --no-fund --ignore-scripts
export PATH=$PWD/node_modules/.bin:$PATH
tsc --project .
(cd ../../.. && eslint --config tests/tools/workbench/eslint.config.js --max-warnings 0 src/web tests/tools/workbench)

CHROMIUM=$(command -v chromium) node --test --test-concurrency=1 --test-reporter=spec ./*.test.js
