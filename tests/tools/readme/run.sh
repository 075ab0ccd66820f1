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

check_answers() {
  grep -qxF '{"matches":false,"best_shift":{"rows":6,"mismatch_count":0}}' "$WORK/output" &&
    [ "$(grep -c '"max_relative_error": 0.00[56]' "$WORK/output")" = 4 ] &&
    [ "$(wc -l <f32-shortlist.csv)" -gt 1 ] && grep -q '^f32-shortlist|[0-9]' "$WORK/output"
}

for page in README.md docs/*.md; do
  script=$(commands "$page")
  [ "$page" != README.md ] || script=$(tail -n +2 <<<"$script")
  cd "$(mktemp -d -p "$WORK")"
  ln -s "$repository/examples" examples
  job=$job bash -eo pipefail -c "$script" >"$WORK/output" 2>"$WORK/errors" || { cat "$WORK/errors"; fail "$page"; }
  if grep '^status [^2]' "$WORK/errors"; then fail "$page"; fi
  [ "$page" != README.md ] || { [ "$(grep -c ^PASS "$WORK/output")" = 2 ] && [ -s rom.mif ]; } || fail "a bench or a download is missing"
  [ "$page" != docs/questions.md ] || check_answers || fail "$page does not give the answers that it states"
  echo "$page: $(grep -c . <<<"$script" || true) commands work"
  cd "$repository"
done
python3 tests/tools/readme/links.py
