// Bytes that are only ever added to. All but the newest lie in a temporary file, so that memory
// does not grow with the input.
#ifndef FRONTENDS_VIEWER_PLAYBACK_SPILL_BUFFER_H
#define FRONTENDS_VIEWER_PLAYBACK_SPILL_BUFFER_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

// It starts zeroed.
typedef struct {
    FILE *file;
    uint64_t size, filed;
    uint8_t newest[1 << 18];
} spill_buffer_t;

// False, with the cause in errno, if there is no room. It then keeps no part of the bytes.
bool spill_add(spill_buffer_t *buffer, const void *bytes, size_t count);

// Returns how many there were.
size_t spill_read(const spill_buffer_t *buffer, uint64_t offset, void *into, size_t room);

void spill_close(spill_buffer_t *buffer);

#endif
