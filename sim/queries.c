// The functions of sim.h that ask about a sim without changing it.
#include "sim/sim.h"

uint64_t sim_audio_end(const sim_t *sim) {
    const audio_clip_t *clip = sim->audio;
    if (clip == NULL) {
        return 0;
    }
    const uint64_t seconds = min_u64(clip->length / clip->rate_hz, TIME_LIMIT_NS / NS_PER_S);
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

bool bits_are_random(const sim_t *sim, size_t chip, register_bits_t bits) {
    const device_t *device = &sim->devices[chip];
    return chip_family(&device->chip)->map->pages[bits.page].random &&
           sim->options.noise_seed != 0 && !device->warmed &&
           !sim_was_written(sim, chip, bits.page, bits.reg);
}

// With intensity control on, a 3731 shows every frame with frame 0's duties, so an LED's duty may
// be on a different page from its on/off bit.
bool picture_is_random_at(const sim_t *sim, led_ref_t led, uint8_t page) {
    const chip_t *chip = &sim->devices[led.chip].chip;
    if (!chip_family(chip)->map->pages[page].random) {
        return false;
    }
    register_bits_t on = chip_led_bits(chip, led.led, ROLE_ON_OFF);
    register_bits_t duty = chip_led_bits(chip, led.led, ROLE_PWM);
    duty.page = duty.page == on.page ? page : duty.page;
    on.page = page;
    return bits_are_random(sim, led.chip, on) || bits_are_random(sim, led.chip, duty);
}

bool sim_check_event(const sim_t *sim, const event_t *event, problem_t *problem) {
    if (event->kind == EVENT_FAULT) {
        led_ref_t led;
        return board_find_led(sim->board, event->fault.led, &led, problem);
    }
    if (event->kind == EVENT_PIN && event->pin.address != ANY_CHIP &&
        board_chip_at(sim->board, event->pin.address) == NO_CHIP) {
        return problem_set(
            problem,
            "the board has no chip at 0x%02X; add a 'chip' line for it at the top of the trace",
            event->pin.address);
    }
    return true;
}
