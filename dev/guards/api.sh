#!/bin/sh
# Holds the library crates against each release, with and without std: api.sh TARGET_DIR COMPARE_API
# Run it in the root of the repository. TARGET_DIR must be an absolute path.
set -eu
target=$1 work=$1/api compare=$2
guards=$(dirname "$0")
# shellcheck source=dev/guards/releases.sh
. "$guards/releases.sh"
commits=$(releases)

# describe SOURCES NAME leaves one JSON file for each crate in $work/NAME/std and $work/NAME/no-std.
describe() {
    portable='-p gnss-proto -p gnss-codec -p gnss-transport -p gnss-ffi'
    hosted=$(find "$1" -maxdepth 2 -type d -name 'gnss-*' ! -name gnss-cli -printf '-p %f ')
    # All versions share the build of the outside crates. Cargo knows our own by their paths in the workspace,
    # and could take one version's build for another's.
    # shellcheck disable=SC2086
    "${CARGO:-cargo}" clean --quiet --locked --manifest-path "$1/Cargo.toml" --target-dir "$work/build" $hosted
    # shellcheck disable=SC2086
    document "$1" "$work/$2/std" $hosted
    # shellcheck disable=SC2086
    document "$1" "$work/$2/no-std" $portable --no-default-features
}

# document SOURCES OUTPUT CARGO_ARGUMENT...
document() (
    sources=$1 output=$2
    shift 2
    rm -rf "$output" "$work/build/doc"
    # Rustdoc's JSON is unstable, and RUSTC_BOOTSTRAP lets a stable compiler write it.
    RUSTC_BOOTSTRAP=1 RUSTDOCFLAGS='-Zunstable-options --output-format json --cap-lints allow' \
        "${CARGO:-cargo}" doc --quiet --locked --no-deps --lib --manifest-path "$sources/Cargo.toml" --target-dir "$work/build" "$@"
    mkdir -p "$output"
    mv "$work"/build/doc/*.json "$output"
)

describe . today
status=0
for commit in $commits; do
    released=$(sources_of "$commit" "$target")
    describe "$released" "$commit"
    accepted=$(accepted_differences "$commit")
    for features in std no-std; do
        printf '%s, %s: ' "$commit" $features
        "$compare" "$work/$commit/$features" "$work/today/$features" ${accepted:+"$accepted"} || status=1
    done
done
exit $status
