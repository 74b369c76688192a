// The board: its values, faults, supply, heat, headroom and ghosts.
#include "sim/diagnosis/family_rules.h"
#include "sim/diagnosis/gates/gates.h"
#include "sim/diagnosis/layers.h"

enum { USB_MA = 500 };

static void judge_values(const inspection_t *at) {
    const limits_t *limits = chip_family(at->chip)->limits;
    const chip_config_t *config = at->config;
    const bool vcc = limits->most_vcc_mv > 0 && (config->vcc < limits->least_vcc_mv / 1e3 ||
                                                 config->vcc > limits->most_vcc_mv / 1e3);
    const bool rext = config->rext_ohms < limits->least_rext_ohms;
    if (!vcc && !rext) {
        return;
    }
    finding_t *finding = report(at, &RULES[RULE_UNWISE_VALUE], (origin_t){0, 1},
                                "the chip is simulated outside its datasheet");
    if (vcc) {
        APPEND(finding->message, "; vcc should be %g to %g V", limits->least_vcc_mv / 1e3,
               limits->most_vcc_mv / 1e3);
    }
    if (rext) {
        APPEND(finding->message, "; with rext under %gk, the current is above its rating",
               limits->least_rext_ohms / 1e3);
    }
}

static void judge_faults(const inspection_t *at) {
    uint16_t leds[MAX_LEDS];
    unsigned count = 0;
    for (unsigned led = 0; led < part_led_slots(chip_part(at->chip)); led++) {
        if (has_happened(at->record->faults[led]) && at->config->fitted[led] &&
            at->sim->devices[at->index].faults[led] != FAULT_NONE &&
            chip_bits(at->chip, chip_led_bits(at->chip, led, ROLE_PWM)) != 0) {
            leds[count++] = (uint16_t)led;
        }
    }
    if (count > 0) {
        finding_t *finding = report(at, &RULES[RULE_FAULTY_LEDS], at->record->faults[leds[0]],
                                    "%s with a duty, from %s on, %s open or shorted",
                                    phrase_count(count, "LED").text, name_of(at, leds[0]).text,
                                    count == 1 ? "is" : "are");
        const int pin = count > 1 ? shared_pin(chip_part(at->chip), leds, count) : -1;
        if (pin >= 0) {
            APPEND(finding->message, "; they share the pin %s",
                   phrase_pin(chip_part(at->chip), (unsigned)pin).text);
        }
    }
}

static origin_t origin_at(settled_at_t at) {
    return (origin_t){at.time_ns, at.line};
}

static void judge_worst_light(const inspection_t *at) {
    const worst_light_t worst = survey_worst(at->diagnosis->survey, at->sim->board, at->index);
    if (worst.headroom.starved) {
        report(at, &RULES[RULE_HEADROOM], origin_at(worst.headroom.at),
               "at %g V, LEDs such as %s get only %.0f%% of the set current", at->config->vcc,
               name_of(at, worst.headroom.led).text, 100 * worst.headroom.share);
    }
    if (worst.ghosts.count > 0) {
        report(at, &RULES[RULE_GHOSTS], origin_at(worst.ghosts.at),
               "%s may glow faintly: %s carries %.0f nA of stray current",
               phrase_count(worst.ghosts.count, "dark LED").text,
               name_of(at, worst.ghosts.led).text, 1e6 * worst.ghosts.ma)
            ->fix = family_rules(at->chip)->ghost_fix;
    } else if (worst.ghosts.range != GHOSTS_IN_RANGE && physics_is_known(at->config)) {
        report(at, &RULES[RULE_GHOSTS], origin_at(worst.ghosts.unjudged_at),
               "there is no figure for this picture's ghosts, as %s",
               ghost_range_reason(worst.ghosts.range))
            ->fix = family_rules(at->chip)->ghost_fix;
    }
}

void judge_chip_on_board(const inspection_t *at) {
    const peak_t *peak = &at->diagnosis->peaks.chips[at->index];
    const unsigned hottest_c = chip_family(at->chip)->limits->most_junction_c;
    judge_values(at);
    judge_faults(at);
    if (physics_is_known(at->config) && peak->junction_c > hottest_c) {
        report(at, &RULES[RULE_JUNCTION_HEAT], (origin_t){peak->time_ns, peak->line},
               "held at its peak of %.0f mW, the junction would reach %.0f C, over %u C",
               peak->power_mw, peak->junction_c, hottest_c);
    }
    if (at->diagnosis->survey != NULL) {
        judge_worst_light(at);
    }
}

void judge_board(diagnosis_t *diagnosis, const sim_t *sim) {
    const board_t *board = sim->board;
    const peak_t *peak = &diagnosis->peaks.board;
    const origin_t origin = {peak->time_ns, peak->line};
    const char *mark = board_current_mark(board);
    if (board->supply_budget_ma > 0 && peak->supply_ma > board->supply_budget_ma) {
        report_on_bus(diagnosis, RULE_SUPPLY_BUDGET, NO_ADDRESS, origin,
                      "the board draws up to %.0f mA%s, over its budget of %.0f mA",
                      peak->supply_ma, mark, board->supply_budget_ma);
    } else if (board->supply_budget_ma == 0 && peak->supply_ma > USB_MA && diagnosis->thorough) {
        report_on_bus(diagnosis, RULE_SUPPLY_BUDGET, NO_ADDRESS, origin,
                      "the board draws up to %.0f mA%s in all, over the %d mA of a USB 2 port%s",
                      peak->supply_ma, mark, USB_MA,
                      mark[0] == '\0' ? "; that rests on the chips' rext, which may be the default"
                                      : "")
            ->severity = SEVERITY_NOTE;
    }
    for (size_t i = 0; i < board->remark_count; i++) {
        if (board->remarks[i].kind != REMARK_NO_POSITIONS) {
            report_on_bus(diagnosis,
                          board->remarks[i].kind == REMARK_CHANNEL_TWICE ? RULE_CHANNEL_TWICE
                                                                         : RULE_KEY_TWICE,
                          NO_ADDRESS, (origin_t){0}, "%s", board->remarks[i].text);
        }
    }
}
