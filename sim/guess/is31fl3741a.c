// How drivers talk to the IS31FL3741A, and what --warm assumes of it.
#include "model/is31fl3741a/engine.h"
#include "sim/guess/driver_habits.h"

// Firmware that forgets the unlock still writes to the function page and another.
static match_t recognise(const profile_t *profile, uint8_t address, bool late) {
    (void)address;
    const bool pages = profile->unlocks > 0 || (profile->pages_written >> PG_FUNCTION == 1 &&
                                                profile->pages_written != 1U << PG_FUNCTION);
    const fit_t fit = profile->unlocked_selections > 0                             ? FIT_SURE
                      : pages                                                      ? FIT_PAGING
                      : late && profile_draws(profile, 0, PG_FIRST_PAGE_BYTES - 1) ? FIT_WEAK
                                                                                   : FIT_NONE;
    return (match_t){fit, PART_3741A, NULL};
}

// A running driver takes turns with the two PWM pages, so early duties belong to the one that it
// does not select next. Only the first page is long enough for some.
static void warm_up(driver_t *driver, const profile_t *profile, printable_t *assumed) {
    const bool is_second = profile->pages_written != 0 && profile->first_page_written == PG_PWM_1 &&
                           profile_highest(profile, UNKNOWN_PAGE) < PG_SECOND_PAGE_BYTES;
    const uint8_t page = is_second ? PG_PWM_2 : PG_PWM_1;
    driver_warm_up(driver);
    driver_select_page(driver, page);
    if (profile->opens_with_selection) {
        driver_unlock(driver);
    }
    *assumed = printable("awake, nine rows, GCC and scaling FFh, duties 0, page %u selected%s",
                         page, profile->opens_with_selection ? " and unlocked" : "");
}

static bool is_set_once(uint8_t reg) {
    return reg == PG4_PULLS || reg == PG4_RESET;
}

const driver_habits_t IS31FL3741A_HABITS = {recognise, warm_up, is_set_once, NULL};
