// How running firmware and its window talk, over a socket that is the viewer's standard input.
//
// The viewer sends one byte once it has found a display. The firmware's side then sends a trace,
// whose first line is one of the greetings. After the second, the viewer sends each key's change.
#ifndef FRONTENDS_VIEWER_SDL_LIVE_LINK_H
#define FRONTENDS_VIEWER_SDL_LIVE_LINK_H

#include <stdbool.h>
#include <stdint.h>

#define LIVE_GREETING "# Live from firmware.\n"
#define LIVE_GREETING_FOR_KEYS "# Live from firmware that reads keys.\n"

typedef struct {
    uint8_t row, column, down;
} live_key_t;

// The viewer's end.

typedef enum { PEER_NONE, PEER_FIRMWARE, PEER_KEYBOARD } live_peer_t;

// Says that there is a display, and waits for the greeting, which it leaves unread.
live_peer_t live_link_answer(void);
void live_link_send_key(unsigned row, unsigned column, bool down);

#endif
