#!/usr/bin/env bash
# Runs the MATLAB example under Octave, and has nvep check and report its runs.
#
#   scripts/octave-check.sh target/release/nvep
set -euo pipefail

nvep=$(realpath -- "${1:?usage: $0 NVEP}")
examples=$(realpath -- "$(dirname -- "$0")/../examples/matlab")
work=$(mktemp -d)
trap 'rm -rf -- "$work"' EXIT
cd "$work"
cat >study.toml <<'STUDY'
name = "octave"
runs = 3
evaluations = 200
generate = [{ family = "lognormal", vehicles = 12, fleets = 6 }]
solver = [{ name = "mfwa" }]
STUDY
"$nvep" run study.toml --out store
octave-cli --quiet --no-history --path "$examples" \
    --eval "nvep_runs('store', 'swaps, \"mine\"', @swap_search, 3, 200, 'runs.csv')"
"$nvep" report store --include runs.csv 2>warnings
cat warnings
test ! -s warnings
grep -q '^"swaps, ""mine""",6,.*,200,.*,included,3$' store/report/overview.csv
grep -q '^"swaps' store/report/convergence.csv
echo "Octave's 18 runs are verified, at the study's budget."
