#!/bin/sh
# Prints the licences of the crates that are linked in.
#   notices.sh [TARGET]                of libagnss and the tool
#   notices.sh --firmware TARGET...    of the firmware library
set -eu
cargo=${CARGO:-cargo}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Lists a package's crates for $targets, and adds them to $work/crates: crates PACKAGE [CARGO-OPTION]
crates() {
    for target in $targets; do
        $cargo tree --locked -p "$@" --target "$target" -e normal,no-proc-macro --prefix none --format '{p} {l}'
    done > "$work/tree"
    grep -v -e '^gnss-' -e '(\*)$' "$work/tree" | sort -u | tee -a "$work/crates" | sed 's/^/    /'
}

if [ "${1:-}" = --firmware ]; then
    shift
    targets=$*
    cat <<END
Third-party notices for the agnss firmware library

The library contains parts of Rust's core library (MIT OR Apache-2.0), parts of Rust's compiler_builtins
(MIT AND Apache-2.0 WITH LLVM-exception), and these crates, unchanged:

END
    crates gnss-ffi --no-default-features
else
    targets=${1:-$($cargo -vV | sed -n 's/^host: //p')}
    cat <<END
Third-party notices for agnss

libagnss and the agnss tool contain the Rust standard library (MIT OR Apache-2.0) and the crates
below, unchanged. serialport is under the MPL-2.0, and a static link puts it into your program:
pass on this notice. Its source is at https://github.com/serialport/serialport-rs.

In libagnss:
END
    crates gnss-ffi
    printf '\nIn the agnss tool:\n'
    crates gnss-cli
fi

for target in $targets; do
    $cargo metadata --locked --format-version 1 --filter-platform "$target"
done > "$work/metadata"
grep -o '"manifest_path":"[^"]*"' "$work/metadata" | cut -d '"' -f 4 > "$work/manifests"

sort -u "$work/crates" | while read -r name version _; do
    # A vendored crate's folder has no version in its name.
    manifest=$(grep -F -m 1 "/$name-${version#v}/Cargo.toml" "$work/manifests" ||
        grep -F -m 1 "/$name/Cargo.toml" "$work/manifests")
    find "$(dirname "$manifest")" -maxdepth 1 -type f \( -iname 'licen[sc]e*' -o -iname 'copy*' -o -iname 'notice*' \) |
        sort | while read -r file; do
        title="$name $version, $(basename "$file")"
        seen="$work/$(cksum < "$file" | tr ' ' -)"
        if [ -e "$seen" ]; then
            printf '\n==== %s: the same text as %s\n' "$title" "$(cat "$seen")"
        else
            echo "$title" > "$seen"
            printf '\n==== %s\n\n' "$title"
            cat "$file"
        fi
    done
done
