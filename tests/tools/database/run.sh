#!/usr/bin/env bash
# The database as other programs see it, and its migration when the service is killed.
set -euo pipefail
cd "$(dirname "$0")"
python3 -B -m unittest --verbose "$@"
