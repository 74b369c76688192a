// What a 3733 does as time passes: is31fl3733_tick is the specification, is31fl3733_advance the
// short cut.
#include "model/is31fl3733/engine.h"

int is31fl3733_machine_of(const chip_t *chip, unsigned led) {
    return is31fl3733_config(chip, CONFIG_B_EN) ? (chip->registers[PAGE_ABM][led] & ABMS_MASK) - 1
                                                : -1;
}

static bool led_is_on(const chip_t *chip, unsigned led) {
    return led_bit(&chip->registers[PAGE_CONTROL][REG_ON_OFF], led) &&
           part_has_led(chip_part(chip), led);
}

void is31fl3733_row_duties(const chip_t *chip, unsigned row, const uint8_t levels[ABM_COUNT],
                           uint16_t duty[restrict CS_COUNT]) {
    const uint16_t on = (uint16_t)(row_bits(&chip->registers[PAGE_CONTROL][REG_ON_OFF], row) &
                                   chip_part(chip)->columns);
    scan_mask_duties(&chip->registers[PAGE_PWM][row * CS_COUNT], on, duty);
    for (unsigned column = 0; is31fl3733_config(chip, CONFIG_B_EN) && column < CS_COUNT; column++) {
        const int machine = is31fl3733_machine_of(chip, row * CS_COUNT + column);
        if (machine >= 0 && (on & LANE_BIT[column])) {
            duty[column] = levels[machine]; // [abm-level]
        }
    }
}

static uint8_t row_of_slot(const chip_t *chip, unsigned slot) {
    const int held = is31fl3733_held_row(chip);
    return (uint8_t)(held >= 0 ? held : (int)slot);
}

static void load_row(chip_t *chip) {
    if (chip->scan.slot == 0) {
        for (unsigned machine = 0; machine < ABM_COUNT; machine++) {
            chip->is31fl3733.level[machine] = breath_level(&chip->is31fl3733.breath[machine]);
        }
    }
    chip->scan.row = row_of_slot(chip, chip->scan.slot);
    is31fl3733_row_duties(chip, chip->scan.row, chip->is31fl3733.level, chip->scan.duty);
}

// At any other GCC than 01h it finds nothing [detection].
static void finish_detection(chip_t *chip) {
    chip->is31fl3733.detection_gcc = chip->registers[PAGE_FUNCTION][REG_GCC];
    const bool valid = chip->is31fl3733.detection_gcc == DETECTION_GCC;
    for (unsigned led = 0; led < LED_SLOTS; led++) {
        if (!led_is_on(chip, led)) {
            continue;
        }
        const bool open = valid && led_bit(chip->open_leds, led);
        const bool shorted = valid && led_bit(chip->shorted_leds, led);
        set_led_bit(&chip->registers[PAGE_CONTROL][REG_OPEN], led, open);
        set_led_bit(&chip->registers[PAGE_CONTROL][REG_SHORT], led, shorted);
        interrupts_raise(chip, INTERRUPT_OPEN, open ? INTERRUPT_OPEN : 0);
        interrupts_raise(chip, INTERRUPT_SHORT, shorted ? INTERRUPT_SHORT : 0);
    }
}

static void report_if_ended(chip_t *chip, unsigned machine, breath_phase_t before) {
    if (before != PHASE_ENDED && chip->is31fl3733.breath[machine].phase == PHASE_ENDED) {
        interrupts_raise(chip, MASK_IAB, (unsigned)STATUS_ABM1 << machine);
    }
}

pins_t is31fl3733_tick(chip_t *chip) {
    if (chip->scan.tick == 0) {
        load_row(chip);
    }
    pins_t pins = scan_tick(&chip->scan);
    if (is31fl3733_held_row(chip) == chip->scan.row) {
        pins.rows = (uint16_t)(1U << chip->scan.row);
    }

    interrupts_run(chip, MASK_IAC, &chip->is31fl3733.intb_low_ticks, 1);
    if (chip->is31fl3733.detection_ticks > 0 && --chip->is31fl3733.detection_ticks == 0) {
        finish_detection(chip);
    }
    if (is31fl3733_config(chip, CONFIG_B_EN) &&
        ++chip->is31fl3733.breath_ticks == scan_length(&chip->scan)) {
        chip->is31fl3733.breath_ticks = 0;
        for (unsigned machine = 0; machine < ABM_COUNT; machine++) {
            const breath_phase_t before = chip->is31fl3733.breath[machine].phase;
            breath_step(&chip->is31fl3733.breath[machine]);
            report_if_ended(chip, machine, before);
        }
    }
    pins.intb = interrupts_intb(chip);
    return pins;
}

uint64_t is31fl3733_ticks_to_event(const chip_t *chip) {
    uint64_t ticks =
        chip->is31fl3733.detection_ticks > 0 ? chip->is31fl3733.detection_ticks : NEVER;
    ticks =
        min_u64(ticks, interrupts_ticks_to_clear(chip, MASK_IAC, chip->is31fl3733.intb_low_ticks));
    if (is31fl3733_config(chip, CONFIG_B_EN) && interrupts_enabled(chip, MASK_IAB)) {
        for (unsigned machine = 0; machine < ABM_COUNT; machine++) {
            const uint64_t steps = breath_steps_left(&chip->is31fl3733.breath[machine]);
            if (steps != NEVER) {
                ticks = min_u64(ticks,
                                steps * scan_length(&chip->scan) - chip->is31fl3733.breath_ticks);
            }
        }
    }
    return ticks;
}

// Runs the timers over a stretch that has no event before its last tick. Over whole scans,
// `level_sums` becomes the on-time that each machine gave its LEDs.
static void run_timers(chip_t *chip, uint32_t length, uint64_t ticks, uint64_t *level_sums) {
    interrupts_run(chip, MASK_IAC, &chip->is31fl3733.intb_low_ticks, ticks);
    if (chip->is31fl3733.detection_ticks > 0) {
        chip->is31fl3733.detection_ticks -= (uint32_t)ticks;
        if (chip->is31fl3733.detection_ticks == 0) {
            finish_detection(chip);
        }
    }
    if (is31fl3733_config(chip, CONFIG_B_EN)) {
        // NOLINTNEXTLINE(clang-analyzer-core.DivideZero): a scan always has a length
        const uint64_t steps = (chip->is31fl3733.breath_ticks + ticks) / length;
        chip->is31fl3733.breath_ticks =
            (uint32_t)((chip->is31fl3733.breath_ticks + ticks) % length);
        for (unsigned machine = 0; steps > 0 && machine < ABM_COUNT; machine++) {
            const breath_phase_t before = chip->is31fl3733.breath[machine].phase;
            level_sums[machine] = breath_skip(&chip->is31fl3733.breath[machine], steps);
            report_if_ended(chip, machine, before);
        }
    }
}

static void credit_scans(chip_t *chip, uint64_t scans, const uint64_t *level_sums) {
    for (unsigned slot = 0; slot < SW_COUNT; slot++) {
        const unsigned first = row_of_slot(chip, slot) * CS_COUNT;
        for (unsigned led = first; led < first + CS_COUNT; led++) {
            const int machine = is31fl3733_machine_of(chip, led);
            if (led_is_on(chip, led)) {
                scan_credit(&chip->scan, led,
                            machine < 0 ? scans * chip->registers[PAGE_PWM][led]
                                        : level_sums[machine]);
            }
        }
    }
}

static void run_until_event(chip_t *chip, uint64_t ticks) {
    const uint32_t length = scan_length(&chip->scan);
    while (ticks > 0) {
        uint64_t level_sums[ABM_COUNT] = {0};
        uint64_t taken;
        if (ticks > length && scan_position(&chip->scan) == 0) {
            // At least one tick is left over, so that its row gets loaded.
            // NOLINTNEXTLINE(clang-analyzer-core.DivideZero): a scan always has a length
            const uint64_t scans = (ticks - 1) / length;
            taken = scans * length;
            run_timers(chip, length, taken, level_sums);
            credit_scans(chip, scans, level_sums);
        } else {
            if (chip->scan.tick == 0) {
                load_row(chip);
            }
            taken = scan_run(&chip->scan, ticks);
            run_timers(chip, length, taken, level_sums);
        }
        ticks -= taken;
    }
}

void is31fl3733_advance(chip_t *chip, uint64_t ticks) {
    while (ticks > 0) {
        const uint64_t stretch = min_u64(ticks, is31fl3733_ticks_to_event(chip));
        run_until_event(chip, stretch);
        ticks -= stretch;
    }
}
