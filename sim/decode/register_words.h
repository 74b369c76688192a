// Register accesses in the datasheets' words.
#ifndef SIM_DECODE_REGISTER_WORDS_H
#define SIM_DECODE_REGISTER_WORDS_H

#include <stddef.h>

#include "model/chip.h"

// The name of the block of per-LED registers that an access falls in, or null. `first` and `last`
// become the slots of the LEDs that the register covers.
const char *led_block_of(const chip_t *chip, const access_t *access, unsigned *first,
                         unsigned *last);

// A field's code, or for a time its milliseconds.
double field_value(const chip_t *chip, const field_t *field, uint8_t byte);

// Any other register: its name and fields, with times in milliseconds.
void describe_register(const chip_t *chip, const access_t *access, char *text, size_t size);

// Appends the names of a register's fields that hold any of some bits, as "SWS and LGC".
void list_fields(const chip_t *chip, register_bits_t place, unsigned bits, char *text, size_t size);

// Why the chip ignored it, or null if it did not.
const char *why_ignored(const access_t *access);

#endif
