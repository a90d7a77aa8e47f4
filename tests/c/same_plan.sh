#!/bin/sh
# A plan has the bytes that `agnss encode` writes: same_plan.sh SCRATCH_DIR KIND FILE TIME MESSAGES
# TOOL and WRITE_PLAN are the commands of the programs.
set -eu
scratch=$1 kind=$2 file=$3 time=$4 messages=$5
mkdir -p "$scratch"

$TOOL encode --quiet --receiver "$kind" --at "$time" --position 48.1,11.6,520 --output "$scratch/tool" "$file"
if ! $WRITE_PLAN "$kind" "$file" "$time" > "$scratch/plan" 2> "$scratch/count" ||
    ! grep -qx "$messages messages" "$scratch/count"; then
    echo "$kind, $file: expected $messages messages: $(cat "$scratch/count")" >&2
    exit 1
fi
cmp "$scratch/tool" "$scratch/plan"
