#!/usr/bin/env bash
# The service behind nginx. The workbench's tests use the same nginx with a browser.
set -euo pipefail
cd "$(dirname "$0")"
python3 -B -m unittest --verbose "$@"
