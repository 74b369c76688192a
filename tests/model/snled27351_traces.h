// Fragments of trace text, from which tests build traces for an SNLED27351 at address 0x77.
#ifndef TESTS_MODEL_SNLED27351_TRACES_H
#define TESTS_MODEL_SNLED27351_TRACES_H

#include "tests/support/replay.h"

#define CHIP "chip snled27351 0x77\n"
#define SELECT(page) "w2@0x77 0xFD " #page "\n"

// Enables every LED at duty 255, wakes the chip, and leaves page 3 selected.
#define LIGHT_ALL SELECT(0) "w25 0 0xFF=\n" SELECT(1) "w193 0 0xFF=\n" SELECT(3) "w2 0 1\n"
#define LIT CHIP LIGHT_ALL

#endif
