// How drivers talk to the IS31FL3731, and what --warm assumes of it.
#include "model/is31fl3731/engine.h"
#include "sim/guess/driver_habits.h"

// Other parts at these addresses have an FDh too, but no page 0Bh, and their registers run on past
// a frame's end.
static match_t recognise(const profile_t *profile, uint8_t address, bool late) {
    (void)address;
    bool fits_frames = profile->pages_written != 0 && profile->pages_selected < 1U << FRAME_COUNT &&
                       !profile->writes_high_registers;
    for (unsigned frame = 0; frame < FRAME_COUNT; frame++) {
        fits_frames = fits_frames && profile_count(profile, frame, FRAME_SIZE, FIRST_COMMON - 1) <
                                         COLUMN_COUNT / 2;
    }
    const fit_t fit = (profile->pages_selected >> FUNCTION_PAGE) & 1              ? FIT_SURE
                      : fits_frames                                               ? FIT_PAGING
                      : late && profile_draws(profile, FRAME_PWM, FRAME_SIZE - 1) ? FIT_WEAK
                                                                                  : FIT_NONE;
    // The datasheet calls the function page "page nine", and some firmware takes it at its word.
    const bool miscounts = fit == FIT_NONE && (profile->pages_written >> FRAME_COUNT) != 0;
    return (match_t){miscounts ? FIT_PAGING : fit, PART_3731, NULL};
}

// Early duties belong to the frame that is shown next, or else to the one that is drawn in.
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
    *assumed =
        printable("awake, every LED on at duty 0, frame %u shown, page %u selected", frame, page);
}

static bool is_set_once(uint8_t reg) {
    return reg == FN_GHOST || reg == FN_AUDIO_SYNC;
}

const driver_habits_t IS31FL3731_HABITS = {recognise, warm_up, is_set_once, NULL};
