// An append-only byte buffer. Only the newest bytes are kept in memory. Older ones spill into a
// temporary file, so that memory use does not grow with the input.
#ifndef FRONTENDS_VIEWER_PLAYBACK_SPILL_BUFFER_H
#define FRONTENDS_VIEWER_PLAYBACK_SPILL_BUFFER_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

// A zeroed buffer is empty and ready to use. `filed` counts the bytes that are in the file.
typedef struct {
    FILE *file;
    uint64_t size, filed;
    uint8_t newest[1 << 18];
} spill_buffer_t;

// Appends bytes. If the temporary file cannot be written, it appends none of them, and returns
// false with the cause in errno.
bool spill_add(spill_buffer_t *buffer, const void *bytes, size_t count);

// Copies up to `room` bytes, starting at `offset`, and returns the number that it copied.
size_t spill_read(const spill_buffer_t *buffer, uint64_t offset, void *into, size_t room);

void spill_close(spill_buffer_t *buffer);

#endif
