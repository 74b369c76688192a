// Groups the bytes of each message into entries that say what they meant.
#ifndef SIM_DECODE_TRANSCRIPT_H
#define SIM_DECODE_TRANSCRIPT_H

#include "sim/sim.h"

enum { ENTRY_BYTES = 8, ENTRY_TEXT_SIZE = 256 };

// A register, a burst over LEDs, or a message that has neither.
typedef struct {
    uint64_t time_ns; // of the message's START
    uint32_t line;
    uint8_t address;
    bool read;
    const char *ignored; // why, or null
    unsigned count;      // of data bytes
    access_t first;

    // For entry_text. A burst is put into words only when someone reads it.
    const part_t *part;
    const char *block;
    unsigned first_led, last_led;
    bool all_same;
    uint8_t values[ENTRY_BYTES];
    char text[ENTRY_TEXT_SIZE];
} entry_t;

// It starts zeroed, but for `on_entry`, which gets the context of the call under way.
typedef struct {
    void (*on_entry)(void *context, const entry_t *entry);
    bool untold, has_pointer; // of the message under way
    uint8_t pointer;
    entry_t entry;
} transcript_t;

void transcript_observe(transcript_t *log, void *context, const sim_t *sim, const event_t *event,
                        const effect_t *effect);

// For a message that the input's end cut off.
void transcript_end(transcript_t *log, void *context);

void entry_text(const entry_t *entry, char text[ENTRY_TEXT_SIZE]);

#endif
