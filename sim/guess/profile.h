// A profile summarises the traffic to one address, without knowing which device is there: which
// pages were selected, which registers were written, and how quickly. The guess uses it to
// recognise a family.
#ifndef SIM_GUESS_PROFILE_H
#define SIM_GUESS_PROFILE_H

#include "model/part.h"
#include "model/registers.h"
#include "sim/event.h"

// A write is recorded under the last page number that was written to FDh, whether or not FDh was
// unlocked. Writes before the first page selection are recorded under UNKNOWN_PAGE.
enum { UNKNOWN_PAGE = MAX_PAGES };

// The profile of one address. Initialise it to zeros.
typedef struct {
    // The numbers of unlocks, of page selections, and of selections that came straight after an
    // unlock.
    uint32_t unlocks, selections, unlocked_selections;
    // An EEPROM is busy for some milliseconds after each write. A write counts as quick if the next
    // message came sooner than that, and otherwise as slow. Quick writes suggest that the device is
    // not an EEPROM.
    uint32_t quick_writes, slow_writes;
    uint16_t pages_selected, pages_written; // One bit per page.
    uint8_t first_page_written;             // The first page that was selected and then written to.
    bool opens_with_selection;              // True if the first write is a page selection.
    // True after a write to a register from F0h up, other than FDh or an unlock. A 3731 or an
    // SNLED27351 has no such register, so this counts against them.
    bool writes_high_registers;
    uint8_t registers_read[PAGE_BYTES / 8];
    uint8_t written[UNKNOWN_PAGE + 1][PAGE_BYTES / 8];
    uint8_t first_values[UNKNOWN_PAGE + 1][PAGE_BYTES];
    uint8_t last_values[UNKNOWN_PAGE + 1][PAGE_BYTES];
    // The bitwise OR of all the values written to each register.
    uint8_t value_bits[UNKNOWN_PAGE + 1][PAGE_BYTES];

    // The state of the current message, and what is remembered of the previous one.
    uint8_t address, page, head[3];
    unsigned length;
    bool has_page, was_unlocked, has_messages, awaits_next;
    uint64_t last_write_ns;
} profile_t;

// Tells whether a byte is one that firmware often sends before the register address by mistake: the
// zero high byte of a 16-bit register address, or the chip's own address in its 7-bit or 8-bit
// form.
static inline bool may_be_stray_byte(uint8_t byte, uint8_t address) {
    return byte == 0 || byte == address || byte == (uint8_t)(address << 1);
}

// Call these for the events of each message to the profile's address. A message ends at the next
// EVENT_ADDRESS or EVENT_STOP.
void profile_begin_message(profile_t *profile, const event_t *event);
void profile_add_byte(profile_t *profile, const event_t *event);
void profile_end_message(profile_t *profile);

// Returns how many of a page's registers from `first` to `last` have been written.
unsigned profile_count(const profile_t *profile, unsigned page, unsigned first, unsigned last);

// Returns the highest register below F0h that has been written on a page, or -1 if none has.
int profile_highest(const profile_t *profile, unsigned page);

// Tells whether the firmware paused after every write, as it must for an EEPROM, which is then busy
// for some milliseconds.
static inline bool profile_is_like_eeprom(const profile_t *profile) {
    return profile->slow_writes > 0 && profile->quick_writes == 0;
}

// Tells whether the writes before any page selection look like a picture. They must cover at least
// half of the registers from `first` to `last`, go no higher, and not be paced like writes to an
// EEPROM.
bool profile_has_unpaged_picture(const profile_t *profile, unsigned first, unsigned last);

#endif
