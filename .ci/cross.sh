#!/bin/bash
# Checks for other machines. The standard library is built from the source in Debian's Rust, so that no
# rustup target is needed.
#   cross.sh firmware [BOARD...]   builds firmware and runs it in QEMU: cortex_m4, cortex_m0, rv32, or all three
#   cross.sh types                 type-checks the library and the tool for each other platform
set -euo pipefail
cd "$(dirname "$0")/.."

declare -r dir=$PWD/target/cross
export RUSTC_BOOTSTRAP=1 RUSTC=/usr/bin/rustc
declare -ra cross_make=(make CARGO=/usr/bin/cargo CARGO_TARGET_DIR="$dir")

firmware() {
    local -rA targets=([cortex_m4]=thumbv7em-none-eabihf [cortex_m0]=thumbv6m-none-eabi [rv32]=riscv32imc-unknown-none-elf)
    # The cross builds are tested against these, which this machine's usual compiler builds.
    local -r host_library=$PWD/target/release/sdk/libagnss-core.a tool=$PWD/target/demo/agnss
    env -u RUSTC -u RUSTC_BOOTSTRAP make CARGO_TARGET_DIR="$PWD/target" "$host_library" "$tool"
    (($# > 0)) || set -- cortex_m4 cortex_m0 rv32
    for board; do
        "${cross_make[@]}" firmware FIRMWARE_TARGET="${targets[$board]}" CARGO_FLAGS='--locked -Zbuild-std=core'
        make -C tests/firmware check BOARD="$board" LIBRARY="$dir/${targets[$board]}/firmware/libagnss-core.a" \
            HOST_LIBRARY="$host_library" AGNSS="$tool"
    done
}

types() {
    local -ra triples=(x86_64-pc-windows-gnu x86_64-unknown-linux-musl armv7-unknown-linux-gnueabihf aarch64-apple-darwin)
    local -a for_targets=()
    local links
    links=$(cargo metadata --locked --format-version 1 | grep -o 'ring_core_[0-9_]*' | sort -u)
    for target in "${triples[@]}"; do
        # ring's build script would need the target's C compiler. This setting replaces the script.
        for_targets+=(--target "$target" --config "target.$target.$links.rustc-link-lib=[]")
    done
    RUSTFLAGS=-Dwarnings /usr/bin/cargo check --locked --target-dir "$dir" -Zbuild-std=std,panic_unwind \
        "${for_targets[@]}" -p gnss-ffi -p gnss-cli
    echo "ok: the library and the tool type-check for ${triples[*]}"
}

case ${1:-} in
    firmware | types) "$@" ;;
    *) echo "usage: cross.sh firmware [BOARD...] | types" >&2; exit 2 ;;
esac
