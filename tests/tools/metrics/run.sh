#!/usr/bin/env bash
# Prometheus's own checker reads /metrics, in the format that the answer says it has.
set -euo pipefail
cd "$(dirname "$0")/../../.."
source tests/tools/service.sh

serve --threads 1
curl --silent --fail --output /dev/null "$RSQRT_URL/v1/files/rom.mif?preset=mlt-b"
type=$(curl --silent --fail --output "$WORK/metrics" --write-out '%{content_type}' "$RSQRT_URL/metrics")
[[ $type == 'text/plain; version=0.0.4'* ]] || fail "the type is $type"
grep -q '^rsqrt_http_requests_total{' "$WORK/metrics" || fail "no request is counted"
promtool check metrics <"$WORK/metrics"
echo "promtool passes the metrics"
