#!/bin/sh
# Builds the firmware libraries and packs the firmware SDK: firmware-sdk.sh VERSION CARGO-TARGET-DIR TARGET...
set -eu
version=$1 built=$2
shift 2
name=agnss-firmware-sdk-$version
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
sdk=$work/$name

# add_libraries TARGET ERROR-TEXTS NAME
add_libraries() {
    ${MAKE:-make} -s firmware FIRMWARE_TARGET="$1" ERROR_TEXTS="$2" >&2
    # Without the target's GNU tools, `make firmware` only warns, and leaves cargo's many objects as they are.
    if [ "$(ar t "$built/$1/firmware/libagnss-core.a" | wc -l)" -ne 1 ]; then
        echo "firmware-sdk.sh: the library for $1 exports Rust's runtime; install the target's gcc" >&2
        exit 1
    fi
    install -D -m 644 "$built/$1/firmware/libagnss-core.a" "$sdk/lib/$1/$3.a"
    install -D -m 644 "$built/$1/firmware/libagnss.a" "$sdk/lib/$1/$3-no-libc.a"
}

# The usual library comes last, so that it is the one left in cargo's folder.
for target; do
    add_libraries "$target" no libagnss-core-no-texts
    add_libraries "$target" yes libagnss-core
done

add() {
    folder=$1
    shift
    install -D -m 644 -t "$sdk/$folder" "$@"
}
add . LICENSE-APACHE LICENSE-MIT packaging/firmware-sdk/README.md
add include include/*.h
add data data/sample.rnx data/sample.alm
add examples/firmware examples/firmware/Makefile examples/firmware/*.[ch] examples/firmware/*.ld
add examples/firmware/boards examples/firmware/boards/*
add cmake packaging/firmware-sdk/agnss-config.cmake packaging/cmake/rust-target.c packaging/cmake/rust-target.cmake
add platformio packaging/firmware-sdk/choose_library.py
sed "s/@VERSION@/$version/" packaging/cmake/agnss-config-version.cmake.in > "$sdk/cmake/agnss-config-version.cmake"
# The manifest names no licence: `pio pkg pack` would download the SPDX list to check it, and fail with no network.
headers=$(cd include && printf '"%s", ' *.h)
sed -e "s/@VERSION@/$version/" -e "s/@HEADERS@/${headers%, }/" packaging/firmware-sdk/library.json.in > "$sdk/library.json"
sh packaging/notices.sh --firmware "$@" > "$sdk/THIRD-PARTY-NOTICES"

sh packaging/pack.sh "$sdk" "$built/dist/$name.tar.gz"
