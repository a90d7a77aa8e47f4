# Takes the output of `size`, with the empty program first, and prints what each other one adds.

BEGIN { flash_budget["drop-in"] = 3.5 * 1024; flash_budget["injection"] = 24 * 1024; ram_budget["injection"] = 1024 }
NR == 2 { empty_flash = $1 + $2; empty_ram = $2 + $3 }
NR > 2 {
    name = $6; gsub(/.*\/|\.elf/, "", name)
    flash = $1 + $2 - empty_flash; ram = $2 + $3 - empty_ram
    over = (name in flash_budget && flash >= flash_budget[name]) || (name in ram_budget && ram > ram_budget[name])
    printf "%-12s flash %6d  RAM %5d%s\n", name, flash, ram, over ? "  OVER BUDGET" : ""
    failed += over
}
END { exit failed || NR < 3 }
