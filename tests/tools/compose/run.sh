#!/usr/bin/env bash
# Resolves the compose files with podman-compose, and starts the service with the settings that each gives.
set -euo pipefail
cd "$(dirname "$0")"
python3 -B -m unittest --verbose
