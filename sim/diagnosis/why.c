#include "sim/diagnosis/why.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "sim/diagnosis/led_registers.h"
#include "sim/light/look.h"

typedef struct {
    const sim_t *sim;
    const chip_history_t *history;
    led_ref_t led;
    chip_t chip;
    explanation_t *explanation;
} walk_t;

__attribute__((format(printf, 4, 5))) static gate_t *
add(walk_t *walk, const char *name, const char *cause, const char *format, ...) {
    gate_t *gate = &walk->explanation->gates[walk->explanation->count++];
    *gate = (gate_t){.name = name, .cause = cause};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(gate->value, sizeof gate->value, format, arguments);
    va_end(arguments);
    return gate;
}

static gate_t *since(gate_t *gate, origin_t origin) {
    gate->has_origin = origin.line != 0;
    gate->origin = origin;
    return gate;
}

// Says where a gate's register was set, and the writes that would give it the value that opens it.
static void from_register(const walk_t *walk, gate_t *gate, uint8_t page, uint8_t reg,
                          unsigned wanted) {
    const bool paged = is_3733(&walk->chip);
    const uint8_t address = walk->chip.address;
    gate->has_origin = true;
    gate->origin = walk->history->registers[page][reg];
    snprintf(gate->value + strlen(gate->value), SENTENCE_SIZE - strlen(gate->value),
             " (page %u, %02Xh)", page, reg);
    const int used =
        paged ? snprintf(gate->cure, SENTENCE_SIZE, "w2@0x%02X 0xFE 0xC5\n", address) : 0;
    snprintf(gate->cure + used, SENTENCE_SIZE - (size_t)used,
             "w2@0x%02X 0xFD 0x%02X\nw2@0x%02X 0x%02X 0x%02X\n", address, page, address, reg,
             wanted);
    const stray_t *stray = paged ? &walk->history->strays[page][reg] : &(stray_t){0};
    if (stray->line > gate->origin.line) {
        snprintf(gate->near_miss, SENTENCE_SIZE,
                 "Line %u wrote %02Xh to that address, but on page %u, because line %u's page "
                 "change hit the lock (FEh).",
                 stray->line, stray->value, stray->landed_on, stray->locked_line);
    } else if (gate->origin.line == 0 && walk->history->cleared.line != 0) {
        snprintf(gate->near_miss, SENTENCE_SIZE,
                 "Nothing has written it since the reset or power loss of line %u.",
                 walk->history->cleared.line);
    }
    for (uint8_t other = 0;
         gate->near_miss[0] == '\0' && !paged && page < FRAME_COUNT && other < FRAME_COUNT;
         other++) {
        const uint32_t line = walk->history->registers[other][reg].line;
        if (other != page && line != 0 && walk->chip.registers[other][reg] != 0 &&
            reg >= FRAME_PWM) {
            snprintf(gate->near_miss, SENTENCE_SIZE,
                     "Line %u gave it a duty in frame %u, but the frame shown uses frame %u's.",
                     line, other, page);
        }
    }
}

static void walk_power(walk_t *walk, const history_t *all) {
    const chip_t *chip = &walk->chip;
    const chip_history_t *history = walk->history;
    const bool heard = history->answered.line != 0 || walk->sim->devices[walk->led.chip].warmed;
    gate_t *gate = since(add(walk, "address",
                             heard ? NULL : "the chip never acknowledged a transfer to its address",
                             "0x%02X", chip->address),
                         history->answered);
    if (history->refused.line != 0) {
        snprintf(gate->near_miss, SENTENCE_SIZE,
                 "It did not answer line %u: check its power, and that IICRST is low.",
                 history->refused.line);
    } else if (all->unanswered.line != 0) {
        snprintf(gate->near_miss, SENTENCE_SIZE, "Line %u went to 0x%02X, where nothing answers.",
                 all->unanswered.line, all->unanswered_address);
    }
    gate = since(add(walk, "SDB pin",
                     chip->sdb ? NULL : "the SDB pin is low, which is hardware shutdown", "%s%s",
                     chip->sdb ? "high" : "low", history->sdb.line == 0 ? " (assumed)" : ""),
                 history->sdb);
    snprintf(gate->cure, SENTENCE_SIZE, "pin sdb 1\n");
    const uint8_t reg = is_3733(chip) ? REG_CONFIGURATION : FN_SHUTDOWN;
    uint8_t value;
    chip_peek(chip, chip_function_page(chip), reg, &value);
    gate = add(walk, "run bit (SSD)",
               chip_ssd(chip) ? NULL : "the chip is in software shutdown: its run bit (SSD) is 0",
               "%d", chip_ssd(chip));
    from_register(walk, gate, chip_function_page(chip), reg, value | 1U);
}

// Returns whether a machine sets the duty, in place of the PWM register.
static bool walk_paged(walk_t *walk) {
    static const char *const PHASES[] = {"rising (T1)", "holding (T2)", "falling (T3)", "off (T4)",
                                         "ended"};
    const chip_t *chip = &walk->chip;
    add(walk, "page and lock", NULL, "page %u selected, %s", walk->chip.target.page,
        chip->registers[COMMON_PAGE][REG_LOCK] == UNLOCK_KEY ? "unlocked" : "locked");
    const uint8_t gcc = chip->registers[PAGE_FUNCTION][REG_GCC];
    from_register(walk,
                  add(walk, "global current (GCC)",
                      gcc > 0 ? NULL : "the global current (GCC) is 0", "%02Xh", gcc),
                  PAGE_FUNCTION, REG_GCC, UINT8_MAX);
    if (is31fl3733_sync_role(chip) == SYNC_SLAVE) {
        const bool runs = sim_has_clock(walk->sim, walk->led.chip);
        from_register(walk,
                      add(walk, "SYNC clock",
                          runs ? NULL : "the chip is a SYNC slave, and no master gives it a clock",
                          "slave, %s", runs ? "running" : "stopped"),
                      PAGE_FUNCTION, REG_CONFIGURATION,
                      (chip->registers[PAGE_FUNCTION][REG_CONFIGURATION] & 0x3FU) | CONFIG_SSD);
    }
    const int held = is31fl3733_held_row(chip);
    if (held >= 0) {
        from_register(
            walk,
            add(walk, "test mode",
                held == walk->led.led / CS_COUNT ? NULL : "test mode holds the scan on another row",
                "SW%d always on", held + 1),
            PAGE_FUNCTION, REG_TEST_SCAN, 0);
    }
    const int machine = is31fl3733_machine_of(chip, walk->led.led);
    if (machine >= 0) {
        const breath_t *breath = &chip->is31fl3733.breath[machine];
        from_register(walk,
                      add(walk, "auto breath",
                          breath_level(breath) > 0 ? NULL : "its auto breath is in a dark phase",
                          "ABM-%d, %s, at duty %u", machine + 1, PHASES[breath->phase],
                          breath_level(breath)),
                      PAGE_ABM, (uint8_t)walk->led.led, 0);
    }
    return machine >= 0;
}

static void walk_charlie(walk_t *walk) {
    static const char *const MODES[] = {"picture mode", "auto frame play", "audio frame play"};
    const chip_t *chip = &walk->chip;
    const uint8_t frame = is31fl3731_frame_shown(chip);
    from_register(
        walk, add(walk, "frame shown", NULL, "%u, in %s", frame, MODES[is31fl3731_mode(chip)]),
        FUNCTION_PAGE, is31fl3731_mode(chip) == MODE_PICTURE ? FN_PICTURE : FN_CONFIGURATION, 0);
    if (is31fl3731_blink_ticks(chip) != 0 &&
        led_bit(&chip->registers[frame][FRAME_BLINK], walk->led.led)) {
        const bool dark = is31fl3731_blink_dark(chip);
        from_register(walk,
                      add(walk, "blink",
                          dark ? "it blinks, and is in the dark half of the period" : NULL,
                          "%s half", dark ? "dark" : "lit"),
                      FUNCTION_PAGE, FN_DISPLAY_OPTION,
                      chip->registers[FUNCTION_PAGE][FN_DISPLAY_OPTION] & ~(unsigned)OPTION_BE);
    }
    if (is31fl3731_bit(chip, FN_BREATH_2, BREATH_B_EN)) {
        from_register(
            walk,
            add(walk, "breath",
                is31fl3731_fade_level(chip) > 0 ? NULL : "the frame has faded out (breath)",
                "level %u of 255", is31fl3731_fade_level(chip)),
            FUNCTION_PAGE, FN_BREATH_2, 0);
    }
    if (is31fl3731_bit(chip, FN_AUDIO_SYNC, AUDIO_AE)) {
        from_register(walk,
                      add(walk, "audio (AE)",
                          is31fl3731_audio_gain(chip, chip->audio_mv) > 0
                              ? NULL
                              : "audio modulation (AE) is on, and the input is quiet",
                          "gain %u/256", is31fl3731_audio_gain(chip, chip->audio_mv)),
                      FUNCTION_PAGE, FN_AUDIO_SYNC, 0);
    }
}

static void walk_hardware(walk_t *walk, const light_t *light) {
    const unsigned led = walk->led.led;
    const chip_config_t *config = &walk->sim->board->chips[walk->led.chip];
    drive_t drive;
    look_drive(walk->sim, walk->led.chip, &drive);
    const fault_t fault = drive.fault[led];
    since(add(walk, "LED",
              !config->fitted[led]   ? "no LED is fitted there"
              : fault == FAULT_OPEN  ? "the LED is open (a fault)"
              : fault == FAULT_SHORT ? "the LED is shorted (a fault)"
                                     : NULL,
              "%s",
              !config->fitted[led]  ? "not fitted"
              : fault == FAULT_NONE ? colour_name(config->colour[led])
              : fault == FAULT_OPEN ? "open"
                                    : "shorted"),
          walk->history->faults[led]);
    const double share = physics_headroom(config, &drive, light, led);
    add(walk, "headroom",
        share < 0.01
            ? "the supply leaves it no headroom over its forward voltage, or a short bypasses it"
            : NULL,
        share < 0.99 ? "%g V gives only %.0f%% of the set current" : "%g V, enough", config->vcc,
        100 * share);
    add(walk, "ghost", NULL, "%.0f nA of stray current", light->ghost_ma[led] * 1e6);
}

void explain_led(const sim_t *sim, const history_t *history, led_ref_t led, const light_t *light,
                 explanation_t *explanation) {
    walk_t walk = {
        .sim = sim, .history = &history->chips[led.chip], .led = led, .explanation = explanation};
    explanation->count = 0;
    sim_chip(sim, led.chip, &walk.chip);
    walk_power(&walk, history);
    bool breathes = false;
    if (is_3733(&walk.chip)) {
        breathes = walk_paged(&walk);
    } else {
        walk_charlie(&walk);
    }
    const led_registers_t at = chip_led_registers(&walk.chip, led.led);
    uint8_t bits;
    chip_peek(&walk.chip, at.on_page, at.on_reg, &bits);
    from_register(&walk,
                  add(&walk, "on/off bit", at.on ? NULL : "its on/off bit is 0", "%d, in bit %u",
                      at.on, led.led % 8U),
                  at.on_page, at.on_reg, bits | 1U << led.led % 8);
    from_register(&walk,
                  add(&walk, "duty (PWM)", at.duty > 0 || breathes ? NULL : "its duty (PWM) is 0",
                      "%02Xh%s", at.duty, breathes ? ", not in use" : ""),
                  at.pwm_page, at.pwm_reg, UINT8_MAX);
    walk_hardware(&walk, light);
}
