// The option --press, which presses a key of a simulated keyboard.
#ifndef FRONTENDS_FIRMWARE_COMMANDS_PRESS_OPTION_H
#define FRONTENDS_FIRMWARE_COMMANDS_PRESS_OPTION_H

#include <stdint.h>

#include "frontends/common/command/options.h"

// One key press, from --press ROW,COL@TIME[+HOLD].
typedef struct {
    uint8_t row, column;
    uint64_t at_ns, hold_ns;
} key_press_t;

enum { MAX_PRESSES = 256 };

// All the key presses, sorted by time.
typedef struct {
    size_t count;
    key_press_t items[MAX_PRESSES];
} press_list_t;

extern const option_group_t PRESS_OPTION; // Its value is a press_list_t.

#endif
