#include "model/scan.h"

static void meter_row(scan_t *scan) {
    for (unsigned column = 0; column < COLUMNS; column++) {
        scan_credit(scan, scan->row * COLUMNS + column, scan->unmetered[column]);
        scan->unmetered[column] = 0;
    }
}

static void move_on(scan_t *scan, uint32_t ticks) {
    scan->tick = (uint16_t)(scan->tick + ticks);
    if (scan->tick == scan->slot_ticks) {
        meter_row(scan);
        scan->tick = 0;
        scan->slot = scan->slot + 1 == scan->rows ? 0 : (uint8_t)(scan->slot + 1);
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
    uint16_t sources = 0;
    for (unsigned column = 0; column < COLUMNS; column++) {
        const uint16_t on = counter < scan->duty[column]; // [pulse-first]
        scan->unmetered[column] += on;
        sources |= (uint16_t)(on * COLUMN_BIT[column]);
    }
    const bool blanking = counter >= PWM_TICKS;
    const pins_t pins = {.sinks = (uint16_t)(blanking ? 0 : 1U << scan->row),
                         .sources = sources,
                         .blanking = blanking};
    move_on(scan, 1);
    return pins;
}

uint32_t scan_run(scan_t *scan, uint64_t ticks) {
    const int16_t from = (int16_t)scan->tick;
    const int16_t taken = (int16_t)sooner(ticks, (uint64_t)(scan->slot_ticks - from));
    for (unsigned column = 0; column < COLUMNS; column++) {
        int16_t on = (int16_t)(scan->duty[column] - from);
        on = on < 0 ? 0 : on;
        on = on < taken ? on : taken;
        scan->unmetered[column] = (uint16_t)(scan->unmetered[column] + on);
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

meter_t scan_meter(const scan_t *scan, unsigned led) {
    meter_t meter = scan->meters[led];
    if (led / COLUMNS == scan->row) {
        meter.on_ticks += scan->unmetered[led % COLUMNS];
        meter.charge += (uint64_t)scan->unmetered[led % COLUMNS] * scan->gain;
    }
    return meter;
}
