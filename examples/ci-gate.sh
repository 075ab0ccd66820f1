#!/usr/bin/env bash
# Submits a sweep, waits for it, and fails unless every combination in it is a faithful design.
# Needs curl and jq.
#
#   ci-gate.sh SWEEP.json        the rows go to results.csv
#
# RSQRT_URL is the service, and RSQRT_TOKEN its token if it has one.
set -euo pipefail
sweep=${1:?give the file of a sweep}
url=${RSQRT_URL:-http://localhost:8080}

answer=$(mktemp)
trap 'rm -f "$answer"' EXIT

# The token goes by way of a file, as other users can see a command's arguments. So does the answer,
# as on standard output a retry would follow the refusal instead of replacing it.
call() {
  : >"$answer"
  curl --silent --show-error --fail-with-body --retry 5 --output "$answer" \
    --header @<(echo "${RSQRT_TOKEN:+Authorization: Bearer $RSQRT_TOKEN}") "$url$1" "${@:2}" ||
    { cat "$answer" >&2 && return 2; }
  cat "$answer"
}

# With the key, a retry finds the job that the first try made.
job=$(call /v1/sweeps --header "Idempotency-Key: $(hostname)-$$-$(date +%s)" --data-binary "@$sweep")
path=/v1/jobs/$(jq -r .id <<<"$job")
until [ "$(jq .done <<<"$job")" = true ]; do
  job=$(call "$path?wait=30")
  jq -r '"\(.state): \(.progress.completed) of \(.progress.total)"' <<<"$job"
done
call "$path/results.csv" >results.csv

misses=0 page='{}'
if jq -er '.impossible.reasons[] | "not measured: \(.count) where \(.reason)"' <<<"$job"; then misses=1; fi
while :; do
  page=$(call "$path/results?limit=1000$(jq -r 'if .next then "&cursor=\(.next)" else "" end' <<<"$page")")
  if jq -er '.results[] | select(.accuracy.faithful | not) | "not faithful: \(.query)"' <<<"$page"; then misses=1; fi
  [ "$(jq .next <<<"$page")" != null ] || exit "$misses"
done
