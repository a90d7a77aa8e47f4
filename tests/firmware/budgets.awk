# Holds each job to its budgets, and prints the table of docs/performance.md.
# It takes the costs that measure.c prints, then the output of `size` with the empty program first.

function set_budget(job, flash, ram, stack, instructions) {
    budget[job, "flash"] = flash * 1024; budget[job, "RAM"] = ram * 1024; budget[job, "stack"] = stack * 1024
    budget[job, "instructions"] = instructions
    jobs[job]
}

function note_cost(job, stack_bytes, instruction_count) {
    if (stack_bytes > stack[job]) stack[job] = stack_bytes
    if (instruction_count > instructions[job]) instructions[job] = instruction_count
}

# A figure of 0 was not measured.
function judge(job, what, figure) {
    if (budget[job, what] && (figure > budget[job, what] || figure == 0)) {
        notes = notes sprintf("  FAILED: the budget for %s is %d", what, budget[job, what])
        failed = 1
    }
}

BEGIN {
    # Flash, RAM and stack in KiB, and the instructions of one call. 0 is no budget.
    set_budget("drop-in", 3.5, 0, 1)
    split("teseo ublox ublox6 casic mediatek airoha", families)
    for (number in families) set_budget("sender-" families[number], 26.5, 1, 1, 150000)
    # This one also knows MGA-ANO.
    set_budget("sender-ublox", 26.75, 1, 1, 150000)
    set_budget("sender-all", 47, 1, 1, 150000)
    budget["nested-frames", "instructions"] = 360000
    set_budget("injection", 46.75, 1, 1.5)
    set_budget("injection-no-texts", 36, 1, 1.5)
    set_budget("bundle", 0, 1, 1.5)
    set_budget("messages", 60, 0, 1.5)
    set_budget("nmea", 24, 2, 1.5)
    set_budget("nmea-no-texts", 19.25, 2, 1.5)
}
NR == FNR { note_cost($1, $2 + 0, $3 + 0); if ($1 ~ /^sender-/) note_cost("sender-all", $2 + 0, $3 + 0); next }
FNR == 2 { empty_flash = $1 + $2; empty_ram = $2 + $3 }
FNR > 2 {
    job = $6; gsub(/.*\/|\.elf/, "", job); seen[job]
    flash = $1 + $2 - empty_flash; ram = $2 + $3 - empty_ram; notes = ""
    judge(job, "flash", flash); judge(job, "RAM", ram)
    judge(job, "stack", stack[job]); judge(job, "instructions", instructions[job])
    printf "%-18s flash %6d  RAM %5d  stack %5s  instructions %8s%s\n", job, flash, ram, stack[job] ? stack[job] : "-", \
        instructions[job] ? instructions[job] : "-", notes
}
END {
    notes = ""
    judge("nested-frames", "instructions", instructions["nested-frames"])
    printf "a sender that is fed nested frames: instructions %d%s\n", instructions["nested-frames"], notes
    for (job in jobs) if (!(job in seen)) { print job " was not measured"; failed = 1 }
    exit failed
}
