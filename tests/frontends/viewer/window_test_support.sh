# shellcheck shell=bash
# Helpers for the tests that open a real window. Source this file under Xvfb, with the build folder
# as its argument.
build=$1
cd "$(mktemp -d)" || exit
trap 'kill $(jobs -p) 2>/dev/null || true; rm -rf "$PWD"' EXIT

# Turn leak detection off, because SDL and Xlib never free some of their own memory.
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
    fail "timed out waiting for: $*"
}

find_window() { window=$(xdotool search --name "is31sim: $1"); }
title_has() { [[ $(xdotool getwindowname "$window") == *"$1"* ]]; }
# holds GEOMETRY EXPRESSION: succeeds if an ImageMagick expression is true of that part of the window.
holds() { [[ $(import -window "$window" -crop "$1" +repage -format "%[fx:$2]" info:) == 1 ]]; }
