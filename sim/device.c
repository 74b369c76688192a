// Runs one chip forward in time. It converts the time into ticks of the chip's clock, and feeds any
// audio to the chip's IN pin.
#include "sim/sim.h"

enum { FULL_SCALE_SAMPLE = 32768 };

// A measurement of the light always takes fewer ticks than this, although it is many scans. So when
// a chip is run for longer in one step, nobody is measuring, and the model need not add up each
// LED's on-time.
enum { LONGEST_MEASUREMENT_TICKS = 1 << 19 };

static void run_for(device_t *device, bool tick, uint64_t ns) {
    const uint64_t ticks = clock_run(&device->clock, ns);
    device->time_ns += ns;
    if (tick) {
        for (uint64_t left = ticks; left > 0; left--) {
            device->pins = chip_tick(&device->chip);
        }
    } else if (ticks > LONGEST_MEASUREMENT_TICKS) {
        chip_skip(&device->chip, ticks);
    } else {
        chip_advance(&device->chip, ticks);
    }
}

// Puts the current audio sample on the IN pin. Returns the time until the next sample, or NEVER
// after the end of the clip.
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
    const bool uses_audio = sim->audio != NULL && chip_listens(&device->chip);
    while (device->time_ns < time_ns) {
        const uint64_t left = time_ns - device->time_ns;
        run_for(device, sim->options.tick,
                uses_audio ? min_u64(left, feed_audio(device, sim)) : left);
    }
}
