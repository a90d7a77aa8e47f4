#!/bin/bash
# Makes the source archive, builds it with no network, and installs the result in each documented way.
# It needs root. The installing happens in namespaces of its own, so this machine is left as it was.
set -euo pipefail
# shellcheck source=tests/sdk/common.sh
. "$(dirname "$0")/common.sh"
unset CARGO_TARGET_DIR
build_quickly
export DPKG_DEB_COMPRESSOR_TYPE=none
version=$(sed -n 's/^version = "\(.*\)"/\1/p' "$checkout/Cargo.toml")
declare -r version source=$work/agnss-$version archive=$checkout/target/dist/agnss-$version.tar.gz
declare -ra packages=(agnss libagnss-dev libagnss1)

# Leaves only loopback, an empty cache of crates, and system folders whose changes are thrown away.
isolate() {
    ip link set lo up
    if ip -brief link show up | grep -v '^lo '; then fail "there is a network"; fi
    export CARGO_HOME=$work/cargo-home
    mkdir layers
    mount -t tmpfs tmpfs layers
    trap 'umount --lazy "$work/layers"; rm -rf "$work"' EXIT
    for folder in usr etc var; do
        mkdir -p layers/$folder/{upper,work}
        mount -t overlay overlay -o "lowerdir=/$folder,upperdir=layers/$folder/upper,workdir=layers/$folder/work" /$folder
    done
    # Hides this machine's systemd from the packages' scripts.
    mount -t tmpfs tmpfs /run
    # We are root already. Like the real one, this sudo leaves no cargo on the path.
    printf '#!/bin/sh\nexec env PATH=/usr/sbin:/usr/bin CARGO=false "$@"\n' > /usr/local/bin/sudo
    chmod +x /usr/local/bin/sudo
}

# With what is installed in the system's own folders.
does_the_main_job() {
    simulator=$1/bin/agnss
    tool_injects "$simulator"
    run_manual . reference/installing.md Linking
    needs_shared_library host
    example_injects ./host
    example_injects ./host-static
}

debian_packages() {
    run_manual "$source" reference/platforms.md 'Debian packages'
    test -z "$(dpkg --verify "${packages[@]}" | grep -v -e /usr/share/doc/ -e /usr/share/man/)"
    dpkg-query -W -f '${Depends}\n' libagnss1 | grep 'libc6 (>= '
    # shellcheck disable=SC2016
    [[ $(bash -c '. /usr/share/bash-completion/completions/agnss; COMP_WORDS=(agnss inject --onl) COMP_CWORD=2
        _agnss agnss --onl inject; echo "${COMPREPLY[*]}"') == --online ]]
    test -s /usr/share/zsh/vendor-completions/_agnss -a -s /usr/share/fish/vendor_completions.d/agnss.fish
    does_the_main_job /usr
    cp "$checkout"/{examples/inject.cpp,tests/sdk/CMakeLists.txt} .
    cmake -S . -B found > /dev/null
    cmake --build found > /dev/null
    example_injects found/inject_shared
    systemd-analyze verify --man=no agnss-{boot,shutdown,sleep}@ttyS1.service agnss@ttyS1.{service,timer}
    systemctl --root=/ --quiet enable agnss-boot@ttyS1.service agnss@ttyS1.timer

    echo '# edited' >> /etc/agnss.conf
    dpkg -i "$source"/target/debian/agnss_*.deb > /dev/null
    dpkg --remove "${packages[@]}" > /dev/null
    grep -q edited /etc/agnss.conf
    dpkg --purge agnss > /dev/null
    if find layers/{usr,etc,var}/upper -iname '*agnss*' ! -type c | grep .; then fail "the packages left these behind"; fi
    echo "ok: the packages keep edited settings, and leave nothing when they are purged"
}

case ${1:-} in
    '')
        run_manual "$checkout" reference/platforms.md 'A source archive'
        unshare --net --mount bash "$checkout/tests/sdk/packages.sh" isolated
        ;;
    isolated)
        isolate
        tar -xzf "$archive"
        make -s -C "$source"
        echo "ok: the archive builds with no network"
        debian_packages
        run_manual "$source" reference/installing.md Installing
        does_the_main_job /usr/local
        build_parent 2 -DAGNSS_ARCHIVE="$archive"
        readelf -d build/host | grep -F "$work/build/_deps"
        example_injects build/host
        example_injects build/host_static
        ;;
    *) echo "usage: packages.sh" >&2; exit 2 ;;
esac
