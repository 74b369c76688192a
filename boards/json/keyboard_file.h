// Reads the parts of a board file that describe a keyboard: its processor, its switch matrix and
// its keys. Where QMK's JSON has the same setting, the board file uses QMK's name for it.
#ifndef BOARDS_JSON_KEYBOARD_FILE_H
#define BOARDS_JSON_KEYBOARD_FILE_H

#include "boards/json/json_reader.h"

#define KEYBOARD_KEYS                                                                              \
    "processor bootloader clock_hz sdb_pin eeprom matrix_pins diode_direction shift_register "     \
    "keys "
#define SWITCH_KEYS "matrix keycodes legends "

bool json_read_keyboard(json_reader_t *reader, const cJSON *root);

// Adds a keyboard key for each cell of the grid, if the entry has `matrix`. The matrix's pins must
// have been read first, by json_read_keyboard.
bool json_read_switches(json_reader_t *reader, const cJSON *entry, const grid_t *grid);

#endif
