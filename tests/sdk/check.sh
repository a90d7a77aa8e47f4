#!/bin/bash
# Takes agnss as its users do, outside the checkout: check.sh installed | git | crates
set -euo pipefail
# shellcheck source=tests/sdk/common.sh
. "$(dirname "$0")/common.sh"
cp "$checkout"/examples/inject.cpp "$checkout"/tests/sdk/CMakeLists.txt .
simulator=$work/bin/agnss
# One build folder for the tool's two builds, so that they share their dependencies.
declare -ra debug_install=(cargo install --quiet --debug --root "$work" --target-dir "$checkout/target/sdk-check")

# keeps_its_prototype NUMBER-OF-THE-MANUAL'S-BLOCK COMPILER-ARGUMENT...
keeps_its_prototype() {
    manual guides/vendor-sample.md 'In C++' "$1" > way.h
    c++ -std=c++11 -Wall -Wextra -Werror -I. "$checkout/tests/sdk/prototype.cpp" "${@:2}" -o prototype
    ./prototype
}

installed() {
    local -r root=$work/stage/opt/agnss
    make -s -C "$checkout" install PREFIX=/opt/agnss DESTDIR="$work/stage"
    ln -s "$root/bin" bin
    for file in share/{man/man1/agnss.1,doc/agnss/THIRD-PARTY-NOTICES}; do
        test -s "$root/$file"
    done
    grep -q 'Mozilla Public License' "$root/share/doc/agnss/THIRD-PARTY-NOTICES"

    export PKG_CONFIG_LIBDIR=$root/lib/pkgconfig PKG_CONFIG_SYSROOT_DIR=$work/stage
    [[ $(bin/agnss --version) == "agnss $(pkg-config --modversion agnss)" ]]
    run_manual . reference/installing.md Linking
    cmake -S . -B build -DCMAKE_PREFIX_PATH="$root" > /dev/null
    cmake --build build > /dev/null

    needs_shared_library host
    needs_shared_library build/inject_shared
    if needs_shared_library host-static || needs_shared_library build/inject_static; then return 1; fi
    LD_LIBRARY_PATH=$root/lib example_injects ./host
    for program in ./host-static build/inject_shared build/inject_static; do example_injects $program; done

    local -a core
    read -ra core < <(pkg-config --cflags --libs agnss-core)
    keeps_its_prototype 1 "${core[@]}"
    keeps_its_prototype 1 -DWITH_HEADER "${core[@]}"
    keeps_its_prototype 2 -DWITH_HEADER -DUNCHANGED_PROTOTYPE "${core[@]}"
    echo "ok: a C++ program keeps the vendor's prototype"
}

from_git() {
    # Cargo would take an earlier commit's build of our crates for this one's.
    rm -rf "$checkout"/target/sdk-check/debug/.fingerprint/gnss-*
    "${debug_install[@]}" --locked --git "file://$checkout" gnss-cli
    tool_injects bin/agnss
}

from_crates() {
    local -a selected=() patches=()
    for crate in "$checkout"/gnss-*; do selected+=(-p "$(basename "$crate")"); done
    cargo package --quiet --locked --allow-dirty --no-verify --manifest-path "$checkout/Cargo.toml" \
        --target-dir "$work/packaged" "${selected[@]}"
    for crate in "$checkout"/gnss-*; do
        name=$(basename "$crate")
        mkdir "$name"
        tar -xmzf packaged/package/"$name"-[0-9]*.crate -C "$name" --strip-components 1
        test -s "$name/LICENSE-MIT"
        [[ $name == gnss-cli || $name == gnss-ffi ]] || patches+=(--config "patch.crates-io.$name.path='$work/$name'")
    done
    "${debug_install[@]}" "${patches[@]}" --path gnss-cli
    tool_injects bin/agnss

    cargo rustc --quiet "${patches[@]}" --manifest-path gnss-ffi/Cargo.toml --target-dir "$checkout/target/sdk-check" \
        --lib --crate-type staticlib
    cc -std=c99 -Wall -Wextra -Werror -Ignss-ffi/include host.c "$checkout/target/sdk-check/debug/libagnss.a" \
        -lpthread -ldl -lm -o c_packaged
    example_injects ./c_packaged
}

case ${1:-} in
    installed) installed ;;
    git) from_git ;;
    crates) from_crates ;;
    *) echo "usage: check.sh installed | git | crates" >&2; exit 2 ;;
esac
