// Presses the keys of a keyboard whose firmware is running, by the host's keys and the mouse.
#ifndef FRONTENDS_VIEWER_TYPING_H
#define FRONTENDS_VIEWER_TYPING_H

#include "sim/board/keyboard.h"

// Usages of the USB keyboard page, which name a host's keys by their places.
enum { USAGE_F12 = 0x45, USAGE_MENU = 0x65, USAGE_RIGHT_ALT = 0xE6 };

// It starts zeroed. A host that can reach firmware then sets `send`.
typedef struct {
    void (*send)(unsigned row, unsigned column, bool down);
    bool active;                      // the host's keys go to the keyboard, and not to the window
    key_set_t typed, clicked, locked; // a key is down while it is in any of these
} typing_t;

// Switching it off lets go of every key.
void typing_switch(typing_t *typing, bool active);

// The key that a host's key stands for, or null. Right Alt stands for Fn, which no host sends.
const board_key_t *typing_key_for(const switch_matrix_t *matrix, unsigned usage);

// These do nothing with a null key, or while typing is off.
void typing_type(typing_t *typing, const board_key_t *key, bool down);
void typing_click(typing_t *typing, const board_key_t *key);
void typing_toggle_lock(typing_t *typing, const board_key_t *key);

void typing_end_click(typing_t *typing);

// A sentence that says where the host's keys go now.
const char *typing_hint(const typing_t *typing, const switch_matrix_t *matrix);

#endif
