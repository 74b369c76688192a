// What can be asked of a sim without changing it.
#include "sim/sim.h"

uint64_t sim_audio_end(const sim_t *sim) {
    const audio_clip_t *clip = sim->audio;
    if (clip == NULL) {
        return 0;
    }
    const uint64_t seconds = sooner(clip->length / clip->rate_hz, TIME_LIMIT_NS / NS_PER_S);
    return sim->audio_start_ns + seconds * NS_PER_S +
           clip->length % clip->rate_hz * NS_PER_S / clip->rate_hz;
}

bool sim_is_animated(const sim_t *sim) {
    for (size_t chip = 0; chip < sim->board->chip_count; chip++) {
        if (chip_awake(&sim->devices[chip].chip) && chip_is_animated(&sim->devices[chip].chip)) {
            return true;
        }
    }
    return sim->now_ns < sim_audio_end(sim);
}

bool sim_intb(const sim_t *sim) {
    bool level = true;
    for (size_t chip = 0; chip < sim->board->chip_count; chip++) {
        level = level && sim->devices[chip].intb;
    }
    return level;
}

void sim_device(const sim_t *sim, size_t chip, device_t *copy) {
    *copy = sim->devices[chip];
    device_run_to(copy, sim, sim->now_ns);
}

void sim_chip(const sim_t *sim, size_t chip, chip_t *copy) {
    device_t device;
    sim_device(sim, chip, &device);
    *copy = device.chip;
}

static bool is_random(const sim_t *sim, led_ref_t led, const chip_t *chip, register_role_t role) {
    const register_bits_t at = chip_led_bits(chip, led.led, role);
    return at.mask != 0 && chip_family(chip)->map->pages[at.page].random &&
           !sim_was_written(sim, led.chip, at.page, at.reg);
}

bool sim_led_unwritten(const sim_t *sim, led_ref_t led, const chip_t *chip) {
    return !sim->devices[led.chip].warmed &&
           (is_random(sim, led, chip, ROLE_ON_OFF) || is_random(sim, led, chip, ROLE_PWM));
}

bool sim_check_event(const sim_t *sim, const event_t *event, problem_t *problem) {
    if (event->kind == EVENT_FAULT) {
        led_ref_t led;
        return board_find_led(sim->board, event->fault.led, &led, problem);
    }
    if (event->kind == EVENT_PIN && event->pin.address != ANY_CHIP &&
        board_chip_at(sim->board, event->pin.address) == NO_CHIP) {
        return problem_set(problem, "the board has no chip at 0x%02X; name it in a chip line",
                           event->pin.address);
    }
    return true;
}
