#!/bin/bash
# Installs what .ci/run needs beyond Rust, a C compiler and make, on Debian 12: install.sh [release]
# With `release` it also installs what .ci/release needs.
set -euo pipefail

declare -a packages=(
    git patch g++ valgrind shellcheck ncompress rtklib librtklib-dev gnss-sdr gpsd-clients gpsd gpsd-tools socat python3-pip
    curl libcurl4-openssl-dev faketime openssl systemd pkg-config
    # Cross builds. Debian's own Rust has the library source that -Zbuild-std needs.
    rustc-web cargo-web rust-web-src gcc-arm-none-eabi libnewlib-arm-none-eabi qemu-system-arm
)
# From PyPI. pyubx2 is an independent reader of u-blox's messages, and the proof computes with numpy.
declare -a python_packages=(pyubx2==1.4.0 numpy==2.4.6 mypy==2.5.0)
case ${1:-} in
    '') ;;
    release)
        packages+=(
            cmake qemu-user gcc-arm-linux-gnueabihf libc6-dev-armhf-cross
            gcc-riscv64-unknown-elf picolibc-riscv64-unknown-elf qemu-system-misc
            gcc-mingw-w64-x86-64-win32 wine wine64 musl-tools libunwind-14-dev clang-14
            # Packaging, and the namespaces in which it is tested.
            dpkg-dev iproute2
            # What the oldest supported compiler links against.
            libllvm19
        )
        # Each release of PlatformIO asks for one release of SCons.
        python_packages+=(platformio==6.2.0 scons==4.11.1)
        ;;
    *) echo "usage: install.sh [release]" >&2; exit 2 ;;
esac

if ! dpkg -s "${packages[@]}" > /dev/null 2>&1; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${packages[@]}" > /dev/null
fi

# pip asks no registry about a package that is installed in the version named.
PIP_BREAK_SYSTEM_PACKAGES=1 python3 -m pip install --quiet --disable-pip-version-check "${python_packages[@]}"
