#!/bin/sh
# Shows that check.sh can fail, on altered copies of the headers: self-test.sh INCLUDE_DIR LIBRARY TARGET_DIR
set -eu
include=$1 library=$2 target=$3
here=$(dirname "$0")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

export AGNSS_ABI_BASELINE="$work/baseline.txt"
cp "$here/baseline.txt" "$work"

# The script edits whichever header holds the text. An empty one edits nothing: expect WORDS SED_SCRIPT [OPTION]
expect() {
    rm -rf "$work/include"
    cp -RL "$include" "$work/include"
    sed -i "$2" "$work"/include/*.h
    if [ -n "$2" ] && diff -r "$include" "$work/include" > /dev/null; then
        echo "no header holds the text for: $2" >&2
        exit 1
    fi
    if sh "$here/check.sh" "$work/include" "$library" "$target" ${3:+"$3"} > "$work/said" 2>&1 || ! grep -q "$1" "$work/said"; then
        cat "$work/said" >&2
        echo "the ABI check did not say '$1' after: $2" >&2
        exit 1
    fi
}

expect 'removed: constant AGNSS_ERROR_RANGE 4' 's/^#define AGNSS_ERROR_RANGE 4/#define AGNSS_ERROR_RANGE 40/'
expect 'removed: member agnss_sat 8 number' '/^typedef struct agnss_sat /,/^}/s/uint8_t number/int8_t number/'
expect 'removed: member agnss_link_options .* baud' '/^typedef struct agnss_link_options /,/^}/s/ baud;/ rate;/'
expect 'inside a released struct: member agnss_position' 's/^} agnss_position;/double more; &/'
expect 'removed: function agnss_time_parse' 's/\(agnss_time_parse(const char \*text, \)int64_t/\1int32_t/'
expect 'removed: type agnss_log_callback' 's/\((\*agnss_log_callback)(\)void \*context, /\1/'
expect 'removed: member gps_ephemeris_t .* iodc' '0,/iodc *: 10/s//iodc : 9/'
expect 'removed: variable agnss_family_casic' 's/const agnss_family agnss_family_casic/agnss_family agnss_family_casic/'
expect 'different functions' '/^const char \*agnss_version/d'
expect 'compatible but not yet guarded' 's/^} agnss_link_options;/uint64_t more; &/'

# What was added since the last release is held by the baseline alone.
echo 'constant AGNSS_UNRELEASED 1' >> "$work/baseline.txt"
expect 'against the baseline would break' '' --record-additions

# A release's constant that is taken out of the baseline too is still missed.
sed '/ AGNSS_ERROR_RANGE /d; / AGNSS_BUNDLE_FAULT_CUT /d' "$here/baseline.txt" > "$work/baseline.txt"
expect 'against release 7de429f would break' '/^#define AGNSS_ERROR_RANGE /d' --record-additions
expect 'against release f854eb3 would break' '/^#define AGNSS_BUNDLE_FAULT_CUT /d' --record-additions
echo "ABI: the check fails on each alteration"
