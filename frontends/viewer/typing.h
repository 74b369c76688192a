// Lets the user type on a simulated keyboard whose firmware is running. The user's real key presses
// and mouse clicks are turned into presses of the switches in the simulated key matrix.
#ifndef FRONTENDS_VIEWER_TYPING_H
#define FRONTENDS_VIEWER_TYPING_H

#include "sim/keyboard.h"

// USB HID usage codes. They identify the user's keys by position, whatever the keyboard layout is.
enum { USAGE_F12 = 0x45, USAGE_MENU = 0x65, USAGE_RIGHT_ALT = 0xE6 };

// Start with a zeroed struct. If the window is connected to running firmware, set `send` to a
// function that passes each press or release on to it.
typedef struct {
    void (*send)(unsigned row, unsigned column, bool down);
    bool active; // the user's key presses go to the simulated keyboard
    // The keys that are held by the user's keyboard, by the left mouse button, and by a right
    // click. A key is down while it is in any of the three sets.
    key_set_t typed, clicked, locked;
} typing_t;

// Turns typing on or off. Turning it off releases every key.
void typing_switch(typing_t *typing, bool active);

// Returns the simulated key that corresponds to one of the user's keys, or null if there is none.
// Right Alt acts as Fn, because a real keyboard never reports its Fn key to the computer.
const board_key_t *typing_key_for(const switch_matrix_t *matrix, unsigned usage);

// These three functions do nothing if `key` is null, or while typing is off.
void typing_type(typing_t *typing, const board_key_t *key, bool down);
void typing_click(typing_t *typing, const board_key_t *key);
void typing_toggle_lock(typing_t *typing, const board_key_t *key);

void typing_end_click(typing_t *typing);

// Returns the hint that is shown under the board. It says where the user's key presses go, or why
// no key can be pressed.
const char *typing_hint(const typing_t *typing, const switch_matrix_t *matrix);

#endif
