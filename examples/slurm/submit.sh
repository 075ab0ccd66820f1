#!/usr/bin/env bash
# Runs a sweep as a Slurm job array, and waits for FOLDER/results.csv. All nodes must see both paths.
# By default Slurm allows 1,000 tasks in an array (MaxArraySize).
#
#   submit.sh SWEEP.json TASKS FOLDER
set -euo pipefail
[ $# -eq 3 ] || { echo "usage: $0 SWEEP.json TASKS FOLDER" >&2; exit 2; }
mkdir -p "$3"
# A run that fails must not leave an earlier run's results behind.
rm -f "$3/results.csv"
sbatch --wait --array="1-$2" --output="$3/task-%a.log" "$(dirname "$0")/sweep.sbatch" "$1" "$3" ||
  { echo "a task failed; see $3/task-*.log" >&2; exit 1; }
# An earlier run may have left parts of its own, and sbatch can succeed although no task has run.
# So the parts are listed by name, and --sweep refuses those of any other sweep.
parts=()
for task in $(seq "$2"); do parts+=("$3/part-$task.jsonl"); done
"${RSQRT:-rsqrt-lut}" merge --sweep "$1" "${parts[@]}" --output "$3/results.csv"
