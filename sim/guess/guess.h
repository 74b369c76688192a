// Guesses which LED drivers are on a bus, for an input whose chips the user did not name.
//
// The guess builds a profile of the traffic to each address that an LED driver can have (see
// profile.h). Each family then rates how well that profile fits it (see driver_habits.h), and the
// best fit wins. An address alone is never enough, because other devices use the same addresses.
#ifndef SIM_GUESS_GUESS_H
#define SIM_GUESS_GUESS_H

#include "sim/board.h"
#include "sim/guess/driver_habits.h"

// The state of a guess. Initialise it to zeros, and then call guess_init.
typedef struct {
    // For each address, its index into `profiles`, or -1 if no part can have that address.
    int16_t slot_of[BUS_ADDRESSES];
    profile_t *addressed; // The profile of the address that the current message is for, or null.
    bool saw_data;        // True once a data byte has been written to any device.
    profile_t profiles[MAX_CHIPS];

    // The LEDs that the user names are evidence about the part. For each profile and part, this is
    // a score of how badly those LEDs fit the part. Lower is better.
    uint64_t penalties[MAX_CHIPS][PART_COUNT];
} guess_t;

void guess_init(guess_t *guess);

static inline bool guess_covers(const guess_t *guess, uint8_t address) {
    return guess->slot_of[address] >= 0;
}

static inline const profile_t *guess_profile(const guess_t *guess, uint8_t address) {
    return &guess->profiles[guess->slot_of[address]];
}

// Adds events to the profiles. The caller may skip events between calls, as long as it skips from
// one EVENT_ADDRESS to another.
void guess_add(guess_t *guess, const event_t *events, size_t count);

// Adds the name of an LED that the user gave outside the input, such as on the command line.
void guess_add_name(guess_t *guess, const char *name);

// Returns the best guess for an address. Its fit is FIT_NONE if no family fits. Pass `late` if the
// input may have started after the set-up, so that bursts of duties count as evidence even without
// a page selection.
part_guess_t guess_at(const guess_t *guess, uint8_t address, bool late);

#endif
