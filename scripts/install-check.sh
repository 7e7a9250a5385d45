#!/usr/bin/env bash
# Checks that nvep installs from a git URL and from its packaged crates, and then works in an empty
# folder with the checkout gone. It takes the committed HEAD, and some minutes.
set -euo pipefail

work=$(mktemp -d)
trap 'rm -rf -- "$work"' EXIT
git clone --quiet -- "$(git -C "$(dirname -- "$0")" rev-parse --show-toplevel)" "$work/checkout"
cd "$work"
# The two installations share their compiled dependencies.
export CARGO_TARGET_DIR=$work/target

cargo install --quiet --locked --git "file://$work/checkout" --root "$work/from-git" nvep-cli

(cd checkout && cargo package --quiet --locked --workspace --exclude own-solver --no-verify)
rm -rf checkout
mkdir crates
patches=()
for crate in core solvers harness report cli; do
    mkdir "crates/$crate"
    tar --extract --gzip --touch --strip-components=1 --directory "crates/$crate" \
        --file target/package/nvep-"$crate"-*.crate
    # The unpacked crates stand in for a registry.
    [[ $crate == cli ]] || patches+=(--config "patch.crates-io.nvep-$crate.path='$work/crates/$crate'")
done
cargo install --quiet --path crates/cli --root "$work/from-crates" "${patches[@]}"
rm -rf crates target

for source in git crates; do
    mkdir "$work/empty-$source"
    cd "$work/empty-$source"
    nvep=$work/from-$source/bin/nvep
    "$nvep" reproduce >/dev/null
    test -s paper-tables/report.html
    "$nvep" audit | grep 'Table 11' >/dev/null
    "$nvep" generate uniform --vehicles 1000 | "$nvep" solve - --json | grep '"optimal":true' >/dev/null
    echo "installed from $source: reproduce, audit and solve work"
done
