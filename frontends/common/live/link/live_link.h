// The protocol between running firmware and its window. It runs over a socket, which is the
// viewer's standard input.
//
// 1. The viewer sends one byte when it has found a display.
// 2. The firmware's side sends a trace, whose first line is one of the two greetings below.
// 3. If the greeting was LIVE_GREETING_FOR_KEYS, the viewer sends a live_key_t whenever the user
//    presses or releases a key.
#ifndef FRONTENDS_COMMON_LIVE_LINK_LIVE_LINK_H
#define FRONTENDS_COMMON_LIVE_LINK_LIVE_LINK_H

#include <stdbool.h>
#include <stdint.h>

#define LIVE_GREETING "# Live from firmware.\n"
#define LIVE_GREETING_FOR_KEYS "# Live from firmware that reads keys.\n"

typedef struct {
    uint8_t row, column, down;
} live_key_t;

// The declarations below are for the viewer's end of the socket.

typedef enum { PEER_NONE, PEER_FIRMWARE, PEER_KEYBOARD } live_peer_t;

// Tells the firmware's side that there is a display, waits for its greeting, and returns which kind
// of peer it is. The greeting is left in the socket, as the first line of the trace.
live_peer_t live_link_answer(void);
void live_link_send_key(unsigned row, unsigned column, bool down);

#endif
