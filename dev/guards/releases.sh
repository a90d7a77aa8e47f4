# shellcheck shell=sh
# For the guards' scripts, which set `guards` to this folder and then read this file with `.`.

# Prints the commit of each release.
releases() {
    awk '/^[0-9a-f]/ { print $1; found = 1 } END { exit !found }' "${guards:?}/releases.txt"
}

# Prints the path of the file that a column of releases.txt names, or nothing: listed_file COMMIT COLUMN
listed_file() {
    awk -v commit="$1" -v column="$2" -v folder="$guards" \
        '$1 == commit && $column != "-" { print folder "/" $column }' "$guards/releases.txt"
}

accepted_differences() { listed_file "$1" 3; }
corrections() { listed_file "$1" 4; }

# Unpacks a release's sources from git, once, and prints their folder: sources_of COMMIT TARGET_DIR
sources_of() (
    folder=$2/released/$1
    if [ ! -d "$folder" ]; then
        mkdir -p "$2/released"
        part=$(mktemp -d "$folder.XXXXXX")
        if ! git -C "$guards/../.." archive -o "$part.tar" "$1"; then
            echo "the released commit $1 is needed: use a full clone, or run 'git fetch --unshallow'" >&2
            exit 1
        fi
        tar -xf "$part.tar" -C "$part" || exit
        # This fails if a guard that runs at the same time has unpacked the release first.
        mv -T "$part" "$folder" 2> /dev/null || [ -d "$folder" ] || exit
        rm -rf "$part" "$part.tar"
    fi
    echo "$folder"
)
