#!/usr/bin/env bash
# Runs the example keyboard's firmware in the real window, under Xvfb. It types and clicks on the
# keyboard, and checks the colours on the screen.
set -euo pipefail
if [[ ${2:-} != inside ]]; then
    exec xvfb-run -a -s '-screen 0 800x600x24 -noreset' bash "$0" "$1" inside
fi
tests=$(realpath "$(dirname "$0")/../../..")
example=$tests/../examples/keyboard
# shellcheck source=tests/frontends/viewer/window_test_support.sh
source "$tests/frontends/viewer/window_test_support.sh" "$1"

# The window opens at 1280 x 720, and is made smaller so that it is faster to draw. The board's 12 x
# 4 keys, with a margin of one key, then fill a width of 700 screen pixels. So a key is 50 pixels
# wide. $1 is the height of a window that leaves the board 300 pixels, and $2 is where those begin.
shrink() {
    top=$2
    xdotool windowsize "$window" 700 "$1" windowmove "$window" 0 0 windowfocus "$window"
}
x_of() { echo $((75 + 50 * $1)); }
y_of() { echo $((top + 75 + 50 * $1)); }

# These take a key's row and column. The colour checks sample the keycap to the left of its legend.
# is_marked samples the keycap's left edge, where a pressed key has a white outline.
face() { holds "1x1+$(($(x_of "$2") - 14))+$(y_of "$1")" "$3"; }
is_red() { face "$1" "$2" 'r > 0.5 && b < 0.3'; }
is_green() { face "$1" "$2" 'g > 0.5 && b < 0.3'; }
is_blue() { face "$1" "$2" 'b > 0.3 && r < 0.25'; }
is_dark() { face "$1" "$2" 'b < 0.25 && r < 0.25 && g < 0.25'; }
is_marked() { holds "1x1+$(($(x_of "$2") - 24))+$(y_of "$1")" 'r > 0.9 && g > 0.9'; }
is_framed() { holds 1x1+2+200 'b > 0.8'; }
is_unframed() { ! is_framed; }
point_at() { xdotool mousemove --window "$window" "$(x_of "$2")" "$(y_of "$1")"; }

avr-gcc -mmcu=atmega32u4 -Os -Wall -Werror -o f.elf "$example/firmware.c"
avr-objcopy -O ihex f.elf f.hex
is31sim f.hex --board "$example/board.json" --record t.trace &
firmware=$!
eventually find_window 'f\.hex'
shrink 468 36
eventually is_blue 0 1
eventually is_framed

# While typing, Q and Space go to the simulated keyboard, so they must not quit or pause the window.
xdotool keydown q
eventually is_red 0 1
is_marked 0 1
xdotool keyup q key space
eventually is_blue 0 1

# Type Fn+Q, releasing both keys long before the firmware's next scan. Right Alt is specified by its
# X key code, 108, because xdotool would also press Left Alt if the key were named.
xdotool key --delay 0 108+q
eventually is_dark 2 3

# Press Fn+Q again, using only the mouse.
point_at 3 7
xdotool click 3
eventually is_marked 3 7
point_at 0 1
xdotool click 1
eventually is_green 0 1
is_red 3 7

# F12 releases Fn, and makes the keys control the window again.
xdotool mousemove --window "$window" 10 10 key F12
eventually is_unframed
shrink 582 36 # the time axis has grown
eventually is_blue 3 7
xdotool key space
eventually title_has paused
xdotool key q
wait "$firmware"

keys=$(sed -n 's/^key //p' t.trace | tr '\n' ';')
[[ $keys == '0,1 down;0,1 up;3,5 down;3,5 up;3,7 down;0,1 down;'@(0,1 up\;3,7 up|3,7 up\;0,1 up)';3,7 down;0,1 down;0,1 up;3,7 up;' ]] ||
    fail "the recording has these keys: $keys"

# When the recording is replayed, the window must show the first key press.
pressed_at=$(sed -n '/^key/q; s/^not-before //p' t.trace | tail -1 | awk '{ print $1 + 0.035 }')
is31sim t.trace --at "${pressed_at}s" --size 700x634 &
viewer=$!
eventually find_window 't\.trace'
shrink 634 72
xdotool key p
eventually is_marked 0 1
is_unframed
xdotool key q
wait "$viewer"
