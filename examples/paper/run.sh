#!/usr/bin/env bash
# Runs the paper's study against a service, and saves a CSV for each table and figure. Needs only curl.
#
#   run.sh [FOLDER]        by default paper-results
#
# RSQRT_URL is the service, and RSQRT_TOKEN its token if it has one.
set -euo pipefail
folder=${1:-paper-results}
url=${RSQRT_URL:-http://localhost:8080}

call() {
  curl --silent --show-error --fail \
    --header @<(echo "${RSQRT_TOKEN:+Authorization: Bearer $RSQRT_TOKEN}") "$url$1" "${@:2}"
}

mkdir -p "$folder"
for sweep in "$(dirname "$0")"/*.json; do
  csv=$folder/$(basename "$sweep" .json).csv
  job=$(call /v1/sweeps --data-binary "@$sweep" --dump-header - --output /dev/null |
    tr -d '\r' | sed -n 's/^[Ll]ocation: //p')
  call "$job?wait=3600" --output /dev/null
  call "$job/results.csv" --output "$csv"
  echo "$csv"
done
