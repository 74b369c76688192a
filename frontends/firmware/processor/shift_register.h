// Simulates a chain of 74HC595 shift registers. A rising edge on the clock pin shifts in the level
// of the data pin. A rising edge on the latch pin copies the shifted bits to the outputs.
#ifndef FRONTENDS_FIRMWARE_PROCESSOR_SHIFT_REGISTER_H
#define FRONTENDS_FIRMWARE_PROCESSOR_SHIFT_REGISTER_H

#include "frontends/firmware/processor/pins.h"

// Set the three pins, and zero the other fields. A real 74HC595 starts with undefined contents.
// Here every output starts high, so that no column is selected.
typedef struct {
    mcu_pin_t data, clock, latch;
    bool clock_is_high, latch_is_high;
    // The contents of the shift stages, and the outputs. A set bit means low, and bit 0 is the
    // first stage.
    uint64_t shifted_lows, output_lows;
} shift_register_t;

// Updates the chain from the set of pins that the processor drives high. Call it every time that
// one of the chain's pins changes.
void shift_register_follow(shift_register_t *chain, const pin_set_t *high);

// Shifts in the lowest `count` bits of a word from the SPI, most significant bit first. It then
// latches them, as the SPI's chip select does after each word.
void shift_register_take_word(shift_register_t *chain, uint32_t word, unsigned count);

#endif
