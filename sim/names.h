// Names the parts of a board, and places in the input, for use in messages.
#ifndef SIM_NAMES_H
#define SIM_NAMES_H

#include "base/phrase.h"
#include "sim/board.h"

phrase_t phrase_led(const board_t *board, led_ref_t led); // such as "SW1-CS1" or "0x50:SW1-CS1"
phrase_t phrase_pin(const part_t *part, unsigned pin);    // such as "CS3"

// Names a place in the input: "line 8", or "transfer 8" if the input has no lines of text, or
// "edit 1" for what the user inserted in the window.
phrase_t phrase_place(bool counts_transfers, uint32_t line);

// Names a page and its purpose: "page 3 (function)", or just "page 9" if the part has no such page.
phrase_t phrase_page(const chip_t *chip, unsigned page);

#endif
