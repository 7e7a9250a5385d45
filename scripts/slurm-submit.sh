#!/usr/bin/env bash
# Submits an experiment to Slurm: a job array of shards, then a job that merges them.
#
#   scripts/slurm-submit.sh EXPERIMENT.toml OUT_DIR SHARDS [sbatch options...]
#
# NVEP names the program (default: nvep on the PATH). It, the experiment and OUT_DIR must be on a
# file system that the nodes share. After a failure or a time-out, submit again: shards resume.
# Prints the merge job's id.
set -euo pipefail

if [[ $# -lt 3 || ! $3 =~ ^[1-9][0-9]*$ ]]; then
    echo "usage: $0 EXPERIMENT.toml OUT_DIR SHARDS [sbatch options...]" >&2
    exit 2
fi
if ! nvep=$(command -v -- "${NVEP:-nvep}"); then
    echo "cannot find ${NVEP:-nvep}; install it, or set NVEP" >&2
    exit 2
fi
nvep=$(realpath -- "$nvep")
experiment=$(realpath -- "$1")
out=$(realpath -m -- "$2")
shards=$3
shift 3

# A faulty experiment is refused here, not in every job.
"$nvep" run "$experiment" --dry-run >&2
mkdir -p -- "$out/parts" "$out/logs"

# Paths reach the jobs as arguments, never as part of a script.
array=$(sbatch --parsable --job-name=nvep-run --chdir="$out" --output=logs/shard-%a.log "$@" \
    --array="1-$shards" /dev/stdin "$nvep" "$experiment" "$shards" <<'JOB'
#!/bin/sh
exec "$1" run "$2" --out "parts/$SLURM_ARRAY_TASK_ID" --shard "$SLURM_ARRAY_TASK_ID/$3" \
    --threads "${SLURM_CPUS_PER_TASK:-1}"
JOB
)
array=${array%%;*}

# It runs even if a shard fails, so that its log names the missing runs.
merge=$(sbatch --parsable --job-name=nvep-merge --chdir="$out" --output=logs/merge.log "$@" \
    --dependency="afterany:$array" /dev/stdin "$nvep" "$shards" <<'JOB'
#!/bin/sh
nvep=$1 shards=$2
set --
for shard in $(seq "$shards"); do
    if [ -e "parts/$shard/manifest.json" ]; then set -- "$@" "parts/$shard"; fi
done
exec "$nvep" merge "$@" --out .
JOB
)
echo "submitted the array $array and the merge ${merge%%;*}; the logs are in $out/logs" >&2
echo "${merge%%;*}"
