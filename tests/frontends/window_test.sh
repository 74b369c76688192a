#!/usr/bin/env bash
# Drives the real window under Xvfb, and checks its pixels.
set -euo pipefail
if [[ ${2:-} != inside ]]; then
    exec xvfb-run -a -s '-screen 0 640x480x24' bash "$0" "$1" inside
fi
cd "$(mktemp -d)"
trap 'kill "${viewer:-}" 2>/dev/null || true; rm -rf "$PWD"' EXIT

# One pixel: red for the first three seconds, and green from then on.
echo '{"version": 1, "chips": [{"part": "3733", "address": 80}],
       "pixels": [{"at": [0, 0], "rgb": [0, 1, 2]}]}' >b.json
cat >t.trace <<'END'
board b.json
w2@0x50 0x00 0x07
w2 0xFE 0xC5
w2 0xFD 3
w3 0 1 255
w2 0xFE 0xC5
w2 0xFD 1
w2 0 255
at 3s
w3 0 0 255
END

eventually() {
    for _ in $(seq 150); do
        "$@" && return
        sleep 0.2
    done
    echo "never came true: $*" >&2
    exit 1
}

find_window() { window=$(xdotool search --name 't\.trace'); }
title_has() { [[ $(xdotool getwindowname "$window") == *"$1"* ]]; }
shows() { [[ $(import -window "$window" -format "%[fx:p{150,170}.$1 > 0.8 && p{150,170}.$2 < 0.4]" info:) == 1 ]]; }
press() { xdotool mousemove --window "$window" 10 10 windowfocus "$window" key "$1"; }

# SDL and Xlib keep memory to the end, which is not ours to free.
ASAN_OPTIONS=detect_leaks=0 SDL_VIDEODRIVER=x11 "$1/is31sim" t.trace --size 300x300 --at 1s &
viewer=$!
eventually find_window
eventually shows r g
sleep 1
title_has '1.0 s, paused'

press space
eventually shows g r
press space
eventually title_has 'past the end, paused'
press r
eventually title_has '0.0 s, paused'
press space
eventually shows r g

press q
wait "$viewer"
