// Recognises the traffic of an IS31FL3731, and defines the set-up that --warm assumes for it.
#include "model/is31fl3731/engine.h"
#include "sim/guess/driver_habits.h"

// Other chips that share the 3731's addresses also select pages through FDh. Only a 3731 has a page
// 11, and only its pages end at B3h, the last register of a frame.
static part_guess_t recognise(const profile_t *profile, uint8_t address, bool late) {
    (void)address;
    bool fits_frames = profile->pages_written != 0 && profile->pages_selected < 1U << FRAME_COUNT &&
                       !profile->writes_high_registers;
    for (unsigned frame = 0; frame < FRAME_COUNT; frame++) {
        fits_frames = fits_frames && profile_count(profile, frame, FRAME_SIZE, FIRST_COMMON - 1) <
                                         COLUMN_COUNT / 2;
    }
    const family_fit_t fit =
        (profile->pages_selected >> FUNCTION_PAGE) & 1                            ? FIT_SURE
        : fits_frames                                                             ? FIT_PAGING
        : late && profile_has_unpaged_picture(profile, FRAME_PWM, FRAME_SIZE - 1) ? FIT_WEAK
                                                                                  : FIT_NONE;
    // The datasheet calls page 11 (function) "page nine". Some firmware takes that literally, and
    // writes to a page above 7 that does not exist. That is still evidence of a 3731.
    const bool has_wrong_function_page =
        fit == FIT_NONE && (profile->pages_written >> FRAME_COUNT) != 0;
    return (part_guess_t){has_wrong_function_page ? FIT_PAGING : fit, PART_3731, NULL};
}

// The duties that arrive before any page selection are assumed to be for the first frame that the
// firmware displays. If it displays none, they are for the first frame that it writes to.
static void warm_up(driver_t *driver, const profile_t *profile, printable_t *assumed) {
    const int highest_early = profile_highest(profile, UNKNOWN_PAGE);
    const uint8_t frame = led_bit(profile->written[FUNCTION_PAGE], FN_PICTURE)
                              ? profile->first_values[FUNCTION_PAGE][FN_PICTURE] % FRAME_COUNT
                          : profile->first_page_written < FRAME_COUNT ? profile->first_page_written
                                                                      : 0;
    const uint8_t page = highest_early >= 0 && highest_early <= FN_ADC_RATE ? FUNCTION_PAGE : frame;
    driver_write_register(driver, FUNCTION_PAGE, FN_PICTURE, frame);
    driver_warm_up(driver);
    driver_select_page(driver, page);
    *assumed = printable("the chip is running, every LED is enabled with duty 0, frame %u is on "
                         "display, and page %u (%s) is selected",
                         frame, page, IS31FL3731_MAP.pages[page].name);
}

static bool is_set_once(uint8_t reg) {
    return reg == FN_GHOST || reg == FN_AUDIO_SYNC;
}

const driver_habits_t IS31FL3731_HABITS = {
    .recognise = recognise, .warm_up = warm_up, .is_set_once = is_set_once};
