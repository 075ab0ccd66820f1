#!/usr/bin/env bash
# Installs the last commit from a git URL, and the tree from its packages. Each binary must work elsewhere.
set -euo pipefail
cd "$(dirname "$0")/../../.."
source tests/tools/service.sh
repository=$PWD

# Both are builds with no optimisation, which hold the same files. The first shares the tests' dependencies.
install=(cargo install --quiet --locked --debug)
for crate in rsqrt-core rsqrt-hdl rom-image; do install+=(--config "profile.dev.package.$crate.opt-level=0"); done
# From a URL that it has seen before, Cargo would take an earlier commit's crates in that folder for this one's.
git clone --quiet --bare "$repository" "$WORK/clone.git"
"${install[@]}" --git "file://$WORK/clone.git" --rev "$(git rev-parse HEAD)" --root "$WORK/from-git" \
  --target-dir "$TARGET_DIR" rsqrt-lut

# A folder of unpacked packages stands in for the registry: ours, and all that they depend on.
cargo package --quiet --workspace --locked --allow-dirty --no-verify --target-dir "$WORK/packaging"
cargo vendor --quiet --locked "$WORK/registry"
for package in "$WORK"/packaging/package/*.crate; do
  tar --extract --file "$package" --directory "$WORK/registry"
  jq --null-input --arg sum "$(sha256sum <"$package" | cut -c-64)" '{files: {}, package: $sum}' \
    >"$WORK/registry/$(basename "$package" .crate)/.cargo-checksum.json"
done
(cd "$WORK" && "${install[@]}" --root "$WORK/from-packages" --target-dir "$WORK/packaging" rsqrt-lut \
  --config 'source.crates-io.replace-with="local"' --config "source.local.directory=\"$WORK/registry\"")
# Nothing may be read from the sources at run time.
rm -r "$WORK/registry" "$WORK/packaging"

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
