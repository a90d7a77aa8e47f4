#!/bin/sh
# Shows that check.sh can fail, on altered copies of the headers: self-test.sh INCLUDE_DIR LIBRARY TARGET_DIR
set -eu
include=$1 library=$2 target=$3
here=$(dirname "$0")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

export AGNSS_ABI_BASELINE="$work/baseline.txt"
cp "$here/baseline.txt" "$work"

# expect WORDS FILE SED_SCRIPT [OPTION]
expect() {
    cp "$include"/* "$work"
    sed -i "$3" "$work/$2"
    if sh "$here/check.sh" "$work" "$library" "$target" ${4:+"$4"} > "$work/said" 2>&1 || ! grep -q "$1" "$work/said"; then
        cat "$work/said" >&2
        echo "the ABI check did not say '$1' after: $3" >&2
        exit 1
    fi
}

expect 'removed: constant AGNSS_ERROR_RANGE 4' agnss.h 's/^#define AGNSS_ERROR_RANGE 4/#define AGNSS_ERROR_RANGE 40/'
expect 'removed: member agnss_sat 8 number' agnss.h '/^typedef struct agnss_sat /,/^}/s/uint8_t number/int8_t number/'
expect 'removed: member agnss_link_options .* baud' agnss.h '/^typedef struct agnss_link_options /,/^}/s/ baud;/ rate;/'
expect 'inside a released struct: member agnss_position' agnss.h 's/^} agnss_position;/double more; &/'
expect 'removed: function agnss_time_parse' agnss.h 's/\(agnss_time_parse(const char \*text, \)int64_t/\1int32_t/'
expect 'removed: type agnss_log_callback' agnss.h 's/\((\*agnss_log_callback)(\)void \*context, /\1/'
expect 'removed: member gps_ephemeris_t .* iodc' agnss_compat.h '0,/iodc *: 10/s//iodc : 9/'
expect 'removed: variable agnss_family_casic' agnss.h 's/const agnss_family agnss_family_casic/agnss_family agnss_family_casic/'
expect 'different functions' agnss.h '/^const char \*agnss_version/d'
expect 'compatible but not yet guarded' agnss.h 's/^} agnss_link_options;/uint64_t more; &/'

# What was added since the last release is held by the baseline alone.
echo 'constant AGNSS_UNRELEASED 1' >> "$work/baseline.txt"
expect 'against the baseline would break' agnss.h '' --record-additions

# A release's constant that is taken out of the baseline too is still missed.
sed '/ AGNSS_ERROR_RANGE /d; / AGNSS_BUNDLE_FAULT_CUT /d' "$here/baseline.txt" > "$work/baseline.txt"
expect 'against release 7de429f would break' agnss.h '/^#define AGNSS_ERROR_RANGE /d' --record-additions
expect 'against release f854eb3 would break' agnss.h '/^#define AGNSS_BUNDLE_FAULT_CUT /d' --record-additions
echo "ABI: the check fails on each alteration"
