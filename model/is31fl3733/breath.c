#include "model/is31fl3733/breath.h"

#include "model/ramp.h"
#include "model/scan.h"

static uint16_t ramp_units(uint8_t reg) {
    return (uint16_t)(1U << (reg >> 5));
}

// Returns the length of T2 or T4, in units of the shortest time. A code that the datasheet marks as
// unavailable acts as the longest valid code [unavailable-codes].
static uint16_t hold_units(uint8_t reg, unsigned max_code) {
    const unsigned code = (unsigned)min_u64((reg >> 1) & 0x0FU, max_code);
    return (uint16_t)((1U << code) / 2);
}

breath_settings_t breath_decode(const uint8_t registers[BREATH_REGISTERS]) {
    return (breath_settings_t){
        .units = {ramp_units(registers[0]), hold_units(registers[0], MAX_T2_CODE),
                  ramp_units(registers[1]), hold_units(registers[1], MAX_T4_CODE)},
        .loops = (uint16_t)((registers[2] & 0x0F) << 8 | registers[3]),
        .begin = (breath_phase_t)((registers[2] >> 4) & 3),
        .ends_on = (registers[2] >> 6) & 1,
    };
}

static uint32_t length_of(const breath_t *breath, breath_phase_t phase) {
    return breath->settings.units[phase] * breath->unit_steps;
}

static bool all_loops_done(const breath_t *breath) {
    return breath->settings.loops != 0 && breath->loops_done == breath->settings.loops;
}

// A breath that is set to end with the LED on runs an extra T4 and T1 after its last loop. Those
// two phases do not count as a loop.
static void next_phase(breath_t *breath) {
    if (breath->phase == PHASE_T3 && breath->settings.loops != 0) {
        breath->loops_done++;
    }
    const breath_phase_t last = breath->settings.ends_on ? PHASE_T1 : PHASE_T3;
    if (all_loops_done(breath) && breath->phase == last) {
        breath->phase = PHASE_ENDED;
    } else {
        breath->phase = (breath_phase_t)((breath->phase + 1) % PHASE_ENDED);
    }
    breath->elapsed = 0;
}

// Moves past every phase that is complete. There may be several, because T2 and T4 can be zero.
static void leave_finished_phases(breath_t *breath) {
    while (breath->phase != PHASE_ENDED && breath->elapsed == length_of(breath, breath->phase)) {
        next_phase(breath);
    }
}

void breath_start(breath_t *breath) {
    breath->phase = breath->settings.begin;
    breath->elapsed = 0;
    breath->loops_done = 0;
    leave_finished_phases(breath);
}

void breath_set_unit(breath_t *breath, uint32_t unit_steps) {
    breath->elapsed = breath->elapsed * unit_steps / breath->unit_steps;
    breath->unit_steps = unit_steps;
}

static unsigned ramp_step(const breath_t *breath) {
    return breath->elapsed * RAMP_STEPS / length_of(breath, breath->phase);
}

uint8_t breath_level(const breath_t *breath) {
    switch (breath->phase) {
    case PHASE_T1:
        return ramp_level(ramp_step(breath));
    case PHASE_T2:
        return FULL_LEVEL;
    case PHASE_T3:
        return ramp_level(RAMP_STEPS - 1 - ramp_step(breath));
    case PHASE_T4:
        return 0;
    default:
        return breath->settings.ends_on ? FULL_LEVEL : 0;
    }
}

void breath_step(breath_t *breath) {
    if (breath->phase != PHASE_ENDED) {
        breath->elapsed++;
        leave_finished_phases(breath);
    }
}

static uint32_t loop_length(const breath_t *breath) {
    uint32_t length = 0;
    for (breath_phase_t phase = PHASE_T1; phase < PHASE_ENDED; phase++) {
        length += length_of(breath, phase);
    }
    return length;
}

static uint32_t steps_at_this_level(const breath_t *breath) {
    uint32_t until = length_of(breath, breath->phase);
    if (breath->phase == PHASE_T1 || breath->phase == PHASE_T3) {
        until = ((ramp_step(breath) + 1) * until + RAMP_STEPS - 1) / RAMP_STEPS;
    }
    return until - breath->elapsed;
}

// Runs the breath from one brightness level to the next, which takes at most 258 iterations per
// loop. Returns the sum of the levels over all the steps.
static uint64_t walk(breath_t *breath, uint64_t steps) {
    uint64_t sum = 0;
    while (steps > 0 && breath->phase != PHASE_ENDED) {
        const uint64_t run = min_u64(steps, steps_at_this_level(breath));
        sum += run * breath_level(breath);
        steps -= run;
        breath->elapsed += (uint32_t)run;
        leave_finished_phases(breath);
    }
    return sum + steps * breath_level(breath);
}

uint64_t breath_skip(breath_t *breath, uint64_t steps) {
    // Every loop but the last leaves the breath in the state in which it began, so whole loops can
    // be skipped by multiplication.
    const uint32_t period = loop_length(breath);
    uint64_t loops = steps / period;
    if (breath->settings.loops != 0) {
        const unsigned left = (unsigned)breath->settings.loops - breath->loops_done;
        loops = min_u64(loops, left > 0 ? left - 1 : 0);
    }
    uint64_t sum = 0;
    if (loops > 0) {
        breath_t one_loop = *breath;
        sum = loops * walk(&one_loop, period);
        if (breath->settings.loops != 0) {
            breath->loops_done += (uint16_t)loops;
        }
    }
    return sum + walk(breath, steps - loops * period);
}

uint64_t breath_steps_left(const breath_t *breath) {
    if (breath->settings.loops == 0 || breath->phase == PHASE_ENDED) {
        return NEVER;
    }
    breath_t ahead = *breath;
    uint64_t steps = 0;
    if (!all_loops_done(&ahead)) {
        steps = (uint64_t)(ahead.settings.loops - ahead.loops_done - 1) * loop_length(&ahead);
        ahead.loops_done = (uint16_t)(ahead.settings.loops - 1);
    }
    while (ahead.phase != PHASE_ENDED) {
        steps += length_of(&ahead, ahead.phase) - ahead.elapsed;
        next_phase(&ahead);
    }
    return steps;
}
