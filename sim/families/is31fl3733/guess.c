// Recognises the traffic of the 3733 family, and defines the set-up that --warm assumes for it.
#include "model/is31fl3733/engine.h"
#include "sim/guess/driver_habits.h"
#include "sim/names.h"

// Tells whether the traffic suggests `part`, which is a 3736 or 3737 and so has fewer columns than
// a 3733. The firmware must switch on, or write duties to, nearly all the columns that the part
// has, and light none that it lacks. It is not enough that the other columns have duties of 0,
// because a picture on a 3733 may simply be striped.
static bool suggests_narrow_part(const profile_t *profile, const part_t *part) {
    unsigned enabled = 0;
    unsigned drawn = 0;
    unsigned addressed = 0;
    for (unsigned led = 0; led < LED_SLOTS; led++) {
        const unsigned bit = 1U << led % CS_COUNT;
        enabled |= led_bit(&profile->value_bits[PAGE_CONTROL][REG_ON_OFF], led) ? bit : 0;
        drawn |= profile->value_bits[PAGE_PWM][led] != 0 ? bit : 0;
        addressed |= led_bit(profile->written[PAGE_PWM], led) ? bit : 0;
    }
    const unsigned columns_in_use = (enabled & ~part->columns) == 0 ? enabled : addressed;
    unsigned used = 0;
    for (unsigned column = 0; column < CS_COUNT; column++) {
        used += (columns_in_use >> column) & 1;
    }
    return ((columns_in_use | drawn) & ~part->columns) == 0 && used + 1 >= part_column_count(part);
}

// An unlock followed by a page selection is conclusive. Firmware that forgets the unlock is still
// recognised if it writes to several pages, or sends a picture, without the pauses that an EEPROM
// needs.
static part_guess_t recognise(const profile_t *profile, uint8_t address, bool late) {
    const unsigned pages = profile->pages_written & ((2U << PAGE_FUNCTION) - 1);
    const bool is_quick = !profile_is_like_eeprom(profile);
    const bool has_pictures = 2 * profile_count(profile, PAGE_PWM, 0, LED_SLOTS - 1) >= LED_SLOTS;
    const family_fit_t fit =
        profile->unlocked_selections > 0 ? FIT_SURE
        : is_quick && (profile->unlocks > 0 || (pages & (pages - 1)) != 0 || has_pictures)
            ? FIT_PAGING
        : late && profile_has_unpaged_picture(profile, 0, LED_SLOTS - 1) ? FIT_WEAK
                                                                         : FIT_NONE;
    if (suggests_narrow_part(profile, part_get(PART_3736))) {
        return (part_guess_t){
            fit, PART_3736, "the firmware uses only every other column, which suggests this part"};
    }
    if (suggests_narrow_part(profile, part_get(PART_3737)) &&
        part_answers_at(part_get(PART_3737), address)) {
        return (part_guess_t){fit, PART_3737,
                              "the firmware skips exactly the columns that this part lacks"};
    }
    return (part_guess_t){
        fit, PART_3733, "a 3736 or 3737 can look the same, so use --chip if you have one of those"};
}

// Assume that page 1 (PWM) is selected, because a running driver mostly sends duties. If the writes
// before the first page selection end exactly at the last on/off register, assume page 0 instead.
static void warm_up(driver_t *driver, const profile_t *profile, printable_t *assumed) {
    const uint8_t page =
        profile_highest(profile, UNKNOWN_PAGE) == REG_OPEN - 1 ? PAGE_CONTROL : PAGE_PWM;
    driver_warm_up(driver);
    driver_select_page(driver, page);
    if (profile->opens_with_selection) {
        driver_unlock(driver);
    }
    *assumed = printable("the chip is running, GCC is FFh, every LED is enabled with duty 0, the "
                         "pull resistors are off, %sand %s is selected",
                         profile->opens_with_selection ? "FDh is unlocked, " : "",
                         phrase_page(&driver->wanted, page).text);
}

static bool is_set_once(uint8_t reg) {
    return reg == REG_PULL_UP || reg == REG_PULL_DOWN;
}

static uint8_t last_duty(const profile_t *profile, unsigned led) {
    return profile->last_values[PAGE_PWM][led];
}

const driver_habits_t IS31FL3733_HABITS = {
    .recognise = recognise,
    .warm_up = warm_up,
    .is_set_once = is_set_once,
    .last_duty = last_duty,
    .wider_part_remark = "the LEDs that you named fit this part better than a 3736 or 3737",
};
