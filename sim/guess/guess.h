// Guesses the chips on a bus from the pattern of its traffic, never from an address alone.
#ifndef SIM_GUESS_GUESS_H
#define SIM_GUESS_GUESS_H

#include "sim/board/board.h"
#include "sim/guess/driver_habits.h"

// It starts zeroed, but for guess_init.
typedef struct {
    int16_t slot_of[BUS_ADDRESSES]; // -1 where no part can be
    profile_t *speaking;            // of the message under way, or null
    bool saw_data;                  // for any device
    profile_t profiles[MAX_CHIPS];

    // The LEDs that a user names are evidence of the part. For each profile and part, this is the
    // weight of those that speak against it.
    uint64_t objections[MAX_CHIPS][PART_COUNT];
} guess_t;

void guess_init(guess_t *guess);

static inline bool guess_covers(const guess_t *guess, uint8_t address) {
    return guess->slot_of[address] >= 0;
}

static inline const profile_t *guess_profile(const guess_t *guess, uint8_t address) {
    return &guess->profiles[guess->slot_of[address]];
}

// Takes in more events. Some may be left out in between, from one EVENT_ADDRESS to another.
void guess_add(guess_t *guess, const event_t *events, size_t count);

// Takes in an LED's name that the user gave elsewhere than in the input.
void guess_add_name(guess_t *guess, const char *name);

// With `late`, the traffic may begin after the set-up, so pictures with no paging will do.
match_t guess_at(const guess_t *guess, uint8_t address, bool late);

#endif
