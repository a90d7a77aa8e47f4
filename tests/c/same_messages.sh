#!/bin/sh
# examples/poll.c gives a receiver the very messages that the tool gives it, with the same report, and passes the
# fixes on meanwhile: same_messages.sh SCRATCH_DIR KIND FILE TIME MESSAGES [--tracking | --any-order]
# MESSAGES counts those with orbits, the ionosphere or UTC. TOOL, TAP and POLL are the commands of the programs.
set -eu
scratch=$1 kind=$2 file=$3 time=$4 messages=$5 tracking='' arrange='cat'
case ${6:-} in
    --tracking) tracking=--tracking ;;
    --any-order) arrange='sort' ;;
esac
rm -rf "$scratch"
mkdir -p "$scratch"

fail() {
    echo "$kind, $file: $*; see $scratch" >&2
    exit 1
}

# tapped NAME COMMAND...
tapped() {
    name=$scratch/$1 status=0
    shift
    # shellcheck disable=SC2086 # Each command is several words, and $tracking may be none.
    $TOOL sim --at "$time" --receiver "$kind" --baud 9600 --fault output=0 $tracking -- \
        $TAP {} "$name.sent" "$@" > "$name.out" 2> "$name.err" || status=$?
    echo $status > "$name.status"
}

ORBITS='^([$]PSTMEPHEM|[$]PSTMALMANAC|[$]PMTK721|[$]PAIR471|B562130|B5620B(3168|3028|0248)|BACE....08)'
PROBES='^([$]PSTMGETSWVER|[$]PSTMGETAGPSSTATUS|[$]PMTK605|[$]PCAS06|[$]PAIR0[25]1|log version|B5620A04)'

# Blanks what follows the hour in each stamp, with the checksum. A u-blox's stamp includes its accuracy.
blank_time() {
    sed -E -e 's/^([$](PSTMINIT(GPS|TIME)|PMTK74[01]|PAIR590),.*),[0-9]+,[0-9]+[*]..$/\1,STAMP/' \
        -e 's/^(SETAPPROXTIME [0-9]+) [0-9.]+$/\1 STAMP/' \
        -e 's/^(B5621340180010.{16}).{34}$/\1STAMP/' \
        -e 's/^(B5620B013000.{40}).{24}(.{32}).{4}$/\1STAMP\2/' \
        -e 's/^(BACE38000B01.{48}).{16}(.{48}).{8}$/\1STAMP\2/' "$1"
}

# How late the replies come differs from run to run, of one program too. It decides which probes go out, which
# messages are repeated, and between which records a command falls. So this gives the records in the order in which
# they were first sent, and then all other messages but the probes, sorted.
comparable() {
    grep -E "$ORBITS" "$1" | awk '!sent[$0]++' | $arrange
    blank_time "$1" | grep -vE "$ORBITS|$PROBES" | sort -u
}

reported() {
    sed -n 's/^{"type":"inject",[^{]*"'"$1"'":\([0-9]*\),.*/\1/p' "$scratch/tool.out"
}

# shellcheck disable=SC2086
tapped tool $TOOL inject --port TAP --baud 9600 --json --at "$time" --position 48.1,11.6,520 "$file" &
# shellcheck disable=SC2086
tapped poll $POLL TAP "$file" "$time" 48.1 11.6 520
wait

# A NovAtel takes only time and position, so both programs call its injection incomplete.
if [ "$kind" = novatel ]; then expected='3 1'; else expected='0 0'; fi
statuses="$(cat "$scratch/tool.status") $(cat "$scratch/poll.status")"
[ "$statuses" = "$expected" ] || fail "the tool and poll.c exited with $statuses: $(cat "$scratch"/*.err)"

comparable "$scratch/tool.sent" > "$scratch/tool.messages"
comparable "$scratch/poll.sent" > "$scratch/poll.messages"
diff "$scratch/tool.messages" "$scratch/poll.messages" >&2 || fail "the messages differ"
blank_time "$scratch/poll.sent" | grep -E "$ORBITS|STAMP" | sed -n 1p | grep -q STAMP ||
    fail "the time did not go first"
count=$(grep -cE "$ORBITS" "$scratch/poll.messages" || :)
[ "$count" -eq "$messages" ] || fail "$count messages were sent, not $messages"

report="$(reported sent) records sent, $(reported verified) verified"
[ "$(reported accepted)" -eq 0 ] || report="$report, $(reported accepted) accepted"
[ "$(reported sent)" -eq "$messages" ] || fail "the tool reports $report"
[ "$(tail -n 1 "$scratch/poll.out")" = "$report" ] || fail "poll.c does not report $report"

[ -z "$tracking" ] || grep -qE '^fix at 48\.(099|100)[0-9]*, 11\.(599|600)' "$scratch/poll.out" ||
    fail "poll.c printed no fix"
echo "$kind: the same $count messages; $report"
