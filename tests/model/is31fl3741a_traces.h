// Fragments of trace text, from which tests build traces for an IS31FL3741A at address 0x30.
#ifndef TESTS_MODEL_IS31FL3741A_TRACES_H
#define TESTS_MODEL_IS31FL3741A_TRACES_H

#include "tests/support/replay.h"

#define CHIP "chip is31fl3741a 0x30\n"
#define PG(number) "w2@0x30 0xFE 0xC5\nw2@0x30 0xFD " #number "\n"

#define PWM(value) PG(0) "w181 0 " #value "=\n" PG(1) "w172 0 " #value "=\n"
#define SCALING(value) PG(2) "w181 0 " #value "=\n" PG(3) "w172 0 " #value "=\n"

// Wakes the chip with a global current of FFh, and leaves page 4 selected.
#define RUN PG(4) "w3 0 0x01 0xFF\n"
#define LIT CHIP PWM(0xFF) SCALING(0xFF) RUN

#endif
