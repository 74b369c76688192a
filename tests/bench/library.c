// Measures how many microseconds the shared library takes per picture, with all the rules enabled.
// For each picture it selects the page, sends twelve bursts of new duties, and advances the time to
// the next sixtieth of a second.
#include <is31sim.h>
#include <stdio.h>

#include "base/wall_clock.h"

enum { ADDRESS = 0x50, FRAMES = 50000, ROWS = 12, COLUMNS = 16 };

static void set(is31sim_board *board, uint8_t reg, uint8_t value) {
    is31sim_write(board, ADDRESS, (const uint8_t[]){reg, value}, 2, IS31SIM_STOP);
}

static void select_page(is31sim_board *board, uint8_t page) {
    set(board, 0xFE, 0xC5);
    set(board, 0xFD, page);
}

int main(void) {
    is31sim_board *board = is31sim_new();
    is31sim_add_chip(board, "is31fl3733@0x50");
    for (int reg = 0; reg < 2 * ROWS; reg++) {
        set(board, (uint8_t)reg, 0xFF);
    }
    select_page(board, 3);
    set(board, 0, 1);
    set(board, 1, 0xFF);
    uint8_t burst[1 + COLUMNS];
    const uint64_t start_ns = wall_ns();
    for (unsigned frame = 1; frame <= FRAMES; frame++) {
        select_page(board, 1);
        for (unsigned row = 0; row < ROWS; row++) {
            burst[0] = (uint8_t)(row * COLUMNS);
            for (unsigned column = 0; column < COLUMNS; column++) {
                burst[1 + column] = (uint8_t)(frame * 7 + row * 31 + column * 59);
            }
            is31sim_write(board, ADDRESS, burst, sizeof burst, IS31SIM_STOP);
        }
        is31sim_advance(board, frame * IS31SIM_S / 60 - is31sim_now(board));
    }
    printf("%f\n", (double)(wall_ns() - start_ns) / (double)FRAMES / IS31SIM_US);
    is31sim_light light = {0};
    is31sim_get_led(board, "SW12-CS16", &light);
    is31sim_free(board);
    return light.duty == burst[COLUMNS] ? 0 : 1;
}
