# shellcheck shell=bash
# What the tests of the real window share. Source it with the build folder, under Xvfb.
build=$1
cd "$(mktemp -d)" || exit
trap 'kill $(jobs -p) 2>/dev/null || true; rm -rf "$PWD"' EXIT

# SDL and Xlib keep memory to the end, which is not ours to free.
export ASAN_OPTIONS=detect_leaks=0 SDL_VIDEODRIVER=x11 PATH=$build:$PATH:/usr/sbin

fail() {
    echo "$*" >&2
    exit 1
}

eventually() {
    for _ in $(seq 150); do
        "$@" && return
        sleep 0.2
    done
    fail "never came true: $*"
}

find_window() { window=$(xdotool search --name "is31sim: $1"); }
title_has() { [[ $(xdotool getwindowname "$window") == *"$1"* ]]; }
holds() { [[ $(import -window "$window" -crop "$1" +repage -format "%[fx:$2]" info:) == 1 ]]; }
