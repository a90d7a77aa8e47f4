# Turns `readelf --debug-dump=info` of the headers into one line for each fact of the ABI.

/^ *<[0-9]+><[0-9a-f]+>: Abbrev Number: [1-9]/ {
    split($1, part, /[<>]+/)
    depth = part[2]; entry = part[3]
    tag[entry] = substr($NF, 9, length($NF) - 9)
    open[depth] = entry
    if (depth == 1) top[++tops] = entry
    if (depth > 1) child[open[depth - 1], ++children[open[depth - 1]]] = entry
    next
}
$2 ~ /^DW_AT_/ {
    key = $2; sub(/^DW_AT_/, "", key); sub(/:$/, "", key)
    value = $NF; if (key == "type") gsub(/<0x|>/, "", value)
    if (key == "name") { value = $0; sub(/.*: /, "", value) }
    at[entry, key] = value
}

function spell(type,    kind, text, i, inner) {
    if (type == "") return "void"
    kind = tag[type]; inner = at[type, "type"]
    if (kind == "pointer_type") return spell(inner) "*"
    if (kind == "const_type") return spell(inner) " const"
    if (kind == "volatile_type") return spell(inner) " volatile"
    if (kind == "array_type") {
        for (i = 1; i <= children[type]; i++) text = text "[" at[child[type, i], "upper_bound"] + 1 "]"
        return spell(inner) text
    }
    if (kind == "subroutine_type") {
        for (i = 1; i <= children[type]; i++) text = text (i > 1 ? ", " : "") spell(at[child[type, i], "type"])
        return spell(inner) " (" text ")"
    }
    return at[type, "name"] != "" ? at[type, "name"] : kind
}

function layout(name, type,    i, member, bit, width) {
    print "size", name, at[type, "byte_size"]
    for (i = 1; i <= children[type]; i++) {
        member = child[type, i]
        width = at[member, "bit_size"]
        bit = width != "" ? at[member, "data_bit_offset"] : 8 * at[member, "data_member_location"]
        print "member", name, bit + 0, at[member, "name"], spell(at[member, "type"]) (width != "" ? ":" width : "")
    }
}

END {
    for (t = 1; t <= tops; t++) {
        entry = top[t]; name = at[entry, "name"]; type = at[entry, "type"]
        if (tag[entry] == "variable" && name ~ /^to_/) {
            type = at[type, "type"]
            print (tag[type] == "subroutine_type" ? "function" : "variable"), substr(name, 4), spell(type)
        } else if (tag[entry] == "enumeration_type") {
            for (i = 1; i <= children[entry]; i++)
                if (at[child[entry, i], "name"] ~ /^AGNSS_/)
                    print "constant", at[child[entry, i], "name"], at[child[entry, i], "const_value"]
        } else if (tag[entry] == "typedef" && name ~ /^agnss_|_(ephemeris|almanac)_t$/ && name !~ /^agnss_check_/) {
            if (tag[type] !~ /^(structure|union)_type$/) print "type", name, spell(type)
            else if (at[type, "byte_size"] == "") print "type", name, "opaque"
            else layout(name, type)
        }
    }
}
