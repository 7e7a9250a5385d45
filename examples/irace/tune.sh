#!/usr/bin/env bash
# Tunes MFWA with irace on 20 generated fleets, and prints the best settings.
#
#   examples/irace/tune.sh [RUNS]
#
# Needs R with irace (Debian's r-cran-irace). NVEP names the program (default: nvep on the PATH).
set -euo pipefail

if ! Rscript -e 'library(irace)' >/dev/null 2>&1; then
    echo "cannot find R with irace; on Debian, install r-cran-irace" >&2
    exit 2
fi
if ! nvep=$(command -v -- "${NVEP:-nvep}"); then
    echo "cannot find ${NVEP:-nvep}; install it, or set NVEP" >&2
    exit 2
fi
NVEP=$(realpath -- "$nvep")
export NVEP

work=$(mktemp -d)
trap 'rm -rf -- "$work"' EXIT
cp -- "$(dirname -- "$0")"/{parameters.txt,target-runner} "$work"
cd "$work"
for seed in $(seq 20); do
    "$NVEP" generate lognormal --vehicles 50 --seed "$seed" --out "fleets/$seed.csv"
done
cat >scenario.txt <<SCENARIO
parameterFile = "parameters.txt"
targetRunner = "./target-runner"
trainInstancesDir = "fleets"
maxExperiments = $((${1:-1000}))
seed = 1
SCENARIO
Rscript -e 'invisible(irace::irace.cmdline())' --scenario scenario.txt
