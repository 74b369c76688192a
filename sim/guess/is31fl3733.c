// How drivers talk to the IS31FL3733 and its relatives, and what --warm assumes of it.
#include "model/is31fl3733/engine.h"
#include "sim/guess/driver_habits.h"

// A narrower part shows in on/off bits and duties that use nearly all of its columns, and none of
// its gaps. Duties alone do not tell, as a picture may be of stripes.
static bool shows_gaps(const profile_t *profile, const part_t *part) {
    unsigned enabled = 0;
    unsigned drawn = 0;
    unsigned addressed = 0;
    for (unsigned led = 0; led < LED_SLOTS; led++) {
        const unsigned bit = 1U << led % CS_COUNT;
        enabled |= led_bit(&profile->value_bits[PAGE_CONTROL][REG_ON_OFF], led) ? bit : 0;
        drawn |= profile->value_bits[PAGE_PWM][led] != 0 ? bit : 0;
        addressed |= led_bit(profile->written[PAGE_PWM], led) ? bit : 0;
    }
    const unsigned telling = (enabled & ~part->columns) == 0 ? enabled : addressed;
    unsigned used = 0;
    for (unsigned column = 0; column < CS_COUNT; column++) {
        used += (telling >> column) & 1;
    }
    return ((telling | drawn) & ~part->columns) == 0 && used + 1 >= part_column_count(part);
}

// Firmware that forgets the unlock still selects several pages, and writes to them at once.
static match_t recognise(const profile_t *profile, uint8_t address, bool late) {
    const unsigned pages = profile->pages_written & ((2U << PAGE_FUNCTION) - 1);
    const bool is_quick = !profile_is_like_eeprom(profile);
    const bool has_pictures = 2 * profile_count(profile, PAGE_PWM, 0, LED_SLOTS - 1) >= LED_SLOTS;
    const fit_t fit =
        profile->unlocked_selections > 0 ? FIT_SURE
        : is_quick && (profile->unlocks > 0 || (pages & (pages - 1)) != 0 || has_pictures)
            ? FIT_PAGING
        : late && profile_draws(profile, 0, LED_SLOTS - 1) ? FIT_WEAK
                                                           : FIT_NONE;
    if (shows_gaps(profile, part_get(PART_3736))) {
        return (match_t){fit, PART_3736, "it uses only every other column"};
    }
    if (shows_gaps(profile, part_get(PART_3737)) && part_answers_at(part_get(PART_3737), address)) {
        return (match_t){fit, PART_3737, "it leaves out just the columns that this part lacks"};
    }
    return (match_t){fit, PART_3733, "for a 3736 or 3737, which can look alike, give --chip"};
}

// A running driver sends duties, unless its first writes end just where the on/off bits do.
static void warm_up(driver_t *driver, const profile_t *profile, printable_t *assumed) {
    const uint8_t page =
        profile_highest(profile, UNKNOWN_PAGE) == REG_OPEN - 1 ? PAGE_CONTROL : PAGE_PWM;
    driver_warm_up(driver);
    driver_select_page(driver, page);
    if (profile->opens_with_selection) {
        driver_unlock(driver);
    }
    *assumed = printable("awake, GCC FFh, every LED on at duty 0, no pulls, page %u selected%s",
                         page, profile->opens_with_selection ? " and unlocked" : "");
}

static bool is_set_once(uint8_t reg) {
    return reg == REG_PULL_UP || reg == REG_PULL_DOWN;
}

static uint8_t last_duty(const profile_t *profile, unsigned led) {
    return profile->last_values[PAGE_PWM][led];
}

const driver_habits_t IS31FL3733_HABITS = {recognise, warm_up, is_set_once, last_duty};
