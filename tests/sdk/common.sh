# shellcheck shell=bash
# What the scripts of this folder share. Each takes agnss as its users do, and works in a scratch folder.

checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
work=$(mktemp -d)
declare -r checkout work at=2026-12-20T12:00:00Z
trap 'rm -rf "$work"' EXIT
cp "$checkout/data/sample.rnx" "$work"
cp "$checkout/examples/inject.c" "$work/host.c"
cd "$work" || exit
# The tool that serves the simulator.
simulator=${AGNSS:-$checkout/target/release/agnss}

fail() {
    echo "failed: $*" >&2
    exit 1
}

# Prints a block of code from the manual: manual PAGE HEADING [NUMBER OF THE BLOCK UNDER IT]
manual() {
    awk -v heading="$2" -v wanted="${3:-1}" '
        /^```/ { inside = !inside; count += inside && under; next }
        !inside && /^#+ / { sub(/^#+ /, ""); under = $0 == heading }
        inside && under && count == wanted { print; found = 1 }
        END { exit !found }' "$checkout/docs/$1" || fail "docs/$1 has no such block under \"$2\""
}

# Runs such a block in a folder: run_manual FOLDER PAGE HEADING [NUMBER]
run_manual() {
    local commands
    commands=$(manual "${@:2}")
    (cd "$1" && MAKEFLAGS=-s sh -ex -c "$commands")
}

# These checks are about building and linking, so they spend no time on optimising.
build_quickly() {
    export CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_FIRMWARE_OPT_LEVEL=0
    export CARGO_INCREMENTAL=0 CARGO_TERM_QUIET=true
}

# Runs a command against a simulated Teseo, with its port in place of {}. Its output goes to sent.txt.
with_simulator() {
    timeout 300 "$simulator" sim --at $at --baud 115200 -- "$@" > sent.txt
}

# The example exits with 0 only if every record was read back: example_injects COMMAND...
example_injects() {
    with_simulator "$@" {} sample.rnx $at 48.1 11.6 520
    grep -q '^\([1-9][0-9]*\) records sent, \1 verified' sent.txt
    echo "ok: $* injects into the simulator"
}

declare -ra injection=(inject --json --baud 115200 --at "$at" --position '48.1,11.6,520')

all_were_verified() {
    python3 -c 'import json, sys; report = json.load(sys.stdin); assert report["verified"] == report["sent"] > 0' < sent.txt
}

# tool_injects COMMAND...
tool_injects() {
    with_simulator "$@" "${injection[@]}" --port {} sample.rnx
    all_were_verified
    echo "ok: $* injects into the simulator"
}

needs_shared_library() { readelf -d "$1" | grep -F '[libagnss.so.1]' > /dev/null; }

# Configures and builds the project in parent/, which takes agnss by the manual's lines:
# build_parent NUMBER-OF-THE-BLOCK CMAKE-ARGUMENT...
build_parent() {
    rm -rf parent build
    cp -r "$checkout/tests/sdk/parent" .
    cp host.c parent
    ln -s "$checkout" parent/agnss
    manual reference/platforms.md 'A CMake subproject' "$1" > parent/manual.cmake
    cmake -S parent -B build --log-level=WARNING -Wno-dev "${@:2}" > /dev/null
    cmake --build build
}
