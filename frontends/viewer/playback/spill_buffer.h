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
} spool_t;

// False, with the cause in errno, if there is no room. It then keeps no part of the bytes.
bool spool_add(spool_t *spool, const void *bytes, size_t count);

// Returns how many there were.
size_t spool_read(const spool_t *spool, uint64_t offset, void *into, size_t room);

void spool_close(spool_t *spool);

#endif
