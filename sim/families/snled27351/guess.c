// Recognises the traffic of an SNLED27351, and defines the set-up that --warm assumes for it.
#include "model/snled27351/engine.h"
#include "sim/guess/driver_habits.h"
#include "sim/names.h"

enum { LAST_DUTY = SNLED_CB * SNLED_CA - 1, ON_OFF_BYTES = SNLED_OPEN - SNLED_ON_OFF };

// On page 3, an SNLED27351 has registers only at 00h and from 11h to 1Ah. Firmware for a 3731 would
// also write the addresses in between, which are on/off bits of its frame 3.
static bool writes_its_settings(const profile_t *profile) {
    return profile_count(profile, SNLED_PAGE_FUNCTION, SNLED_ID, SNLED_SOFTWARE_SLEEP) > 0 &&
           profile_count(profile, SNLED_PAGE_FUNCTION, SNLED_SHUTDOWN + 1, SNLED_ID - 1) == 0 &&
           profile_highest(profile, SNLED_PAGE_FUNCTION) <= SNLED_SOFTWARE_SLEEP;
}

// Recognises firmware that keeps the default settings, and so writes only the run bit on page 3
// (function).
static bool writes_its_run_bit(const profile_t *profile) {
    return profile_highest(profile, SNLED_PAGE_FUNCTION) == SNLED_SHUTDOWN &&
           profile_highest(profile, SNLED_PAGE_CONTROL) < SNLED_OPEN;
}

// Tells whether the writes to a page cover whole rows of 16 duties, starting at 00h. Writes to a
// 3731's frame do not, because a frame ends at B3h, in the middle of such a row.
static bool writes_whole_rows(const profile_t *profile, unsigned page) {
    const unsigned end = (unsigned)(profile_highest(profile, page) + 1);
    return end % SNLED_CA == 0 && end > SNLED_SHORT && end <= LAST_DUTY + 1 &&
           profile_count(profile, page, 0, LAST_DUTY) == end;
}

// The 3731 uses the same addresses, but its firmware must select page 11 to wake it. An SNLED27351
// has only pages 0, 1, 3 and 4, so selecting any other page rules it out.
static part_guess_t recognise(const profile_t *profile, uint8_t address, bool late) {
    (void)address;
    const unsigned pages = 1U << SNLED_PAGE_CONTROL | 1U << SNLED_PAGE_PWM |
                           1U << SNLED_PAGE_FUNCTION | 1U << SNLED_PAGE_CURRENT;
    const bool is_possible =
        (profile->pages_selected & ~pages) == 0 && !profile->writes_high_registers;
    const bool is_sure = writes_its_settings(profile) || writes_its_run_bit(profile) ||
                         (writes_whole_rows(profile, SNLED_PAGE_PWM) &&
                          profile_highest(profile, SNLED_PAGE_CONTROL) < SNLED_SHORT);
    const bool has_unpaged_picture = late && profile_has_unpaged_picture(profile, 0, LAST_DUTY) &&
                                     profile_highest(profile, UNKNOWN_PAGE) == LAST_DUTY;
    const family_fit_t fit = !is_possible                                     ? FIT_NONE
                             : is_sure                                        ? FIT_SURE
                             : writes_whole_rows(profile, SNLED_PAGE_CONTROL) ? FIT_PAGING
                             : has_unpaged_picture                            ? FIT_WEAK
                                                                              : FIT_NONE;
    return (part_guess_t){fit, PART_SNLED27351, NULL};
}

// Assume that page 1 (PWM) is selected, because a running driver mostly sends duties. If the writes
// before the first page selection end exactly at the last on/off register, assume page 0 instead.
static void warm_up(driver_t *driver, const profile_t *profile, printable_t *assumed) {
    const uint8_t page = profile_highest(profile, UNKNOWN_PAGE) == ON_OFF_BYTES - 1
                             ? SNLED_PAGE_CONTROL
                             : SNLED_PAGE_PWM;
    driver_warm_up(driver);
    driver_select_page(driver, page);
    *assumed = printable("the chip is running and scans all twelve rows, every row's current is "
                         "FFh, every LED is enabled with duty 0, and %s is selected",
                         phrase_page(&driver->wanted, page).text);
}

static bool is_set_once(uint8_t reg) {
    return reg >= SNLED_PULLS && reg < SNLED_DETECTION;
}

const driver_habits_t SNLED27351_HABITS = {
    .recognise = recognise, .warm_up = warm_up, .is_set_once = is_set_once};
