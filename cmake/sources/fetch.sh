#!/usr/bin/env bash
# usage: fetch.sh FOLDER PACKAGE...
# Unpacks each Debian source package that is missing into FOLDER/PACKAGE. apt works from a private
# copy of the system's list of repositories, so this needs no root and changes no setting.
set -euo pipefail

mkdir -p "$1"
cd "$1"
shift
missing=()
for package in "$@"; do
    [[ -d $package ]] || missing+=("$package")
done
((${#missing[@]} > 0)) || exit 0
echo "dev: fetching the sources of ${missing[*]}" >&2

private=$PWD/apt
rm -rf "$private"
mkdir -p "$private"/{parts,lists/partial,cache}
list='' parts=''
eval "$(apt-config shell list Dir::Etc::sourcelist/f parts Dir::Etc::sourceparts/d)"
for file in "$list" "$parts"*.list "$parts"*.sources; do
    [[ ! -f $file ]] ||
        sed -E '/^\s*deb-src\s/d; s/^\s*deb\s/deb-src /; s/^Types:.*/Types: deb-src/' "$file" \
            >"$private/parts/${file##*/}"
done
options=(-o Dir::Etc::sourcelist=/dev/null -o Dir::Etc::sourceparts="$private/parts"
    -o Dir::State::lists="$private/lists" -o Dir::Cache="$private/cache")

# Downloads the newest source of a package that the mirror really holds. A mirror may list a newer
# version without having its source.
download() {
    local version
    for version in $(apt-cache "${options[@]}" showsrc --only-source "$1" |
        sed -n 's/^Version: //p' | sort -urV); do
        apt-get -qq "${options[@]}" source --download-only --only-source "$1=$version" \
            >log 2>&1 && return
        echo "dev: the source of $1 $version cannot be fetched; trying an earlier one" >&2
        rm -f "$1"_*.dsc
    done
    [[ ! -f log ]] || cat log >&2
    echo "dev: apt has no source of $1; unpack it in ${private%/*}/$1 yourself" >&2
    return 1
}

cd "$private"
# Ignore a failed update: a third party's repository may offer no sources. If that hides a package
# that we need, download reports it.
apt-get -qq "${options[@]}" update || true
for package in "${missing[@]}"; do
    download "$package"
    dpkg-source --no-check --no-copy --extract "$package"_*.dsc unpacked >/dev/null 2>log ||
        { cat log >&2 && exit 1; }
    mv unpacked "../$package"
done
rm -rf "$private"
