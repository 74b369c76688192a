// QMK's keycodes, old and new, as far as a keycap needs them.
#ifndef SIM_BOARD_KEYCODES_H
#define SIM_BOARD_KEYCODES_H

#include "sim/board/keyboard.h"

// Sets a key's usage and legend from a keycode such as "KC_Q", "MO(1)" or "LT(2, KC_SPC)", which
// ends at a null or at a comma or closing bracket of the list that it is in. An unknown one gives
// its name as the legend, and returns false.
bool key_set_keycode(board_key_t *key, const char *keycode);

#endif
