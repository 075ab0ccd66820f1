# shellcheck shell=bash
# Sourced by shell tests. Makes the scratch folder WORK, which goes when the test ends.

WORK=$(mktemp -d)
clean_up() {
  [ -z "${SERVICE_PID:-}" ] || stop_service
  rm -rf "$WORK"
}
trap clean_up EXIT

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

# start_service COMMAND...
# Runs a command that prints "listening on URL", and exports that URL as RSQRT_URL.
start_service() {
  : >"$WORK/address"
  "$@" >"$WORK/address" &
  SERVICE_PID=$!
  for _ in $(seq 600); do
    RSQRT_URL=$(sed -n 's/^listening on //p' "$WORK/address")
    export RSQRT_URL
    [ -z "$RSQRT_URL" ] || return 0
    kill -0 "$SERVICE_PID" || break
    sleep 0.1
  done
  fail "the service did not start: $*"
}

# serve [FLAG...]
# Starts RSQRT_BIN on a free loopback port.
serve() {
  start_service "$RSQRT_BIN" serve --listen 127.0.0.1:0 --database "$WORK/jobs.db" --log-level warn "$@"
}

stop_service() {
  local pid=$SERVICE_PID
  SERVICE_PID=
  kill "$pid" && wait "$pid"
}
