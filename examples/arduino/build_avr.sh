#!/usr/bin/env bash
# Usage: build_avr.sh MCU OUT.elf SOURCE...
#
# Builds a sketch into real AVR firmware, with the real Wire library, for `is31sim avr`. It needs
# Debian's gcc-avr, avr-libc and arduino-core-avr. The Arduino IDE's "Export Compiled Binary" is an
# alternative to this script.
#
# MCU is atmega328p or atmega32u4. Compiler options such as -IFOLDER can be mixed with the sources.
# If $CORE_CACHE names a folder, the compiled Arduino core is kept there and reused.
set -euo pipefail
core=/usr/share/arduino/hardware/arduino/avr
flags=(-mmcu="$1" -Os -w -DF_CPU=16000000L -DARDUINO=10800 -DDECIMAL_DIG=__DECIMAL_DIG__
    -fno-exceptions -fno-threadsafe-statics -ffunction-sections -fdata-sections '-Wl,--gc-sections'
    -I"$core/cores/arduino" -I"$core/libraries/Wire/src" -I"$core/libraries/SPI/src"
    -I"$core/libraries/EEPROM/src")
if [[ $1 == atmega32u4 ]]; then
    flags+=(-I"$core/variants/leonardo" -DUSB_VID=0x2341 -DUSB_PID=0x8036)
else
    flags+=(-I"$core/variants/standard")
fi

objects=$(mktemp -d)
trap 'rm -rf "$objects"' EXIT
library=$(realpath "${CORE_CACHE:-$objects}")/core-$1.a
if [[ ! -f $library ]]; then
    (
        cd "$objects"
        avr-gcc "${flags[@]}" -c "$core"/cores/arduino/wiring_pulse.S -o pulse.o
        avr-gcc "${flags[@]}" -c "$core"/cores/arduino/*.c "$core"/libraries/Wire/src/utility/*.c
        avr-gcc "${flags[@]}" -std=gnu++11 -c "$core"/cores/arduino/*.cpp "$core"/libraries/{Wire,SPI}/src/*.cpp
        # The library appears whole or not at all, because several builds may share the cache.
        avr-ar rc "$library.$$" ./*.o
        mv "$library.$$" "$library"
    )
fi
avr-gcc "${flags[@]}" -std=gnu++11 -include Arduino.h -o "$2" -x c++ "${@:3}" -x none "$library" -lm
