#!/usr/bin/env bash
# Builds what a release offers for this system, in dist/: the wheel, and an archive with the binary.
# On Linux both need only glibc 2.17, and the sdist is built too.
#
#   scripts/package.sh x86_64-unknown-linux-gnu      # this system's Rust target
set -euo pipefail
target=${1:?usage: $0 TARGET}
cd "$(dirname -- "$0")/.."

# On Windows, Python has no command python3.
python=python3
[[ $target != *windows* ]] || python=python
"${PYTHON:-$python}" -m venv .venv-wheel
PATH=$PWD/.venv-wheel/bin:$PWD/.venv-wheel/Scripts:$PATH
pip install --quiet --requirement scripts/requirements-wheel.txt

if [[ $target == *linux* ]]; then
    maturin sdist --out dist
    maturin build --profile dist --target "$target" --out dist --zig --compatibility manylinux2014
    auditwheel show dist/nvep-*"${target%%-*}".whl | grep '"manylinux_2_17_'
    cargo zigbuild --profile dist --locked --target "$target.2.17" --bin nvep
else
    maturin build --profile dist --target "$target" --out dist
    # Otherwise the binary needs VCRUNTIME140.dll, which Python brings but Windows does not.
    [[ $target != *msvc ]] || export RUSTFLAGS="-C target-feature=+crt-static"
    cargo build --profile dist --locked --target "$target" --bin nvep
fi

binary=nvep
[[ $target != *windows* ]] || binary=nvep.exe
contents=$(mktemp -d)
trap 'rm -rf -- "$contents"' EXIT
mkdir "$contents/nvep"
cp "${CARGO_TARGET_DIR:-target}/$target/dist/$binary" LICENSE THIRD-PARTY-LICENSES.txt "$contents/nvep"
version=$("$contents/nvep/$binary" --version)
if [[ ${GITHUB_REF_TYPE:-} == tag && $version != "nvep ${GITHUB_REF_NAME#v}" ]]; then
    echo "the tag is $GITHUB_REF_NAME, but Cargo.toml gives $version" >&2
    exit 1
fi
tar -czf "dist/nvep-$target.tar.gz" -C "$contents" nvep
