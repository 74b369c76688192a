#include "frontends/viewer/playback/spill_buffer.h"

#include <string.h>

#include "base/system/files.h"
#include "model/arithmetic.h"

static bool put_in_file(spill_buffer_t *buffer, const uint8_t *bytes, size_t count) {
    if (buffer->file == NULL && (buffer->file = temporary_file()) == NULL) {
        return false;
    }
    if (!write_at(buffer->file, buffer->filed, bytes, count)) {
        return false;
    }
    buffer->filed += count;
    return true;
}

bool spill_add(spill_buffer_t *buffer, const void *bytes, size_t count) {
    const size_t held = (size_t)(buffer->size - buffer->filed);
    if (held + count <= sizeof buffer->newest) {
        memcpy(buffer->newest + held, bytes, count);
    } else if (!put_in_file(buffer, buffer->newest, held) || !put_in_file(buffer, bytes, count)) {
        return false;
    }
    buffer->size += count;
    return true;
}

size_t spill_read(const spill_buffer_t *buffer, uint64_t offset, void *into, size_t room) {
    const size_t count = (size_t)min_u64(room, buffer->size - offset);
    const size_t older =
        offset < buffer->filed ? (size_t)min_u64(count, buffer->filed - offset) : 0;
    if (older > 0 && !read_at(buffer->file, offset, into, older)) {
        return 0;
    }
    if (count > older) {
        memcpy((uint8_t *)into + older, buffer->newest + (offset + older - buffer->filed),
               count - older);
    }
    return count;
}

void spill_close(spill_buffer_t *buffer) {
    if (buffer->file != NULL) {
        fclose(buffer->file);
    }
}
