#!/usr/bin/env bash
# The service reads the files that NumPy writes, and refuses other containers by name.
set -euo pipefail
cd "$(dirname "$0")"
python3 -B -m unittest --verbose "$@"
