// What the traffic to one address looks like, read without knowing which device is there.
#ifndef SIM_GUESS_PROFILE_H
#define SIM_GUESS_PROFILE_H

#include "model/part.h"
#include "model/registers.h"
#include "sim/event.h"

// Writes are filed under the page that FDh was last given, locked or not, or else under this one.
enum { UNKNOWN_PAGE = MAX_PAGES };

// It starts zeroed.
typedef struct {
    uint32_t unlocks, selections, unlocked_selections; // the last came straight after an unlock
    uint32_t quick_writes,
        slow_writes; // whether the next message came sooner than an EEPROM allows
    uint16_t pages_selected, pages_written; // a bit for each
    uint8_t first_page_written;             // of those that were selected
    bool opens_with_selection;              // the first message selects a page
    bool writes_high_registers;             // from F0h up, other than FDh and FEh
    uint8_t registers_read[PAGE_BYTES / 8];
    uint8_t written[UNKNOWN_PAGE + 1][PAGE_BYTES / 8];
    uint8_t first_values[UNKNOWN_PAGE + 1][PAGE_BYTES];
    uint8_t last_values[UNKNOWN_PAGE + 1][PAGE_BYTES];
    uint8_t value_bits[UNKNOWN_PAGE + 1][PAGE_BYTES]; // all its values, or-ed together

    // The message under way, and the one before.
    uint8_t address, page, head[3];
    unsigned length;
    bool has_page, was_unlocked, has_messages, awaits_next;
    uint64_t last_write_ns;
} profile_t;

// What firmware puts in front of the register by mistake: the high byte of a 16-bit register
// address, or the chip's own address in either form.
static inline bool may_be_stray_byte(uint8_t byte, uint8_t address) {
    return byte == 0 || byte == address || byte == (uint8_t)(address << 1);
}

// For the events of a message to this address. Its end is the next EVENT_ADDRESS or EVENT_STOP.
void profile_begin_message(profile_t *profile, const event_t *event);
void profile_add_byte(profile_t *profile, const event_t *event);
void profile_end_message(profile_t *profile);

// How many of a page's registers, from `first` to `last`, were written.
unsigned profile_count(const profile_t *profile, unsigned page, unsigned first, unsigned last);

// The highest register below F0h that was written on a page, or -1.
int profile_highest(const profile_t *profile, unsigned page);

// An EEPROM is busy for some milliseconds after every write.
static inline bool profile_is_like_eeprom(const profile_t *profile) {
    return profile->slow_writes > 0 && profile->quick_writes == 0;
}

// Whether, with no page selected, writes covered half of these registers and went no further.
bool profile_draws(const profile_t *profile, unsigned first, unsigned last);

#endif
