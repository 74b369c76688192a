// Writes events in our own trace format. Each transfer starts at its own time, at the speed that
// makes it last as long, so a byte keeps its time to within its transfer.
#ifndef TRACES_NATIVE_WRITER_H
#define TRACES_NATIVE_WRITER_H

#include <stdio.h>

#include "traces/native/parser.h"

// It starts zeroed, but for `out`.
typedef struct {
    FILE *out;
    bit_clock_t clock; // as the reader's will run
    const char *failure;
    uint32_t shortest_period_ns; // of the events that give theirs; or 0
    bool has_stated;
    input_evidence_t stated;
    size_t count;
    event_t held[MAX_MESSAGE]; // the transfer under way, and what happened during it
} writer_t;

// A board line, or a chip line from the form of --chip. They come before any event. The trace may
// be read from another folder, so here and in `audio` lines files get their whole paths.
void writer_declare(FILE *out, bool is_board, const char *text);

// Says what the events' source recorded. Call it before the first event, and again whenever that
// may have changed: only the changes are written.
void writer_state_evidence(writer_t *writer, const input_evidence_t *evidence);

// After writer_finish: the source's shortest intervals, which the transfers' mean speeds would
// hide.
void writer_state_timing(writer_t *writer, const bus_timing_t *timing);

// `audio_path` is for an EVENT_AUDIO.
void writer_add(writer_t *writer, const event_t *event, const char *audio_path);

// Returns null, or why the events could not all be written.
const char *writer_finish(writer_t *writer);

#endif
