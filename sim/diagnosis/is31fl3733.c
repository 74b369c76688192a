// The diagnosis of the IS31FL3733 and its relatives: auto breath, open/short detection, SYNC and
// test mode.
#include "model/is31fl3733/engine.h"
#include "sim/diagnosis/family_rules.h"

enum {
    RESET_WRITTEN,
    TEST_MODE,
    UNAVAILABLE_CODE,
    BREATH_NOT_LATCHED,
    BREATH_ORDER,
    BREATH_DISABLED,
    SYNC_MASTERS,
    SYNC_ORDER,
    OWN_RULE_COUNT
};

static const rule_t OWN[OWN_RULE_COUNT] = {
    [RESET_WRITTEN] = {"reset-written", LAYER_DATA, SEVERITY_WARNING, TRAIT_SYMPTOM,
                       "No reset happened, and the old state survives.",
                       "Read 11h of page 3 instead.", "11h Reset Register"},
    [TEST_MODE] = {"test-mode", LAYER_GATES, SEVERITY_WARNING,
                   TRAIT_CHEAP | TRAIT_SYMPTOM | TRAIT_EXPLAINS,
                   "E1h can hold one row at 12 times its current, and the trims can change the "
                   "chip for good.",
                   "Leave E1h-E3h at 00h.", "Test mode"},
    [UNAVAILABLE_CODE] =
        {"unavailable-code", LAYER_GATES, SEVERITY_WARNING, TRAIT_CHEAP | TRAIT_SYMPTOM,
         "The model runs the nearest time that it has; the real chip may do anything.",
         "Use T2 codes up to 8, and T4 codes up to 10.", "Tables 15 and 16"},
    [BREATH_NOT_LATCHED] = {"breath-not-latched", LAYER_GATES, SEVERITY_WARNING,
                            TRAIT_SYMPTOM | TRAIT_EXPLAINS,
                            "It breathes with the settings from before.",
                            "Write 00h to 0Eh of page 3 after 02h-0Dh.",
                            "0Eh Time Update Register"},
    [BREATH_ORDER] = {"breath-order", LAYER_GATES, SEVERITY_WARNING, TRAIT_SYMPTOM,
                      "The first loop may start at the wrong point.",
                      "Write the times, clear B_EN, set B_EN, then write 0Eh.", "Figure 16"},
    [BREATH_DISABLED] = {"breath-disabled", LAYER_GATES, SEVERITY_NOTE,
                         TRAIT_SYMPTOM | TRAIT_EXPLAINS, "They follow their PWM registers.",
                         "Set B_EN, bit 1 of 00h on page 3.", "Table 13"},
    [SYNC_MASTERS] = {"sync-masters", LAYER_GATES, SEVERITY_WARNING, TRAIT_SYMPTOM,
                      "Both drive the SYNC line.", "Make one chip the master.", "Note 4"},
    [SYNC_ORDER] = {"sync-order", LAYER_GATES, SEVERITY_NOTE, TRAIT_SYMPTOM,
                    "Its scan will not line up with the master's.",
                    "Configure the slaves before the master.", "Note 4"},
};

enum { MARK_UNLATCHED, MARK_ENABLED_LATE, MARK_DETECTION, MARK_MASTER_LOST };

static const register_bits_t SYNC_BITS = {PAGE_FUNCTION, REG_CONFIGURATION,
                                          3U << CONFIG_SYNC_SHIFT};

// ---- The rules.

static int find_other(const inspection_t *at, sync_role_t role) {
    for (size_t other = 0; at->config->sync_wired && other < at->sim->board->chip_count; other++) {
        if (other != at->index && at->sim->board->chips[other].sync_wired &&
            chip_sync_role(&at->sim->devices[other].chip) == role) {
            return (int)other;
        }
    }
    return NO_CHIP;
}

static void check_sync(const inspection_t *at, const access_t *access) {
    const board_t *board = at->sim->board;
    const sync_role_t role = is31fl3733_sync_role(at->chip);
    const int master = find_other(at, SYNC_MASTER);
    const int slave = find_other(at, SYNC_SLAVE);
    if (role != SYNC_OFF && master != NO_CHIP) {
        report(at, &OWN[role == SYNC_MASTER ? SYNC_MASTERS : SYNC_ORDER], at->now,
               "it becomes a SYNC %s while 0x%02X is already the master",
               role == SYNC_MASTER ? "master" : "slave", board->chips[master].address);
    } else if (access->previous >> CONFIG_SYNC_SHIFT == SYNC_MASTER && chip_ssd(at->chip) &&
               slave != NO_CHIP && master == NO_CHIP) {
        at->record->epoch.marks[MARK_MASTER_LOST] = at->now;
    }
}

static void check_configuration(const inspection_t *at, const access_t *access) {
    origin_t *marks = at->record->epoch.marks;
    const unsigned raised = access->value & ~(unsigned)access->previous;
    check_run_bit_kept(at, access);
    if ((raised & CONFIG_B_EN) &&
        sim_was_written(at->sim, at->index, PAGE_FUNCTION, REG_TIME_UPDATE)) {
        marks[MARK_ENABLED_LATE] = at->now;
    }
    if (raised & CONFIG_OSD) {
        marks[MARK_DETECTION] = at->now;
    }
    if ((access->value ^ access->previous) & SYNC_BITS.mask) {
        check_sync(at, access);
    }
}

static void check_breath_setting(const inspection_t *at, const access_t *access) {
    const unsigned field = (access->reg - (unsigned)REG_ABM1) % BREATH_REGISTERS;
    const unsigned code = (access->value >> 1) & 0x0FU;
    if (field < 2 && code > (field == 0 ? MAX_T2_CODE : MAX_T4_CODE)) {
        report(at, &OWN[UNAVAILABLE_CODE], at->now,
               "T%u code %u, in %02Xh of page 3, is unavailable", field == 0 ? 2 : 4, code,
               access->reg);
    }
    if (access->value != access->previous) {
        at->record->epoch.marks[MARK_UNLATCHED] = at->now;
    }
}

static void check_result_read(const inspection_t *at) {
    const is31fl3733_t *state = &at->chip->is31fl3733;
    check_detection_read(at, at->record->epoch.marks[MARK_DETECTION], state->detection_ticks > 0,
                         state->detection_gcc,
                         "Take OSD from 0 to 1, then wait two scans (3.264 ms).");
}

static void on_access(const inspection_t *at, const access_t *access, bool is_read) {
    origin_t *marks = at->record->epoch.marks;
    if (is_read) {
        if (access->role == ROLE_OPEN || access->role == ROLE_SHORT) {
            check_result_read(at);
        }
    } else if (access->role == ROLE_EFFECT && access->value > ABMS_MASK) {
        note_spill(at, access);
    } else if (access->role == ROLE_RESET && at->diagnosis->message.length == 2) {
        report(at, &OWN[RESET_WRITTEN], at->now,
               "the reset register, 11h of page 3, was written, but only a read resets the chip");
    } else if (access->page != PAGE_FUNCTION || access->outcome != ACCESS_STORED) {
        return;
    } else if (access->reg == REG_CONFIGURATION) {
        check_configuration(at, access);
    } else if (access->reg == REG_TIME_UPDATE && access->value == 0) {
        marks[MARK_UNLATCHED] = marks[MARK_ENABLED_LATE] = (origin_t){0};
    } else if (access->reg >= REG_ABM1 && access->reg < REG_TIME_UPDATE) {
        check_breath_setting(at, access);
    } else if (access->role == ROLE_TEST && access->reg != REG_TEST_ENABLE && access->value != 0) {
        report(at, &OWN[TEST_MODE], at->now, "the test mode register %02Xh of page 3 was set",
               access->reg);
    }
}

// The note under Table 16 of the 3733B.
static void judge_off_time(const inspection_t *at, unsigned led) {
    enum { PFS_26_7_KHZ = 2, T4_BITS = 0x1E };
    const unsigned machine = at->chip->registers[PAGE_ABM][led] & ABMS_MASK;
    const register_bits_t pfs = {PAGE_FUNCTION, REG_CONFIGURATION, CONFIG_PFS};
    const register_bits_t t4 = {
        PAGE_FUNCTION, (uint8_t)(REG_ABM1 + (machine - 1) * BREATH_REGISTERS + 1), T4_BITS};
    if (chip_part(at->chip)->rate_count > 1 && is31fl3733_config(at->chip, CONFIG_B_EN) &&
        (at->chip->registers[pfs.page][pfs.reg] & pfs.mask) >> CONFIG_PFS_SHIFT == PFS_26_7_KHZ &&
        chip_bits(at->chip, t4) == 0) {
        report(at, &OWN[UNAVAILABLE_CODE], history_changed(&at->record->history, at->chip, pfs),
               "ABM-%u has T4 code 0, which the datasheet forbids at 26.7 kHz", machine)
            ->fix = "Give T4 a code above 0, or choose another PWM frequency.";
    }
}

static void conclude(const inspection_t *at) {
    const origin_t *marks = at->record->epoch.marks;
    const int slave = find_other(at, SYNC_SLAVE);
    if (has_happened(marks[MARK_MASTER_LOST]) && slave != NO_CHIP &&
        !sim_has_clock(at->sim, (size_t)slave)) {
        report(at, &RULES[RULE_CONFIG_OVERWRITTEN], marks[MARK_MASTER_LOST],
               "this write to 00h also clears the SYNC bits that made the chip the master, so the "
               "slave at 0x%02X lost its clock",
               at->sim->board->chips[slave].address)
            ->severity = SEVERITY_WARNING;
    }
    unsigned breathing = 0;
    unsigned first = 0;
    for (unsigned led = LED_SLOTS; led-- > 0;) {
        if (at->chip->registers[PAGE_ABM][led] & ABMS_MASK) {
            breathing++;
            first = led;
            judge_off_time(at, led);
        }
    }
    if (breathing == 0) {
        return;
    }
    if (!is31fl3733_config(at->chip, CONFIG_B_EN)) {
        report(at, &OWN[BREATH_DISABLED],
               history_changed(&at->record->history, at->chip,
                               chip_led_bits(at->chip, first, ROLE_EFFECT)),
               "%s set to auto breath, but it is not enabled (B_EN is 0)",
               phrase_count(breathing, "LED").text);
    } else if (has_happened(marks[MARK_UNLATCHED])) {
        report(at, &OWN[BREATH_NOT_LATCHED], marks[MARK_UNLATCHED],
               "the auto breath times written here never took effect, as no write of 00h to 0Eh "
               "followed");
    } else if (has_happened(marks[MARK_ENABLED_LATE])) {
        report(at, &OWN[BREATH_ORDER], marks[MARK_ENABLED_LATE],
               "auto breath (B_EN) was enabled after the write to 0Eh, not before it");
    }
}

// ---- The gates.

// If a write to the master took the clock away, that write is the cause, and the cure goes there.
static void add_sync_gate(gate_walk_t *walk) {
    const bool runs = sim_has_clock(walk->sim, walk->led.chip);
    const int master = walk->record->lost_master != walk->chip->address
                           ? board_chip_at(walk->sim->board, walk->record->lost_master)
                           : NO_CHIP;
    gate_t *gate =
        gate_add(walk, "SYNC clock",
                 runs ? NULL : "the chip is a SYNC slave, and no master gives it a clock",
                 "slave, %s", runs ? "running" : "stopped");
    gate_from_register(walk, gate, SYNC_BITS, 0);
    if (!runs && master != NO_CHIP) {
        APPEND(gate->hint, "as that line stopped 0x%02X from being a running master",
               walk->record->lost_master);
        gate_since(gate, walk->record->clock_lost);
        gate->cure = (cure_t){CURE_WRITE,
                              (size_t)master,
                              {PAGE_FUNCTION, REG_CONFIGURATION, SYNC_BITS.mask | CONFIG_SSD},
                              SYNC_MASTER << CONFIG_SYNC_SHIFT | CONFIG_SSD};
    }
}

static void add_breath_gate(gate_walk_t *walk, int machine) {
    static const char *const PHASES[] = {"rising (T1)", "holding (T2)", "falling (T3)", "off (T4)",
                                         "ended"};
    const breath_t *breath = &walk->chip->is31fl3733.breath[machine];
    const bool ended = breath->phase == PHASE_ENDED;
    gate_t *gate = gate_add(walk, "auto breath",
                            breath_level(breath) > 0 ? NULL
                            : ended ? "its auto breath has run all its loops, and is set to end off"
                                    : "it breathes, and is between two breaths",
                            "ABM-%d, %s, at duty %u", machine + 1, PHASES[breath->phase],
                            breath_level(breath));
    gate_of_effect(
        gate_from_register(walk, gate, chip_led_bits(walk->chip, walk->led.led, ROLE_EFFECT), 0));
    gate->state = ended && gate->cause != NULL ? GATE_CLOSED : gate->state;
    walk->has_effect = true;
}

static void add_gates(gate_walk_t *walk) {
    const int held = is31fl3733_held_row(walk->chip);
    const int machine = is31fl3733_machine_of(walk->chip, walk->led.led);
    if (is31fl3733_sync_role(walk->chip) == SYNC_SLAVE) {
        add_sync_gate(walk);
    }
    if (held >= 0) {
        gate_t *gate = gate_add(
            walk, "test mode",
            held == walk->led.led / CS_COUNT ? NULL : "test mode holds the scan on another row",
            "SW%d always on", held + 1);
        gate_from_register(walk, gate, (register_bits_t){PAGE_FUNCTION, REG_TEST_SCAN, TEST_SW_S},
                           0)
            ->is_of_led = true;
    }
    if (machine >= 0) {
        add_breath_gate(walk, machine);
    }
}

const family_rules_t IS31FL3733_RULES = {
    .ghost_fix = "Give the lines pull resistors: write 07h to 0Fh and 10h of page 3.",
    .rules = OWN,
    .rule_count = OWN_RULE_COUNT,
    .on_access = on_access,
    .conclude = conclude,
    .add_gates = add_gates,
};
