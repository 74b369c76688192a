#include "sim/light/peak.h"

#include <math.h>

#include "model/ramp.h"
#include "sim/light/look.h"

typedef struct {
    uint16_t duty[MAX_LEDS];
    unsigned gain;
    uint64_t load;
} brightest_t;

static uint64_t duty_sum(const brightest_t *picture) {
    uint16_t sum = 0; // 192 times 255 fits
    for (unsigned led = 0; led < MAX_LEDS; led++) {
        sum = (uint16_t)(sum + picture->duty[led]);
    }
    return sum;
}

static void brightest_paged(const paged_t *chip, brightest_t *picture) {
    const int held_row = paged_held_row(chip);
    static const uint8_t FULL[ABM_COUNT] = {FULL_LEVEL, FULL_LEVEL, FULL_LEVEL};
    for (unsigned row = 0; row < MAX_ROWS; row++) {
        if (held_row < 0 || held_row == (int)row) {
            paged_row_duties(chip, row, FULL, &picture->duty[row * COLUMNS]);
        }
    }
    picture->gain = chip->reg.function[REG_GCC];
    picture->load = duty_sum(picture) * picture->gain * (held_row < 0 ? 1 : MAX_ROWS);
}

static bool may_be_shown(const charlie_t *chip, unsigned frame) {
    const unsigned into_movie = (frame - chip->function[FN_CONFIGURATION]) % FRAME_COUNT;
    const unsigned frames = chip->function[FN_AUTO_PLAY_1] % FRAME_COUNT;
    const bool rests = chip->function[FN_AUTO_PLAY_1] >> 4 != 0; // on the frame after its last
    switch (charlie_mode(chip)) {
    case MODE_PICTURE:
        return frame == chip->function[FN_PICTURE] % FRAME_COUNT || frame == chip->player.frame;
    case MODE_AUTO_PLAY:
        return frames == 0 || into_movie < frames + rests;
    default:
        return true;
    }
}

static void brightest_charlie(const charlie_t *chip, brightest_t *picture) {
    charlie_t loud;
    if (charlie_listens(chip)) {
        loud = *chip;
        loud.audio.in_mv = -AUDIO_FULL_SCALE_MV;
        chip = &loud;
    }
    for (unsigned frame = 0; frame < FRAME_COUNT; frame++) {
        if (!may_be_shown(chip, frame)) {
            continue;
        }
        const unsigned pwm_frame = charlie_pwm_frame(chip, frame);
        brightest_t one = {.gain = charlie_audio_gain(chip)};
        for (unsigned led = 0; led < CHARLIE_LEDS; led++) {
            one.duty[led] =
                led_bit(chip->frames[frame], led) ? chip->frames[pwm_frame][FRAME_PWM + led] : 0;
        }
        one.load = duty_sum(&one) * one.gain;
        *picture = one.load > picture->load ? one : *picture;
    }
}

static void raise_peak(peak_t *peak, const light_t *light, uint64_t time_ns, uint32_t line) {
    const bool first = peak->supply_ma == 0;
    if (light->supply_ma > peak->supply_ma) {
        peak->supply_ma = light->supply_ma;
        peak->time_ns = time_ns;
        peak->line = line;
    }
    if (first || light->power_mw > peak->power_mw) {
        peak->power_mw = light->power_mw;
        peak->junction_c = light->junction_c;
    }
}

// The physics runs only for a picture with more load than any before it.
void peaks_sample(peaks_t *peaks, const sim_t *sim, size_t chip, uint32_t line) {
    const chip_t *state = &sim->devices[chip].chip;
    brightest_t picture = {0};
    if (chip_awake(state) && sim_has_clock(sim, chip) && state->engine == ENGINE_PAGED) {
        brightest_paged(&state->paged, &picture);
    } else if (chip_awake(state) && state->engine == ENGINE_CHARLIE) {
        brightest_charlie(&state->charlie, &picture);
    }
    peaks->load[chip] = picture.load + chip_awake(state); // so that waking counts
    if (peaks->load[chip] > peaks->most_load[chip] || peaks->chips[chip].supply_ma == 0) {
        const chip_config_t *config = &sim->board->chips[chip];
        drive_t drive;
        light_t light;
        look_conditions(&sim->devices[chip], &drive);
        for (unsigned led = 0; led < MAX_LEDS; led++) {
            drive.duty[led] = (uint8_t)picture.duty[led];
        }
        for (unsigned row = 0; row < MAX_ROWS; row++) {
            drive.set_ma[row] = set_current_ma(config, picture.gain);
        }
        physics_currents(config, &drive, &light);
        raise_peak(&peaks->chips[chip], &light, sim->now_ns, line);
        peaks->most_load[chip] = peaks->load[chip];
        peaks->ma_a_load[chip] = light.supply_ma / fmax((double)peaks->load[chip], 1);
    }
    double total_ma = 0;
    for (size_t other = 0; other < sim->board->chip_count; other++) {
        total_ma += peaks->ma_a_load[other] * (double)peaks->load[other];
    }
    if (total_ma > peaks->board.supply_ma) {
        peaks->board = (peak_t){.supply_ma = total_ma, .time_ns = sim->now_ns, .line = line};
    }
}

void peaks_observe(peaks_t *peaks, const sim_t *sim, const event_t *event, const effect_t *effect) {
    if (event->kind == EVENT_STOP && effect->chip != NO_CHIP) {
        peaks_sample(peaks, sim, (size_t)effect->chip, event->line);
    }
    const bool touches_all = event->kind == EVENT_PIN || event->kind == EVENT_POWER_CYCLE;
    for (size_t chip = 0; touches_all && chip < sim->board->chip_count; chip++) {
        peaks_sample(peaks, sim, chip, event->line);
    }
}
