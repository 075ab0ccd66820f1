#!/usr/bin/env bash
# Runs the sh blocks of the README and the docs as they are written. Only the port is redirected.
set -euo pipefail
cd "$(dirname "$0")/../../.."
source tests/tools/service.sh
repository=$PWD
# shellcheck disable=SC2016
commands() { sed -n '/^```sh$/,/^```$/{/^```/!p}' "$1"; }

test_command=$(sed -n '/^Run the tests/{n;n;s/^ *//p}' README.md)
grep -qxF "step $test_command" .ci/run || fail ".ci/run does not run the README's test command"

start_service env RSQRT_LISTEN=127.0.0.1:0 "RSQRT_DATABASE=$WORK/jobs.db" RSQRT_LOG_LEVEL=warn \
  bash -c "$(commands README.md | head -1)"
mkdir "$WORK/bin"
ln -s "$RSQRT_BIN" "$WORK/bin/rsqrt-lut"
cat >"$WORK/.curlrc" <<CONFIG
connect-to = "localhost:8080:${RSQRT_URL#http://}"
silent
write-out = "%{stderr}status %{http_code} %{url}\n"
CONFIG
export CURL_HOME=$WORK RSQRT_DATABASE=$WORK/jobs.db PATH=$WORK/bin:$PATH
job=$(curl localhost:8080/v1/sweeps --data-binary @examples/sweep.json | jq -r .id)
curl "localhost:8080/v1/jobs/$job?wait=300" >/dev/null

check_first_unit() {
  grep -q ^PASS "$WORK/output" && [ -s rom.mif ] && grep -q '"luts"' "$WORK/output" &&
    grep -q 'Proven: every result is faithful' unit/README.md && grep -q 'all 65535 of those inputs' unit/README.md
}

# The netlist meets its clock, and the CI job, which is the page's last block, fails once the RTL or the query is changed.
check_recipes() {
  local job file
  grep -q 'Chip area' "$WORK/output" && grep -q 'slack (MET)' "$WORK/output" || return
  job=$(commands "$repository/docs/recipes.md" | sed -n '/^query=/,$p')
  for file in rsqrt.v rsqrt.query; do
    sed -i.good 's/latency=6/latency=7/' "$file"
    if bash -e -c "$job" >/dev/null 2>&1; then return 1; fi
    mv "$file.good" "$file"
  done
  bash -e -c "$job" >/dev/null 2>&1
}

check_answers() {
  grep -qxF '{"matches":false,"best_shift":{"rows":6,"mismatch_count":0}}' "$WORK/output" &&
    [ "$(grep -c '"max_relative_error": 0.00[56]' "$WORK/output")" = 4 ] &&
    [ "$(wc -l <f32-shortlist.csv)" -gt 1 ] && grep -q '^f32-shortlist|[0-9]' "$WORK/output"
}

for page in README.md docs/*.md docs/maintainers/*.md; do
  script=$(commands "$page")
  [ "$page" != README.md ] || script=$(tail -n +2 <<<"$script")
  cd "$(mktemp -d -p "$WORK")"
  ln -s "$repository/examples" examples
  job=$job bash -eo pipefail -c "$script" >"$WORK/output" 2>"$WORK/errors" || { cat "$WORK/errors"; fail "$page"; }
  if grep '^status [^2]' "$WORK/errors"; then fail "$page"; fi
  [ "$page" != README.md ] || check_first_unit || fail "the README's unit is not what the README says"
  [ "$page" != docs/recipes.md ] || check_recipes || fail "a recipe does not do what it says"
  [ "$page" != docs/questions.md ] || check_answers || fail "$page does not give the answers that it states"
  echo "$page: $(grep -c . <<<"$script" || true) commands work"
  cd "$repository"
done
python3 tests/tools/readme/links.py
