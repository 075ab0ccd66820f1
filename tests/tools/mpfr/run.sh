#!/usr/bin/env bash
# MPFR, through gmpy2, judges the service's correctly rounded results and its reading of decimals.
set -euo pipefail
cd "$(dirname "$0")"
python3 -B -m unittest --verbose "$@"
