#!/usr/bin/env bash
# Generates a Python client and TypeScript types from the OpenAPI document, and uses both.
set -euo pipefail
cd "$(dirname "$0")/../../.."
source tests/tools/service.sh
document=$PWD/openapi/openapi.json
cd tests/tools/clients

openapi-python-client generate --path "$document" --meta none --output-path "$WORK/generated" >"$WORK/log" 2>&1
# It knows neither of these forms, whatever the document says.
if grep -A2 '^WARNING\|^ERROR' "$WORK/log" | grep -v '^WARNING\|^--\|^$\|type text/plain\|type image/svg+xml'; then
  fail "the generator left something out"
fi
PYTHONPATH=$PYTHONPATH:$WORK python3 -B -m unittest --verbose

npm ci --no-audit --no-fund --ignore-scripts
cp uses.ts "$WORK"
node_modules/.bin/openapi-typescript "$document" --output "$WORK/api.ts"
node_modules/.bin/tsc --strict --noEmit --skipLibCheck "$WORK/uses.ts"
echo "the TypeScript types can be used"
