// Property tests of the light calculations. Each checks a rule that must always hold, on seeded
// random boards of every family with random traffic.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "boards/boards.h"
#include "frontends/sdk/library/include/is31sim.h"
#include "sim/family.h"
#include "sim/light/led.h"
#include "sim/light/measure.h"
#include "sim/light/peak.h"
#include "sim/light/survey.h"
#include "tests/support/replay.h"

enum { BYTE_NS = 22500, SPEC_SIZE = 128, MOST_CHIPS = 2 };

// The board under test. If `trace` is set, its traffic is also written to that file and sent to the
// library.
static struct {
    uint64_t seed;
    board_t board;
    sim_t sim;
    listener_t listener;
    char specs[MOST_CHIPS][SPEC_SIZE];
    FILE *trace;
    is31sim_board *library;
} rig;

static unsigned pick(unsigned bound) {
    return (unsigned)random_below(&rig.seed, bound);
}

static void add_chip(const part_t *part, unsigned index, bool mixed_colours) {
    static const char *const VOLTS[] = {"5", "5", "4.2", "3.3"};
    unsigned address = part->base_address;
    while (!part_answers_at(part, address) || board_chip_at(&rig.board, address) >= 0) {
        address++;
    }
    const char *volts = VOLTS[pick(4)];
    const char *colour = pick(2) ? "red" : "blue";
    const char *vf = pick(4) ? "" : ",vf=3";
    const bool parallel = part_matrix(part)->can_be_parallel && pick(2);
    snprintf(rig.specs[index], SPEC_SIZE, "%s@%u,vcc=%s,led=%s%s%s", part->name, address, volts,
             colour, vf, parallel ? ",parallel=true" : "");
    problem_t problem;
    ck_assert_msg(board_add_chip(&rig.board, rig.specs[index], &problem), "%s", problem.message);
    chip_config_t *config = &rig.board.chips[index];
    for (unsigned led = 0; mixed_colours && led < part_led_slots(part); led++) {
        config->colour[led] = is_parallel_b_output(config, led)
                                  ? config->colour[led_of_output(config, led)]
                                  : (colour_t)pick(3);
    }
}

// Creates a random board. Successive rounds use the families in turn, so that each is tested
// equally often.
static void begin_board(unsigned round, unsigned chips, bool mixed_colours) {
    rig.seed = 1000 + round;
    memset(&rig.board, 0, sizeof rig.board);
    for (unsigned index = 0; index < chips; index++) {
        const part_t *part;
        do {
            part = part_get((part_id_t)pick(PART_COUNT));
        } while (part->family != sim_family_at(round % sim_family_count())->model);
        add_chip(part, index, mixed_colours);
    }
    sim_init(&rig.sim, &rig.board, (sim_options_t){0});
}

static void apply(event_t event) {
    event.time_ns = rig.sim.now_ns + BYTE_NS;
    event.line = 1;
    sim_apply(&rig.sim, &event);
}

static void send(size_t chip, const uint8_t *bytes, unsigned count) {
    const uint8_t address = rig.board.chips[chip].address;
    apply((event_t){.kind = EVENT_ADDRESS, .byte.value = address << 1});
    for (unsigned index = 0; index < count; index++) {
        apply((event_t){.kind = EVENT_WRITE, .byte.value = bytes[index]});
    }
    apply((event_t){.kind = EVENT_STOP});
    if (rig.trace != NULL) {
        fprintf(rig.trace, "w%u@%u", count, address);
        for (unsigned index = 0; index < count; index++) {
            fprintf(rig.trace, " %u", bytes[index]);
        }
        fputc('\n', rig.trace);
        is31sim_write(rig.library, address, bytes, count, IS31SIM_STOP);
    }
}

static void select_page(size_t chip, uint8_t page) {
    if (chip_register(&rig.sim.devices[chip].chip, 0, REG_LOCK) != NULL) {
        send(chip, (const uint8_t[]){REG_LOCK, UNLOCK_KEY}, 2);
    }
    send(chip, (const uint8_t[]){REG_COMMAND, page}, 2);
}

static void put(size_t chip, register_bits_t bits, unsigned value) {
    if (bits.mask != 0) {
        select_page(chip, bits.page);
        send(chip, (const uint8_t[]){bits.reg, value}, 2);
    }
}

static unsigned pick_led(size_t chip) {
    const part_t *part = part_get(rig.board.chips[chip].part);
    unsigned led;
    do {
        led = pick(part_led_slots(part));
    } while (!part_has_led(part, led));
    return led;
}

// Writes a burst to a block of registers, starting at an LED. If `full`, every byte is FFh.
// Otherwise the bytes are either random, or a run of FFh followed by zeros.
static void burst(size_t chip, unsigned led, register_role_t role, unsigned count, bool full) {
    const chip_t *state = &rig.sim.devices[chip].chip;
    const register_bits_t at = chip_led_bits(state, led, role);
    if (at.mask == 0) {
        return;
    }
    uint8_t bytes[PAGE_BYTES + 1] = {at.reg};
    const unsigned dark_from = pick(2) ? 0 : 1 + pick(count);
    unsigned length = 0;
    for (const register_spec_t *row; length < count; length++) {
        row = chip_register(state, at.page, at.reg + length);
        if (row == NULL || row->role != role) {
            break;
        }
        bytes[length + 1] = full ? 255 : dark_from == 0 ? pick(256) : length < dark_from ? 255 : 0;
    }
    select_page(chip, at.page);
    send(chip, bytes, length + 1);
}

static void wake(size_t chip) {
    const family_t *family = part_get(rig.board.chips[chip].part)->family;
    burst(chip, 0, ROLE_ON_OFF, PAGE_BYTES, true);
    burst(chip, 0, ROLE_SCALING, PAGE_BYTES, true);
    put(chip, family->current, pick(2) ? 255 : 1 + pick(255));
    put(chip, family->run_bit, family->run_bit.mask);
}

static void set_fault(size_t chip) {
    static const char *const NAMES[] = {"clear", "open", "short"};
    event_t event = {.kind = EVENT_FAULT, .fault.fault = (fault_t)pick(3)};
    board_led_name(&rig.board, (led_ref_t){chip, pick_led(chip)}, event.fault.led);
    apply(event);
    if (rig.trace != NULL) {
        fprintf(rig.trace, "fault %s %s\n", NAMES[event.fault.fault], event.fault.led);
        is31sim_set_fault(rig.library, event.fault.led, (is31sim_fault)event.fault.fault);
    }
}

// Makes one random change to the picture, without starting any effect.
static void still_traffic(size_t chip, bool faults) {
    const unsigned choice = pick(12);
    const unsigned led = pick_led(chip);
    if (choice == 0) {
        put(chip, part_get(rig.board.chips[chip].part)->family->current, pick(256));
    } else if (choice == 1 && faults) {
        set_fault(chip);
    } else {
        burst(chip, choice == 4 ? 0 : led,
              choice == 2   ? ROLE_ON_OFF
              : choice == 3 ? ROLE_SCALING
                            : ROLE_PWM,
              choice < 4 ? 2 : 40, false);
    }
}

static void set_up_still_picture(bool faults) {
    for (size_t chip = 0; chip < rig.board.chip_count; chip++) {
        wake(chip);
        for (unsigned step = 0; step < 8; step++) {
            still_traffic(chip, faults);
        }
    }
}

// The peak supply current and power, found in two ways: `peaks` is what peak.c tracks, and the
// other fields are the highest values found by measuring after every byte.
static struct {
    peaks_t peaks;
    double supply_ma[MOST_CHIPS], power_mw[MOST_CHIPS], board_ma;
} seen;

static void measure_after_event(void *context, const sim_t *sim, const event_t *event,
                                const effect_t *effect) {
    (void)context;
    peaks_observe(&seen.peaks, sim, event, effect);
    if (event->kind == EVENT_STOP || effect->access.outcome == ACCESS_POINTER ||
        effect->access.role == ROLE_PAGE || effect->access.role == ROLE_LOCK ||
        (event->kind == EVENT_ADDRESS && seen.board_ma > 0)) {
        return;
    }
    double board_ma = 0;
    for (size_t chip = 0; chip < sim->board->chip_count; chip++) {
        light_t light;
        measure_chip_light(sim, chip, &light);
        seen.supply_ma[chip] = fmax(seen.supply_ma[chip], light.supply_ma);
        seen.power_mw[chip] = fmax(seen.power_mw[chip], light.power_mw);
        board_ma += light.supply_ma;
    }
    seen.board_ma = fmax(seen.board_ma, board_ma);
}

static void assert_peak(double peak, double most_seen, bool exact, unsigned round) {
    ck_assert_msg(peak >= most_seen * (1 - 1e-6) && (!exact || peak <= most_seen * (1 + 1e-6)),
                  "round %u (%s): the reported peak is %g, but measuring every moment gives %g",
                  round, rig.specs[0], peak, most_seen);
}

// Checks that the peak current and power that peak.c tracks equal those measured after every byte.
// With effects, the tracked peaks may be higher, because peak.c counts an effect at its brightest.
static void check_peaks(unsigned round, bool effects) {
    begin_board(round, 1 + round / (unsigned)sim_family_count() % 2, round % 3 == 0);
    memset(&seen, 0, sizeof seen);
    rig.listener = (listener_t){.on_event = measure_after_event};
    sim_listen(&rig.sim, &rig.listener);
    set_up_still_picture(false);
    for (unsigned step = 0; step < 12; step++) {
        const size_t chip = pick(rig.board.chip_count);
        const uint8_t page = chip_function_page(&rig.sim.devices[chip].chip);
        if (effects && pick(2)) {
            const uint8_t reg = pick(2) ? 0 : pick(16);
            put(chip, (register_bits_t){page, reg, 0xFF}, pick(256) | 1);
            burst(chip, 0, ROLE_EFFECT, 8, false);
            sim_advance_to(&rig.sim, rig.sim.now_ns + pick(300) * NS_PER_MS);
            apply((event_t){.kind = EVENT_PIN, .pin = {.address = ANY_CHIP, .level = pick(4) > 0}});
        }
        still_traffic(chip, round % 5 == 0);
    }
    for (size_t chip = 0; chip < rig.board.chip_count; chip++) {
        assert_peak(seen.peaks.chips[chip].supply_ma, seen.supply_ma[chip], !effects, round);
        if (physics_is_known(&rig.board.chips[chip])) {
            assert_peak(seen.peaks.chips[chip].power_mw, seen.power_mw[chip], !effects, round);
        }
    }
    assert_peak(seen.peaks.board.supply_ma, seen.board_ma, !effects, round);
}

// Returns the number of rounds to run. Set IS31SIM_LAW_ROUNDS to multiply it, for a longer search.
static unsigned rounds(unsigned usual) {
    const char *times = getenv("IS31SIM_LAW_ROUNDS");
    return usual * (times != NULL ? (unsigned)strtoul(times, NULL, 10) : 1);
}

START_TEST(peak_equals_the_highest_load_of_any_moment) {
    for (unsigned round = 0; round < rounds(16); round++) {
        check_peaks(round, false);
    }
}
END_TEST

START_TEST(peak_is_never_below_a_moment_of_an_effect) {
    for (unsigned round = 16; round < 16 + rounds(12); round++) {
        check_peaks(round, true);
    }
}
END_TEST

static void light_with_ghosts(const drive_t *drive, light_t *light) {
    physics_currents(&rig.board.chips[0], drive, light);
    physics_ghosts(&rig.board.chips[0], drive, light);
    ck_assert_int_ne(light->ghost_range, GHOSTS_UNSOLVED);
}

// Returns the total mean current that the outputs are set to deliver, by the datasheets' formula.
static double set_ma_of(const drive_t *drive) {
    const part_t *part = part_get(rig.board.chips[0].part);
    double total_ma = 0;
    for (unsigned led = 0; led < part_led_slots(part); led++) {
        total_ma += drive->set_ma[part_row_of(part, led)] * drive->duty[led] / 256 *
                    (drive->scaled ? drive->scaling[led] / 256.0 : 1);
    }
    return total_ma * drive->t_scan_s / (drive->t_scan_s + drive->t_nol_s) / drive->slots;
}

// Without pull resistors, all charge enters through the outputs, so the LEDs cannot carry more than
// the outputs deliver. The limit is doubled where a charge can pass through two LEDs in series,
// which needs a charlieplexed matrix or a short.
START_TEST(charge_is_conserved) {
    unsigned weak = 0;
    for (unsigned round = 0; round < rounds(48); round++) {
        begin_board(round, 1, round % 3 == 0);
        set_up_still_picture(round % 5 == 0);
        const part_t *part = part_get(rig.board.chips[0].part);
        drive_t drive;
        light_t light;
        measure_drive(&rig.sim, 0, &drive);
        drive.pull_up = drive.pull_down = (pull_t){0};
        const unsigned dimming = pick(3) * 4;
        for (unsigned led = 0; led < MAX_LEDS; led++) {
            drive.duty[led] = pick(8) == 0 ? (drive.duty[led] + (1U << dimming) - 1) >> dimming : 0;
        }
        for (unsigned row = 0; row < MAX_ROWS; row++) {
            drive.set_ma[row] /= 1 + 4 * dimming;
        }
        light_with_ghosts(&drive, &light);
        double driven_ma = 0;
        double ghost_ma = 0;
        for (unsigned led = 0; led < MAX_LEDS; led++) {
            driven_ma += light.current_ma[led];
            ghost_ma += light.ghost_ma[led];
            ck_assert(drive.fault[led] == FAULT_NONE ||
                      light.current_ma[led] + light.ghost_ma[led] == 0);
        }
        const bool in_series = part_matrix(part)->kind == MATRIX_CHARLIEPLEXED ||
                               memchr(drive.fault, FAULT_SHORT, MAX_LEDS) != NULL;
        const double given_ma =
            light.supply_ma - part->electrical->quiescent_na[POWER_RUNNING] / 1e6;
        ck_assert_double_le(driven_ma, given_ma * (1 + 1e-6) + 1e-9);
        ck_assert_double_le(given_ma, set_ma_of(&drive) * (1 + 1e-6) + 1e-9);
        // Allow 10% extra. current_ma includes the charge that a pulse leaves on the wires, and the
        // ghosts count that charge again.
        ck_assert_msg(driven_ma + ghost_ma <= set_ma_of(&drive) * (in_series ? 2 : 1.1),
                      "round %u: the LEDs carry %g mA and their ghosts %g mA, but the outputs "
                      "supply only %g mA",
                      round, driven_ma, ghost_ma, set_ma_of(&drive));
        weak += light.ghost_range == GHOSTS_WEAK_PULSE;
    }
    ck_assert(weak > 0 && weak < rounds(48) / 2);
}
END_TEST

START_TEST(less_current_never_needs_more_headroom) {
    unsigned starved = 0;
    for (unsigned round = 0; round < rounds(60); round++) {
        begin_board(round, 1, round % 3 == 0);
        set_up_still_picture(false);
        chip_config_t *config = &rig.board.chips[0];
        config->vcc = 2.7 + pick(200) / 100.0;
        drive_t drive;
        measure_drive(&rig.sim, 0, &drive);
        bool had_full_current[MAX_LEDS] = {0};
        for (unsigned gain = 256; gain > 0; gain = gain * 2 / 3) {
            light_t light;
            for (unsigned row = 0; row < MAX_ROWS; row++) {
                drive.set_ma[row] = set_current_ma(config, gain);
            }
            physics_currents(config, &drive, &light);
            for (unsigned led = 0; led < part_led_slots(part_get(config->part)); led++) {
                const bool has_full_current =
                    physics_headroom(config, &drive, &light, led) >= STARVED_SHARE;
                if (light.diverted[led_of_output(config, led)]) {
                    continue;
                }
                if (had_full_current[led] && !has_full_current) {
                    ck_abort_msg(
                        "round %u: LED %u became short of headroom when the gain was lowered to %u",
                        round, led, gain);
                }
                starved += !has_full_current;
                had_full_current[led] = has_full_current;
            }
        }
    }
    ck_assert_uint_gt(starved, 1000);
}
END_TEST

// The duty that is raised by 1 starts at 8 or more. Going from 0 to 1 would not be a small change,
// because a wire that is driven at all swings by several volts.
START_TEST(small_change_of_duty_makes_a_small_change_of_ghost) {
    for (unsigned round = 0; round < rounds(24); round++) {
        begin_board(round, 1, false);
        set_up_still_picture(false);
        drive_t drive;
        light_t before;
        light_t after;
        measure_drive(&rig.sim, 0, &drive);
        for (unsigned led = 0; led < MAX_LEDS; led++) {
            drive.duty[led] = pick(6) == 0 ? drive.duty[led] : 0;
        }
        const unsigned changed = pick_led(0);
        drive.duty[changed] = 8 + pick(247);
        light_with_ghosts(&drive, &before);
        drive.duty[changed]++;
        light_with_ghosts(&drive, &after);
        double total_ma = 0;
        double change_ma = 0;
        for (unsigned led = 0; led < MAX_LEDS; led++) {
            total_ma += before.ghost_ma[led];
            change_ma += fabs(after.ghost_ma[led] - before.ghost_ma[led]);
        }
        ck_assert_msg(before.ghost_range != after.ghost_range || change_ma <= total_ma / 10 + 1e-5,
                      "round %u: one more step of duty changed ghosts that total %g mA by %g mA",
                      round, total_ma, change_ma);
    }
}
END_TEST

// `check` searches a run for the picture with the least headroom and the one with the brightest
// ghost (sim/light/survey.h). If there are at most eight pictures, that search simulates them all,
// so it must agree with measuring each picture directly.
START_TEST(survey_matches_measuring_every_picture) {
    static light_survey_t survey;
    for (unsigned round = 0; round < rounds(8); round++) {
        begin_board(round, 1, round % 3 == 0);
        memset(&survey, 0, sizeof survey);
        const chip_config_t *config = &rig.board.chips[0];
        double least_share = 1;
        double most_ma = 0;
        wake(0);
        for (uint32_t line = 1; line <= 4; line++) {
            still_traffic(0, true);
            survey_add_pictures(&survey, &rig.sim, 0, (settled_at_t){rig.sim.now_ns, line});
            drive_t drive;
            light_t light;
            measure_drive(&rig.sim, 0, &drive);
            light_with_ghosts(&drive, &light);
            for (unsigned led = 0;
                 physics_is_known(config) && led < part_led_slots(part_get(config->part)); led++) {
                const bool diverted = light.diverted[led_of_output(config, led)];
                least_share =
                    fmin(least_share, diverted ? 1 : physics_headroom(config, &drive, &light, led));
                most_ma = fmax(most_ma, light.duty[led] == 0 ? light.ghost_ma[led] : 0);
            }
        }
        const worst_light_t worst = survey_find_worst(&survey, &rig.board, 0);
        ck_assert_double_eq_tol(worst.ghosts.ma, most_ma > VISIBLE_GHOST_MA ? most_ma : 0, 1e-9);
        ck_assert_double_eq_tol(worst.headroom.share, least_share < STARVED_SHARE ? least_share : 0,
                                1e-9);
        ck_assert_int_eq(worst.ghosts.range == GHOSTS_NO_DATASHEET, !physics_is_known(config));
    }
}
END_TEST

static void assert_same_ma(double found, double wanted) {
    ck_assert_double_eq_tol(isnan(found) ? 0 : found, wanted, wanted * 1e-5 + 1e-12);
}

// Checks that `replay` agrees with the library. The trace gets an `expect` line with each LED's
// duty from the library, and the JSON report must have the same currents.
static void compare_with_replay(char lit[LED_NAME_SIZE], char dark[LED_NAME_SIZE]) {
    const chip_config_t *config = &rig.board.chips[0];
    const part_t *part = part_get(config->part);
    is31sim_light lights[MAX_LEDS] = {0};
    char names[MAX_LEDS][LED_NAME_SIZE] = {0};
    for (unsigned led = 0; led < part_led_slots(part); led++) {
        if (part_has_led(part, led) && !is_parallel_b_output(config, led)) {
            led_name(part, led, names[led]);
            is31sim_get_led(rig.library, names[led], &lights[led]);
            fprintf(rig.trace, "expect led %s %u\n", names[led], lights[led].duty);
            char *chosen = lights[led].duty > 0 ? lit : dark;
            if (chosen[0] == '\0' || pick(20) == 0) {
                memcpy(chosen, names[led], LED_NAME_SIZE);
            }
        }
    }
    fclose(rig.trace);
    rig.trace = NULL;
    char options[2 * SPEC_SIZE];
    snprintf(options, sizeof options, "--chip %s --power-on zero", rig.specs[0]);
    char *text = read_file("r.trace");
    const cJSON *leds = json_at(replay_json(text, options), "chips/0/leds");
    free(text);
    for (unsigned led = 0; led < part_led_slots(part); led++) {
        const cJSON *entry = cJSON_GetObjectItem(leds, names[led]);
        assert_same_ma(entry != NULL ? number_at(entry, "current_ma") : 0, lights[led].current_ma);
    }
}

START_TEST(commands_and_the_library_agree_about_a_moment) {
    for (unsigned round = 0; round < 12; round++) {
        begin_board(round, 1, false);
        rig.trace = fopen("r.trace", "w");
        rig.library = is31sim_new();
        is31sim_add_chip(rig.library, rig.specs[0]);
        is31sim_set_power_on(rig.library, false, 0);
        set_up_still_picture(true);
        char lit[LED_NAME_SIZE] = "";
        char dark[LED_NAME_SIZE] = "";
        compare_with_replay(lit, dark);
        is31sim_free(rig.library);
        const char *why = "is31sim why r.trace --power-on zero --chip";
        assert_contains(shell("%s %s %s", why, rig.specs[0], dark).out, " is dark");
        if (lit[0] != '\0') {
            assert_contains(shell("%s %s %s", why, rig.specs[0], lit).out, " is lit");
        }
    }
}
END_TEST

int main(void) {
    return RUN_TESTS(
        peak_equals_the_highest_load_of_any_moment, peak_is_never_below_a_moment_of_an_effect,
        charge_is_conserved, less_current_never_needs_more_headroom,
        small_change_of_duty_makes_a_small_change_of_ghost, survey_matches_measuring_every_picture,
        commands_and_the_library_agree_about_a_moment);
}
