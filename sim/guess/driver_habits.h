// How drivers talk to the chips of one family. Each family has a file in this folder that says so.
#ifndef SIM_GUESS_DRIVER_HABITS_H
#define SIM_GUESS_DRIVER_HABITS_H

#include "sim/driver/set_up.h"
#include "sim/guess/profile.h"
#include "sim/problem.h"

// How well the traffic at an address fits a family. Of two families, the surer one is taken.
typedef enum { FIT_NONE, FIT_WEAK, FIT_PAGING, FIT_SURE } fit_t;

typedef struct {
    fit_t fit;
    part_id_t part;
    const char *remark; // for the user, or null
} match_t;

typedef struct {
    // With `late`, the traffic may begin after the set-up.
    match_t (*recognise)(const profile_t *profile, uint8_t address, bool late);

    // Sets a chip up as a driver would have, and says how.
    void (*warm_up)(driver_t *driver, const profile_t *profile, printable_t *assumed);

    // Whether running firmware leaves this function register alone, so that a write to it shows
    // that a capture holds the set-up.
    bool (*is_set_once)(uint8_t reg);

    // The duty that an LED was last sent. It is null in a family whose parts all number their LEDs
    // alike.
    uint8_t (*last_duty)(const profile_t *profile, unsigned led);
} driver_habits_t;

const driver_habits_t *driver_habits(family_id_t family);

#endif
