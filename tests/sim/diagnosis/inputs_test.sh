#!/usr/bin/env bash
# Regression tests on the files in inputs/, each of which is easy to diagnose wrongly. A row of the
# table has three fields: a command, a range of lines of its output (as sed writes it), and a text
# that those lines must contain. If the text begins with !, the lines must not contain it.
set -euo pipefail
inputs=$(dirname "$0")/inputs
program=$(realpath "$1/is31sim")
cd "$inputs"
status=0

while IFS='|' read -r command lines wanted; do
    read -ra words <<<"$command"
    exit_status=0
    output=$("$program" "${words[@]}" 2>/dev/null) || exit_status=$?
    found=$(sed -n "${lines}p" <<<"$output")
    if ((exit_status > 1)) || [[ $wanted != '!'* && $found != *"$wanted"* ]] ||
        [[ $wanted == '!'* && $found == *"${wanted#!}"* ]]; then
        echo "$command: status $exit_status, and the output does not match '$wanted': $found" >&2
        status=1
    fi
done <<'END'
check all-zero-hidden-by-noise.trace|1|[all-zero]
check blocking-frames.trace|2|without a pause 9.0
check burst-short-missed.trace|1|[burst-short]
why charlieplex-pins.trace C3-12|1,3|CB5 (anode) and CB3 (cathode)
why cure-does-not-cure.trace SW1-CS1|1|nothing needs fixing
check detection-outlives-power.trace|1|no detection started
diff diff-busy-a.trace diff-busy-b.trace|1|Picture 1 of 0x50 differs
diff diff-movie-a.trace diff-movie-b.trace|16|in frame 1 of the movie
diff diff-oled-a.trace diff-oled-b.trace|1|the same 3 settled pictures
check eeprom-guessed-as-chip.trace|1|No findings.
check eeprom-shares-address.trace|1|[shared-address]
check flash-on-wake.trace|1|[flash-on-wake]
check gamma-blamed-page-0.trace|1|[wrong-page]
check gamma-blamed-second-chip.trace|1|warning: 0x5F: the chip was set up, but never got a picture
check gamma-blamed-second-chip.trace|1|0x50 got 3 pictures
check idle-bus.vcd|1|idle for all 2 s
why late-capture-why.trace|1|--warm
check late-capture-why.trace|1|[starts-late]
check mask-graphics-false-alarm.trace|1|No findings.
why master-lost.trace 0x53:SW1-CS1|1|line 36
check master-lost.trace|1|[config-overwritten]
check no-gate-named.trace|1|[frame-not-shown]
check on-off-never-written.trace|3|Set the on/off bits
why on-off-never-written.trace|2|Set the on/off bits
check only-nacks.trace|1|[no-answer]
why only-nacks.trace|1|[no-answer]
check other-chip-guessed-3731.trace|1,$|snled27351@0x77
check overcurrent.trace|1|1259 mA in all
check page-always-0.trace|1|page 1 (PWM) and page 3 (function) were never selected
replay pause-unit.trace|1,$|pause 28 ms
why replug-traffic-is-fine.trace C1-1|1|probably dark
check replug-traffic-is-fine.trace|1|[power-lost]
check resent-masks.trace|1|[data-resent]
check resent-masks.trace|1,$|720 to on/off registers
check same-address-twice.trace|1|on/off bit is 0 (line 28)
check scan-rate.trace|1,$|613 Hz
check scl-over-limit.trace|1|[i2c-timing]
check smbus-count-everywhere.trace|1|[smbus-count]
check smbus-false-alarm.trace --strict|1|No findings.
check stall-raise-the-speed.trace|1|:15: warning: 0x74: this transfer stalled: it took 290 ms
why stuck-on.trace C9-1|1|since line 11, 60 s ago
why swapped-colour.trace --board pimoroni-keybow-2040 0,0|1|is green (red 0, green 255, blue 0)
check unshifted-address.trace|1|0x50 shifted right
check unwritten-blink-bits.trace|1|(12h-23h)
check unwritten_count.trace|1|75 LEDs
check warm-hides-the-bug.trace|1,$|run bit (SSD) is 0
check warm-hides-the-bug.trace --warm|1|[needless-warm]
check wire-32-bytes.trace|1|[burst-cut]
check wrong-pixel-map.trace --board pimoroni-scroll-phat-hd|1|[wrong-map]
check 3733-driver-on-snled.trace|1|note: 0x74: this looks like a driver for the is31fl3733
check 3733-driver-on-snled.trace|1|40h to the 3733's global current register does nothing here; the row currents (page 4) keep
why burst-starts-at-fd.trace SW7-CS16|2|19 bytes begins at FDh
why burst-starts-at-fd.trace SW7-CS16|2|00h to 11h of page 1 never get their duties
why burst-starts-at-fd.trace SW7-CS16|3|first byte of that burst 00h
check burst-starts-at-fd.trace|1,$|!C5h
why bursts-all-from-zero.trace|1|the bursts grow by 24 bytes
check bursts-all-from-zero.trace --json|1,$|!one more byte
check cause-after-its-effect.trace|1|:13: warning: 0x50: duties were set, but no LED ever lit
check cause-after-its-effect.trace|1,$|!Likely a result
why cause-after-its-effect.trace SW1-CS1|1|run bit (SSD) is 0 (line 13,
why cause-after-its-effect.trace SW1-CS1|1,$|!ack-differs
check correct-65-leds.trace|1|No findings.
check empty-row-scanned.trace|1|note: 0x30: SW9 is scanned, but has no LED
check empty-row-scanned.trace|3|11h to register 00h on page 4
check error-after-a-gap.trace|1,$|warning: 0x51:
check error-after-a-gap.trace|1,$|!error:
why ghost-unsaid.trace SW2-CS1|1|SW2-CS1 may glow faintly
why ghost-unsaid.trace SW2-CS1|1|resistors are off
why ghost-unsaid.trace SW2-CS1|1,$|GLOWS  ghost
check library-for-other-part.trace|1|library may be for another part
check library-for-other-part.trace|3|Scan the bus
check masks-resent.trace|1|on/off registers are sent again, unchanged, with every picture
check old-library-address-60.trace|1|is31fl3730's address
check old-library-address-60.trace --board pimoroni-scroll-phat-hd|1|another part; the board has an is31fl3731 at 0x74
check refusals-miscounted.trace|1|[ack-differs] (10 times)
check refused-read-hides-no-chip.trace|1|warning: 0x51:
check row-count-wakes-chip.trace|1|changes SWS, but also sets the run bit
why row-count-wakes-chip.trace SW1-CS1|1|line 22, 200 ms ago, when a write of 11h to register 00h on page 4 changed SWS and also ended the shutdown
why row-currents-all-full.trace 0,0|1|row currents also affect the colour: red FFh
check set-up-hides-frame-stall.trace|2|ms after the set-up
check set-up-hides-frame-stall.trace --all|1|sending a picture keeps the bus busy for up to 8.88 ms
check unused-bit-of-02h.trace|1,$|!unwritten-ram
END
exit "$status"
