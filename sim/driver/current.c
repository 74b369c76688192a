// Chooses the LED current for `compose`. By default, a white pixel gets the current that `render`
// draws as white (FULL_MA), or the chip's maximum if that is lower. The current is reduced further
// if the board would otherwise exceed its supply budget.
#include <math.h>

#include "sim/driver/composer.h"
#include "sim/driver/set_up.h"
#include "sim/light/led.h"
#include "sim/light/physics.h"

// A chip is not dimmed if its LEDs' mean current at full power is at most this factor times
// FULL_MA, the current that is drawn as full brightness. The margin is there because a chip at its
// rated current exceeds FULL_MA by about this much.
#define ALLOWED_EXCESS 1.02

// Returns the mean current, in mA, through one LED at full duty when the chip is at full current.
static double full_mean_ma(const composer_t *composer, size_t chip) {
    const chip_config_t *config = &composer->board->chips[chip];
    const unsigned outputs = config->parallel ? 2 : 1;
    return outputs * set_current_ma(config, UNITY_GAIN) * UINT8_MAX /
           (rows_to_scan(config) * composer->drivers[chip].wanted.scan.slot_ticks);
}

// Returns the highest duty that an LED can have between this picture and the next. While the next
// picture is being written, the LED may have either picture's duty. An LED that follows its own
// breath reaches full duty, whatever the pictures contain.
static unsigned highest_duty(const composer_t *composer, size_t picture, size_t pixel,
                             size_t channel) {
    const led_ref_t led = composer->board->pixels[pixel].channels[channel];
    if (composer->breath_of[led.chip][led.led] != NO_BREATH &&
        family_driver(&composer->drivers[led.chip].wanted)->breath_is_per_led) {
        return UINT8_MAX;
    }
    const size_t count = composer->animation->count;
    const unsigned before = composer_duty(composer, picture, pixel, channel);
    const unsigned after =
        composer_duty(composer, count > 0 ? (picture + 1) % count : 0, pixel, channel);
    return before > after ? before : after;
}

// Returns an upper bound on the total current of the LEDs at any moment, in mA. `shares` holds, for
// each chip, the fraction of its full current at which it runs.
static double highest_led_ma(const composer_t *composer, const double *shares) {
    const board_t *board = composer->board;
    double ma_per_duty[MAX_CHIPS];
    for (size_t chip = 0; chip < board->chip_count; chip++) {
        ma_per_duty[chip] = shares[chip] * full_mean_ma(composer, chip) / UINT8_MAX;
    }
    double highest = 0;
    for (size_t picture = 0; picture == 0 || picture < composer->animation->count; picture++) {
        double sum = 0;
        for (size_t pixel = 0; pixel < board->pixel_count; pixel++) {
            for (size_t channel = 0; channel < board->pixels[pixel].channel_count; channel++) {
                sum += ma_per_duty[board->pixels[pixel].channels[channel].chip] *
                       highest_duty(composer, picture, pixel, channel);
            }
        }
        highest = fmax(highest, sum);
    }
    return highest;
}

// Returns the factor, at most 1, by which the currents must be scaled to keep the board within its
// supply budget.
static double share_for_budget(composer_t *composer, const double *shares) {
    const board_t *board = composer->board;
    if (board->supply_budget_ma <= 0) {
        return 1;
    }
    double spare_ma = board->supply_budget_ma / ALLOWED_EXCESS;
    for (size_t chip = 0; chip < board->chip_count; chip++) {
        spare_ma -=
            part_get(board->chips[chip].part)->electrical->quiescent_na[POWER_RUNNING] / 1e6;
    }
    const double needed_ma = highest_led_ma(composer, shares);
    if (needed_ma <= spare_ma || spare_ma <= 0) {
        return 1;
    }
    composer_note(composer,
                  "the brightness is lowered to %.0f%%, to stay within the board's supply budget "
                  "of %.0f mA; use --brightness to choose a different level",
                  100 * spare_ma / needed_ma, board->supply_budget_ma);
    composer->rounds_duties_down = true;
    return spare_ma / needed_ma;
}

void choose_current(composer_t *composer) {
    const board_t *board = composer->board;
    double shares[MAX_CHIPS] = {0};
    for (size_t chip = 0; chip < board->chip_count; chip++) {
        const double excess = full_mean_ma(composer, chip) / FULL_MA;
        const bool has_control = driver_want_current(&composer->drivers[chip], 1);
        shares[chip] = has_control && excess > ALLOWED_EXCESS ? 1 / excess : 1;
    }
    const double brightness = composer->design->brightness > 0 ? composer->design->brightness
                                                               : share_for_budget(composer, shares);
    for (size_t chip = 0; chip < board->chip_count; chip++) {
        const double share = shares[chip] * brightness;
        composer->duty_share[chip] =
            driver_want_current(&composer->drivers[chip], share) ? 1 : share;
    }
}
