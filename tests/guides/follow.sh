#!/bin/bash
# Follows guides of docs/guides as a reader would, and fails at the first step that does not work: follow.sh [NAME...]
# It needs what .ci/install.sh installs, and changes nothing outside a scratch folder and target/.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
declare -r checkout work
trap 'rm -rf "$work"' EXIT
unset CARGO_TARGET_DIR

# `sudo make install` goes to a scratch prefix, where the compiler and the loader look first.
export PREFIX=$work/root/usr/local
export PATH=$checkout/tests/guides/bin:$PREFIX/bin:$PATH PKG_CONFIG_PATH=$PREFIX/lib/pkgconfig LD_LIBRARY_PATH=$PREFIX/lib

follow() {
    echo "following $1"
    rm -rf "${work:?}"/*
    # The reader's files land in a folder of links to the checkout's. They share its build folder, to save time.
    mkdir "$work/agnss"
    ln -s "$checkout"/* "$work/agnss"
    awk -f "$checkout/tests/guides/script.awk" "$checkout/docs/guides/$1.md" > "$work/script"
    if [[ $1 == firmware ]]; then
        # shellcheck source=tests/sdk/toolchain.sh
        . "$checkout/tests/sdk/toolchain.sh"
    fi
    cd "$work/agnss"
    OUTPUT=$work/output MAKEFLAGS=-s CARGO_TERM_QUIET=true timeout 900 bash -eo pipefail "$work/script"
}

make -s -C "$checkout"
(($# > 0)) || mapfile -t all < <(basename -s .md "$checkout"/docs/guides/*.md)
for guide in "${@:-${all[@]}}"; do (follow "$guide"); done
echo "ok: the guides work as they are written"
