#!/usr/bin/env bash
# Types and clicks on the example keyboard in the real window, under Xvfb, and checks its pixels.
set -euo pipefail
if [[ ${2:-} != inside ]]; then
    exec xvfb-run -a -s '-screen 0 800x600x24 -noreset' bash "$0" "$1" inside
fi
tests=$(realpath "$(dirname "$0")/..")
example=$tests/../examples/keyboard
# shellcheck source=tests/frontends/window_test_support.sh
source "$tests/frontends/window_test_support.sh" "$1"

# The window is 1280 x 720 until it is made smaller, which is cheaper to draw. The board's 12 x 4
# keys and a margin of one key then fill 700 points across, so a key is 50 points, and the middle of
# the board is at 350,200.
shrink() { xdotool windowsize "$window" 700 456 windowmove "$window" 0 0 windowfocus "$window"; }
x_of() { echo $((75 + 50 * $1)); }
y_of() { echo $((125 + 50 * $1)); }

# The left of a keycap's face, beside its legend, and the middle of its left edge.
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
shrink
eventually is_blue 0 1
eventually is_framed

# Q and Space go to the keyboard, and neither quit nor pause.
xdotool keydown q
eventually is_red 0 1
is_marked 0 1
xdotool keyup q key space
eventually is_blue 0 1

# Fn+Q, by keys that are released long before the firmware's next scan. Right Alt goes by its
# X key code, as xdotool would add Left Alt to its name.
xdotool key --delay 0 108+q
eventually is_dark 2 3

# The same by the mouse alone.
point_at 3 7
xdotool click 3
eventually is_marked 3 7
point_at 0 1
xdotool click 1
eventually is_green 0 1
is_red 3 7

# F12 lets go of Fn, and gives the keys back to the window.
xdotool mousemove --window "$window" 10 10 key F12
eventually is_unframed
eventually is_blue 3 7
xdotool key space
eventually title_has paused
xdotool key q
wait "$firmware"

keys=$(sed -n 's/^key //p' t.trace | tr '\n' ';')
[[ $keys == '0,1 down;0,1 up;3,5 down;3,5 up;3,7 down;0,1 down;'@(0,1 up\;3,7 up|3,7 up\;0,1 up)';3,7 down;0,1 down;0,1 up;3,7 up;' ]] ||
    fail "the recording has these keys: $keys"

# The recording shows the first press when it is played again.
pressed_at=$(sed -n '/^key/q; s/^at //p' t.trace | tail -1 | awk '{ print $1 + 0.035 }')
is31sim t.trace --at "${pressed_at}s" --size 700x456 &
viewer=$!
eventually find_window 't\.trace'
shrink
xdotool key p
eventually is_marked 0 1
is_unframed
xdotool key q
wait "$viewer"
