#!/bin/sh
# Compiles every ```c and ```cpp block of the manual: snippets.sh SCRATCH_DIR PAGE...
# COMPILE_C and COMPILE_CPP are the commands; with an empty one those blocks are skipped.
#
# A block with a function of its own is a file. Any other is the body of one, but for its
# preprocessor lines; it may return a value or not. The standard headers that it may leave out
# are in the prelude below.
set -eu
scratch=$1
shift
rm -rf "$scratch"
mkdir -p "$scratch"
awk -v scratch="$scratch" '
    FNR == 1 { page = FILENAME; sub(/.*\//, "", page); page = ++pages "-" page }
    language && /^ *```/ {
        out = scratch "/" page "." start "." language
        print "#include <agnss.h>\n#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>" > out
        if (whole) printf "#line %d \"%s\"\n%s", start, FILENAME, all > out
        else printf "%sint snippet(void) {\n#line %d \"%s\"\n%sreturn 0;\n}\n", directives, start, FILENAME, body > out
        close(out)
        language = ""
        next
    }
    language {
        all = all $0 "\n"
        if (/^#/) { directives = directives $0 "\n"; body = body "\n" } else body = body $0 "\n"
        if (/^[a-z].* \**[a-z_0-9]+\(.*\)( \{)?$/ && !/^(if|for|while|switch|else|do|return) / && !/=/) whole = 1
        next
    }
    /^ *```(c|cpp)$/ { language = $0; sub(/^ *```/, "", language); start = FNR + 1; all = body = directives = ""; whole = 0 }
' "$@"

count=0
for file in "$scratch"/*.c "$scratch"/*.cpp; do
    case $file in *.c) compile=$COMPILE_C ;; *) compile=$COMPILE_CPP ;; esac
    if [ -f "$file" ] && [ -n "$compile" ]; then
        $compile -Wno-unused -fsyntax-only "$file"
        count=$((count + 1))
    fi
done
echo "$count snippets compile"
[ "$count" -gt 0 ]
