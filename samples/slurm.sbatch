#!/bin/bash
# Submit with: sbatch slurm.sbatch deck.toml results
# If the job runs out of time or a node fails, submit the same line again: finished work is kept.
# For a job array in place of tasks, add --array=1-8 to that line and set --ntasks=1.
#SBATCH --job-name=worldline
#SBATCH --ntasks=8
#SBATCH --cpus-per-task=8
#SBATCH --gpus-per-task=1
#SBATCH --time=04:00:00
set -euo pipefail

# srun starts the tasks, and the last to finish writes the results. The folder must be on a file system that they share.
srun --cpus-per-task="$SLURM_CPUS_PER_TASK" worldline run "$1" --out "$2" --shard auto --resume
