// What a 3733 does as time passes: paged_tick is the specification, paged_advance the short cut.
#include "model/is31fl3733/engine.h"

int paged_machine_of(const paged_t *chip, unsigned led) {
    return paged_config(chip, CONFIG_B_EN) ? (chip->reg.abm[led] & ABMS_MASK) - 1 : -1;
}

static bool led_is_on(const paged_t *chip, unsigned led) {
    return led_bit(&chip->reg.control[REG_ON_OFF], led) && part_has_led(part_get(chip->part), led);
}

// Masks, not branches, as the compiler can then do a whole row at once.
void paged_row_duties(const paged_t *chip, unsigned row, const uint8_t levels[ABM_COUNT],
                      uint16_t duty[restrict COLUMNS]) {
    const uint8_t *bits = &chip->reg.control[REG_ON_OFF + 2 * row];
    const uint16_t on = (uint16_t)((bits[0] | bits[1] << 8) & part_get(chip->part)->columns);
    const uint8_t *pwm = &chip->reg.pwm[row * COLUMNS];
    for (unsigned column = 0; column < COLUMNS; column++) {
        duty[column] = (uint16_t)(pwm[column] & -((on & COLUMN_BIT[column]) != 0));
    }
    for (unsigned column = 0; paged_config(chip, CONFIG_B_EN) && column < COLUMNS; column++) {
        const int machine = paged_machine_of(chip, row * COLUMNS + column);
        if (machine >= 0 && (on & COLUMN_BIT[column])) {
            duty[column] = levels[machine]; // [abm-level]
        }
    }
}

static uint8_t row_of_slot(const paged_t *chip, unsigned slot) {
    const int held = paged_held_row(chip);
    return (uint8_t)(held >= 0 ? held : (int)slot);
}

static void load_row(paged_t *chip, scan_t *scan) {
    if (scan->slot == 0) {
        for (unsigned machine = 0; machine < ABM_COUNT; machine++) {
            chip->level[machine] = breath_level(&chip->breath[machine]);
        }
    }
    scan->row = row_of_slot(chip, scan->slot);
    paged_row_duties(chip, scan->row, chip->level, scan->duty);
}

static void interrupt(paged_t *chip, uint8_t enable, unsigned status) {
    if (chip->reg.interrupt_mask & enable) { // [status-masked]
        chip->reg.interrupt_status |= (uint8_t)status;
    }
}

static uint32_t auto_clear_ticks(const paged_t *chip) {
    return (uint32_t)AUTO_CLEAR_NS * PWM_TICKS / paged_rate(chip)->t_scan_ns;
}

static void count_intb_low(paged_t *chip, uint64_t ticks) {
    const uint32_t limit = auto_clear_ticks(chip);
    chip->intb_low_ticks = (uint32_t)sooner(chip->intb_low_ticks + ticks, limit);
    if (chip->intb_low_ticks == limit && (chip->reg.interrupt_mask & MASK_IAC)) {
        chip->reg.interrupt_status = 0;
        chip->intb_low_ticks = 0;
    }
}

// At any other GCC than 01h it finds nothing [detection].
static void finish_detection(paged_t *chip) {
    chip->detection_gcc = chip->reg.function[REG_GCC];
    const bool valid = chip->detection_gcc == DETECTION_GCC;
    for (unsigned led = 0; led < MAX_LEDS; led++) {
        if (!led_is_on(chip, led)) {
            continue;
        }
        const bool open = valid && led_bit(chip->open_leds, led);
        const bool shorted = valid && led_bit(chip->shorted_leds, led);
        set_led_bit(&chip->reg.control[REG_OPEN], led, open);
        set_led_bit(&chip->reg.control[REG_SHORT], led, shorted);
        interrupt(chip, MASK_IO, open ? STATUS_OB : 0);
        interrupt(chip, MASK_IS, shorted ? STATUS_SB : 0);
    }
}

static void report_if_ended(paged_t *chip, unsigned machine, breath_phase_t before) {
    if (before != PHASE_ENDED && chip->breath[machine].phase == PHASE_ENDED) {
        interrupt(chip, MASK_IAB, (unsigned)STATUS_ABM1 << machine);
    }
}

pins_t paged_tick(paged_t *chip, scan_t *scan) {
    if (scan->tick == 0) {
        load_row(chip, scan);
    }
    pins_t pins = scan_tick(scan);
    if (paged_held_row(chip) == scan->row) {
        pins.sinks = (uint16_t)(1U << scan->row);
    }

    if (chip->reg.interrupt_status != 0) {
        count_intb_low(chip, 1);
    }
    if (chip->detection_ticks > 0 && --chip->detection_ticks == 0) {
        finish_detection(chip);
    }
    if (paged_config(chip, CONFIG_B_EN) && ++chip->breath_ticks == scan_length(scan)) {
        chip->breath_ticks = 0;
        for (unsigned machine = 0; machine < ABM_COUNT; machine++) {
            const breath_phase_t before = chip->breath[machine].phase;
            breath_step(&chip->breath[machine]);
            report_if_ended(chip, machine, before);
        }
    }
    pins.intb = chip->reg.interrupt_status == 0;
    return pins;
}

uint64_t paged_ticks_to_event(const paged_t *chip, const scan_t *scan) {
    uint64_t ticks = chip->detection_ticks > 0 ? chip->detection_ticks : NEVER;
    if (chip->reg.interrupt_status != 0 && (chip->reg.interrupt_mask & MASK_IAC)) {
        const uint32_t limit = auto_clear_ticks(chip);
        ticks = sooner(ticks, chip->intb_low_ticks < limit ? limit - chip->intb_low_ticks : 1);
    }
    if (paged_config(chip, CONFIG_B_EN) && (chip->reg.interrupt_mask & MASK_IAB)) {
        for (unsigned machine = 0; machine < ABM_COUNT; machine++) {
            const uint64_t steps = breath_steps_left(&chip->breath[machine]);
            if (steps != NEVER) {
                ticks = sooner(ticks, steps * scan_length(scan) - chip->breath_ticks);
            }
        }
    }
    return ticks;
}

// Runs the timers over a stretch that has no event before its last tick. Over whole scans,
// `level_sums` becomes the on-time that each machine gave its LEDs.
static void run_timers(paged_t *chip, uint32_t length, uint64_t ticks, uint64_t *level_sums) {
    if (chip->reg.interrupt_status != 0) {
        count_intb_low(chip, ticks);
    }
    if (chip->detection_ticks > 0) {
        chip->detection_ticks -= (uint32_t)ticks;
        if (chip->detection_ticks == 0) {
            finish_detection(chip);
        }
    }
    if (paged_config(chip, CONFIG_B_EN)) {
        // NOLINTNEXTLINE(clang-analyzer-core.DivideZero): a scan always has a length
        const uint64_t steps = (chip->breath_ticks + ticks) / length;
        chip->breath_ticks = (uint32_t)((chip->breath_ticks + ticks) % length);
        for (unsigned machine = 0; steps > 0 && machine < ABM_COUNT; machine++) {
            const breath_phase_t before = chip->breath[machine].phase;
            level_sums[machine] = breath_skip(&chip->breath[machine], steps);
            report_if_ended(chip, machine, before);
        }
    }
}

static void credit_scans(const paged_t *chip, scan_t *scan, uint64_t scans,
                         const uint64_t *level_sums) {
    for (unsigned slot = 0; slot < MAX_ROWS; slot++) {
        const unsigned first = row_of_slot(chip, slot) * COLUMNS;
        for (unsigned led = first; led < first + COLUMNS; led++) {
            const int machine = paged_machine_of(chip, led);
            if (led_is_on(chip, led)) {
                scan_credit(scan, led,
                            machine < 0 ? scans * chip->reg.pwm[led] : level_sums[machine]);
            }
        }
    }
}

static void run_until_event(paged_t *chip, scan_t *scan, uint64_t ticks) {
    const uint32_t length = scan_length(scan);
    while (ticks > 0) {
        uint64_t level_sums[ABM_COUNT] = {0};
        uint64_t taken;
        if (ticks > length && scan_position(scan) == 0) {
            // At least one tick is left over, so that its row gets loaded.
            // NOLINTNEXTLINE(clang-analyzer-core.DivideZero): a scan always has a length
            const uint64_t scans = (ticks - 1) / length;
            taken = scans * length;
            run_timers(chip, length, taken, level_sums);
            credit_scans(chip, scan, scans, level_sums);
        } else {
            if (scan->tick == 0) {
                load_row(chip, scan);
            }
            taken = scan_run(scan, ticks);
            run_timers(chip, length, taken, level_sums);
        }
        ticks -= taken;
    }
}

void paged_advance(paged_t *chip, scan_t *scan, uint64_t ticks) {
    while (ticks > 0) {
        const uint64_t stretch = sooner(ticks, paged_ticks_to_event(chip, scan));
        run_until_event(chip, scan, stretch);
        ticks -= stretch;
    }
}
