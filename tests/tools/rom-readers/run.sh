#!/usr/bin/env bash
# Other people's readers load the files that the service gives, and must get the same words.
set -euo pipefail
cd "$(dirname "$0")"

for tool in python3 objcopy srec_cat iverilog vvp verilator yosys; do
  command -v "$tool" >/dev/null || { echo "rom-readers: $tool is missing; see apt.txt" >&2; exit 1; }
done

python3 -B -m unittest --verbose "$@"
