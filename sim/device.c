// Runs one chip through real time: its clock, and the sound at its IN pin.
#include "sim/sim.h"

enum { FULL_SCALE_SAMPLE = 32768 };

// Light is only ever measured over less than this, which is many scans.
enum { LONGEST_LOOK_TICKS = 1 << 19 };

static void run_for(device_t *device, bool tick, uint64_t ns) {
    const uint64_t ticks = clock_run(&device->clock, ns);
    device->time_ns += ns;
    if (!tick) {
        (ticks > LONGEST_LOOK_TICKS ? chip_skip : chip_advance)(&device->chip, ticks);
        return;
    }
    for (uint64_t left = ticks; left > 0; left--) {
        device->pins = chip_tick(&device->chip);
    }
}

// Puts the present sample on the IN pin. Returns how long it lasts.
static uint64_t feed_audio(device_t *device, const sim_t *sim) {
    const audio_clip_t *clip = sim->audio;
    const uint64_t into = device->time_ns - sim->audio_start_ns;
    const uint64_t second = into / NS_PER_S;
    const uint64_t sample = into % NS_PER_S * clip->rate_hz / NS_PER_S;
    const uint64_t index = second * clip->rate_hz + sample;
    if (index >= clip->length) {
        chip_set_audio(&device->chip, 0);
        return NEVER;
    }
    const int32_t value = clip->sample(clip->context, index);
    chip_set_audio(&device->chip, (int16_t)(value * AUDIO_FULL_SCALE_MV / FULL_SCALE_SAMPLE));
    return ((sample + 1) * NS_PER_S + clip->rate_hz - 1) / clip->rate_hz - into % NS_PER_S;
}

void device_run_to(device_t *device, const sim_t *sim, uint64_t time_ns) {
    const bool hears = sim->audio != NULL && chip_listens(&device->chip);
    while (device->time_ns < time_ns) {
        const uint64_t left = time_ns - device->time_ns;
        run_for(device, sim->options.tick, hears ? min_u64(left, feed_audio(device, sim)) : left);
    }
}
