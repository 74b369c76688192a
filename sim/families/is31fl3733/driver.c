// Drives an IS31FL3733, 3736 or 3737 for `compose`: sets its pull resistors and its three auto
// breath modes, ABM-1 to ABM-3.
#include "base/arrays.h"
#include "model/is31fl3733/engine.h"
#include "sim/driver/composer.h"
#include "sim/driver/set_up.h"

enum { PULL_32K = 7, HIGHEST_RAMP_CODE = 7, MAX_LOOPS = 0x0FFF };

static const register_bits_t B_EN = {PAGE_FUNCTION, REG_CONFIGURATION, CONFIG_B_EN};

static const register_setting_t RECOMMENDED[] = {
    {{PAGE_FUNCTION, REG_PULL_UP, UINT8_MAX}, PULL_32K},
    {{PAGE_FUNCTION, REG_PULL_DOWN, UINT8_MAX}, PULL_32K},
};

// clang-format off
#define ABM_KNOBS(abm, first_register) \
    {KNOB_RISE,  abm, (first_register),     "T1",  HIGHEST_RAMP_CODE, 0}, \
    {KNOB_HOLD,  abm, (first_register),     "T2",  MAX_T2_CODE, 0}, \
    {KNOB_FALL,  abm, (first_register) + 1, "T3",  HIGHEST_RAMP_CODE, 0}, \
    {KNOB_OFF,   abm, (first_register) + 1, "T4",  MAX_T4_CODE, 0}, \
    {KNOB_LOOPS, abm, (first_register) + 2, "LTA", MAX_LOOPS, 0}, \
    {KNOB_BEGIN, abm, (first_register) + 2, "LB",  PHASE_T4, 0}, \
    {KNOB_END,   abm, (first_register) + 2, "LE",  1, 0}
// clang-format on

static const knob_t KNOBS[] = {ABM_KNOBS(0, REG_ABM1), ABM_KNOBS(1, REG_ABM1 + BREATH_REGISTERS),
                               ABM_KNOBS(2, REG_ABM1 + 2 * BREATH_REGISTERS)};

// Writes register 0Eh. The auto breath modes keep their old settings until that register is
// written.
static void apply_knobs(driver_t *driver) {
    driver_write_register(driver, PAGE_FUNCTION, REG_TIME_UPDATE, 0);
}

static bool plan_abm(composer_t *composer, size_t chip, unsigned abm, problem_t *problem) {
    const breath_design_t *breath = &composer->design->breaths[abm];
    const chip_t *wanted = &composer->drivers[chip].wanted;
    const uint64_t loops = breath->knobs[KNOB_LOOPS].value;
    if (loops > MAX_LOOPS) {
        return problem_set(problem,
                           "--breathe: the %s can count only up to %d loops; use a smaller number, "
                           "or loops=0 to breathe endlessly",
                           chip_part(wanted)->name, MAX_LOOPS);
    }
    uint64_t loop_ns = 0;
    for (knob_kind_t phase = KNOB_RISE; is_breath_phase(phase); phase++) {
        loop_ns += composer_set_phase(composer, chip, abm, phase);
    }
    for (knob_kind_t kind = KNOB_LOOPS; is_breath_knob(kind); kind++) {
        composer_set_knob(composer, chip, knob_find(wanted, kind, abm),
                          (unsigned)breath->knobs[kind].value);
    }
    if (composer->result->playback == PLAYBACK_STILL && loop_ns > composer->result->length_ns) {
        composer->result->length_ns = loop_ns;
    }
    return true;
}

// Sets the interrupt mask register. One mask bit enables the interrupt for all three auto breath
// modes, so it cannot be enabled for only some of them.
static void plan_interrupt(composer_t *composer, size_t chip) {
    const design_t *design = composer->design;
    uint8_t *mask = &composer->drivers[chip].wanted.registers[COMMON_PAGE][INTERRUPT_MASK];
    bool ends_without_interrupt = false;
    for (size_t abm = 0; abm < design->breath_count; abm++) {
        const breath_design_t *breath = &design->breaths[abm];
        if (breath->interrupt.value != INTERRUPT_NONE) {
            *mask |= MASK_IAB | (breath->interrupt.value == INTERRUPT_PULSE ? MASK_IAC : 0);
        } else {
            ends_without_interrupt = ends_without_interrupt || breath->knobs[KNOB_LOOPS].value > 0;
        }
    }
    if (*mask != 0 && ends_without_interrupt) {
        composer_note(composer,
                      "INTB will go low at the end of every breath, even one without interrupt=, "
                      "because the chip has one interrupt enable for all its breaths");
    }
}

static bool plan_effects(composer_t *composer, size_t chip, problem_t *problem) {
    driver_t *driver = &composer->drivers[chip];
    if (!composer_has_breathing_leds(composer, chip)) {
        return true;
    }
    for (unsigned abm = 0; abm < composer->design->breath_count; abm++) {
        if (!plan_abm(composer, chip, abm, problem)) {
            return false;
        }
    }
    plan_interrupt(composer, chip);
    // In an LED's mode register, 0 means no breath, and 1 to 3 select ABM-1 to ABM-3.
    for (unsigned led = 0; led < LED_SLOTS; led++) {
        driver_set(driver, driver_led_bits(driver, 0, led, ROLE_EFFECT),
                   (unsigned)(composer->breath_of[chip][led] + 1));
    }
    if (composer->animation->count > 0) {
        composer_note(composer, "the LEDs that breathe will go from dark to full brightness, "
                                "because the chip ignores their duties in the picture");
    }
    if (chip > 0 && composer_has_breathing_leds(composer, 0)) {
        composer_note(composer,
                      "each chip times its breaths with its own clock, so on a real board the "
                      "chips will drift apart unless the firmware sets their SYNC bits");
    }
    return true;
}

// Wakes the chip and starts the breaths. The order of writes follows Figure 16 of the datasheet:
// the breath times (sent in the set-up), B_EN cleared, B_EN set, and finally register 0Eh.
static void start(composer_t *composer, size_t chip) {
    driver_t *driver = &composer->drivers[chip];
    driver_wake(driver);
    if (composer_has_breathing_leds(composer, chip)) {
        driver_set(driver, B_EN, 1);
        driver_send_register(driver, B_EN);
        apply_knobs(driver);
    }
}

const family_driver_t IS31FL3733_DRIVER = {.recommended = RECOMMENDED,
                                           .recommended_count = COUNT_OF(RECOMMENDED),
                                           .knobs = KNOBS,
                                           .knob_count = COUNT_OF(KNOBS),
                                           .apply_knobs = apply_knobs,
                                           .breath_count = ABM_COUNT,
                                           .breath_is_per_led = true,
                                           .plan_effects = plan_effects,
                                           .start = start};
