#!/bin/sh
# Packs a folder and prints the archive's path: pack.sh FOLDER ARCHIVE.tar.gz
# The same files of the same commit give the same bytes, so that a recipe can name the archive's checksum.
set -eu
folder=$1 archive=$2

# In an unpacked source archive there is no git, and every file has the commit's time.
if [ -e .git ]; then
    time=${SOURCE_DATE_EPOCH:-$(git log -1 --format=%ct)}
else
    time=${SOURCE_DATE_EPOCH:-$(stat -c %Y Cargo.toml)}
fi
mkdir -p "$(dirname "$archive")"
tar -c -C "$(dirname "$folder")" --sort=name --owner=0 --group=0 --numeric-owner --mode=u+rw,go=rX \
    --mtime="@$time" -I 'gzip -n' -f "$archive.part" "$(basename "$folder")"
mv "$archive.part" "$archive"
echo "$archive"
