#!/bin/sh
# Prints the licences of the crates linked into libagnss and the tool: notices.sh [TARGET]
set -eu
cargo=${CARGO:-cargo}
target=${1:-$($cargo -vV | sed -n 's/^host: //p')}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

crates() {
    $cargo tree --locked -p "$1" --target "$target" -e normal,no-proc-macro --prefix none --format '{p} {l}' > "$work/tree"
    grep -v -e '^gnss-' -e '(\*)$' "$work/tree" | sort -u
}
crates gnss-ffi > "$work/library"
crates gnss-cli > "$work/tool"
$cargo metadata --locked --format-version 1 --filter-platform "$target" > "$work/metadata"
grep -o '"manifest_path":"[^"]*"' "$work/metadata" | cut -d '"' -f 4 > "$work/manifests"

cat <<END
Third-party notices for agnss

libagnss and the agnss tool contain the Rust standard library (MIT OR Apache-2.0) and the crates
below, unchanged. serialport is under the MPL-2.0, and a static link puts it into your program:
pass on this notice. Its source is at https://github.com/serialport/serialport-rs.

In libagnss:
$(sed 's/^/    /' "$work/library")

In the agnss tool:
$(sed 's/^/    /' "$work/tool")
END

sort -u "$work/library" "$work/tool" | while read -r name version _; do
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
