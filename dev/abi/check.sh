#!/bin/sh
# Holds the headers and the shared library against the headers of each release, and against
# dev/abi/baseline.txt, which also lists what was added since and may only be added to.
#   check.sh INCLUDE_DIR LIBRARY TARGET_DIR [--record-additions]
# Offsets are in bits and for 64-bit hosts; with the members' types they fix the 32-bit layouts too.
set -eu
export LC_ALL=C
include=$1 library=$2 target=$3 mode=${4:-}
here=$(dirname "$0")
guards=$here/../guards
# shellcheck source=dev/guards/releases.sh
. "$guards/releases.sh"
commits=$(releases)
# The self-test names a baseline of its own.
baseline=${AGNSS_ABI_BASELINE:-$here/baseline.txt}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
fail() { echo "ABI check failed: $*" >&2; exit 1; }

# describe INCLUDE_DIR SONAME NAME writes the facts to $work/NAME, and the functions and variables to $work/NAME.declared.
describe() {
    # A program includes these two. A header that neither of them includes counts as removed.
    printf '#include <agnss.h>\n#include <agnss_compat.h>\n' > "$work/abi.c"
    gcc -I"$1" -fsyntax-only -aux-info "$work/prototypes" "$work/abi.c"
    {
        sed -n 's/^.*\*\/ extern [^(]*[ *]\(\(agnss\|convert\)_[a-z0-9_]*\) (.*/\1/p' "$work/prototypes"
        sed -n 's/^extern [^(]* \(agnss_[a-z0-9_]*\);$/\1/p' "$1"/*.h
    } | sort > "$work/$3.declared"
    sed 's/.*/__typeof__(&) *to_&;/' "$work/$3.declared" >> "$work/abi.c"
    gcc -I"$1" -gdwarf-5 -fno-eliminate-unused-debug-types -c "$work/abi.c" -o "$work/abi.o"
    {
        echo "soname $2"
        readelf --debug-dump=info "$work/abi.o" | awk -f "$here/describe.awk"
        gcc -I"$1" -E -dM "$work/abi.c" | sed -n '/^#define AGNSS_VERSION/d; s/^#define \(AGNSS_[^ ]* ..*\)/constant \1/p'
    } | sort -k2,2 -k1,1r -k3,3n > "$work/$3"
}

# must_keep FACTS WHOSE
must_keep() {
    awk -f "$here/compare.awk" "$1" "$work/now" > "$work/breaks"
    if [ -s "$work/breaks" ]; then
        sort "$work/breaks" >&2
        fail "programs built against $2 would break"
    fi
}

nm -D --defined-only "$library" > "$work/nm"
awk '{ print $3 }' "$work/nm" | sort > "$work/exported"
if grep -v -e '^agnss_' -e '^convert_' "$work/exported" >&2; then fail "these exports lack the prefix"; fi

describe "$include" "$(readelf -d "$library" | sed -n 's/.*(SONAME).*\[\(.*\)\]/\1/p')" now
diff "$work/now.declared" "$work/exported" >&2 || fail "the headers (<) and the library (>) have different functions"

# These facts come from git, so no edit of the baseline can hide a loss.
for commit in $commits; do
    released=$(sources_of "$commit" "$target")/include
    describe "$released" "libagnss.so.$(sed -n 's/^#define AGNSS_VERSION_MAJOR //p' "$released"/*.h)" released
    must_keep "$work/released" "release $commit"
    echo "ABI: all $(wc -l < "$work/released") facts of release $commit hold"
done

must_keep "$baseline" "the baseline"
if [ "$mode" = --record-additions ]; then
    cp "$work/now" "$baseline"
elif ! diff "$baseline" "$work/now" >&2; then
    fail "these additions are compatible but not yet guarded; run 'make abi-baseline' and commit"
fi
echo "ABI: $(wc -l < "$work/exported") exports and $(wc -l < "$baseline") facts in all agree with the baseline"
