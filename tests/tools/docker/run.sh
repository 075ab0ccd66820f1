#!/usr/bin/env bash
# Builds the Dockerfile with buildah and runs the image, with no engine and no registry. Needs root.
set -euo pipefail
cd "$(dirname "$0")/../../.."
source tests/tools/service.sh
[ "$(id -u)" -eq 0 ] || fail "buildah's chroot isolation needs root"

export BUILDAH_ISOLATION=chroot BUILDAH_FORMAT=docker
buildah=(buildah --storage-driver vfs --root "$WORK/images" --runroot "$WORK/run")

# The stand-in for the Rust image is an empty tree, into which this machine's tools are mounted.
toolchain=$(rustc --print sysroot)
cargo_home=${CARGO_HOME:-$HOME/.cargo}
cache=$TARGET_DIR/docker
mkdir -p "$cache"
cargo fetch --locked
stand_in=$("${buildah[@]}" from scratch)
tree=$("${buildah[@]}" mount "$stand_in")
mkdir -p "$tree"/{usr,etc/alternatives,tmp}
for folder in bin lib lib64; do ln -s "usr/$folder" "$tree/$folder"; done
"${buildah[@]}" config --env PATH=/toolchain/bin:/usr/bin --env CARGO_HOME=/cargo --env CARGO_NET_OFFLINE=true \
  --env CARGO_TARGET_DIR=/cache "$stand_in"
"${buildah[@]}" commit --quiet "$stand_in" stand-in
"${buildah[@]}" build --pull-never --build-arg BUILDER=localhost/stand-in --file docker/Dockerfile --tag rsqrt-lut \
  --volume /usr:/usr:ro --volume /etc/alternatives:/etc/alternatives:ro --volume "$toolchain:/toolchain:ro" \
  --volume "$cargo_home:/cargo" --volume "$cache:/cache" .

setting() { "${buildah[@]}" inspect --type image rsqrt-lut | jq -r ".Docker.config | $1"; }
mapfile -t serve_command < <(setting '.Entrypoint[], .Cmd[]')
mapfile -t health_command < <(setting '.Healthcheck.Test[1:][]')
container=$("${buildah[@]}" from --pull-never rsqrt-lut)
root=$("${buildah[@]}" mount "$container")
bytes=$(du --summarize --bytes "$root" | cut -f1)
echo "the image holds $bytes bytes"
[ "$bytes" -lt 30000000 ] || fail "the image is too large"

# As an engine makes a named volume: from the image's folder.
cp -a "$root/data" "$WORK/volume"
# The service gets the image's settings and a read-only root, which buildah run has no flag for.
# Of the devices that an engine provides, it needs the random ones.
mkdir -p "$root/dev"
touch "$root/dev/random" "$root/dev/urandom"
mapfile -t environment < <(setting '.Env[]')
# shellcheck disable=SC2016
in_container=(unshare --mount sh -ec '
  mount --bind -o ro "$1" "$1"; mount --bind "$2" "$1/data"
  for device in /dev/random /dev/urandom; do mount --bind "$device" "$1$device"; done
  shift 2; exec "$@"' - "$root" "$WORK/volume"
  env -i "${environment[@]}" "$(command -v chroot)" --userspec="$(setting .User)" "$root")

if "${in_container[@]}" "${serve_command[@]}" 2>"$WORK/refusal"; then fail "it served without a token"; fi
grep -q RSQRT_TOKEN "$WORK/refusal"

call() { curl --silent --fail-with-body --header 'Authorization: Bearer for-this-test' "$RSQRT_URL$1" "${@:2}"; }
start() { start_service "${in_container[@]}" "${serve_command[@]}" --listen 127.0.0.1:0 --token for-this-test; }
start
[ "$(stat -c %u "/proc/$SERVICE_PID")" -ne 0 ] || fail "it runs as root"
"${buildah[@]}" run --env "RSQRT_LISTEN=${RSQRT_URL#http://}" "$container" -- "${health_command[@]}"
call '/v1/files/rom.mif?preset=mlt-b' | cmp - <("$RSQRT_BIN" export rom.mif --preset mlt-b)
job=/v1/jobs/$(call /v1/sweeps --data-binary @examples/paper/table-3.json | jq -r .id)
call "$job?wait=300" | jq -e '.state == "succeeded"'
"${in_container[@]}" /rsqrt-lut backup - >"$WORK/backup.db"
stop_service || fail "SIGTERM did not stop it cleanly"
[ ! -e "$WORK/volume/rsqrt-lut.db-wal" ] || fail "the database was not closed"

start
call "$job/results.csv" | cmp - <("$RSQRT_BIN" sweep examples/paper/table-3.json)
stop_service

# The restore of docs/operations.md: into a new volume, from a file of root's on the read-only root.
install -m 444 "$WORK/backup.db" "$root/backup.db"
"${in_container[@]}" /rsqrt-lut backup - --database /backup.db --temp-dir /data >/dev/null
rm -r "$WORK/volume"
cp -a "$root/data" "$WORK/volume"
"${in_container[@]}" /rsqrt-lut backup /data/rsqrt-lut.db --database /backup.db
start
call "$job/results.csv" | cmp - <("$RSQRT_BIN" sweep examples/paper/table-3.json)
call /v1/sweeps --data-binary @examples/sweep.json --output /dev/null
echo "the image serves, stops, restarts, keeps its results, and restores a backup of them"
