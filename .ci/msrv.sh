#!/bin/bash
# Type-checks the crates with the oldest Rust that they claim, unpacked from Debian's packages.
set -euo pipefail

msrv=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
declare -r msrv root="$PWD/target/msrv"
if [[ ! -x $root/usr/bin/rustc ]]; then
    apt-get update -qq
    version=$(apt-cache madison rustc-web | awk -v want="$msrv." 'index($3, want) == 1 && !found++ { print $3 }')
    mkdir -p "$root"
    (cd "$root" && apt-get download -qq {rustc-web,libstd-rust-web-dev,"libstd-rust-web-$msrv"}="${version:?no Rust $msrv}")
    for package in "$root"/*.deb; do dpkg -x "$package" "$root"; done
fi

LD_LIBRARY_PATH="$root/usr/lib/$(gcc -dumpmachine):$root/usr/lib"
export LD_LIBRARY_PATH RUSTC="$root/usr/bin/rustc" RUSTFLAGS="--sysroot $root/usr"
"$RUSTC" --version | grep -F "rustc $msrv."
cargo check --locked --target-dir "$root/target" -p gnss-ffi -p gnss-cli -p gnss-assist \
    --features gnss-assist/embedded-io,gnss-assist/embedded-io-async
