#!/usr/bin/env bash
# The ESP32's and the RP2040's cores. The sketches in cores/ check Wire's results themselves.
# shellcheck source=tests/firmware/sketch_support.sh
source "$(dirname "$0")/sketch_support.sh"

# duties SECOND LAST: what the recorded run leaves in the 127th duty, and in the 128th and last.
duties() {
    printf 'expect led %s %s\n' SW8-CS15 "$1" SW8-CS16 "$2" SW12-CS16 "$2" >>run.trace
    expect 0 replay run.trace
}

numbers='100000 -5 1099511627776 1.50 100%ld'
quiet=(--disable no-answer --disable no-chip --record run.trace)
sketch 0 "$root/tests/firmware/cores/esp32" --core esp32 --sdb 16 --intb 27 "${quiet[@]}"
prints "$numbers"
duties 128 16 # A buffer of 128 bytes holds the register's number and 127 duties.
sketch 0 "$root/tests/firmware/cores/rp2040" --core=rp2040 --sdb A0 --intb 15 "${quiet[@]}"
prints "$numbers"
duties 128 128

# One flag chooses a core, also for a build of the user's own, and its headers give no warning.
put flag/flag.ino '#include <Wire.h>' '#include <SPI.h>' 'void loop() {}' \
    'void setup() { Wire.begin(); Wire.requestFrom(0x50, 1); Serial.begin(9600); Serial.printf("%d", SDA); }'
put flag/plain.c '#include <Arduino.h>'
CPPFLAGS='-DIS31SIM_CORE_ESP32 -Wall -Wextra -Werror' sketch 0 flag
prints 21
CPPFLAGS='-DIS31SIM_CORE_RP2040 -Wall -Wextra -Werror' sketch 0 flag
prints 4

# statements STATUS CORE STATEMENTS [OPTION...]
statements() {
    put one/one.ino '#include <Wire.h>' '#include <SPI.h>' "void setup() { $3; }" 'void loop() {}'
    sketch "$1" one --core "$2" "${@:4}"
}

# Mistakes that the real cores drop in silence, or stop at.
statements 1 esp32 'Wire.beginTransmission(0x50); Wire.endTransmission();
    Wire.begin(); Wire.beginTransmission(0x50); Wire.endTransmission(false);
    Wire.beginTransmission(0x50); Wire.requestFrom(0x50, 129);
    pinMode(34, OUTPUT); attachInterrupt(4, loop, LOW);
    noInterrupts(); Wire.endTransmission()' --strict
says 'without a Wire.begin()'
says 'endTransmission(false) is lost'
says 'more than its buffer holds'
says 'an ESP32 has no such output'
says 'ONLOW'
says 'Wire is used inside an interrupt handler, or with interrupts off'
statements 1 rp2040 'Wire.setSDA(2)' --strict
says 'a pin that its bus cannot use'
statements 1 rp2040 'Wire.begin(); Wire.setSCL(9)' --strict
says 'after Wire.begin'

# Unlike on an AVR, a write to an input does not switch its pull-up on.
statements 0 rp2040 'pinMode(3, INPUT); digitalWrite(3, HIGH); Serial.print(digitalRead(3));
    pinMode(3, INPUT_PULLUP); Serial.print(digitalRead(3));
    pinMode(3, INPUT_PULLDOWN); Serial.print(digitalRead(3));
    Wire.begin(); Wire.beginTransmission(0x50); Wire.endTransmission()' --disable no-traffic
prints 010

# What the shim lacks is an error.
statements 2 esp32 'xTaskCreate(loop, "", 1000, NULL, 1, NULL)'
says 'only the task of setup and loop'
statements 2 esp32 '*portOutputRegister(0) = 1'
says "a port's register"
statements 2 rp2040 '} void loop1() {'
says 'no second core'
statements 2 uno 'Wire.begin(21, 22)'
says 'for an ESP32 or RP2040 needs --core'
