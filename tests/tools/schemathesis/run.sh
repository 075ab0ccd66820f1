#!/usr/bin/env bash
# Schemathesis makes requests from our own OpenAPI document, valid and not, and checks the answers against it.
set -euo pipefail
cd "$(dirname "$0")/../../.."
source tests/tools/service.sh
config=$PWD/tests/tools/schemathesis/schemathesis.toml
cd "$WORK"

# Its random jobs can run for days, so few are let in; the rest get the documented 429.
serve --max-jobs 4 --threads 1 --queue-timeout 300 --search-timeout 2
schemathesis --config-file "$config" --no-color run "$RSQRT_URL/openapi.json"
