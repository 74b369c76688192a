#!/usr/bin/env bash
# Does the tasks that the window's help describes, in the real window under Xvfb, with real keys and
# clicks. What the window then shows is tested in axis_test.c and editing_test.c. Here the results are
# read from the title and from the saved files.
set -euo pipefail
if [[ ${2:-} != inside ]]; then
    exec xvfb-run -a -s '-screen 0 1400x900x24 -noreset' bash "$0" "$1" inside
fi
mistakes=$(cd "$(dirname "$0")/../../../traces/mistakes" && pwd)
# shellcheck source=tests/frontends/viewer/window_test_support.sh
source "$(dirname "$0")/window_test_support.sh" "$1"

# The positions below are those in a window of 1280 x 720 with the built-in font.
export IS31SIM_FONT=none
open() {
    is31sim view "${@:2}" &
    viewer=$!
    eventually find_window "$1"
    eventually title_has paused
    xdotool windowfocus "$window"
    point 10 10
}
point() { xdotool mousemove --window "$window" "$1" "$2"; }
keys() { xdotool type --delay 20 "$1"; }
# The window must have been drawn since the last action, or the click might miss its button.
click() {
    sleep 0.2
    point "$1" "$2"
    xdotool click 1
}
save_and_quit() {
    keys "s$1"
    xdotool key Return
    eventually test -f "$1"
    keys q
    wait "$viewer"
}

cat >pulse.trace <<'END'
chip 3733 0x50
w2@0x50 0xFE 0xC5
w2 0xFD 2
w2 0 1
w2 0xFE 0xC5
w2 0xFD 3
w2 5 1
w2 0xF0 0x0C
w3 0 3 0x80
w2 0x0E 0
at 1s
END

# INTB's auto-clear takes 8 ms, and so lies between the first two events.
open pulse pulse.trace --at 0s
keys eaeb
eventually title_has 'A to B: 8 ms'

# The blanking time of 8 us ends where a scan starts, which is in the middle of the axis here.
click 657 470
point 10 10
keys ']zzzzzzzzzzzz'
sleep 0.2
point 619 667
keys a
point 657 667
keys b
eventually title_has 'A to B: 8 us'

# Scroll down to the register Reset, and read it. Configuration then has a note in red.
has_red_note() { holds 440x20+830+130 'maxima.r > 0.92'; }
if has_red_note; then fail 'there is a red note before the reset'; fi
point 1100 300
# Do not scroll past the end and back. The panel stops at its end only when it is drawn, so the result
# would depend on when that happens.
xdotool click --repeat 11 --delay 5 5
click 920 205
click 960 440
point 1100 300
xdotool click --repeat 30 --delay 5 4
eventually has_red_note
save_and_quit reset.trace
is31sim decode reset.trace | grep -q 'reset.*Configuration'

# On a fresh chip, light SW2-CS3, break it open, set GCC to 1 and OSD to 1, and go to the result.
open 'a fresh chip' --chip 3733@0x50
click 272 139
click 874 215
eventually holds 1x1+272+139 'b > 0.8'
click 174 54
click 272 139
keys 2
click 919 230
keys 1
xdotool key Return
click 919 175
keys e
save_and_quit open.trace
is31sim decode open.trace --to end+10ms | grep -q 'open: SW2-CS3'

# Go to the finding, accept the suggested unlock, and save. The input stays as it was.
cp "$mistakes/page-locked.trace" .
open page-locked page-locked.trace --at 0s
keys 'fi'
xdotool key Return
eventually title_has edited
save_and_quit corrected.trace
cmp page-locked.trace "$mistakes/page-locked.trace"
echo 'expect led SW1-CS1 0x55' | cat corrected.trace - | is31sim replay - >/dev/null
