#!/usr/bin/env bash
# The service reads the files that NumPy writes, refuses other containers by name, and has NumPy's statistics.
set -euo pipefail
cd "$(dirname "$0")"
python3 -B -m unittest --verbose "$@"
