#!/bin/bash
# Checks for other machines. The standard library is built from the source in Debian's Rust, so that no
# rustup target is needed.
#   cross.sh firmware [BOARD...]   builds firmware and runs it in QEMU: cortex_m4, cortex_m0, rv32, or all three
#   cross.sh sdk                   builds the firmware SDK, and prints the archive's path
#   cross.sh types [TARGET...]     type-checks the library and the tool for these platforms, or for all the others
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
    local -r transcript=$dir/transcript.bin no_texts_library=$dir/libagnss-core-no-texts.a
    local library
    local -a build
    for board; do
        library=$dir/${targets[$board]}/firmware/libagnss-core.a
        build=("${cross_make[@]}" firmware FIRMWARE_TARGET="${targets[$board]}" CARGO_FLAGS='--locked -Zbuild-std=core')
        if [[ $board == cortex_m4 ]]; then
            "${build[@]}" ERROR_TEXTS=no
            cp "$library" "$no_texts_library"
            AGNSS_TRANSCRIPT=$transcript env -u RUSTC -u RUSTC_BOOTSTRAP cargo test --locked --workspace --test c_sender transcript
        fi
        "${build[@]}"
        make -C tests/firmware check BOARD="$board" LIBRARY="$library" HOST_LIBRARY="$host_library" AGNSS="$tool" \
            NO_TEXTS_LIBRARY="$no_texts_library" TRANSCRIPT="$transcript"
    done
}

# The network code has nothing that depends on the platform, and its crates take long. So it is checked only
# for the platforms that are named, or else for Windows, which differs most from this machine.
types() {
    local -ra triples=(x86_64-pc-windows-gnu x86_64-unknown-linux-musl armv7-unknown-linux-gnueabihf aarch64-apple-darwin)
    local -a features
    local links target
    links=$(cargo metadata --locked --format-version 1 | grep -o 'ring_core_[0-9_]*' | sort -u)
    for target in "${@:-${triples[@]}}"; do
        features=(--no-default-features --features gnss-ffi/std)
        if (($# > 0)) || [[ $target == *windows* ]]; then features=(); fi
        # ring's build script would need the target's C compiler. The --config replaces the script.
        RUSTFLAGS='-Dwarnings -Zno-codegen' /usr/bin/cargo check --locked --target-dir "$dir" --target "$target" \
            -Zbuild-std=std,panic_unwind --config "target.$target.$links.rustc-link-lib=[]" \
            -p gnss-ffi -p gnss-cli "${features[@]}"
        echo "ok: the library and the tool type-check for $target"
    done
}

sdk() {
    "${cross_make[@]}" -s firmware-sdk CARGO_FLAGS='--locked -Zbuild-std=core'
}

case ${1:-} in
    firmware | sdk | types) "$@" ;;
    *) echo "usage: cross.sh firmware [BOARD...] | sdk | types [TARGET...]" >&2; exit 2 ;;
esac
