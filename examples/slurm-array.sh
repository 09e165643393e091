#!/usr/bin/env bash
# One shard of a sweep, as a task of a Slurm job array.
#
#   sbatch --array=1-8 examples/slurm-array.sh 8 shards family 'y^2 = x^3 + k' k=-100000..100000
#   ellog merge shards/*.jsonl --out mordell.jsonl
#
# The arguments are the number of shards, a folder that all nodes see, and the ellog command without
# --shard and --out. To resume a task that was killed, submit the same line with its number: --array=3.
# ELLOG names the binary, if it is not on the PATH.
#
#SBATCH --job-name=ellog
#SBATCH --cpus-per-task=1
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail

if (($# < 4)) || [[ -z ${SLURM_ARRAY_TASK_ID:-} ]]; then
    echo "usage: sbatch --array=1-N slurm-array.sh N FOLDER family|batch ARGUMENT..." >&2
    exit 2
fi
shards=$1 folder=$2
shift 2
mkdir -p "$folder"
exec "${ELLOG:-ellog}" "$@" --threads "${SLURM_CPUS_PER_TASK:-1}" \
    --shard "$SLURM_ARRAY_TASK_ID/$shards" --out "$folder/shard-$SLURM_ARRAY_TASK_ID.jsonl"
