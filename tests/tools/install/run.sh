#!/usr/bin/env bash
# Installs the last commit from a git URL, and the tree from its packages. Each binary must work elsewhere.
set -euo pipefail
cd "$(dirname "$0")/../../.."
source tests/tools/service.sh
repository=$PWD

# Both are builds with no optimisation, which hold the same files. They share the tests' dependencies.
crates=(rsqrt-core rsqrt-hdl rom-image)
plain=()
# Cargo takes a git checkout never to change, and so would reuse an earlier commit's crates from the shared folder. It keeps
# builds with different settings apart, so each commit gets its own limit on codegen units, far above what any crate needs.
units=$((1000 + 16#$(git rev-parse HEAD | cut -c1-7)))
for crate in "${crates[@]}"; do
  plain+=(--config "profile.dev.package.$crate.opt-level=0" --config "profile.dev.package.$crate.codegen-units=$units")
done
git clone --quiet --bare "$repository" "$WORK/clone.git"
cargo install --quiet --locked --debug "${plain[@]}" --git "file://$WORK/clone.git" --rev "$(git rev-parse HEAD)" \
  --root "$WORK/from-git" --target-dir "$TARGET_DIR" rsqrt-lut

# The unpacked packages stand in for ours in the registry.
cargo package --quiet --workspace --locked --allow-dirty --no-verify --target-dir "$WORK/packaging"
mkdir "$WORK/unpacked"
for package in "$WORK"/packaging/package/*.crate; do
  tar --extract --file "$package" --directory "$WORK/unpacked"
done
for crate in "${crates[@]}"; do
  folder=("$WORK/unpacked/$crate"-[0-9]*)
  plain+=(--config "patch.crates-io.$crate.path=\"${folder[0]}\"")
done
# This is no `cargo install`, which would refuse the patches with --locked, and ignore the lock file without it.
(cd "$WORK"/unpacked/rsqrt-lut-* && cargo build --quiet --offline "${plain[@]}" --target-dir "$TARGET_DIR")
install -D "$TARGET_DIR/debug/rsqrt-lut" "$WORK/from-packages/bin/rsqrt-lut"
# Nothing may be read from the sources at run time.
rm -r "$WORK/unpacked" "$WORK/packaging"

call() { curl --silent --show-error --fail "$RSQRT_URL$1" "${@:2}"; }
for source in from-git from-packages; do
  cd "$WORK/$source"
  start_service bin/rsqrt-lut serve --listen 127.0.0.1:0 --log-level warn
  call '/v1/files/rom.mif?preset=mlt-b' --remote-name --remote-header-name
  "$RSQRT_BIN" export rom.mif --preset mlt-b | cmp - rom.mif
  job=$(call /v1/sweeps --data '{"grid": {"preset": "f16-faithful"}}' | jq -r .id)
  call "/v1/jobs/$job?wait=300" | jq -e '.state == "succeeded"' >/dev/null
  for page in / /docs /docs/swagger-ui-bundle.js; do call "$page" --output /dev/null; done
  stop_service
  echo "the binary $source works"
done
