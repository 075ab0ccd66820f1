#!/usr/bin/env bash
# Runs a sweep as a Slurm job array, and waits for FOLDER/results.csv. All nodes must see both paths.
#
#   submit.sh SWEEP.json TASKS FOLDER
set -euo pipefail
[ $# -eq 3 ] || { echo "usage: $0 SWEEP.json TASKS FOLDER" >&2; exit 2; }
mkdir -p "$3"
sbatch --wait --array="1-$2" --output="$3/task-%a.log" "$(dirname "$0")/sweep.sbatch" "$1" "$3" ||
  { echo "a task failed; see $3/task-*.log" >&2; exit 1; }
# By name, as an earlier run with more tasks may have left parts of its own.
parts=()
for task in $(seq "$2"); do parts+=("$3/part-$task.jsonl"); done
"${RSQRT:-rsqrt-lut}" merge "${parts[@]}" --output "$3/results.csv"
