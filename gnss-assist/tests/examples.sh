#!/bin/sh
# Runs each example against a simulated Teseo and u-blox, and checks its last line: examples.sh TOOL EXAMPLE...
set -eu
tool=$1
shift
sample=$(dirname "$0")/../../data/sample.rnx
noon=2026-12-20T12:00:00Z

# check EXAMPLE RECEIVER PATTERN [--tracking]. A receiver that is tracking gives `polled` fixes to print.
check() {
    name="$(basename "$1") with a $2"
    output=$(timeout 300 "$tool" sim --at $noon --baud 115200 --receiver "$2" ${4:+"$4"} -- \
        "$1" {} "$sample" $noon 48.1 11.6 520) || { echo "$name failed: $output" >&2; return 1; }
    last=$(echo "$output" | tail -n 1)
    echo "$last" | grep -qx "$3" || { echo "$name ended with: $last" >&2; return 1; }
    if [ "$(basename "$1") ${4-}" = 'polled --tracking' ]; then
        echo "$output" | grep -q '^fix at 4' || { echo "$name printed no fix" >&2; return 1; }
    fi
    echo "$name: $last"
}

# The simulators run in real time, so all run at once.
jobs=
for example; do
    check "$example" teseo '\([1-9][0-9]*\) records sent, \1 verified' --tracking &
    jobs="$jobs $!"
    check "$example" ublox '\([1-9][0-9]*\) records sent, 0 verified, \1 accepted' &
    jobs="$jobs $!"
done
status=0
for job in $jobs; do
    wait "$job" || status=1
done
exit $status
