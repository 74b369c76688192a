// Builds a readable transcript of the bus traffic, for `decode`, the window and the comments in
// generated listings. It groups the bytes of each message into entries, and each entry describes
// what its bytes meant to the chip.
#ifndef SIM_DECODE_TRANSCRIPT_H
#define SIM_DECODE_TRANSCRIPT_H

#include "sim/sim.h"

enum { ENTRY_BYTES = 8, ENTRY_TEXT_SIZE = 256 };

// One entry of the transcript: an access to one register, a burst over per-LED registers, or a
// message with no data.
typedef struct {
    uint64_t time_ns; // The time of the message's START.
    uint32_t line;
    uint8_t address;
    bool read;
    const char *ignored; // The reason why the chip ignored these bytes, or null if it did not.
    unsigned count;      // The number of data bytes.
    access_t first;

    // The remaining fields are for entry_text. To save time, a burst is formatted only when its
    // text is needed.
    const part_t *part;
    const char *block;
    unsigned first_led, last_led;
    bool all_same;
    uint8_t values[ENTRY_BYTES];
    char text[ENTRY_TEXT_SIZE];
} entry_t;

// The state of a transcript. Initialise it to zeros, and set `on_entry`. That callback receives
// each finished entry, with the `context` that was passed to transcript_observe or transcript_end.
typedef struct {
    void (*on_entry)(void *context, const entry_t *entry);
    bool needs_entry; // True until an entry has been emitted for the current message.
    bool has_pointer; // True if the current message has set the register pointer.
    uint8_t pointer;
    entry_t entry;
} transcript_t;

void transcript_observe(transcript_t *log, void *context, const sim_t *sim, const event_t *event,
                        const effect_t *effect);

// Emits the entry that is still being built. Call it at the end of the input, which may come in the
// middle of a message.
void transcript_end(transcript_t *log, void *context);

void entry_text(const entry_t *entry, char text[ENTRY_TEXT_SIZE]);

#endif
