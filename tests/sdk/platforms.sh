#!/bin/bash
# Builds for another system by the lines of docs/reference/platforms.md, and runs the result where that is possible:
#   platforms.sh arm | musl | windows | cmake
# The simulator is that of target/release/agnss, or of $AGNSS.
set -euo pipefail
# shellcheck source=tests/sdk/common.sh
. "$(dirname "$0")/common.sh"

# shellcheck source=tests/sdk/toolchain.sh
. "$checkout/tests/sdk/toolchain.sh"
export CARGO_TARGET_DIR=$checkout/target/hosts IMAGE=$work/image SDK=$work/sdk
build_quickly

# The simulator runs outside QEMU, because it cannot set up its pseudo-terminal inside.
arm() {
    local -ra qemu=(qemu-arm -L /usr/arm-linux-gnueabihf)
    # Unoptimised code is too slow in QEMU for the tests that run in real time.
    CARGO_PROFILE_RELEASE_OPT_LEVEL=1 run_manual "$checkout" reference/platforms.md 'Embedded Linux'
    readelf -h "$IMAGE/usr/lib/libagnss.so" | grep 'Machine: *ARM'
    make -s -j4 -C "$checkout/tests/c" check CC=arm-linux-gnueabihf-gcc RUN="${qemu[*]}" LIBDIR="$IMAGE/usr/lib" \
        BUILD="$work/tests" AGNSS="$simulator"
    tool_injects "${qemu[@]}" "$IMAGE/usr/bin/agnss"
}

musl() {
    run_manual "$checkout" reference/platforms.md musl
    run_manual . reference/platforms.md musl 2
    for program in host "$SDK/bin/agnss"; do
        if readelf -d "$program" | grep NEEDED; then fail "$program is not static"; fi
    done
    example_injects ./host
    tool_injects "$SDK/bin/agnss"
    musl-gcc -static -Wl,--gc-sections "$checkout/tests/c/own_types.c" "$SDK/lib/libagnss-core.a" -o drop_in
    ./drop_in
}

windows() {
    run_manual "$checkout" reference/platforms.md Windows
    run_manual . reference/platforms.md Windows 2
    # shellcheck source=tests/sdk/wine.sh
    . "$checkout/tests/sdk/wine.sh"
    check_under_wine
}

# chooses TARGET COMPILER FLAG...
chooses() {
    rm -rf chosen
    cmake -S "$checkout" -B chosen -DCMAKE_SYSTEM_NAME=Generic -DCMAKE_TRY_COMPILE_TARGET_TYPE=STATIC_LIBRARY \
        -DCMAKE_C_COMPILER="$2" -DCMAKE_C_FLAGS="${*:3}" > chosen.txt 2>&1 || true
    grep -q -- "$1\$" chosen.txt || fail "CMake did not choose $1 for ${*:2}: $(cat chosen.txt)"
}

cmake_follows_the_toolchain() {
    chooses armv7-unknown-linux-gnueabihf arm-linux-gnueabihf-gcc
    chooses x86_64-unknown-linux-musl musl-gcc
    chooses aarch64-pc-windows-msvc clang-14 --target=aarch64-pc-windows-msvc
    chooses thumbv6m-none-eabi arm-none-eabi-gcc -mcpu=cortex-m0plus
    chooses thumbv7em-none-eabi arm-none-eabi-gcc -mcpu=cortex-m4 -mfloat-abi=softfp -mfpu=fpv4-sp-d16
    chooses thumbv8m.main-none-eabihf arm-none-eabi-gcc -mcpu=cortex-m33 -mfloat-abi=hard
    chooses riscv32imc-unknown-none-elf clang-14 --target=riscv32-unknown-elf -march=rv32imc
    chooses thumbv7m-none-eabi clang-14 -target arm-none-eabi -mcpu=cortex-m3
    chooses 'cannot tell the Rust target.*' arm-none-eabi-gcc -mcpu=cortex-m4 -mbig-endian

    # env stands for a launcher such as ccache.
    CC='env gcc' cmake -S "$checkout" -B launched > /dev/null
    grep -q '_LINKER=gcc ' launched/CMakeFiles/agnss-hosted.dir/build.make || fail "cargo is not given the compiler behind a launcher"

    cmake -S "$checkout" -B small -DAGNSS_SMALL=ON > /dev/null
    grep -q -e '--profile small ' small/CMakeFiles/agnss-hosted.dir/build.make || fail "AGNSS_SMALL does not reach cargo"

    rustup target add thumbv7em-none-eabihf
    cmake -S "$checkout/tests/sdk/firmware" -B build > /dev/null
    cmake --build build
    timeout 60 qemu-system-arm -M mps2-an386 -display none -monitor none -serial none -nic none -chardev stdio,id=console \
        -semihosting-config enable=on,chardev=console -kernel build/firmware < /dev/null > board.txt
    grep '^[$]PSTMEPHEM,1,64,2707863d' board.txt
    echo "ok: a bare-metal CMake project runs in QEMU"
}

case ${1:-} in
    arm | musl | windows) "$1" ;;
    cmake) cmake_follows_the_toolchain ;;
    *) echo "usage: platforms.sh arm | musl | windows | cmake" >&2; exit 2 ;;
esac
