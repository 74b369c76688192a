// Runs a 3731 through time. is31fl3731_tick runs one tick, and defines the behaviour.
// is31fl3731_advance reaches the same state faster: it jumps from one change of the picture to the
// next, and adds the on-time of whole scans and of repeating cycles by multiplication.
#include "model/is31fl3731/engine.h"
#include "model/ramp.h"

static void row_duties(const chip_t *chip, unsigned row, uint16_t duty[COLUMN_COUNT]) {
    const unsigned shown = is31fl3731_frame_shown(chip);
    const uint8_t *frame = chip->registers[shown];
    const uint8_t *pwm = chip->registers[is31fl3731_pwm_frame(chip, shown)] + FRAME_PWM;
    const uint16_t blinking = is31fl3731_blink_dark(chip) ? row_bits(frame + FRAME_BLINK, row) : 0;
    scan_mask_duties(&pwm[(size_t)row * COLUMN_COUNT],
                     (uint16_t)(row_bits(frame + FRAME_ON_OFF, row) & ~blinking), duty);
    const unsigned level = is31fl3731_fade_level(chip);
    for (unsigned column = 0; level != FULL_LEVEL && column < COLUMN_COUNT; column++) {
        duty[column] = (uint16_t)((duty[column] * level + FULL_LEVEL / 2) / FULL_LEVEL);
    }
}

static void load_row(chip_t *chip) {
    chip->scan.row = chip->scan.slot;
    row_duties(chip, chip->scan.row, chip->scan.duty);
    scan_set_gain(&chip->scan, is31fl3731_audio_gain(chip, chip->audio_mv));
}

bool is31fl3731_intb(const chip_t *chip) {
    return chip->is31fl3731.intb_ticks == 0;
}

const rate_t *is31fl3731_rate(const chip_t *chip) {
    return chip_part(chip)->rates;
}

pins_t is31fl3731_tick(chip_t *chip) {
    if (chip->scan.tick == 0) {
        load_row(chip);
    }
    pins_t pins = scan_tick(&chip->scan);

    if (chip->is31fl3731.intb_ticks > 0) {
        chip->is31fl3731.intb_ticks--;
    }
    if (is31fl3731_bit(chip, FN_DISPLAY_OPTION, OPTION_BE) &&
        ++chip->is31fl3731.blink_ticks >= is31fl3731_blink_ticks(chip)) {
        chip->is31fl3731.blink_ticks = 0;
    }
    if (is31fl3731_mode(chip) == MODE_AUDIO_PLAY &&
        ++chip->is31fl3731.audio.adc_ticks == is31fl3731_adc_ticks(chip)) {
        chip->is31fl3731.audio.adc_ticks = 0;
        chip->is31fl3731.audio.frame = is31fl3731_audio_frame(chip);
    }
    if (chip->is31fl3731.player.stage != STAGE_STEADY) {
        chip->is31fl3731.player.elapsed++;
        player_leave_finished_stages(chip);
    }
    pins.intb = is31fl3731_intb(chip);
    return pins;
}

static bool movie_will_end(const chip_t *chip) {
    return chip->is31fl3731.player.playing && is31fl3731_movie_loops(chip) != 0;
}

static uint64_t ticks_left_in_stage(const chip_t *chip) {
    const player_t *player = &chip->is31fl3731.player;
    return player->stage == STAGE_STEADY
               ? NEVER
               : is31fl3731_stage_ticks(chip, player->stage) - player->elapsed;
}

// INTB falls when a movie ends, which is always at the end of a stage (a fade, a frame delay or a
// dark time). This function does not work out which stage will be the last. It returns the ticks
// left in the current one, and the caller then asks again. That is cheap enough, because a finite
// movie has few stages.
uint64_t is31fl3731_ticks_to_event(const chip_t *chip) {
    const uint64_t ticks = chip->is31fl3731.intb_ticks > 0 ? chip->is31fl3731.intb_ticks : NEVER;
    if (!movie_will_end(chip)) {
        return ticks;
    }
    return min_u64(ticks, ticks_left_in_stage(chip));
}

// Returns the number of ticks until the picture next changes, through a step of a fade, a new
// stage, a blink or an audio sample.
static uint64_t ticks_to_change(const chip_t *chip) {
    uint64_t ticks = NEVER;
    const player_t *player = &chip->is31fl3731.player;
    if (player->stage != STAGE_STEADY) {
        uint32_t until = is31fl3731_stage_ticks(chip, player->stage);
        if (player->stage == STAGE_FIT || player->stage == STAGE_FOT) {
            const uint32_t step = player->elapsed * RAMP_STEPS / until;
            until = ((step + 1) * until + RAMP_STEPS - 1) / RAMP_STEPS;
        }
        ticks = until - player->elapsed;
    }
    const uint32_t blink = is31fl3731_blink_ticks(chip);
    if (blink != 0) {
        ticks = min_u64(ticks, (is31fl3731_blink_dark(chip) ? blink : blink / 2) -
                                   chip->is31fl3731.blink_ticks);
    }
    if (is31fl3731_mode(chip) == MODE_AUDIO_PLAY &&
        chip->is31fl3731.audio.frame != is31fl3731_audio_frame(chip)) {
        ticks = min_u64(ticks, is31fl3731_adc_ticks(chip) - chip->is31fl3731.audio.adc_ticks);
    }
    return ticks;
}

static void credit_scans(chip_t *chip, uint64_t scans) {
    scan_set_gain(&chip->scan, is31fl3731_audio_gain(chip, chip->audio_mv));
    for (unsigned row = 0; row < ROW_COUNT; row++) {
        uint16_t duty[COLUMN_COUNT];
        row_duties(chip, row, duty);
        for (unsigned column = 0; column < COLUMN_COUNT; column++) {
            scan_credit(&chip->scan, row * COLUMN_COUNT + column, scans * duty[column]);
        }
    }
}

static void scan_still_picture(chip_t *chip, uint64_t ticks) {
    while (ticks > 0) {
        if (chip->scan.tick == 0) {
            // Skip whole scans, but leave at least one tick to be run normally, so that the current
            // row's duties get loaded into the scan.
            const uint64_t scans = (ticks - 1) / scan_length(&chip->scan);
            if (scans > 0) {
                credit_scans(chip, scans);
                ticks -= scans * scan_length(&chip->scan);
            }
            load_row(chip);
        }
        ticks -= scan_run(&chip->scan, ticks);
    }
}

// Advances the blink timer and the audio sampling timer. Both just wrap round, so they can be moved
// on by any number of ticks at once.
static void run_free_timers(chip_t *chip, uint64_t ticks) {
    const uint32_t blink = is31fl3731_blink_ticks(chip);
    if (blink != 0) {
        chip->is31fl3731.blink_ticks = (uint32_t)((chip->is31fl3731.blink_ticks + ticks) % blink);
    }
    if (is31fl3731_mode(chip) == MODE_AUDIO_PLAY) {
        const uint32_t period = is31fl3731_adc_ticks(chip);
        if (chip->is31fl3731.audio.adc_ticks + ticks >= period) {
            chip->is31fl3731.audio.frame = is31fl3731_audio_frame(chip);
        }
        chip->is31fl3731.audio.adc_ticks =
            (uint32_t)((chip->is31fl3731.audio.adc_ticks + ticks) % period);
    }
}

// Advances all the timers. `ticks` must not go past the end of the current fade, frame delay or
// dark time.
static void run_timers(chip_t *chip, uint64_t ticks) {
    chip->is31fl3731.intb_ticks -= (uint32_t)min_u64(ticks, chip->is31fl3731.intb_ticks);
    run_free_timers(chip, ticks);
    if (chip->is31fl3731.player.stage != STAGE_STEADY) {
        chip->is31fl3731.player.elapsed += (uint32_t)ticks;
        player_leave_finished_stages(chip);
    }
}

// Runs the chip in stretches, each of which lasts until the picture next changes.
static void walk(chip_t *chip, uint64_t ticks) {
    while (ticks > 0) {
        const uint64_t stretch = min_u64(ticks, ticks_to_change(chip));
        scan_still_picture(chip, stretch);
        run_timers(chip, stretch);
        ticks -= stretch;
    }
}

static uint64_t common_multiple(uint64_t a, uint64_t b) {
    return b == 0 ? a : a / greatest_common_divisor(a, b) * b;
}

// The scan, the blinking and an endless movie all repeat together after the least common multiple
// of their periods. This runs one such cycle, and multiplies its on-time for the other whole cycles
// that fit in `ticks`. Returns the number of ticks that it covered.
static uint64_t skip_cycles(chip_t *chip, uint64_t ticks) {
    uint64_t cycle = common_multiple(scan_length(&chip->scan), is31fl3731_blink_ticks(chip));
    cycle = common_multiple(cycle, chip->is31fl3731.player.playing ? player_loop_ticks(chip) : 0);
    const uint64_t cycles = ticks / cycle;
    if (cycles < 2) {
        return 0;
    }
    const scan_t before = chip->scan;
    walk(chip, cycle);
    scan_credit_again(&chip->scan, &before, cycles - 1);
    run_free_timers(chip, cycle * (cycles - 1));
    return cycle * cycles;
}

// Returns an upper bound on the time until the chip is purely periodic. By then the last write has
// taken full effect, and any single fade or finite movie is over.
static uint64_t settling_ticks(const chip_t *chip) {
    // SLACK_US is longer than INTB's pulse, an audio sampling period and a slot.
    enum { MAX_LOOPS = 7, SLACK_US = 20000 };
    const uint64_t loops = movie_will_end(chip) ? MAX_LOOPS + 2 : 2;
    return (chip->is31fl3731.player.stage != STAGE_STEADY ? loops * player_loop_ticks(chip) : 0) +
           is31fl3731_ticks_in(SLACK_US);
}

void is31fl3731_advance(chip_t *chip, uint64_t ticks) {
    const bool repeats =
        chip->is31fl3731.player.stage != STAGE_STEADY || is31fl3731_blink_ticks(chip) != 0;
    if (repeats && ticks > settling_ticks(chip)) {
        const uint64_t settling = settling_ticks(chip);
        walk(chip, settling);
        ticks -= settling;
        ticks -= skip_cycles(chip, ticks);
    }
    walk(chip, ticks);
}

static void walk_stages(chip_t *chip, uint64_t ticks) {
    while (ticks > 0) {
        const uint64_t stretch = min_u64(ticks, ticks_left_in_stage(chip));
        run_timers(chip, stretch);
        ticks -= stretch;
    }
}

// The last slot's worth of ticks is run normally instead of being skipped, so that the current
// row's duties get loaded into the scan.
void is31fl3731_skip(chip_t *chip, uint64_t ticks) {
    const uint64_t last = min_u64(ticks, chip->scan.slot_ticks);
    const uint64_t settling = min_u64(ticks - last, settling_ticks(chip));
    const uint64_t rest = ticks - last - settling;
    walk_stages(chip, settling);
    const uint64_t loops =
        chip->is31fl3731.player.playing ? rest - rest % player_loop_ticks(chip) : 0;
    run_free_timers(chip, loops);
    walk_stages(chip, rest - loops);
    scan_jump(&chip->scan, ticks - last);
    walk(chip, last);
}
