#!/bin/sh
# Builds the Debian packages from what `make install` installs: build.sh VERSION FOLDER
# CC is the target's C compiler. DEBFULLNAME and DEBEMAIL name the maintainer.
set -eu
version=$1 output=$2
here=$(cd "$(dirname "$0")" && pwd)
CC=${CC:-cc}
multiarch=$($CC -print-multiarch)
architecture=$(dpkg-architecture --host-type "$($CC -dumpmachine)" --query DEB_HOST_ARCH)
lib=usr/lib/$multiarch
umask 022
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$output"
output=$(cd "$output" && pwd)

${MAKE:-make} -s install-lib PREFIX=/usr LIBDIR="/$lib" DESTDIR="$work/libagnss-dev"
${MAKE:-make} -s install-tool install-completions install-units PREFIX=/usr DESTDIR="$work/agnss"
cd "$work"

mkdir -p "libagnss1/$lib" debian
mv "libagnss-dev/$lib"/libagnss.so.* "libagnss1/$lib"
chmod 644 "libagnss1/$lib/libagnss.so.$version"
$($CC -print-prog-name=strip) --strip-unneeded "libagnss1/$lib/libagnss.so.$version" agnss/usr/bin/agnss
gzip -9n agnss/usr/share/man/man1/*
mv agnss/usr/share/zsh/site-functions agnss/usr/share/zsh/vendor-completions
cat agnss/usr/share/doc/agnss/LICENSE-* agnss/usr/share/doc/agnss/THIRD-PARTY-NOTICES > copyright
rm -r agnss/usr/share/doc libagnss-dev/usr/share
# dpkg-shlibdeps wants this file, but reads nothing that matters from it.
echo 'Source: agnss' > debian/control

for package in libagnss1 libagnss-dev agnss; do
    install -D -m 644 copyright "$package/usr/share/doc/$package/copyright"
    case $package in
        libagnss1) binary=$lib/libagnss.so.$version ;;
        agnss) binary=usr/bin/agnss ;;
        *) binary= ;;
    esac
    size=$(du -sk "$package" | cut -f 1)
    mkdir "$package/DEBIAN"
    needs=${binary:+$(DEB_HOST_ARCH=$architecture dpkg-shlibdeps -O "$package/$binary")}
    {
        echo "Package: $package"
        echo "Source: agnss"
        echo "Version: $version"
        echo "Architecture: $architecture"
        echo "Maintainer: ${DEBFULLNAME:-The agnss project}${DEBEMAIL:+ <$DEBEMAIL>}"
        echo "Installed-Size: $size"
        echo "Priority: optional"
        sed -e "s/@VERSION@/$version/" -e "s/@LIBRARIES@/${needs#shlibs:Depends=}/" "$here/$package.control"
    } > "$package/DEBIAN/control"
    (cd "$package" && find usr -type f -exec md5sum {} + | sort -k 2 > DEBIAN/md5sums)
done

echo "libagnss 1 libagnss1 (>= $version)" > libagnss1/DEBIAN/shlibs
echo 'activate-noawait ldconfig' > libagnss1/DEBIAN/triggers
echo /etc/agnss.conf > agnss/DEBIAN/conffiles
for script in postinst prerm postrm; do install -m 755 "$here/agnss.$script" "agnss/DEBIAN/$script"; done

for package in libagnss1 libagnss-dev agnss; do
    dpkg-deb --root-owner-group --build "$package" "$output"
done
