#!/bin/bash
# Takes the firmware SDK as its users do, with no Rust on the PATH:
#   firmware-sdk.sh ARCHIVE [contents | with_make | in_qemu | with_cmake | with_platformio]...
# The simulator is that of target/release/agnss, or of $AGNSS.
set -euo pipefail
archive=$(realpath "${1:?usage: firmware-sdk.sh ARCHIVE [PART...]}")
shift
# shellcheck source=tests/sdk/common.sh
. "$(dirname "$0")/common.sh"
python=$(python3 -c 'import sys; print(sys.executable)')
unset MAKEFLAGS

# Debian's Rust is in /usr/bin, so the PATH becomes a folder of links to all the other programs there.
mkdir bin
find /usr/bin/ -mindepth 1 -maxdepth 1 ! -name 'rust*' ! -name 'cargo*' -exec ln -s -t bin {} +
export PATH=$work/bin
for program in cargo rustc rustup; do
    if command -v $program; then fail "$program is on the PATH"; fi
done

mkdir sdk
tar -xzf "$archive" -C sdk --strip-components 1
declare -r archive python sdk=$work/sdk example=$work/sdk/examples/firmware readme=../packaging/firmware-sdk/README.md

# Prints a variable of the example's Makefile.
setting() { make -s -C "$example" --eval "setting: ; @echo \$($1)" setting; }
read -ra boards < <(setting BOARDS)
declare -A target=() cc=() sources=() memory=()
for board in "${boards[@]}"; do
    target[$board]=$(setting "$board.target")
    cc[$board]=$(setting "$board.cc")
    memory[$board]=$(setting "$board.memory")
    sources[$board]="start.c tracker.c print.c boards/uart.c boards/files.c $(setting "$board.start") boards/$(setting "$board.drivers")"
done

# links_only MAP FOLDER/FILE: the linker took code from this library of the SDK, and from no other.
links_only() {
    local linked
    linked=$(grep -o '[^/ ]*/libagnss[^/ (]*[.]a(' "$1" | sort -u) || true
    [[ $linked == "$2(" ]] || fail "$1 should name only $2, but names: $linked"
}

# refuses TEXT COMMAND...: the command fails and says why. CMake wraps its messages, so line ends count as spaces.
refuses() {
    if "${@:2}" > refusal.txt 2>&1; then fail "no error from ${*:2}"; fi
    [[ $(tr -s ' \n' ' ' < refusal.txt) == *"$1"* ]] || fail "${*:2} did not say \"$1\": $(cat refusal.txt)"
}

contents() {
    local folder library
    for file in "$checkout"/{LICENSE-MIT,LICENSE-APACHE,include/*.h}; do cmp "$file" "$sdk/${file#"$checkout"/}"; done
    for file in "$sdk"/include/*; do
        grep -q -F "\"${file##*/}\"" "$sdk/library.json" || fail "library.json does not list ${file##*/}"
    done
    grep -q '^==== libm ' "$sdk/THIRD-PARTY-NOTICES" || fail "the notices lack libm's licence"
    if grep serialport "$sdk/THIRD-PARTY-NOTICES"; then fail "the notices name a crate that firmware does not link"; fi
    if grep -r -l -F -e "$checkout" -e /.cargo/ "$sdk"; then fail "these files hold a path of the build machine"; fi
    for folder in "$sdk"/lib/*; do
        grep -q -F "| \`${folder##*/}\` |" "$sdk/README.md" || fail "the README does not list ${folder##*/}"
        for library in "$folder"/libagnss-core{,-no-texts}-no-libc.a; do
            nm -u "$library" > undefined.txt
            if grep ' U ' undefined.txt; then fail "$library needs these from a C library"; fi
        done
    done
    echo "ok: the archive has its headers, licences and notices"
}

with_make() {
    local board variant library
    local -a options
    local -A flash=()
    run_manual "$sdk" "$readme" 'The example'
    : > linked.txt
    for board in "${boards[@]}"; do
        for variant in '' -no-texts -no-libc -no-texts-no-libc; do
            library=$sdk/lib/${target[$board]}/libagnss-core$variant.a
            # The Makefile finds the first two by itself.
            case $variant in
                '') options=() ;;
                -no-texts) options=(ERROR_TEXTS=no) ;;
                *) options=(LIBRARY="$library") ;;
            esac
            make -s -C "$example" BOARD="$board" RUN_DIR="$work/linked/$board$variant" "${options[@]}" \
                "$board.cc=${cc[$board]} -Wl,--fatal-warnings,-Map=$work/$board$variant.map" > /dev/null
            links_only "$board$variant.map" "${library#"$sdk/lib/"}"
            echo "$library" >> linked.txt
            flash[$board$variant]=$(size "linked/$board$variant/tracker.elf" | awk 'NR == 2 { print $1 }')
        done
        for variant in '' -no-libc; do
            ((${flash[$board-no-texts$variant]} < ${flash[$board$variant]})) || fail "leaving out the texts saves no flash on $board"
        done
        echo "ok: the tracker links for $board: ${flash[$board]} bytes, or ${flash[$board-no-texts]} without texts"
    done
    diff <(find "$sdk/lib" -type f | sort) <(sort -u linked.txt) || fail "no board links these libraries"
}

# tracker_runs BOARD FAMILY [MAKE-VARIABLE...]
tracker_runs() {
    local -r folder=$work/runs/$1-$2
    mkdir -p "$folder"
    if ! { timeout 300 make -s -C "$example" run BOARD="$1" FAMILY="$2" AGNSS="$simulator" RUN_DIR="$folder" "${@:3}" \
        < /dev/null > "$folder/log" 2>&1 &&
        grep -q -x 'injection: AGNSS_OK' "$folder/log" &&
        grep -q '^records: \([1-9][0-9]*\), proven \1,' "$folder/log" &&
        grep -q '^fix at 48100000, 11600000 ' "$folder/log"; }; then
        fail "the tracker on $*: $(cat "$folder/log")"
    fi
    echo "ok: the tracker runs in QEMU: $1 $2${3:+ ${3##*/}}"
}

# The boards take the families in turn.
in_qemu() {
    local -a families
    local index
    read -ra families < <(setting FAMILIES)
    for index in "${!boards[@]}"; do tracker_runs "${boards[index]}" "${families[index % ${#families[@]}]}"; done
    tracker_runs cortex_m0 ublox ERROR_TEXTS=no
    tracker_runs rv32 teseo LIBRARY="$sdk/lib/${target[rv32]}/libagnss-core-no-texts-no-libc.a"
}

# cmake_builds BOARD [CMAKE-ARGUMENT...]
cmake_builds() {
    rm -rf build
    cmake -S project -B build -DAGNSS_SDK="$sdk" -DCMAKE_C_COMPILER="${cc[$1]%% *}" -DCMAKE_C_FLAGS="${cc[$1]#* }" \
        -DSOURCES="${sources[$1]}" -DMEMORY="${memory[$1]}" "${@:2}" > /dev/null && cmake --build build > /dev/null
}

with_cmake() {
    local board
    cp -r "$checkout/tests/sdk/firmware-sdk/cmake" project
    manual "$readme" CMake > project/manual.cmake
    for board in "${boards[@]}"; do
        cmake_builds "$board"
        links_only build/firmware.map "${target[$board]}/libagnss-core.a"
    done
    echo "ok: CMake chooses the library for each board"

    cmake_builds cortex_m0 -DAGNSS_ERROR_TEXTS=OFF
    links_only build/firmware.map thumbv6m-none-eabi/libagnss-core-no-texts.a
    # This time the processor is in add_compile_options.
    cmake_builds cortex_m3 -DAGNSS_USE_LIBC=OFF -DCMAKE_C_FLAGS= -DMORE_OPTIONS='-mthumb;-mcpu=cortex-m3'
    links_only build/firmware.map thumbv7m-none-eabi/libagnss-core-no-libc.a
    cmake_builds cortex_m4_soft -DAGNSS_RUST_TARGET=thumbv7m-none-eabi
    links_only build/firmware.map thumbv7m-none-eabi/libagnss-core.a
    refuses 'has no library for thumbv8m.base-none-eabi' cmake_builds cortex_m0 -DCMAKE_C_FLAGS=-mcpu=cortex-m23
    refuses 'cannot tell the Rust target' cmake_builds cortex_m0 -DCMAKE_C_FLAGS=
    refuses 'uses VFP register arguments' cmake_builds cortex_m4_soft -DAGNSS_RUST_TARGET=thumbv7em-none-eabihf
    echo "ok: CMake follows the options, and refuses a core that has no library"
}

# PlatformIO has a folder of its own, and no network.
pio() {
    PLATFORMIO_CORE_DIR=$work/pio PLATFORMIO_SETTING_ENABLE_TELEMETRY=no PLATFORMIO_DISABLE_UPGRADE_CHECK=true \
        unshare --net "$python" -m platformio "$@"
}

# PlatformIO would download SCons from its registry. This makes a package of the SCons that pip installed.
provide_scons() {
    local -r folder=pio/packages/tool-scons
    local version
    version=$("$python" -c 'import SCons; print("4.{}{:02}{:02}.0".format(*map(int, SCons.__version__.split("."))))')
    mkdir -p $folder
    printf 'from SCons.Script.Main import main\nmain()\n' > $folder/scons.py
    echo "{\"name\": \"tool-scons\", \"version\": \"$version\"}" > $folder/package.json
    echo "{\"type\": \"tool\", \"name\": \"tool-scons\", \"version\": \"$version\"," \
        '"spec": {"owner": "platformio", "name": "tool-scons"}}' > $folder/.piopm
}

# Adds a section to platformio.ini: environment NAME BOARD [OPTION...]
environment() {
    printf '%s\n' "[env:$1]" "custom_cc = ${cc[$2]}" "build_src_filter = +<${sources[$2]// /> +<}>" \
        "custom_link = -nostartfiles -Wl,-z,noexecstack -L$example -T$example/${memory[$2]}" "${@:3}" >> tracker/platformio.ini
}

# pio_builds ENVIRONMENT
pio_builds() {
    pio run -d tracker -e "$1" > pio.txt 2>&1 || { cat pio.txt >&2; return 1; }
}

with_platformio() {
    local board
    provide_scons
    mkdir tracker
    cp -r "$example" tracker/src
    {
        printf '%s\n' '[env]' "platform = file://$checkout/tests/sdk/firmware-sdk/platform" \
            'build_flags = -DBAUD=115200 -DFAMILY=agnss_family_casic'
        manual "$readme" PlatformIO
    } > tracker/platformio.ini
    export AGNSS_ARCHIVE=$archive
    for board in "${boards[@]}"; do
        environment "$board" "$board"
        pio_builds "$board"
        links_only "tracker/.pio/build/$board/firmware.map" "${target[$board]}/libagnss-core.a"
    done
    echo "ok: PlatformIO chooses the library for each board"

    # The rest uses the package as PlatformIO would publish it.
    pio pkg pack "$sdk" -o packed.tar.gz > /dev/null
    diff <(cd "$sdk" && find lib -type f | sort) <(tar -tzf packed.tar.gz | grep '^lib/.*[.]a$' | sort)
    AGNSS_ARCHIVE=$work/packed.tar.gz
    environment options cortex_m4_soft 'custom_agnss_error_texts = no' 'custom_agnss_rust_target = thumbv7m-none-eabi'
    pio_builds options
    links_only tracker/.pio/build/options/firmware.map thumbv7m-none-eabi/libagnss-core-no-texts.a
    environment bad_option cortex_m0 'custom_agnss_error_texts = off'
    refuses 'custom_agnss_error_texts must be yes or no' pio_builds bad_option
    local -A cc=([cortex_m0]='arm-none-eabi-gcc -mcpu=cortex-m23')
    environment cortex_m23 cortex_m0
    refuses 'has no library for thumbv8m.base-none-eabi' pio_builds cortex_m23

    # A program for the host that does not use agnss still builds, with the SDK in the project's lib/.
    mkdir tracker/lib
    ln -s "$sdk" tracker/lib/agnss
    rm -r tracker/src/*
    echo 'int main(void) { return 0; }' > tracker/src/main.c
    printf '%s\n' '[env:host]' 'custom_cc = gcc' 'lib_deps =' >> tracker/platformio.ini
    pio_builds host
    grep -q 'Found 1 compatible libraries' pio.txt || fail "PlatformIO did not see the SDK in lib/"
    echo "ok: PlatformIO follows the options, and refuses a core that has no library"
}

(($# > 0)) || set -- contents with_make in_qemu with_cmake with_platformio
for part; do
    case $part in
        contents | with_make | in_qemu | with_cmake | with_platformio) "$part" ;;
        *) fail "there is no part named $part" ;;
    esac
done
