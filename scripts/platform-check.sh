#!/usr/bin/env bash
# Checks the Windows build under Wine, and the ARM64 Linux build under QEMU, on x86-64 Debian.
#
#   scripts/platform-check.sh [windows] [arm64]      # both by default; about half an hour
#
# It needs these packages:
#   gcc-mingw-w64-x86-64 wine wine64 gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user-static
# It also needs each target's standard library. Either run
#   rustup target add x86_64-pc-windows-gnu aarch64-unknown-linux-gnu
# or install rustc-web, cargo-web and rust-web-src, and Debian's compiler will build the library.
set -euo pipefail
cd "$(dirname -- "$0")/.."

export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$PWD/target}/platforms
export CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER=wine
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER='qemu-aarch64-static -L /usr/aarch64-linux-gnu'
export WINEPREFIX=$CARGO_TARGET_DIR/wine WINEDEBUG=-all
mkdir -p "$CARGO_TARGET_DIR"
work=$(mktemp -d)
trap 'rm -rf -- "$work"' EXIT

# Runs a cargo command for $target.
cross() {
    local arguments=("$1" --locked --target "$target" "${@:2}")
    if [[ -d $(rustc --print target-libdir --target "$target") ]]; then
        cargo "${arguments[@]}"
    else
        RUSTC=/usr/bin/rustc RUSTDOC=/usr/bin/rustdoc RUSTC_BOOTSTRAP=1 \
            /usr/bin/cargo -Zbuild-std "${arguments[@]}"
    fi
}

# Reproduces the paper in the folder $1. Files that show no CPU times must equal the committed ones.
reproduce() {
    local checkout=$PWD
    mkdir -p "$1"
    (
        cd "$1"
        cross run --quiet --manifest-path "$checkout/Cargo.toml" --bin nvep -- reproduce >output
        grep '4170 of 4170 runs agree' output
        diff -r -x '.*' -x 'table-0[68].*' -x 'table-10.*' -x 'verdicts.*' -x 'verdicts-instances.*' \
            -x README.md -x appendix.md -x report.html paper-tables "$checkout/paper-tables"
    )
}

# Wine 8 lacks the library from which Rust takes random numbers.
prepare_wine() {
    wineboot --init
    local library=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
    [[ -e $library ]] || x86_64-w64-mingw32-gcc -shared -o "$library" -x c - -ladvapi32 <<'C'
unsigned char SystemFunction036(void *data, unsigned long size);
__declspec(dllexport) int ProcessPrng(void *data, unsigned long long size) {
    return SystemFunction036(data, size);
}
C
}

(($#)) || set -- windows arm64
for platform; do
    case $platform in
    windows)
        target=x86_64-pc-windows-gnu
        prepare_wine
        cross test --tests --no-fail-fast
        ;;
    arm64)
        target=aarch64-unknown-linux-gnu
        cross test --lib -- kernels vector_path
        ;;
    *)
        echo "usage: $0 [windows] [arm64]" >&2
        exit 2
        ;;
    esac
    reproduce "$work/$platform"
    echo "$platform: all checks pass"
done
