#!/usr/bin/env bash
# Runs what examples/ holds against the real service, as it should pass and as it should fail.
set -euo pipefail
cd "$(dirname "$0")/../../.."
source tests/tools/service.sh
examples=$PWD/examples
study=$PWD/tests/tools/examples/study.py
export RSQRT=$RSQRT_BIN
cd "$WORK"

serve --threads 2
make=(make --file "$examples/Makefile")
"${make[@]}" all norm_rom.mif
"${make[@]}" check
"$RSQRT" check norm_rom.mif --preset f32-min-rom >/dev/null
if "${make[@]}" check RTL_OPTIONS=pipeline=fast >/dev/null; then fail "stale RTL passed"; fi
sed -i.good '0,/ + /s// - /' norm.v
if "${make[@]}" check; then fail "edited RTL passed"; fi
mv norm.v.good norm.v
sed -i '2s/.*/00000/' norm_rom.mem
if "${make[@]}" check; then fail "a mistyped ROM passed"; fi
"${make[@]}" DESIGN=preset=bf16-faithful
grep -q 'in bf16' norm.v || fail "other settings left the old files"
rm accuracy.json norm.v
if "${make[@]}" DESIGN='preset=mlt-b&iterations=1'; then fail "an unfaithful design passed"; fi
if [ -e norm.v ] || [ -e accuracy.json ]; then fail "a failed build left files"; fi
stop_service

export RSQRT_TOKEN=for-this-test
serve --threads 2 --max-jobs 1
"${make[@]}" norm_rom.mif
"$examples/ci-gate.sh" "$examples/sweep.json"
[ "$(wc -l <results.csv)" -eq 13 ] || fail "results.csv lacks rows"
gate() { "$examples/ci-gate.sh" <(echo "$1") >gate.log 2>&1 && echo 0 || echo $?; }
[ "$(gate '{"grid": {"preset": "mlt-b", "iterations": [1, 2]}}')" -eq 1 ] || fail "an unfaithful design passed"
[ "$(grep -c '^not faithful: .*iterations=1' gate.log)" -eq 1 ] || fail "the miss is not named"
[ "$(gate '{"grid": {"preset": "mlt-c"}}')" -eq 2 ] || fail "a bad sweep passed"
grep -q invalid_parameter gate.log
[ "$(gate '{"grid": {"preset": "f16-faithful", "address_bits": [10, 11]}}')" -eq 1 ] || fail "an impossible design passed"
grep -q '^not measured: 1 where address_bits' gate.log

# The gate meets a full queue, which is freed once it has been refused.
call() { curl --silent --fail --header "Authorization: Bearer $RSQRT_TOKEN" "$RSQRT_URL$1" "${@:2}"; }
blocker=$(call /v1/sweeps --data '{"grid": {"preset": "mlt-2k", "word_bits": {"from": 30, "to": 60},
  "guard_bits": {"from": 0, "to": 8}, "iterations": 8}, "inputs": {"samples": 100000000}}' | jq -r .id)
gate '{"grid": {"preset": "f16-faithful"}}' >gate.status &
for _ in $(seq 600); do
  if grep -q 429 gate.log; then break; fi
  sleep 0.1
done
call "/v1/jobs/$blocker" --request DELETE
wait $!
[ "$(cat gate.status)" -eq 0 ] || fail "the gate failed after a retry: $(cat gate.log)"

tcl() { tclsh <(echo "source {$examples/fetch_rom.tcl}; fetch_rom $RSQRT_URL $1"); }
for name in rom.coe rom.bin; do
  tcl "$name {preset mlt-b sampling midpoint}"
  "$RSQRT" export "$name" --preset mlt-b --sampling midpoint | cmp - "$name"
done
if tcl 'rom.mi {preset mlt-c}' || [ -e rom.mi ]; then fail "a refusal was saved as a ROM"; fi

"$examples/paper/run.sh" paper
python3 "$study" paper
echo "the examples work"
