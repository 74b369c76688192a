// How drivers talk to the SNLED27351, and what --warm assumes of it.
#include "model/snled27351/engine.h"
#include "sim/guess/driver_habits.h"

enum { LAST_DUTY = SNLED_CB * SNLED_CA - 1, ON_OFF_BYTES = SNLED_OPEN - SNLED_ON_OFF };

// Its settings lie at 00h and from 11h to 1Ah. A 3731's frame 3 has on/off bits in between.
static bool writes_its_settings(const profile_t *profile) {
    return profile_count(profile, SNLED_PAGE_FUNCTION, SNLED_ID, SNLED_SOFTWARE_SLEEP) > 0 &&
           profile_count(profile, SNLED_PAGE_FUNCTION, SNLED_SHUTDOWN + 1, SNLED_ID - 1) == 0 &&
           profile_highest(profile, SNLED_PAGE_FUNCTION) <= SNLED_SOFTWARE_SLEEP;
}

// Firmware that leaves the settings alone writes nothing on their page but the run bit.
static bool writes_its_run_bit(const profile_t *profile) {
    return profile_highest(profile, SNLED_PAGE_FUNCTION) == SNLED_SHUTDOWN &&
           profile_highest(profile, SNLED_PAGE_CONTROL) < SNLED_OPEN;
}

// Whole rows of duties from 00h on. A 3731's frame ends at B3h, which is within a row.
static bool draws_rows(const profile_t *profile, unsigned page) {
    const unsigned end = (unsigned)(profile_highest(profile, page) + 1);
    return end % SNLED_CA == 0 && end > SNLED_SHORT && end <= LAST_DUTY + 1 &&
           profile_count(profile, page, 0, LAST_DUTY) == end;
}

// A 3731 has to select page 0Bh to wake, and this part has no page 2 and none above 4.
static match_t recognise(const profile_t *profile, uint8_t address, bool late) {
    (void)address;
    const unsigned pages = 1U << SNLED_PAGE_CONTROL | 1U << SNLED_PAGE_PWM |
                           1U << SNLED_PAGE_FUNCTION | 1U << SNLED_PAGE_CURRENT;
    const bool may_be = (profile->pages_selected & ~pages) == 0 && !profile->writes_high_registers;
    const bool is_sure = writes_its_settings(profile) || writes_its_run_bit(profile) ||
                         (draws_rows(profile, SNLED_PAGE_PWM) &&
                          profile_highest(profile, SNLED_PAGE_CONTROL) < SNLED_SHORT);
    const bool draws_late = late && profile_draws(profile, 0, LAST_DUTY) &&
                            profile_highest(profile, UNKNOWN_PAGE) == LAST_DUTY;
    const fit_t fit = !may_be                                   ? FIT_NONE
                      : is_sure                                 ? FIT_SURE
                      : draws_rows(profile, SNLED_PAGE_CONTROL) ? FIT_PAGING
                      : draws_late                              ? FIT_WEAK
                                                                : FIT_NONE;
    return (match_t){fit, PART_SNLED27351, NULL};
}

// A running driver sends duties, unless its first writes end just where the on/off bits do.
static void warm_up(driver_t *driver, const profile_t *profile, printable_t *assumed) {
    const uint8_t page = profile_highest(profile, UNKNOWN_PAGE) == ON_OFF_BYTES - 1
                             ? SNLED_PAGE_CONTROL
                             : SNLED_PAGE_PWM;
    driver_warm_up(driver);
    driver_select_page(driver, page);
    *assumed = printable(
        "awake, twelve rows at current FFh, every LED on at duty 0, page %u selected", page);
}

static bool is_set_once(uint8_t reg) {
    return reg >= SNLED_PULLS && reg < SNLED_DETECTION;
}

const driver_habits_t SNLED27351_HABITS = {recognise, warm_up, is_set_once, NULL};
