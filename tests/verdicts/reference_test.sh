#!/usr/bin/env bash
# The inputs whose verdicts were once wrong, where the reference material lies beside the checkout.
# Each row gives a command, and what the first finding or the answer must hold.
set -euo pipefail
inputs=$(dirname "$0")/../../../shared/faults/verdicts
[[ -d $inputs ]] || exit 77
program=$(realpath "$1/is31sim")
cd "$inputs"
status=0

while IFS='|' read -r command lines wanted; do
    read -ra words <<<"$command"
    found=$("$program" "${words[@]}" 2>/dev/null | sed -n "${lines}p") || true
    if [[ $found != *"$wanted"* ]]; then
        echo "$command: no '$wanted' in: $found" >&2
        status=1
    fi
done <<'END'
check all-zero-hidden-by-noise.trace|1|[all-zero]
check blocking-frames.trace|2|longest blocking run 9.0
check burst-short-missed.trace|1|[burst-short]
why charlieplex-pins.trace C3-12|1,3|CB5 (anode) and CB3 (cathode)
why cure-does-not-cure.trace SW1-CS1|1|needs no cure
check detection-outlives-power.trace|1|no detection started
diff diff-busy-a.trace diff-busy-b.trace|1|Picture 1 of 0x50 differs
diff diff-movie-a.trace diff-movie-b.trace|4|in frame 1 of the movie
diff diff-oled-a.trace diff-oled-b.trace|1|the same 3 settled pictures
check eeprom-guessed-as-chip.trace|1|No findings.
check eeprom-shares-address.trace|1|[shared-address]
check flash-on-wake.trace|1|[flash-on-wake]
check gamma-blamed-page-0.trace|1|[wrong-page]
check gamma-blamed-second-chip.trace|1|0x50 got 3 pictures
check idle-bus.vcd|1|idle for all 2 s
why late-capture-why.trace|1|--warm
check late-capture-why.trace|1|[starts-late]
check mask-graphics-false-alarm.trace|1|No findings.
why master-lost.trace 0x53:SW1-CS1|1|line 47
check master-lost.trace|1|[config-overwritten]
check no-gate-named.trace|1|[frame-not-shown]
check on-off-never-written.trace|3|Set the on/off bits
why on-off-never-written.trace|2|Set the on/off bits
check only-nacks.trace|1|[no-answer]
why only-nacks.trace|1|[no-answer]
check other-chip-guessed-3731.trace|1,$|snled27351@0x77
check overcurrent.trace|1|1259 mA in all
check page-always-0.trace|1|pages 1 and 3 were never selected
replay pause-unit.trace|1,$|pause 28 ms
why replug-traffic-is-fine.trace C1-1|1|probably dark
check replug-traffic-is-fine.trace|1|[power-lost]
check resent-masks.trace|3|720 to on/off registers
check same-address-twice.trace|1|on/off bit is 0 (line 32)
check scan-rate.trace|1,$|613 Hz
check scl-over-limit.trace|1|[i2c-timing]
check smbus-count-everywhere.trace|1|[smbus-count]
check smbus-false-alarm.trace --strict|1|No findings.
check stall-raise-the-speed.trace|1|:20: warning: 0x74: this transfer stalled: it took 290 ms
why stuck-on.trace C9-1|1|since line 14, 60 s ago
why swapped-colour.trace --board pimoroni-keybow-2040 0,0|1|is green (red 0, green 255, blue 0)
check unshifted-address.trace|1|0x50 shifted right
check unwritten-blink-bits.trace|1|(12h-23h)
check unwritten_count.trace|1|75 LEDs
check warm-hides-the-bug.trace|1,$|run bit (SSD) is 0
check warm-hides-the-bug.trace --warm|1|[needless-warm]
check wire-32-bytes.trace|1|[burst-cut]
check wrong-pixel-map.trace --board pimoroni-scroll-phat-hd|1|[wrong-map]
END
exit "$status"
