#!/usr/bin/env bash
# Submits an experiment to Slurm: a job array of shards, then a job that merges them.
#
#   scripts/slurm-submit.sh EXPERIMENT.toml OUT_DIR SHARDS [sbatch options...]
#
# NVEP names the program (default: nvep on the PATH). It, the experiment and OUT_DIR must be on a
# file system that the nodes share. After a failure or a time-out, submit again: shards resume.
# --array=%N lets at most N shards run at once. Prints the merge job's id.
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

# The shards decide the array's range, so of a user's --array only the throttle is kept.
options=(--parsable --chdir="$out" --open-mode=append)
given=()
range=${SBATCH_ARRAY_INX:-}
unset SBATCH_ARRAY_INX
while [[ $# -gt 0 ]]; do
    case $1 in
        --array | -a) range=${2:?$1 needs a value} && shift ;;
        --array=* | -a?*) range=$1 ;;
        *) given+=("$1") ;;
    esac
    shift
done
throttle=
[[ $range != *%* ]] || throttle=%${range##*%}

# A faulty experiment is refused here, not in every job.
"$nvep" run "$experiment" --dry-run >&2
mkdir -p -- "$out/parts" "$out/logs"

# Paths reach the jobs as arguments, never as part of a script.
array=$(sbatch "${options[@]}" --job-name=nvep-run --output=logs/shard-%a.log \
    ${given[@]+"${given[@]}"} --array="1-$shards$throttle" /dev/stdin "$nvep" "$experiment" "$shards" <<'JOB'
#!/bin/sh
exec "$1" run "$2" --out "parts/$SLURM_ARRAY_TASK_ID" --shard "$SLURM_ARRAY_TASK_ID/$3" \
    --threads "${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}"
JOB
)
array=${array%%;*}

# It runs even if a shard fails, so that its log names the missing runs.
merge=$(sbatch "${options[@]}" --job-name=nvep-merge --output=logs/merge.log \
    ${given[@]+"${given[@]}"} --dependency="afterany:$array" /dev/stdin "$nvep" "$shards" <<'JOB'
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
