#!/usr/bin/env bash
# Usage: fuzz/run.sh [SECONDS [TARGET...]]
# Runs each target (by default all) for SECONDS (by default 120), and stops at the first finding.
set -euo pipefail
cd "$(dirname "$0")/.."

seconds=${1:-120}
targets=("${@:2}")
if [ ${#targets[@]} -eq 0 ]; then
  names=$(cargo fuzz list)
  mapfile -t targets <<<"$names"
fi

# Lets a stable compiler take cargo-fuzz's flags. The crate has no unsafe code to sanitise.
export RUSTC_BOOTSTRAP=1
for target in "${targets[@]}"; do
  mkdir -p "fuzz/corpus/$target"
  cargo fuzz run --sanitizer none --debug-assertions "$target" "fuzz/corpus/$target" fuzz/seeds -- \
    -max_total_time="$seconds" -max_len=1024 -timeout=10 -rss_limit_mb=1024
done
