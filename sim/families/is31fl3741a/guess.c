// Recognises the traffic of an IS31FL3741A, and defines the set-up that --warm assumes for it.
#include "model/is31fl3741a/engine.h"
#include "sim/guess/driver_habits.h"
#include "sim/names.h"

// An unlock followed by a page selection is conclusive. Firmware that forgets the unlock is still
// recognised if it writes to page 4 (function) and to a lower page.
static part_guess_t recognise(const profile_t *profile, uint8_t address, bool late) {
    (void)address;
    const bool pages = profile->unlocks > 0 || (profile->pages_written >> PG_FUNCTION == 1 &&
                                                profile->pages_written != 1U << PG_FUNCTION);
    const family_fit_t fit =
        profile->unlocked_selections > 0                                           ? FIT_SURE
        : pages                                                                    ? FIT_PAGING
        : late && profile_has_unpaged_picture(profile, 0, PG_FIRST_PAGE_BYTES - 1) ? FIT_WEAK
                                                                                   : FIT_NONE;
    return (part_guess_t){fit, PART_3741A, NULL};
}

// Guesses which page was selected when the capture began. A running driver writes the two PWM pages
// in turn. So if the first page that it selects is page 0, the duties before that selection were
// for page 1. The exception is when those duties ran past the end of page 1, which is the shorter
// page.
static void warm_up(driver_t *driver, const profile_t *profile, printable_t *assumed) {
    const bool is_second = profile->pages_written != 0 && profile->first_page_written == PG_PWM_1 &&
                           profile_highest(profile, UNKNOWN_PAGE) < PG_SECOND_PAGE_BYTES;
    const uint8_t page = is_second ? PG_PWM_2 : PG_PWM_1;
    driver_warm_up(driver);
    driver_select_page(driver, page);
    if (profile->opens_with_selection) {
        driver_unlock(driver);
    }
    *assumed = printable("the chip is running and scans all nine rows, GCC and every LED's scaling "
                         "are FFh, every duty is 0, %sand %s is selected",
                         profile->opens_with_selection ? "FDh is unlocked, " : "",
                         phrase_page(&driver->wanted, page).text);
}

static bool is_set_once(uint8_t reg) {
    return reg == PG4_PULLS || reg == PG4_RESET;
}

const driver_habits_t IS31FL3741A_HABITS = {
    .recognise = recognise, .warm_up = warm_up, .is_set_once = is_set_once};
