#!/usr/bin/env bash
# The service on a disk that really fills, and in a process whose memory is really capped; commands as process 1.
set -euo pipefail
cd "$(dirname "$0")"
# The small disks are mounted where nobody else sees them, and go with the tests.
exec unshare --map-root-user --mount python3 -B -m unittest --verbose "$@"
