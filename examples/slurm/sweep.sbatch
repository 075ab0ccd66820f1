#!/usr/bin/env bash
# One task of a sweep. The array must be 1-N; submit.sh also merges the parts.
#
#   sbatch --array=1-N sweep.sbatch SWEEP.json FOLDER
#
# To repeat failed tasks, give the N of the first run:  SHARDS=N sbatch --array=3,7 ...
#SBATCH --job-name=rsqrt-sweep
#SBATCH --cpus-per-task=1
set -euo pipefail
export RAYON_NUM_THREADS=${SLURM_CPUS_PER_TASK:-1}
"${RSQRT:-rsqrt-lut}" sweep "$1" --shard "$SLURM_ARRAY_TASK_ID/${SHARDS:-$SLURM_ARRAY_TASK_COUNT}" \
  --output "$2/part-$SLURM_ARRAY_TASK_ID.jsonl"
