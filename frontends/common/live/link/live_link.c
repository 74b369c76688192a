#include "frontends/common/live/link/live_link.h"

#include <string.h>

#include "base/system/process.h"

// If standard input is not a socket, both calls below fail at once, so an ordinary pipe or file
// gives PEER_NONE.
live_peer_t live_link_answer(void) {
    char start[sizeof LIVE_GREETING_FOR_KEYS] = "";
    if (!send_to_input_socket("\n", 1) || !peek_at_input_socket(start, sizeof start - 1)) {
        return PEER_NONE;
    }
    if (strcmp(start, LIVE_GREETING_FOR_KEYS) == 0) {
        return PEER_KEYBOARD;
    }
    return strncmp(start, LIVE_GREETING, strlen(LIVE_GREETING)) == 0 ? PEER_FIRMWARE : PEER_NONE;
}

void live_link_send_key(unsigned row, unsigned column, bool down) {
    const live_key_t key = {(uint8_t)row, (uint8_t)column, down};
    send_to_input_socket(&key, sizeof key);
}
