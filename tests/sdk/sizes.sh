#!/bin/bash
# Prints the table of sizes in docs/performance.md, runs each program in it, and holds the small tool to its budget:
#   sizes.sh CARGO-TARGET-DIR
# With AGNSS_CORPUS it also prints what the small build costs in time.
set -euo pipefail
built=$(realpath -m "${1:?usage: sizes.sh CARGO-TARGET-DIR}")
# shellcheck source=tests/sdk/common.sh
. "$(dirname "$0")/common.sh"
# The ordinary tool serves every simulator.
simulator=$work/default/bin/agnss
# In bytes, stripped, for the tool of `make SMALL=yes`, which has downloads.
declare -r budget=4600000
declare -rA switches=([default]=SMALL=no [small]=SMALL=yes)

# make_install FOLDER MAKE-ARGUMENT...
make_install() {
    make -s -C "$checkout" CARGO_TARGET_DIR="$built" PREFIX="$work/$1" "${@:2}" >&2
}

# The tool with no further switch comes last, so that it is the one left in cargo's folder.
build() {
    local -r name=$1 switch=${switches[$1]}
    make_install "$name/neither" "$switch" install-tool NETWORK=no SIMULATOR=no
    make_install "$name/no-network" "$switch" install-tool NETWORK=no SIMULATOR=yes
    make_install "$name/no-simulator" "$switch" install-tool NETWORK=yes SIMULATOR=no
    make_install "$name/whole" "$switch" install-tool NETWORK=yes SIMULATOR=yes
    make_install "$name" "$switch" install-tool install-lib

    local -a shared static
    local -rx PKG_CONFIG_LIBDIR=$work/$name/lib/pkgconfig
    read -ra shared < <(pkg-config --cflags --libs agnss)
    read -ra static < <(pkg-config --cflags --libs --static agnss)
    cc -O2 host.c "${shared[@]}" -Wl,-rpath,"$work/$name/lib" -o "$name/inject-shared"
    # glibc warns of each name lookup in a static program.
    cc -O2 -static -Wl,--gc-sections host.c "${static[@]}" -o "$name/inject-static" 2> linker.txt || fail "$(cat linker.txt)"
}

stripped_bytes() {
    strip -o stripped "$1"
    stat -c %s stripped
}

# row TITLE FILE
row() {
    local default small
    default=$(stripped_bytes "default/$2")
    small=$(stripped_bytes "small/$2")
    awk -v title="$1" -v default_mb="${default}e-6" -v small_mb="${small}e-6" \
        'BEGIN { printf "| %s | %.2f MB | %.2f MB |\n", title, default_mb, small_mb }'
}

# shellcheck disable=SC2016 # The backquotes are Markdown.
table() {
    printf '| Stripped | Default | `SMALL=yes` |\n|---|---|---|\n'
    row '`libagnss.so`' lib/libagnss.so
    row '`examples/inject.c`, linked statically, with glibc' inject-static
    row 'the tool with downloads and the simulator' whole/bin/agnss
    row 'the tool with downloads, without the simulator' no-simulator/bin/agnss
    row 'the tool without downloads, with the simulator' no-network/bin/agnss
    row 'the tool with neither' neither/bin/agnss
}

# has_symbol FILE TEXT
has_symbol() { nm "$1" | grep -F "$2" > /dev/null; }

# refuses STATUS TEXT COMMAND...
refuses() {
    local status=0
    timeout 300 "${@:3}" 2> refusal.txt || status=$?
    if ((status != $1)) || ! grep -q -F "$2" refusal.txt; then fail "${*:3} gave $status and: $(cat refusal.txt)"; fi
}

has_simulator() {
    has_symbol "$1" gnss_sim || fail "no symbol of $1 names gnss_sim, so lacks_simulator could not fail"
    timeout 300 "$1" "${injection[@]}" --port sim sample.rnx > sent.txt
    all_were_verified
}

lacks_simulator() {
    local -r reason='built without the simulator'
    if has_symbol "$1" gnss_sim; then fail "$1 has code of gnss-sim"; fi
    refuses 2 "$reason" "$1" sim -- true
    refuses 2 "$reason" "$1" sim --fault mute -- true
    refuses 2 "$reason" "$1" "${injection[@]}" --port sim:ublox,mute sample.rnx
}

# Serves this folder over https on loopback until the script ends, and sets `url` to the sample's address.
serve() {
    openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem -out cert.pem -days 1 \
        -subj /CN=test -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=critical,CA:FALSE 2> /dev/null
    mkfifo server.txt
    timeout 900 openssl s_server -accept 127.0.0.1:0 -cert cert.pem -key key.pem -WWW > server.txt 2> /dev/null < /dev/null &
    server=$!
    trap 'kill "$server"; rm -rf "$work"' EXIT
    exec 3< server.txt
    url=https://$(sed -n '/^ACCEPT /{s///p;q}' <&3)/sample.rnx
}

downloads() {
    SSL_CERT_FILE=cert.pem no_proxy=127.0.0.1 timeout 300 "$1" encode --quiet --at $at --no-cache "$url" > downloaded.nmea
    "$simulator" encode --quiet --at $at sample.rnx | cmp - downloaded.nmea
    echo "ok: $1 downloads over https"
}

run_programs() {
    local tool
    for tool in "$1"{,/whole,/no-simulator,/no-network,/neither}/bin/agnss; do tool_injects "$tool"; done
    for tool in "$1"{/whole,/no-network}/bin/agnss; do has_simulator "$tool"; done
    for tool in "$1"{/no-simulator,/neither}/bin/agnss; do lacks_simulator "$tool"; done
    for tool in "$1"{,/whole,/no-simulator}/bin/agnss; do downloads "$tool"; done
    for tool in "$1"{/no-network,/neither}/bin/agnss; do
        refuses 1 "without the \`network\` feature" "$tool" encode --at $at --no-cache "$url"
    done
    needs_shared_library "$1/inject-shared"
    example_injects "$1/inject-shared"
    example_injects "$1/inject-static"
    # With `panic = "abort"` nothing would raise an exception for the library's guard to catch.
    for file in "$1"/{lib/libagnss.so,bin/agnss}; do
        has_symbol "$file" _Unwind_RaiseException || fail "$file does not unwind after a panic"
    done
}

# The two tools take turns, and must write the same bytes: compare_times TITLE ARGUMENT-OF-ENCODE...
compare_times() {
    local name TIMEFORMAT='%3U %3S'
    local -A median_s=()
    rm -f ./*.times
    for _ in {1..11}; do
        for name in default small; do
            { time "$name/bin/agnss" encode --quiet -o "$name.nmea" "${@:2}" 2>&4; } 4>&2 2>> "$name.times"
        done
    done
    cmp default.nmea small.nmea
    for name in default small; do median_s[$name]=$(awk '{ print $1 + $2 }' "$name.times" | sort -g | sed -n 6p); done
    awk -v title="$1" -v usual="${median_s[default]}" -v small="${median_s[small]}" \
        'BEGIN { printf "%s: %.3f s of processor time, and %.3f s if small: %.2f times as long\n", title, usual, small, small / usual }'
}

for name in small default; do build $name; done
serve
for name in small default; do run_programs $name; done
table
if [[ -n ${AGNSS_CORPUS:-} ]]; then
    compare_times 'A RINEX day' --at 2023-01-01T12:10Z "$AGNSS_CORPUS/rinex3/BRDC00IGS_R_20230010000_01D_MN.rnx.gz"
    compare_times 'A prediction' --at 2024-08-26T23:00Z --predict "$AGNSS_CORPUS/predict/aug/start_2024236.rnx.gz"
else
    echo "skipped the times: AGNSS_CORPUS is not set"
fi
bytes=$(stripped_bytes small/bin/agnss)
((bytes < budget)) || fail "the small tool has $bytes bytes, and must stay under $budget"
echo "ok: the small tool has $bytes bytes, under its budget of $budget"
