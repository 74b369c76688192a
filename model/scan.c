#include "model/scan.h"

#include <string.h>

static void meter_row(scan_t *scan) {
    meter_t *meters = &scan->meters[(size_t)scan->row * scan->columns];
    const size_t columns = scan->columns;
    const uint32_t gain = scan->gain;
    for (size_t column = 0; column < columns; column++) {
        meters[column].on_ticks += scan->unmetered[column];
        meters[column].charge += scan->unmetered[column] * gain;
    }
    memset(scan->unmetered, 0, sizeof scan->unmetered);
}

static void move_on(scan_t *scan, uint32_t ticks) {
    scan->tick = (uint16_t)(scan->tick + ticks);
    if (scan->tick == scan->slot_ticks) {
        meter_row(scan);
        scan->tick = 0;
        scan->slot = scan->slot + 1 == scan->rows ? 0 : (uint8_t)(scan->slot + 1);
    }
}

// On a part that staggers its pulses, the delays rise evenly from the first column to the last
// [3741-stagger].
void scan_init(scan_t *scan, const part_t *part) {
    scan->columns = part->slot_columns;
    scan->row_ticks = (uint16_t)(PWM_TICKS + part->stagger_ticks);
    for (unsigned column = 1; column < scan->columns; column++) {
        scan->delay[column] = (uint16_t)(column * part->stagger_ticks / (scan->columns - 1U));
    }
}

void scan_restart(scan_t *scan, uint8_t rows, const rate_t *rate) {
    meter_row(scan);
    scan->rows = rows;
    scan->slot_ticks = (uint16_t)(PWM_TICKS + rate->blanking_ticks);
    scan->slot = 0;
    scan->tick = 0;
}

void scan_set_gain(scan_t *scan, uint16_t gain) {
    if (gain != scan->gain) {
        meter_row(scan);
        scan->gain = gain;
    }
}

pins_t scan_tick(scan_t *scan) {
    const uint16_t counter = scan->tick;
    const bool blanking = counter >= scan->row_ticks;
    pins_t pins = {.rows = (uint16_t)(blanking ? 0 : 1U << scan->row), .blanking = blanking};
    for (size_t first = 0; first < scan->columns; first += LANES) {
        uint16_t driven = 0;
#pragma GCC unroll 1
        for (size_t lane = 0; lane < LANES; lane++) {
            // Before the column's pulse starts, this subtraction wraps round to a value above any
            // duty.
            const uint16_t into_pulse = (uint16_t)(counter - scan->delay[first + lane]);
            // A pulse comes at the start of its slot [pulse-first].
            const uint16_t on = into_pulse < scan->duty[first + lane];
            scan->unmetered[first + lane] += on;
            driven |= (uint16_t)(on * LANE_BIT[lane]);
        }
        pins.columns |= (uint64_t)driven << first;
    }
    move_on(scan, 1);
    return pins;
}

uint32_t scan_run(scan_t *scan, uint64_t ticks) {
    const int16_t from = (int16_t)scan->tick;
    const int16_t taken = (int16_t)min_u64(ticks, (uint64_t)(scan->slot_ticks - from));
    const int16_t to = (int16_t)(from + taken);
    for (size_t first = 0; first < scan->columns; first += LANES) {
#pragma GCC unroll 1
        for (size_t lane = 0; lane < LANES; lane++) {
            const int16_t rise = (int16_t)scan->delay[first + lane];
            const int16_t fall = (int16_t)(rise + scan->duty[first + lane]);
            int16_t on = (int16_t)((fall < to ? fall : to) - (rise > from ? rise : from));
            on = on < 0 ? 0 : on;
            scan->unmetered[first + lane] = (uint16_t)(scan->unmetered[first + lane] + on);
        }
    }
    move_on(scan, (uint32_t)taken);
    return (uint32_t)taken;
}

void scan_jump(scan_t *scan, uint64_t ticks) {
    const uint32_t position = (uint32_t)((scan_position(scan) + ticks) % scan_length(scan));
    meter_row(scan);
    scan->slot = (uint8_t)(position / scan->slot_ticks);
    scan->tick = (uint16_t)(position % scan->slot_ticks);
}

void scan_credit_again(scan_t *scan, const scan_t *before, uint64_t times) {
    for (unsigned led = 0; led < MAX_LEDS; led++) {
        meter_t *meter = &scan->meters[led];
        meter->on_ticks += (meter->on_ticks - before->meters[led].on_ticks) * (uint32_t)times;
        meter->charge += (meter->charge - before->meters[led].charge) * (uint32_t)times;
    }
}

meter_t scan_meter(const scan_t *scan, unsigned led) {
    meter_t meter = scan->meters[led];
    const unsigned column = led - (unsigned)scan->row * scan->columns;
    if (column < scan->columns) {
        meter.on_ticks += scan->unmetered[column];
        meter.charge += (uint32_t)scan->unmetered[column] * scan->gain;
    }
    return meter;
}
