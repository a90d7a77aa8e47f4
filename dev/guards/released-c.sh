#!/bin/sh
# Runs each release's C tests and examples, built with that release's headers, against today's shared
# library and tool: released-c.sh TARGET_DIR LIBDIR AGNSS [CHECK...], all paths absolute.
set -eu
target=$1 libdir=$2 tool=$3
guards=$(cd "$(dirname "$0")" && pwd)
# shellcheck source=dev/guards/releases.sh
. "$guards/releases.sh"
commits=$(releases)
shift 3
[ $# -gt 0 ] || set -- check
[ -f "$libdir/libagnss.so.1" ] || { echo "no libagnss.so.1 in $libdir" >&2; exit 1; }

# That the library has the version of the header is true of one build only, and is no promise.
skip_version_check() {
    comparison='^ *CHECK_TEXT(agnss_version(), \(numbers\|AGNSS_VERSION_STRING\));$'
    [ "$(grep -c "$comparison" "$1")" -eq 2 ] || { echo "$1 does not compare the version as expected" >&2; exit 1; }
    sed -i "s/$comparison//" "$1"
}

status=0
for commit in $commits; do
    echo "The C tests of $commit"
    released=$(sources_of "$commit" "$target")
    work=$target/released-c/$commit
    rm -rf "$work"
    mkdir -p "$work"
    cp -R "$released/." "$work"
    patch=$(corrections "$commit")
    [ -z "$patch" ] || patch -d "$work" -p1 --fuzz=0 < "$patch"
    skip_version_check "$work/tests/c/encode.c"
    timeout 900 make -k -j8 -C "$work/tests/c" "$@" LIBDIR="$libdir" BUILD="$work/build" AGNSS="$tool" || status=1
done
exit $status
