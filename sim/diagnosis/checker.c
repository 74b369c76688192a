// The cheap rules, which `replay` runs too.
#include <stdio.h>
#include <string.h>

#include "sim/diagnosis/led_registers.h"
#include "sim/diagnosis/reporting.h"

static void check_page_change(checker_t *checker, const sim_t *sim, const chip_t *chip,
                              const access_t *access) {
    uint8_t ignored;
    if (access->outcome == ACCESS_LOCKED) {
        report(checker, sim, RULE_PAGE_LOCKED,
               "the change to page %u was ignored, and page %u stays selected: FDh was locked",
               access->value, access->page);
    } else if (access->outcome == ACCESS_STORED && !chip_peek(chip, access->value, 0, &ignored)) {
        report(checker, sim, RULE_RESERVED_PAGE, "page %02Xh is reserved: the pages are %s",
               access->value, is_3733(chip) ? "00h to 03h" : "00h to 07h, and 0Bh");
    }
}

static void check_function(checker_t *checker, const sim_t *sim, const access_t *access) {
    const unsigned field = (access->reg - (unsigned)REG_ABM1) % BREATH_REGISTERS;
    const unsigned code = (access->value >> 1) & 0x0FU;
    if (access->reg >= REG_ABM1 && access->reg < REG_TIME_UPDATE && field < 2 &&
        code > (field == 0 ? MAX_T2_CODE : MAX_T4_CODE)) {
        report(checker, sim, RULE_UNAVAILABLE_CODE,
               "T%u code %u, in %02Xh of page 3, is unavailable", field == 0 ? 2 : 4, code,
               access->reg);
    } else if (access->reg >= REG_TEST_SCAN && access->reg < FIRST_COMMON && access->value != 0) {
        report(checker, sim, RULE_TEST_MODE, "the test mode register %02Xh of page 3 was set",
               access->reg);
    }
}

// Paging traffic is known by its shape, since other devices share the bus.
static void check_unanswered(checker_t *checker, const sim_t *sim) {
    const bool unlock = checker->first == REG_LOCK && checker->second == UNLOCK_KEY;
    const bool paging = checker->first == REG_COMMAND && checker->second == FUNCTION_PAGE;
    if (checker->bytes != 2 || !(unlock || paging) || sim->chip_at[checker->address] != NO_CHIP) {
        return;
    }
    if (checker->captured_ack) {
        report(checker, sim, RULE_CHIP_NOT_SIMULATED,
               "a real device took an LED driver's paging here, but none is simulated");
    } else {
        // An 8-bit address, given for a 7-bit one, loses its top bit.
        const unsigned meant = (checker->address | 0x80U) >> 1;
        const bool doubled =
            checker->address % 2 == 0 && (meant >> 4 == 5 || meant >> 2 == 0x74 >> 2);
        char hint[128] = "";
        if (doubled) {
            snprintf(hint, sizeof hint, "; it looks like the 8-bit form of 0x%02X", meant);
        }
        for (size_t chip = 0; chip < sim->board->chip_count && chip < 4; chip++) {
            snprintf(hint + strlen(hint), sizeof hint - strlen(hint), "%s 0x%02X",
                     chip == 0 ? "; the board has a chip at" : ",",
                     sim->board->chips[chip].address);
        }
        report(checker, sim, RULE_NO_CHIP,
               "LED driver traffic went to an address where no chip is%s", hint);
    }
}

static void check_byte(checker_t *checker, const sim_t *sim, const event_t *event,
                       const effect_t *effect) {
    const chip_t *chip = &sim->devices[effect->chip].chip;
    const access_t *access = &effect->access;
    if (event->kind == EVENT_READ) {
        if (access->outcome == ACCESS_WRITE_ONLY || access->outcome == ACCESS_RUNNING) {
            report(checker, sim, RULE_UNREADABLE_REGISTER, "register %02Xh of page %u %s",
                   access->reg, access->page,
                   access->outcome == ACCESS_RUNNING ? "can be read only in software shutdown"
                                                     : "is write-only");
        }
    } else if (access->reg == REG_COMMAND) {
        check_page_change(checker, sim, chip, access);
    } else if (access->page == PAGE_FUNCTION && is_3733(chip) && access->outcome == ACCESS_STORED) {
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
        if (byte->ack == (effect->ack ? ACK_REFUSED : ACK_GIVEN) && !unanswered &&
            !byte->injected) {
            report(checker, sim, RULE_ACK_DIFFERS, "the real chip %s a byte that the model %s",
                   effect->ack ? "did not acknowledge" : "acknowledged",
                   effect->ack ? "does" : "does not");
        }
        return;
    }
    const bool arbitrary =
        !is_3733(&sim->devices[effect->chip].chip) &&
        (access->page == FUNCTION_PAGE
             ? access->reg == FN_RESERVED
             : !sim_was_written(sim, (size_t)effect->chip, access->page, access->reg));
    if (byte->captured && access->outcome != ACCESS_NONE && !arbitrary &&
        byte->value != access->value) {
        report(checker, sim, RULE_READ_DIFFERS,
               "register %02Xh of page %u read %02Xh, where the model gives %02Xh", access->reg,
               access->page, byte->value, access->value);
    }
}

// The chips' INTB pins are taken to be wired together.
static void compare_intb(checker_t *checker, const sim_t *sim, uint32_t line) {
    if (checker->has_intb && sim_intb(sim) != checker->intb && sim->board->chip_count > 0) {
        const uint8_t under_way = checker->address;
        checker->address = sim->board->chips[0].address;
        checker->last_line = line;
        report(checker, sim, RULE_INTB_DIFFERS, "the real INTB is %s, and the model's is not",
               checker->intb ? "high" : "low");
        checker->address = under_way;
    }
}

void check_event(checker_t *checker, const sim_t *sim, const event_t *event,
                 const effect_t *effect) {
    if (checker->thorough) {
        check_traffic(checker, sim, event, effect);
    }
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
        checker->last_line = checker->transfer_line = event->line;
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

unsigned count_unwritten(const sim_t *sim, size_t index, const chip_t *chip) {
    unsigned count = 0;
    for (unsigned led = 0; led < LED_COUNT && chip_awake(chip); led++) {
        const led_registers_t at = chip_led_registers(chip, led);
        count += at.on && at.duty > 0 &&
                 sim_led_unwritten(sim, (led_ref_t){(uint8_t)index, (uint16_t)led}, chip);
    }
    return count;
}

static bool has_duties(const sim_t *sim, size_t index, const chip_t *chip) {
    for (unsigned led = 0; led < part_get(chip->part)->rows * CS_COUNT; led++) {
        const led_registers_t at = chip_led_registers(chip, led);
        if ((at.duty > 0 && sim_was_written(sim, index, at.pwm_page, at.pwm_reg)) ||
            (is_3733(chip) && is31fl3733_machine_of(chip, led) >= 0)) {
            return true;
        }
    }
    return false;
}

bool list_closed_gates(const sim_t *sim, size_t index, const chip_t *chip, char text[GATES_SIZE]) {
    const bool no_current = is_3733(chip) && chip->registers[PAGE_FUNCTION][REG_GCC] == 0;
    return snprintf(text, GATES_SIZE, "%s%s%s%s", chip->sdb ? "" : "; the SDB pin is low",
                    chip_ssd(chip) ? "" : "; it is in software shutdown (SSD is 0)",
                    no_current ? "; the global current (GCC) is 0" : "",
                    sim_has_clock(sim, index) ? ""
                                              : "; it is a SYNC slave with no running master") > 0;
}

static void check_gates(checker_t *checker, const sim_t *sim, size_t index, const chip_t *chip) {
    char gates[GATES_SIZE];
    if (list_closed_gates(sim, index, chip, gates) && !checker->tallies[index].never_lit &&
        has_duties(sim, index, chip)) {
        report(checker, sim, RULE_HELD_DARK, "duties are set, but the chip is dark%s", gates);
    }
}

static void check_start(checker_t *checker, const sim_t *sim, size_t index, const chip_t *chip) {
    const uint8_t wake_register = is_3733(chip) ? REG_CONFIGURATION : FN_SHUTDOWN;
    bool has_data = false;
    for (unsigned place = 0; place < FRAME_COUNT * LED_SLOTS; place++) {
        has_data = has_data || sim_was_written(sim, index, (uint8_t)(place / LED_SLOTS),
                                               (uint8_t)(place % LED_SLOTS));
    }
    if (checker->recorded && has_data && !sim->devices[index].warmed &&
        !sim_was_written(sim, index, chip_function_page(chip), wake_register)) {
        report(checker, sim, RULE_STARTS_LATE,
               "the capture has LED data but never wakes the chip, so it may have missed the "
               "initialisation: give --warm to assume a running chip");
    }
}

void check_picture(checker_t *checker, const sim_t *sim) {
    for (size_t index = 0; index < sim->board->chip_count; index++) {
        chip_t chip;
        sim_chip(sim, index, &chip);
        stand_at(checker, sim, index, 0);
        check_start(checker, sim, index, &chip);
        check_gates(checker, sim, index, &chip);
        const unsigned count = !is_3733(&chip) ? count_unwritten(sim, index, &chip) : 0;
        if (count > 0) {
            report(checker, sim, RULE_UNWRITTEN_RAM,
                   "%u lit LEDs show RAM of frame %u that the input never wrote, which is random "
                   "at power-on",
                   count, is31fl3731_frame_shown(&chip));
        }
    }
}

static void check_values(checker_t *checker, const sim_t *sim, const chip_config_t *config) {
    // The 3731's stated minimum; the others are specified no lower than 20 kOhm.
    const double least_ohms = config->part == PART_3731 ? 18000 : 20000;
    const bool vcc = config->vcc < 2.7 || config->vcc > 5.5;
    const bool rext = config->rext_ohms < least_ohms;
    if (vcc || rext) {
        report(checker, sim, RULE_UNWISE_VALUE, "the chip is simulated outside its datasheet%s%s",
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
            report(checker, sim, RULE_JUNCTION_HEAT,
                   "held at its peak of %.0f mW, the junction would reach %.0f C, over %d C",
                   peak->power_mw, peak->junction_c, HOTTEST_C);
        }
    }
    if (board->supply_budget_ma > 0 && peaks->board.supply_ma > board->supply_budget_ma) {
        checker->last_line = peaks->board.line;
        report(checker, sim, RULE_SUPPLY_BUDGET,
               "the board draws up to %.0f mA, over its budget of %.0f mA", peaks->board.supply_ma,
               board->supply_budget_ma);
    }
}
