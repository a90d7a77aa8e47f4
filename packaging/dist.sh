#!/bin/sh
# Writes a source archive that builds with no network: dist.sh FOLDER/agnss-VERSION.tar.gz
# It holds the files that git tracks, and every crate of Cargo.lock.
set -eu
archive=$1
name=$(basename "$archive" .tar.gz)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

git ls-files -z > "$work/files"
mkdir -p "$work/$name/.cargo"
# Not a pipe, which would hide a tracked file that is missing.
tar -c --null -T "$work/files" -f "$work/files.tar"
tar -x -f "$work/files.tar" -C "$work/$name"
(cd "$work/$name" && ${CARGO:-cargo} vendor --locked --quiet > /dev/null)
cat >> "$work/$name/.cargo/config.toml" <<END
[source.crates-io]
replace-with = "vendored-sources"

[source.vendored-sources]
directory = "vendor"
END

sh packaging/pack.sh "$work/$name" "$archive"
