#include "frontends/viewer/playback/spill_buffer.h"

#include <string.h>
#include <unistd.h>

#include "model/arithmetic.h"

static bool put_in_file(spool_t *spool, const uint8_t *bytes, size_t count) {
    if (spool->file == NULL && (spool->file = tmpfile()) == NULL) {
        return false;
    }
    for (size_t done = 0; done < count;) {
        const ssize_t written =
            pwrite(fileno(spool->file), bytes + done, count - done, (off_t)(spool->filed + done));
        if (written <= 0) {
            return false;
        }
        done += (size_t)written;
    }
    spool->filed += count;
    return true;
}

bool spool_add(spool_t *spool, const void *bytes, size_t count) {
    const size_t held = (size_t)(spool->size - spool->filed);
    if (held + count <= sizeof spool->newest) {
        memcpy(spool->newest + held, bytes, count);
    } else if (!put_in_file(spool, spool->newest, held) || !put_in_file(spool, bytes, count)) {
        return false;
    }
    spool->size += count;
    return true;
}

size_t spool_read(const spool_t *spool, uint64_t offset, void *into, size_t room) {
    const size_t count = (size_t)sooner(room, spool->size - offset);
    const size_t older = offset < spool->filed ? (size_t)sooner(count, spool->filed - offset) : 0;
    if (older > 0 && pread(fileno(spool->file), into, older, (off_t)offset) != (ssize_t)older) {
        return 0;
    }
    if (count > older) {
        memcpy((uint8_t *)into + older, spool->newest + (offset + older - spool->filed),
               count - older);
    }
    return count;
}

void spool_close(spool_t *spool) {
    if (spool->file != NULL) {
        fclose(spool->file);
    }
}
