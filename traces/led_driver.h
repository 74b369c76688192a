// What tells an LED driver's traffic from the rest, so that a reader can choose among several
// buses. It is only a hint: which chip it is, and whether it is one at all, is for the simulator to
// say.
#ifndef TRACES_LED_DRIVER_H
#define TRACES_LED_DRIVER_H

#include <stdbool.h>

static inline bool is_driver_address(unsigned address) {
    return (address >= 0x30 && address <= 0x33) || (address >= 0x50 && address <= 0x5F) ||
           (address >= 0x74 && address <= 0x77);
}

// The two bytes of a write that unlocks or selects a page.
static inline bool is_paging(unsigned reg, unsigned value) {
    return (reg == 0xFE && value == 0xC5) || (reg == 0xFD && value <= 0x0B);
}

#endif
