# shellcheck shell=bash
# Read by a script that runs the manual's `rustup target add`, with $checkout set. It changes to Debian's Rust, which has
# the source of its standard library. bin/rustup builds each target from that.
# shellcheck disable=SC2154
export PATH=$checkout/tests/sdk/bin:/usr/bin:$PATH AGNSS_SYSROOT=$checkout/target/hosts/sysroot
mkdir -p "$AGNSS_SYSROOT/lib/rustlib"
ln -sf "$(/usr/bin/rustc --print target-libdir | xargs dirname)" "$AGNSS_SYSROOT/lib/rustlib"
