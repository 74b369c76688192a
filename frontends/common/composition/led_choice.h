// Parses the leds= and colour= keys of --breathe and --blink into a set of the board's LEDs.
#ifndef FRONTENDS_COMMON_COMPOSITION_LED_CHOICE_H
#define FRONTENDS_COMMON_COMPOSITION_LED_CHOICE_H

#include "base/text.h"
#include "sim/driver/design.h"

// Adds the chosen LEDs to `set`. `names` is the value of leds=, a list whose items are separated by
// + or by commas. An item is an LED (SW1-CS1), a row (SW1) or a column (CS1) of a chip's matrix, a
// pixel (4,2), a range of any of those (SW1-CS1..SW4-CS8), a chip (0x50), a colour, or "all".
// `colour` is the value of colour=, which narrows the set to the LEDs of that colour. For a key
// that was not used, pass a text whose `at` is null.
bool choose_leds(led_set_t *set, const board_t *board, text_t names, text_t colour,
                 problem_t *problem);

#endif
