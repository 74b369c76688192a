// Says in plain words what a register's value means, for showing beside the fields' names and
// codes. The words come from the family's register table. Each text has at most 38 characters, not
// counting a mark of "(assumed)".
#ifndef SIM_DECODE_FIELD_MEANING_H
#define SIM_DECODE_FIELD_MEANING_H

#include <stddef.h>

#include "model/chip.h"
#include "sim/board.h"

// Describes the field's code in `byte`, as in "rise in 836 ms". The chip supplies what else the
// meaning depends on, such as its PWM rate or the other half of a number of loops.
void field_meaning(const chip_config_t *config, const chip_t *chip, const field_t *field,
                   uint8_t byte, char *text, size_t size);

// Returns false for a field that this part lacks, although the part has the field's register.
bool field_exists(const chip_t *chip, const field_t *field);

// Describes a register that has no fields: the command register, its lock, or a reserved register.
// The text is empty for any other register.
void register_meaning(const chip_t *chip, const register_spec_t *row, uint8_t byte, char *text,
                      size_t size);

#endif
