#!/usr/bin/env bash
# Pins a release: makes a database with its binary, and records its answers in a new folder here.
#
#   tests/released/record.sh BINARY
#
# The tests in tests/service/released then hold every later version to that folder. First extend their
# questions to all that the release added. Afterwards write the folder's crates.rs, and list it in crates.rs here.
set -euo pipefail
RSQRT_BIN=$(realpath "${1:?give the binary of a release}")
cd "$(dirname "$0")/../.."
source tests/tools/service.sh
folder=tests/released/$("$RSQRT_BIN" --version | cut -d' ' -f2)
[ ! -e "$folder" ] || fail "$folder is there already, and a release is recorded once"

call() { curl --silent --show-error --fail-with-body "$RSQRT_URL/v1/$1" "${@:2}"; }
submit() { call "$1" --data "$2" "${@:3}" | jq -r .id; }
finish() { call "jobs/$(submit "$@")?wait=600" | jq -e .done >/dev/null; }
until_begun() { until call "jobs/$1" | jq -e '.progress.completed > 0' >/dev/null; do sleep 0.02; done; }
slow='{"grid": {"preset": "mlt-b", "word_bits": {"from": 20, "to": 31}}, "inputs": {"samples": 3000000}}'

# The limit on a file's size fails the first job, as a full disk would.
start_service bash -c 'ulimit -f 128 && exec "$@"' - "$RSQRT_BIN" serve --listen 127.0.0.1:0 --database "$WORK/jobs.db"
finish sweeps '{"grid": {"format": "bf16", "address_bits": 2, "word_bits": {"from": 9, "to": 60},
  "iterations": 1, "guard_bits": {"from": 0, "to": 8}}}'
stop_service

serve --threads 1
finish sweeps '{"grid": {"format": "bf16", "address_bits": [6, 7, 8], "word_bits": 8, "iterations": [0, 1]},
  "convergence": {"tolerance_log2": -7, "max_iterations": 2}}' --header 'Idempotency-Key: pinned'
finish sweeps '{"grid": {"preset": ["f32-min-logic", "f64-faithful"]}, "inputs": {"samples": 1000, "range": "[2,4)"}}'
finish searches '{"design": {"format": "bf16", "iterations": 0, "rounding": "nearest"}, "target": "faithful"}'
finish searches '{"design": {"format": "bf16", "iterations": 1}, "target": {"max_ulp": 0.25}}'
finish sweeps '{"grid": {"format": ["u8.4", "e4m3"], "output_format": ["u3.9", "f16"], "address_bits": 3, "word_bits": 9,
  "iterations": 1}, "inputs": {"range": "(0.05,40]"}}'
finish sweeps '{"grid": {"format": "s4.3", "output_format": "u2.6", "normalize": false, "on_zero": ["max", "zero"]}}'
finish searches '{"design": {"format": "u6.6", "output_format": "u4.8"}, "target": {"bits": 7}, "range": "[0.25,16)",
  "minimize": "area", "pipeline": "fast", "dsp": "16x16", "max_dsp_blocks": 1, "max_latency": 9}'
finish searches '{"design": {"format": "bf16"}, "target": "correct", "minimize": "dsp_blocks", "max_latency": 1}'
cancelled=$(submit sweeps "$slow")
until_begun "$cancelled"
call "jobs/$cancelled/cancel" --request POST >/dev/null
until_begun "$(submit searches '{"design": {"iterations": 1}, "target": "faithful"}')"
until_begun "$(submit sweeps "$slow")"
stop_service

mkdir "$folder"
cp "$WORK/jobs.db" "$folder/jobs.sqlite"
RECORD_RELEASE=$RSQRT_BIN cargo test --workspace --test service released
