#!/bin/sh
# Compiles and links each release's C and C++ programs, unchanged, against what `make install-lib` installs today.
# released-c.sh runs them, so this does not: released-installed.sh TARGET_DIR
set -eu
target=$1
guards=$(cd "$(dirname "$0")" && pwd)
# shellcheck source=dev/guards/releases.sh
. "$guards/releases.sh"
commits=$(releases)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

prefix=$work/stage/opt/agnss
${MAKE:-make} -s -C "$guards/../.." install-lib PREFIX=/opt/agnss DESTDIR="$work/stage"
# If a header were not installed, the compiler might find an older copy in /usr/local/include.
diff -r "$guards/../../include" "$prefix/include"
unset PKG_CONFIG_PATH
export PKG_CONFIG_LIBDIR="$prefix/lib/pkgconfig" PKG_CONFIG_SYSROOT_DIR="$work/stage"
hosted="$(pkg-config --cflags --libs agnss) -pthread -lm"
core=$(pkg-config --cflags --libs agnss-core)
flags='-O1 -Wall -Wextra -Wpedantic -Werror'
c="${CC:-cc} -std=c99 $flags"
cpp="${CXX:-c++} -std=c++11 -fno-exceptions $flags"

# Prints one command for each program in this folder.
commands() {
    find examples tests/c -path examples/firmware -prune -o \( -name '*.c' -o -name '*.cpp' \) -print | while read -r file; do
        case $file in *.c) compile=$c ;; *) compile=$cpp ;; esac
        echo "$compile $file $hosted -o $file.out"
    done
    echo "$c -DSHIPPED_STRUCTS tests/c/structs.c $hosted -o structs_shipped.out"
    # The firmware example is built for this machine. Its start-up code is for other processors, and includes no header of agnss.
    firmware=$(find examples/firmware -name '*.c' ! -name 'cortex_m*.c' ! -name riscv.c ! -name start.c | tr '\n' ' ')
    echo "$c $firmware $core -o firmware.out"
}

for commit in $commits; do
    released=$(sources_of "$commit" "$target")
    # The release's own headers are not copied.
    mkdir -p "$work/$commit/tests"
    cp -R "$released/examples" "$work/$commit"
    cp -R "$released/tests/c" "$work/$commit/tests"
    (
        cd "$work/$commit"
        commands > commands.txt
        # The linker's warnings are not errors under -Werror, so any output counts as a failure.
        if ! xargs -d '\n' -n 1 -P "$(nproc)" sh -c < commands.txt > said.txt 2>&1 || [ -s said.txt ]; then
            cat said.txt >&2
            echo "the programs of $commit do not build cleanly against the installed library" >&2
            exit 1
        fi
        echo "The $(wc -l < commands.txt) programs of $commit build against the installed library with no warning"
    )
done
