#!/bin/bash
# Runs the tracker in QEMU against each of these simulated families, all at once:
#   tracker.sh BOARD LIBRARY BUILD-FOLDER AGNSS FAMILY...
set -euo pipefail
example=$(cd "$(dirname "$0")/../../examples/firmware" && pwd)
declare -r example board=$1 library=$2 build=$3 agnss=$4
shift 4

declare -rA proofs=([teseo]=verified [ublox]=accepted [ublox6]=verified [casic]=accepted [mediatek]=accepted [airoha]=accepted)
# How many of the sample's records are valid and in view.
declare -rA counts=([teseo]=61 [ublox]=61 [ublox6]=41 [casic]=8 [mediatek]=32 [airoha]=32)

fail() {
    printf 'failed: %s on %s: %s\n%s\n' "$family" "$board" "$1" "$(cat "$log")" >&2
    exit 1
}

expect() { grep -q -x -e "$1" "$log" || fail "no line \"$1\""; }

# Each run has a new simulator, which starts cold and empty: run FOLDER MAKE-VARIABLE...
run() {
    log=$build/$1.log
    MAKEFLAGS='' timeout 300 make -s -C "$example" run BOARD="$board" LIBRARY="$library" AGNSS="$agnss" \
        FAMILY="$family" RUN_DIR="$build/$1" "${@:2}" < /dev/null > "$log" 2>&1 || fail "the run's status is $?"
    expect 'injection: AGNSS_OK'
    # The simulator stands here. The tracker's own last position is another.
    expect 'fix at 48100000, 11600000 millionths of a degree'
}

# all_proven COUNT
all_proven() {
    expect "proof: ${proofs[$family]}"
    expect "records: $1, proven $1, sent again [0-9]*, no room for 0, .*"
}

from_a_bundle() {
    # A CASIC has few records, so it is the family that tries a slow line.
    run "$family" BAUD="$([[ $family == casic ]] && echo 9600 || echo 115200)"
    expect "$family-1797768000.agb: AGNSS_OK"
    all_proven "${counts[$family]}"
    echo "ok: the tracker on $board assists $family from a bundle"
    [[ $family == teseo || $family == ublox ]] || return 0

    expect 'save: AGNSS_OK'
    local saved
    saved=$(sed -n 's/^saved records: \([0-9]*\),.*/\1/p' "$log")
    ((saved >= ${counts[$family]})) || fail "it saved fewer records than it sent"
    cp "$build/$family/flash-1" "$build/$family/first-snapshot"
    run "$family" COVERAGE=no
    expect "$family-1797768000.agb: AGNSS_ERROR_.*"
    expect 'snapshot: AGNSS_OK'
    all_proven "$saved"
    expect 'save: AGNSS_OK'
    cmp "$build/$family/flash-1" "$build/$family/first-snapshot" || fail "the second save overwrote the first"
    echo "ok: the tracker on $board restores $family from its snapshot"
}

# The replies come late, so that the injection outlasts the first NMEA.
with_a_fix_meanwhile() {
    # The simulated MediaTek cannot start with a fix, so it gets one quickly.
    local -r start=$([[ $family == mediatek ]] && echo '--speedup 100' || echo --tracking)
    run "$family-tracking" SIM_FLAGS="$start --fault late-acks=1500"
    [[ $(grep -m 1 -e '^fix at' -e '^injection:' "$log") == fix* ]] || fail "the fix came only after the injection"
    echo "ok: the tracker on $board parses a fix while it assists $family"
}

with_no_bundle_and_erased_flash() {
    run "$family-unassisted" COVERAGE=no SIM_FLAGS='--speedup 10'
    expect 'snapshot: AGNSS_ERROR_NOT_A_BUNDLE'
    expect 'records: 0, .*'
    echo "ok: the tracker on $board gives $family the time and the position alone"
}

rm -rf "$build"
mkdir -p "$build"
declare -a runs=()
for family; do
    from_a_bundle &
    runs+=($!)
    with_a_fix_meanwhile &
    runs+=($!)
    if [[ $family == ublox ]]; then
        with_no_bundle_and_erased_flash &
        runs+=($!)
    fi
done
status=0
for run in "${runs[@]}"; do wait "$run" || status=1; done
exit $status
