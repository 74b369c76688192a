// For tests of the public C library: a global board, and functions that write to an IS31FL3733 at
// 0x50 on it.
#ifndef TESTS_FRONTENDS_SDK_LIBRARY_LIBRARY_BOARD_H
#define TESTS_FRONTENDS_SDK_LIBRARY_LIBRARY_BOARD_H

#include <is31sim.h>

#include "tests/support/suite.h"

#define assert_ok(call) ck_assert_msg((call) == IS31SIM_OK, "%s", is31sim_error(board))

static is31sim_board *board;

static inline void set(uint8_t reg, uint8_t value) {
    assert_ok(is31sim_write(board, 0x50, (const uint8_t[]){reg, value}, 2, IS31SIM_STOP));
}

static inline void page(uint8_t number) {
    set(0xFE, 0xC5);
    set(0xFD, number);
}

// Sets the chip up in nine transfers. Afterwards it is running at full current, its first eight
// LEDs are switched on, and page 1 (PWM) is selected.
static inline void wake(void) {
    page(0);
    set(0x00, 0xFF);
    page(3);
    set(0x01, 0xFF);
    set(0x00, 0x01);
    page(1);
}

#endif
