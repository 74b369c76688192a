#include "sim/check/checker.h"

#include <stdarg.h>
#include <stdio.h>

#include "sim/look.h"

typedef struct {
    const char *id;
    severity_t severity;
} rule_t;

static const rule_t PAGE_LOCKED = {"page-locked", SEVERITY_ERROR};
static const rule_t RESERVED_PAGE = {"reserved-page", SEVERITY_ERROR};
static const rule_t NO_CHIP_ANSWERS = {"no-chip", SEVERITY_ERROR};
static const rule_t NOT_SIMULATED = {"chip-not-simulated", SEVERITY_WARNING};
static const rule_t UNREADABLE = {"unreadable-register", SEVERITY_WARNING};
static const rule_t UNAVAILABLE_CODE = {"unavailable-code", SEVERITY_WARNING};
static const rule_t TEST_MODE = {"test-mode", SEVERITY_WARNING};
static const rule_t UNWRITTEN_RAM = {"unwritten-ram", SEVERITY_WARNING};
static const rule_t HELD_DARK = {"held-dark", SEVERITY_NOTE};
static const rule_t STARTS_LATE = {"starts-late", SEVERITY_WARNING};
static const rule_t ACK_DIFFERS = {"ack-differs", SEVERITY_WARNING};
static const rule_t READ_DIFFERS = {"read-differs", SEVERITY_WARNING};
static const rule_t INTB_DIFFERS = {"intb-differs", SEVERITY_WARNING};
static const rule_t UNWISE_VALUE = {"unwise-value", SEVERITY_WARNING};
static const rule_t OVER_BUDGET = {"supply-budget", SEVERITY_WARNING};
static const rule_t TOO_HOT = {"junction-heat", SEVERITY_WARNING};

const char *severity_name(severity_t severity) {
    return severity == SEVERITY_ERROR ? "error" : severity == SEVERITY_WARNING ? "warning" : "note";
}

__attribute__((format(printf, 4, 5))) static void
report(checker_t *checker, const sim_t *sim, const rule_t *rule, const char *format, ...) {
    for (finding_t *old = checker->findings; old < checker->findings + checker->count; old++) {
        if (old->rule == rule->id && old->address == checker->address) {
            old->count++;
            return;
        }
    }
    // The most there can be is two for each address, and one of each rule for each chip.
    finding_t *finding = &checker->findings[checker->count++];
    *finding = (finding_t){
        rule->id, rule->severity, checker->last_line, sim->now_ns, checker->address, 1, ""};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(finding->message, sizeof finding->message, format, arguments);
    va_end(arguments);
}

static void check_page_change(checker_t *checker, const sim_t *sim, const chip_t *chip,
                              const access_t *access) {
    uint8_t ignored;
    if (access->outcome == ACCESS_LOCKED) {
        report(checker, sim, &PAGE_LOCKED,
               "the change to page %u was ignored, and page %u stays selected: write C5h to FEh "
               "before each write to FDh",
               access->value, access->page);
    } else if (access->outcome == ACCESS_STORED && !chip_peek(chip, access->value, 0, &ignored)) {
        report(checker, sim, &RESERVED_PAGE,
               "page %02Xh is reserved, so what is written to it is lost: the pages are %s",
               access->value, chip->engine == ENGINE_PAGED ? "00h to 03h" : "00h to 07h, and 0Bh");
    }
}

static void check_function(checker_t *checker, const sim_t *sim, const access_t *access) {
    const unsigned field = (access->reg - (unsigned)REG_ABM1) % BREATH_REGISTERS;
    const unsigned code = (access->value >> 1) & 0x0FU;
    if (access->reg >= REG_ABM1 && access->reg < REG_TIME_UPDATE && field < 2 &&
        code > (field == 0 ? MAX_T2_CODE : MAX_T4_CODE)) {
        report(checker, sim, &UNAVAILABLE_CODE,
               "T%u code %u, in %02Xh of page 3, is unavailable; it is simulated as the longest "
               "time, but the real chip may do anything",
               field == 0 ? 2 : 4, code, access->reg);
    } else if (access->reg == REG_TEST_SCAN && (access->value & TEST_SW_S) != 0) {
        report(checker, sim, &TEST_MODE,
               "E1h of page 3 is set, which can stop the scan on one row at 12 times its usual "
               "current: write 00h to it");
    }
}

// Paging traffic is known by its shape, since other devices share the bus.
static void check_unanswered(checker_t *checker, const sim_t *sim) {
    const bool unlock = checker->first == REG_LOCK && checker->second == UNLOCK_KEY;
    const bool paging = checker->first == REG_COMMAND && checker->second == CHARLIE_FUNCTION_PAGE;
    if (checker->bytes != 2 || !(unlock || paging) || sim->chip_at[checker->address] != NO_CHIP) {
        return;
    }
    if (checker->captured_ack) {
        report(checker, sim, &NOT_SIMULATED,
               "a real device took an LED driver's paging here, but none is simulated: add --chip");
    } else {
        report(checker, sim, &NO_CHIP_ANSWERS,
               "no chip is at this address to take the LED driver's paging: check the address "
               "pins, and that the address is a 7-bit one");
    }
}

static void check_byte(checker_t *checker, const sim_t *sim, const event_t *event,
                       const effect_t *effect) {
    const chip_t *chip = &sim->devices[effect->chip].chip;
    const access_t *access = &effect->access;
    if (event->kind == EVENT_READ) {
        if (access->outcome == ACCESS_WRITE_ONLY || access->outcome == ACCESS_RUNNING) {
            report(checker, sim, &UNREADABLE,
                   "register %02Xh of page %u %s, so the 00h it gives is an assumption: keep a "
                   "copy in the firmware",
                   access->reg, access->page,
                   access->outcome == ACCESS_RUNNING ? "can be read only in software shutdown"
                                                     : "is write-only");
        }
    } else if (access->reg == REG_COMMAND) {
        check_page_change(checker, sim, chip, access);
    } else if (access->page == PAGE_FUNCTION && chip->engine == ENGINE_PAGED &&
               access->outcome == ACCESS_STORED) {
        check_function(checker, sim, access);
    }
}

// Reads of what a datasheet leaves open, such as the 3731's 04h or unwritten RAM, prove nothing.
static void compare_byte(checker_t *checker, const sim_t *sim, const event_t *event,
                         const effect_t *effect) {
    const byte_event_t *byte = &event->byte;
    const access_t *access = &effect->access;
    if (event->kind != EVENT_READ) {
        const bool unanswered = event->kind == EVENT_WRITE && !checker->captured_ack;
        if (byte->ack == (effect->ack ? ACK_REFUSED : ACK_GIVEN) && !unanswered) {
            report(checker, sim, &ACK_DIFFERS,
                   "the real chip %s a byte that the model %s: check its power, address pins and "
                   "IICRST",
                   effect->ack ? "did not acknowledge" : "acknowledged",
                   effect->ack ? "does" : "does not");
        }
        return;
    }
    const bool arbitrary =
        sim->devices[effect->chip].chip.engine == ENGINE_CHARLIE &&
        (access->page == CHARLIE_FUNCTION_PAGE
             ? access->reg == FN_RESERVED
             : !sim_was_written(sim, (size_t)effect->chip, access->page, access->reg));
    if (byte->captured && access->outcome != ACCESS_NONE && !arbitrary &&
        byte->value != access->value) {
        report(checker, sim, &READ_DIFFERS,
               "register %02Xh of page %u read %02Xh, where the model gives %02Xh: a fault on the "
               "board, or in is31sim",
               access->reg, access->page, byte->value, access->value);
    }
}

// The chips' INTB pins are taken to be wired together.
static void compare_intb(checker_t *checker, const sim_t *sim, uint32_t line) {
    bool level = true;
    for (size_t chip = 0; chip < sim->board->chip_count; chip++) {
        level = level && sim->devices[chip].intb;
    }
    if (checker->has_intb && level != checker->intb && sim->board->chip_count > 0) {
        const uint8_t under_way = checker->address;
        checker->address = sim->board->chips[0].address;
        checker->last_line = line;
        report(checker, sim, &INTB_DIFFERS,
               "the real INTB is %s, and the model's is not: a fault, or just an oscillator that "
               "is off (see the clock key)",
               checker->intb ? "high" : "low");
        checker->address = under_way;
    }
}

void check_event(checker_t *checker, const sim_t *sim, const event_t *event,
                 const effect_t *effect) {
    if (event->kind == EVENT_ADDRESS || event->kind == EVENT_STOP) {
        check_unanswered(checker, sim);
        checker->bytes = 0;
    }
    const bool intb_edge = event->kind == EVENT_PIN && event->pin.pin == PIN_INTB;
    if (intb_edge) {
        checker->has_intb = true;
        checker->intb = event->pin.level;
    }
    // The read of F1h that raises INTB is seen only at its last clock, after the edge.
    if ((intb_edge && sim->addressed == NO_CHIP) || event->kind == EVENT_STOP ||
        event->kind == EVENT_WAIT) {
        compare_intb(checker, sim, event->line);
    }
    if (event->kind == EVENT_ADDRESS) {
        checker->address = event->byte.value >> 1;
        checker->captured_ack = event->byte.ack == ACK_GIVEN;
        checker->last_line = event->line;
        checker->recorded = checker->recorded || checker->captured_ack;
    } else if (event->kind == EVENT_WRITE || event->kind == EVENT_READ) {
        if (effect->chip != NO_CHIP) {
            check_byte(checker, sim, event, effect);
        } else if (event->kind == EVENT_WRITE) {
            *(checker->bytes++ == 0 ? &checker->first : &checker->second) = event->byte.value;
        }
    }
    if (event->kind < EVENT_STOP && effect->chip != NO_CHIP) {
        compare_byte(checker, sim, event, effect);
    }
}

static bool shows_unwritten(const sim_t *sim, size_t index, const charlie_t *chip, unsigned led) {
    const uint8_t frame = charlie_frame_shown(chip);
    const uint8_t pwm_frame = charlie_bit(chip, FN_DISPLAY_OPTION, OPTION_IC) ? 0 : frame;
    return !sim_was_written(sim, index, pwm_frame, (uint8_t)(FRAME_PWM + led)) ||
           !sim_was_written(sim, index, frame, (uint8_t)(FRAME_ON_OFF + led / 8));
}

static void check_ram(checker_t *checker, const sim_t *sim, size_t index, const chip_t *chip,
                      const light_t *light) {
    unsigned count = 0;
    char first[LED_NAME_SIZE] = "";
    for (unsigned led = 0; led < CHARLIE_LEDS; led++) {
        if (light->duty[led] > 0 && shows_unwritten(sim, index, &chip->charlie, led) &&
            ++count == 1) {
            led_name(part_get(PART_3731), led, first);
        }
    }
    if (count > 0) {
        report(checker, sim, &UNWRITTEN_RAM,
               "%u lit LEDs, from %s on, show RAM of frame %u that the input never wrote; it is "
               "random at power-on: clear it before waking the chip (--power-on zero hides it)",
               count, first, charlie_frame_shown(&chip->charlie));
    }
}

static bool has_duties(const sim_t *sim, size_t index, const chip_t *chip) {
    const bool paged = chip->engine == ENGINE_PAGED;
    const uint8_t page = paged ? PAGE_PWM : charlie_frame_shown(&chip->charlie);
    for (unsigned led = 0; led < part_get(chip->part)->rows * COLUMNS; led++) {
        const uint8_t reg = (uint8_t)(paged ? led : FRAME_PWM + led);
        uint8_t duty;
        if (chip_peek(chip, page, reg, &duty) && duty > 0 &&
            sim_was_written(sim, index, page, reg)) {
            return true;
        }
    }
    return false;
}

static void check_gates(checker_t *checker, const sim_t *sim, size_t index, const chip_t *chip) {
    const bool no_current = chip->engine == ENGINE_PAGED && chip->paged.reg.function[REG_GCC] == 0;
    if ((!chip_awake(chip) || no_current || !sim_has_clock(sim, index)) &&
        has_duties(sim, index, chip)) {
        report(checker, sim, &HELD_DARK, "duties are set, but the chip is dark%s%s%s%s",
               chip->sdb ? "" : "; SDB is low",
               chip_ssd(chip) ? "" : "; it is in software shutdown (SSD is 0)",
               no_current ? "; the global current (GCC) is 0" : "",
               sim_has_clock(sim, index) ? "" : "; it is a SYNC slave with no running master");
    }
}

static void check_start(checker_t *checker, const sim_t *sim, size_t index, const chip_t *chip) {
    const uint8_t wake_register = chip->engine == ENGINE_PAGED ? REG_CONFIGURATION : FN_SHUTDOWN;
    bool has_data = false;
    for (unsigned place = 0; place < FRAME_COUNT * MAX_LEDS; place++) {
        has_data = has_data || sim_was_written(sim, index, (uint8_t)(place / MAX_LEDS),
                                               (uint8_t)(place % MAX_LEDS));
    }
    if (checker->recorded && has_data && !sim->devices[index].warmed &&
        !sim_was_written(sim, index, chip_function_page(chip), wake_register)) {
        report(checker, sim, &STARTS_LATE,
               "the capture has LED data but never wakes the chip, so it may have missed the "
               "initialisation: give --warm to assume a running chip");
    }
}

void check_picture(checker_t *checker, const sim_t *sim) {
    for (size_t index = 0; index < sim->board->chip_count; index++) {
        chip_t chip;
        sim_chip(sim, index, &chip);
        checker->address = chip.address;
        check_start(checker, sim, index, &chip);
        check_gates(checker, sim, index, &chip);
        if (chip.engine == ENGINE_CHARLIE && !sim->devices[index].warmed) {
            light_t light;
            look_chip(sim, index, &light);
            check_ram(checker, sim, index, &chip, &light);
        }
    }
}

static void check_values(checker_t *checker, const sim_t *sim, const chip_config_t *config) {
    // The 3731's stated minimum; the others are specified no lower than 20 kOhm.
    const double least_ohms = config->part == PART_3731 ? 18000 : 20000;
    const bool vcc = config->vcc < 2.7 || config->vcc > 5.5;
    const bool rext = config->rext_ohms < least_ohms;
    if (vcc || rext) {
        report(checker, sim, &UNWISE_VALUE, "the chip is simulated outside its datasheet%s%s",
               vcc ? "; vcc should be 2.7 to 5.5 V" : "",
               rext ? "; rext is so low that the current is above its rating" : "");
    }
}

void check_board(checker_t *checker, const sim_t *sim, const peaks_t *peaks) {
    enum { HOTTEST_C = 125 };
    const board_t *board = sim->board;
    for (size_t index = 0; index < board->chip_count; index++) {
        const peak_t *peak = &peaks->chips[index];
        checker->address = board->chips[index].address;
        checker->last_line = peak->line > 0 ? peak->line : 1;
        check_values(checker, sim, &board->chips[index]);
        if (peak->junction_c > HOTTEST_C) {
            report(checker, sim, &TOO_HOT,
                   "held at its peak of %.0f mW, the junction would reach %.0f C, over %d C: lower "
                   "vcc or the current",
                   peak->power_mw, peak->junction_c, HOTTEST_C);
        }
    }
    if (board->supply_budget_ma > 0 && peaks->board.supply_ma > board->supply_budget_ma) {
        checker->last_line = peaks->board.line;
        report(checker, sim, &OVER_BUDGET,
               "the board draws up to %.0f mA, over its budget of %.0f mA: lower GCC or the duties",
               peaks->board.supply_ma, board->supply_budget_ma);
    }
}
