// What the guess knows about each family: how to recognise its traffic, and what --warm should
// assume about it. We call these patterns the "habits" of the family's drivers. Each family defines
// its driver_habits_t in its folder of sim/families/.
#ifndef SIM_GUESS_DRIVER_HABITS_H
#define SIM_GUESS_DRIVER_HABITS_H

#include "base/problem.h"
#include "sim/driver/set_up.h"
#include "sim/family.h"
#include "sim/guess/profile.h"

// How well the traffic to an address fits a family, from worst to best. The guess picks the family
// that fits best. FIT_WEAK means that only the shape of the bursts fits. FIT_PAGING means that the
// use of pages fits. FIT_SURE means that the traffic has a sequence that is typical of this family
// alone.
typedef enum { FIT_NONE, FIT_WEAK, FIT_PAGING, FIT_SURE } family_fit_t;

typedef struct {
    family_fit_t fit;
    part_id_t part;
    const char *remark; // An explanation to show to the user with the guess, or null.
} part_guess_t;

typedef struct driver_habits {
    // Rates how well the traffic fits this family, and picks the most likely part. `late` is true
    // if the input may have started after the chip's set-up.
    part_guess_t (*recognise)(const profile_t *profile, uint8_t address, bool late);

    // Performs the set-up that the input missed, as a typical driver would have done it. Describes
    // the resulting state in `assumed`, for the user.
    void (*warm_up)(driver_t *driver, const profile_t *profile, printable_t *assumed);

    // Tells whether firmware normally writes this register of the function page only during set-up.
    // A write to such a register shows that the capture includes the set-up.
    bool (*is_set_once)(uint8_t reg);

    // Returns the last duty that was sent to an LED. The guess compares it with the duty that the
    // user expects, to tell a family's parts apart. The function is null in a family whose parts
    // all number their LEDs in the same way, because the comparison would show nothing.
    uint8_t (*last_duty)(const profile_t *profile, unsigned led);
    // The remark to show when that comparison overrules `recognise`, in favour of a part that has
    // all the columns.
    const char *wider_part_remark;
} driver_habits_t;

#endif
