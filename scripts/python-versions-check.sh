#!/usr/bin/env bash
# Tests the hash of a function's code on the oldest and the newest Python, whose bytecode differs.
# Needs micromamba, and the wheel that `make wheel` builds.
set -euo pipefail
cd "$(dirname "$0")/.."

environments=$(mktemp -d)
trap 'rm -rf "$environments"' EXIT
for version in 3.10 3.15; do
    prefix=$environments/$version
    micromamba create --quiet --yes --prefix "$prefix" --channel conda-forge "python=$version" pip
    "$prefix/bin/python" -m pip install --quiet dist/nvep-*.whl deap pytest
    "$prefix/bin/python" -m pytest --quiet crates/nvep-python/tests/test_code_version.py
done
