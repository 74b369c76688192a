// What a 3731 does as time passes: charlie_tick is the specification, charlie_advance the short
// cut.
#include "model/is31fl3731/engine.h"
#include "model/ramp.h"

static void row_duties(const charlie_t *chip, unsigned row, uint16_t duty[COLUMNS]) {
    const unsigned shown = charlie_frame_shown(chip);
    const uint8_t *frame = chip->frames[shown];
    const uint8_t *pwm = chip->frames[charlie_pwm_frame(chip, shown)] + FRAME_PWM;
    const bool blink_dark = charlie_blink_dark(chip);
    const unsigned level = charlie_fade_level(chip);
    for (unsigned column = 0; column < COLUMNS; column++) {
        const unsigned led = row * COLUMNS + column;
        const bool on = led_bit(frame + FRAME_ON_OFF, led) &&
                        !(blink_dark && led_bit(frame + FRAME_BLINK, led));
        duty[column] = on ? (uint16_t)((pwm[led] * level + FULL_LEVEL / 2) / FULL_LEVEL) : 0;
    }
}

static void load_row(const charlie_t *chip, scan_t *scan) {
    scan->row = scan->slot;
    row_duties(chip, scan->row, scan->duty);
    scan_set_gain(scan, charlie_audio_gain(chip));
}

pins_t charlie_tick(charlie_t *chip, scan_t *scan) {
    if (scan->tick == 0) {
        load_row(chip, scan);
    }
    pins_t pins = scan_tick(scan);

    if (chip->intb_ticks > 0) {
        chip->intb_ticks--;
    }
    if (charlie_bit(chip, FN_DISPLAY_OPTION, OPTION_BE) &&
        ++chip->blink_ticks >= charlie_blink_ticks(chip)) {
        chip->blink_ticks = 0;
    }
    if (charlie_mode(chip) == MODE_AUDIO_PLAY &&
        ++chip->audio.adc_ticks == charlie_adc_ticks(chip)) {
        chip->audio.adc_ticks = 0;
        chip->audio.frame = charlie_audio_frame(chip);
    }
    if (chip->player.stage != STAGE_STEADY) {
        chip->player.elapsed++;
        player_settle(chip);
    }
    pins.intb = chip->intb_ticks == 0;
    return pins;
}

static bool movie_will_end(const charlie_t *chip) {
    return chip->player.playing && (chip->function[FN_AUTO_PLAY_1] & 0x70) != 0;
}

static uint64_t ticks_left_in_stage(const charlie_t *chip) {
    const player_t *player = &chip->player;
    return player->stage == STAGE_STEADY
               ? NEVER
               : charlie_stage_ticks(chip, player->stage) - player->elapsed;
}

// A finite movie has few stages, so the end of each will do as a bound.
uint64_t charlie_ticks_to_event(const charlie_t *chip) {
    const uint64_t ticks = chip->intb_ticks > 0 ? chip->intb_ticks : NEVER;
    if (!movie_will_end(chip)) {
        return ticks;
    }
    return sooner(ticks, ticks_left_in_stage(chip));
}

// Until a row would be loaded differently.
static uint64_t ticks_to_change(const charlie_t *chip) {
    uint64_t ticks = NEVER;
    const player_t *player = &chip->player;
    if (player->stage != STAGE_STEADY) {
        uint32_t until = charlie_stage_ticks(chip, player->stage);
        if (player->stage == STAGE_FIT || player->stage == STAGE_FOT) {
            const uint32_t step = player->elapsed * RAMP_STEPS / until;
            until = ((step + 1) * until + RAMP_STEPS - 1) / RAMP_STEPS;
        }
        ticks = until - player->elapsed;
    }
    const uint32_t blink = charlie_blink_ticks(chip);
    if (blink != 0) {
        ticks = sooner(ticks, (charlie_blink_dark(chip) ? blink : blink / 2) - chip->blink_ticks);
    }
    if (charlie_mode(chip) == MODE_AUDIO_PLAY && chip->audio.frame != charlie_audio_frame(chip)) {
        ticks = sooner(ticks, charlie_adc_ticks(chip) - chip->audio.adc_ticks);
    }
    return ticks;
}

static void credit_scans(const charlie_t *chip, scan_t *scan, uint64_t scans) {
    scan_set_gain(scan, charlie_audio_gain(chip));
    for (unsigned row = 0; row < CHARLIE_ROWS; row++) {
        uint16_t duty[COLUMNS];
        row_duties(chip, row, duty);
        for (unsigned column = 0; column < COLUMNS; column++) {
            scan_credit(scan, row * COLUMNS + column, scans * duty[column]);
        }
    }
}

static void scan_still_picture(const charlie_t *chip, scan_t *scan, uint64_t ticks) {
    while (ticks > 0) {
        if (scan->tick == 0) {
            // At least one tick is left over, so that its row gets loaded.
            const uint64_t scans = (ticks - 1) / scan_length(scan);
            if (scans > 0) {
                credit_scans(chip, scan, scans);
                ticks -= scans * scan_length(scan);
            }
            load_row(chip, scan);
        }
        ticks -= scan_run(scan, ticks);
    }
}

// The two that only go round: the blinking and the ADC.
static void run_free_timers(charlie_t *chip, uint64_t ticks) {
    const uint32_t blink = charlie_blink_ticks(chip);
    if (blink != 0) {
        chip->blink_ticks = (uint32_t)((chip->blink_ticks + ticks) % blink);
    }
    if (charlie_mode(chip) == MODE_AUDIO_PLAY) {
        const uint32_t period = charlie_adc_ticks(chip);
        if (chip->audio.adc_ticks + ticks >= period) {
            chip->audio.frame = charlie_audio_frame(chip);
        }
        chip->audio.adc_ticks = (uint32_t)((chip->audio.adc_ticks + ticks) % period);
    }
}

// Over a stretch that goes no further than the end of a stage.
static void run_timers(charlie_t *chip, uint64_t ticks) {
    chip->intb_ticks -= (uint32_t)sooner(ticks, chip->intb_ticks);
    run_free_timers(chip, ticks);
    if (chip->player.stage != STAGE_STEADY) {
        chip->player.elapsed += (uint32_t)ticks;
        player_settle(chip);
    }
}

// Goes from one change of the picture to the next.
static void walk(charlie_t *chip, scan_t *scan, uint64_t ticks) {
    while (ticks > 0) {
        const uint64_t stretch = sooner(ticks, ticks_to_change(chip));
        scan_still_picture(chip, scan, stretch);
        run_timers(chip, stretch);
        ticks -= stretch;
    }
}

static uint64_t common_multiple(uint64_t a, uint64_t b) {
    return b == 0 ? a : a / common_divisor(a, b) * b;
}

// The scan, the blinking and an endless movie come back into step after one cycle, so that cycle
// can be measured and multiplied. Returns the ticks that it covered.
static uint64_t skip_cycles(charlie_t *chip, scan_t *scan, uint64_t ticks) {
    uint64_t cycle = common_multiple(scan_length(scan), charlie_blink_ticks(chip));
    cycle = common_multiple(cycle, chip->player.playing ? player_loop_ticks(chip) : 0);
    const uint64_t cycles = ticks / cycle;
    if (cycles < 2) {
        return 0;
    }
    const scan_t before = *scan;
    walk(chip, scan, cycle);
    for (unsigned led = 0; led < CHARLIE_LEDS; led++) {
        meter_t *meter = &scan->meters[led];
        meter->on_ticks += (meter->on_ticks - before.meters[led].on_ticks) * (cycles - 1);
        meter->charge += (meter->charge - before.meters[led].charge) * (cycles - 1);
    }
    run_free_timers(chip, cycle * (cycles - 1));
    return cycle * cycles;
}

// How long it takes at most for a write, a fade or a finite movie to leave no more trace.
static uint64_t settling_ticks(const charlie_t *chip) {
    enum { MAX_LOOPS = 7, SLACK_US = 20000 }; // longer than INTB's pulse, an ADC period and a slot
    const uint64_t loops = movie_will_end(chip) ? MAX_LOOPS + 2 : 2;
    return (chip->player.stage != STAGE_STEADY ? loops * player_loop_ticks(chip) : 0) +
           charlie_ticks_in(SLACK_US);
}

void charlie_advance(charlie_t *chip, scan_t *scan, uint64_t ticks) {
    const bool repeats = chip->player.stage != STAGE_STEADY || charlie_blink_ticks(chip) != 0;
    if (repeats && ticks > settling_ticks(chip)) {
        const uint64_t settling = settling_ticks(chip);
        walk(chip, scan, settling);
        ticks -= settling;
        ticks -= skip_cycles(chip, scan, ticks);
    }
    walk(chip, scan, ticks);
}

static void walk_stages(charlie_t *chip, uint64_t ticks) {
    while (ticks > 0) {
        const uint64_t stretch = sooner(ticks, ticks_left_in_stage(chip));
        run_timers(chip, stretch);
        ticks -= stretch;
    }
}

// The last slot is run in full, so that its row gets loaded.
void charlie_skip(charlie_t *chip, scan_t *scan, uint64_t ticks) {
    const uint64_t last = sooner(ticks, scan->slot_ticks);
    const uint64_t settling = sooner(ticks - last, settling_ticks(chip));
    const uint64_t rest = ticks - last - settling;
    walk_stages(chip, settling);
    const uint64_t loops = chip->player.playing ? rest - rest % player_loop_ticks(chip) : 0;
    run_free_timers(chip, loops);
    walk_stages(chip, rest - loops);
    scan_jump(scan, ticks - last);
    walk(chip, scan, last);
}
