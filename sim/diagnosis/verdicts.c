// The rules that only `check` runs: on each settled picture, and on the whole run at its end.
#include <string.h>

#include "sim/diagnosis/led_registers.h"
#include "sim/diagnosis/reporting.h"
#include "sim/light/look.h"

// Ghosts cost too much to work out for every picture.
enum { GHOST_PICTURES = 2, MANY = 50 };
#define VISIBLE_GHOST_MA 1e-4
#define LONG_BUSY_NS (100 * NS_PER_MS)

// The first LED that gets less than its set current, or -1.
static int find_starved(const chip_config_t *config, const drive_t *drive, double *share) {
    light_t light;
    physics_currents(config, drive, &light);
    for (unsigned led = 0; led < LED_SLOTS; led++) {
        if ((*share = physics_headroom(config, drive, &light, led)) < 0.99) {
            return (int)led;
        }
    }
    return -1;
}

// Most boards have headroom for the heaviest picture, which saves working out every other.
static bool may_lack_headroom(const chip_config_t *config, drive_t drive, double set_ma) {
    for (unsigned led = 0; led < LED_SLOTS; led++) {
        drive.duty[led] = config->fitted[led] && part_has_led(part_get(config->part), led);
        drive.fault[led] = FAULT_NONE;
        drive.set_ma[led / CS_COUNT] = set_ma;
    }
    double share;
    return find_starved(config, &drive, &share) >= 0;
}

static void check_headroom(checker_t *checker, const sim_t *sim, size_t index,
                           const drive_t *drive) {
    const chip_config_t *config = &sim->board->chips[index];
    double share;
    const int led = find_starved(config, drive, &share);
    if (led >= 0) {
        char name[LED_NAME_SIZE];
        led_name(part_get(config->part), (unsigned)led, name);
        report(checker, sim, RULE_HEADROOM,
               "at %g V, LEDs such as %s get only %.0f%% of the set current", config->vcc, name,
               100 * share);
    }
}

static void check_ghosts(checker_t *checker, const sim_t *sim, size_t index, const drive_t *drive) {
    light_t light;
    physics_currents(&sim->board->chips[index], drive, &light);
    physics_ghosts(&sim->board->chips[index], drive, &light);
    unsigned count = 0;
    for (unsigned led = 0; led < LED_SLOTS; led++) {
        count += light.duty[led] == 0 && light.ghost_ma[led] > VISIBLE_GHOST_MA;
    }
    if (count > 0) {
        report(checker, sim, RULE_GHOSTS,
               "%u dark LEDs carry over 100 nA of stray current, and may glow faintly", count);
    }
}

static void check_breath(checker_t *checker, const sim_t *sim, size_t index) {
    const tally_t *tally = &checker->tallies[index];
    if (!is31fl3733_config(&sim->devices[index].chip, CONFIG_B_EN)) {
        return;
    }
    if (tally->unlatched_line != 0) {
        stand_at(checker, sim, index, tally->unlatched_line);
        report(checker, sim, RULE_BREATH_NOT_LATCHED,
               "the auto breath times written here never took effect, as no write of 00h to 0Eh "
               "followed");
    } else if (tally->enable_line != 0) {
        stand_at(checker, sim, index, tally->enable_line);
        report(checker, sim, RULE_BREATH_ORDER,
               "auto breath (B_EN) was enabled after the write to 0Eh, not before it");
    }
}

void check_settled(checker_t *checker, const sim_t *sim) {
    bool changed = false;
    for (size_t index = 0; index < sim->board->chip_count; index++) {
        tally_t *tally = &checker->tallies[index];
        drive_t drive;
        look_drive(sim, index, &drive);
        const bool is_new = memcmp(tally->duties, drive.duty, sizeof drive.duty) != 0;
        changed = changed || is_new;
        double set_ma = 0;
        for (unsigned row = 0; row < MAX_ROWS; row++) {
            set_ma = drive.set_ma[row] > set_ma ? drive.set_ma[row] : set_ma;
        }
        if (set_ma != tally->set_ma) {
            tally->may_lack_headroom = may_lack_headroom(&sim->board->chips[index], drive, set_ma);
        } else if (!is_new) {
            continue;
        }
        memcpy(tally->duties, drive.duty, sizeof drive.duty);
        tally->set_ma = set_ma;
        stand_at(checker, sim, index, 0);
        if (tally->may_lack_headroom) {
            check_headroom(checker, sim, index, &drive);
        }
        if (tally->ghost_pictures++ < GHOST_PICTURES) {
            check_ghosts(checker, sim, index, &drive);
        }
    }
    checker->traffic.pictures += changed;
}

typedef struct {
    unsigned with_duty, masked, unfitted_on, breathing, written;
    int first_masked;
} census_t;

static census_t take_census(const sim_t *sim, size_t index, const chip_t *chip) {
    census_t census = {.first_masked = -1};
    for (unsigned led = 0; led < LED_SLOTS; led++) {
        if (!part_has_led(part_get(chip->part), led)) {
            continue;
        }
        const led_registers_t at = chip_led_registers(chip, led);
        const bool written = sim_was_written(sim, index, at.pwm_page, at.pwm_reg);
        census.written += written;
        census.with_duty += written && at.duty > 0;
        census.unfitted_on += at.on && !sim->board->chips[index].fitted[led] &&
                              sim_was_written(sim, index, at.on_page, at.on_reg);
        census.breathing += is_3733(chip) && (chip->registers[PAGE_ABM][led] & ABMS_MASK);
        if (written && at.duty > 0 && !at.on && sim->board->chips[index].fitted[led]) {
            census.first_masked = census.masked++ == 0 ? (int)led : census.first_masked;
        }
    }
    return census;
}

static void judge_darkness(checker_t *checker, const sim_t *sim, size_t index, const chip_t *chip,
                           bool ever_lit) {
    const tally_t *tally = &checker->tallies[index];
    const census_t census = take_census(sim, index, chip);
    const bool paged = is_3733(chip);
    const bool all_masked = census.masked > 0 && census.masked == census.with_duty;
    const bool unpaged = paged && tally->data_bytes > 0 && tally->page_selections == 0;
    stand_at(checker, sim, index, tally->duty_line);
    const bool breathes = census.breathing > 0 && is31fl3733_config(chip, CONFIG_B_EN);
    checker->tallies[index].never_lit = !ever_lit && (unpaged || tally->had_duty || breathes);
    if (!ever_lit && unpaged) {
        report(checker, sim, RULE_NEVER_LIT,
               "nothing ever lit: pages 1 and 3 were never selected, so every write went to page "
               "0, the on/off bits");
    } else if (!ever_lit && (tally->had_duty || breathes)) {
        char gates[GATES_SIZE];
        list_closed_gates(sim, index, chip, gates);
        report(checker, sim, RULE_NEVER_LIT, "%s, yet nothing ever lit%s%s",
               tally->had_duty ? "duties were set" : "LEDs were set to breathe", gates,
               all_masked ? "; every LED with a duty has its on/off bit clear" : "");
    } else if (!ever_lit && tally->duty_line != 0 && chip_awake(chip)) {
        report(checker, sim, RULE_ALL_ZERO,
               "the chip is awake, but every duty that it was sent is 0");
    } else if (census.masked > 0) {
        char name[LED_NAME_SIZE];
        led_name(part_get(chip->part), (unsigned)census.first_masked, name);
        report(checker, sim, RULE_MASKED_LEDS,
               "%u LEDs, from %s on, have a duty but a clear on/off bit", census.masked, name);
    }
    const part_t *part = part_get(chip->part);
    const unsigned last = (unsigned)part_led_at(part, part->rows, part_column_count(part));
    const led_registers_t at = chip_led_registers(chip, last);
    if (census.written + 1 == part->rows * part_column_count(part) &&
        !sim_was_written(sim, index, at.pwm_page, at.pwm_reg)) {
        report(checker, sim, RULE_BURST_SHORT,
               "every duty was written but the last, at %02Xh: the bursts stop one short",
               at.pwm_reg);
    }
    if (!paged && census.unfitted_on > 0) {
        report(checker, sim, RULE_UNFITTED_ON,
               "%u places with no LED fitted have their on/off bit set", census.unfitted_on);
    }
    if (census.breathing > 0 && !is31fl3733_config(chip, CONFIG_B_EN)) {
        report(checker, sim, RULE_BREATH_DISABLED,
               "%u LEDs are set to auto breath, but it is not enabled (B_EN is 0)",
               census.breathing);
    }
}

static void judge_3731(checker_t *checker, const sim_t *sim, size_t index, const chip_t *chip) {
    const tally_t *tally = &checker->tallies[index];
    const bool breathes = is31fl3731_bit(chip, FN_BREATH_2, BREATH_B_EN);
    if (is31fl3731_bit(chip, FN_AUDIO_SYNC, AUDIO_AE) &&
        (breathes || is31fl3731_mode(chip) != MODE_PICTURE)) {
        report(checker, sim, RULE_AUDIO_MODES,
               "audio modulation (AE) is on together with breath or frame play");
    } else if (breathes && is31fl3731_mode(chip) == MODE_PICTURE && tally->frames_shown == 0) {
        report(checker, sim, RULE_STILL_BREATH,
               "breathing is enabled, but no change of frame followed");
    }
    const unsigned shown = is31fl3731_frame_shown(chip);
    for (unsigned frame = 0; frame < FRAME_COUNT; frame++) {
        if ((tally->frames_shown >> frame) & 1 &&
            sim_was_written(sim, index, (uint8_t)frame, FRAME_ON_OFF) &&
            memcmp(chip->registers[frame], chip->registers[shown], FRAME_BLINK) != 0) {
            report(checker, sim, RULE_FRAME_MASKS_DIFFER,
                   "frames %u and %u were both shown, with different on/off bits", frame, shown);
        }
    }
    if (tally->unrefreshed_line != 0) {
        stand_at(checker, sim, index, tally->unrefreshed_line);
        report(checker, sim, RULE_NO_REFRESH,
               "the on/off bits and duties were not written again after waking");
    }
}

static void judge_traffic(checker_t *checker, const sim_t *sim, size_t index) {
    const tally_t *tally = &checker->tallies[index];
    stand_at(checker, sim, index, 0);
    if (!tally->addressed && checker->traffic.transfers > 0) {
        report(checker, sim, RULE_CHIP_UNUSED,
               checker->unanswered == 0
                   ? "no transfer was ever addressed to this chip"
                   : "no transfer was ever addressed to this chip, and nothing answered at 0x%02X",
               checker->unanswered);
    }
    if (tally->counted_bursts >= 2 && 2 * tally->counted_bursts > tally->bursts) {
        report(checker, sim, RULE_SMBUS_COUNT,
               "in most bursts, the first data byte is the number of those that follow: likely an "
               "SMBus "
               "block write");
    }
    if (tally->unchanged_bytes > MANY * MANY && 2 * tally->unchanged_bytes > tally->data_bytes) {
        report(checker, sim, RULE_WASTED_BYTES, "%.0f%% of the data bytes changed nothing",
               100.0 * (double)tally->unchanged_bytes / (double)tally->data_bytes);
    }
    if (tally->needless_selections > MANY && 4 * tally->needless_selections > tally->data_bytes) {
        report(checker, sim, RULE_PAGE_OVERHEAD,
               "the page already selected was selected again %llu times, for %llu data bytes",
               (unsigned long long)tally->needless_selections,
               (unsigned long long)tally->data_bytes);
    }
    if (index == 0 && checker->traffic.longest_stretch_ns > LONG_BUSY_NS) {
        report(checker, sim, RULE_LONG_BUSY, "the bus was busy for %.0f ms without a pause",
               (double)checker->traffic.longest_stretch_ns / NS_PER_MS);
    }
    if (tally->power_line != 0 && !chip_ssd(&sim->devices[index].chip)) {
        stand_at(checker, sim, index, tally->power_line);
        report(checker, sim, RULE_POWER_LOST,
               "power was lost here, and the chip was not set up again");
    }
}

// Fast mode for the 3731, and Fast mode Plus for the others. A sample's worth of doubt is allowed.
static void judge_timing(checker_t *checker, const sim_t *sim, size_t index,
                         const bus_timing_t *timing) {
    static const struct {
        const char *name;
        uint64_t least_ns[2];
    } LIMITS[TIMING_COUNT] = {{"clock period", {1000, 2500}},
                              {"clock low time (t_LOW)", {500, 1300}},
                              {"clock high time (t_HIGH)", {260, 700}},
                              {"bus free time (t_BUF)", {500, 1300}},
                              {"START hold time (t_HD,STA)", {260, 600}},
                              {"START or STOP setup time (t_SU)", {260, 600}},
                              {"data setup time (t_SU,DAT)", {50, 100}}};
    for (timing_kind_t kind = 0; kind < TIMING_COUNT; kind++) {
        const uint64_t least_ns = LIMITS[kind].least_ns[sim->board->chips[index].part == PART_3731];
        if (timing->line[kind] != 0 &&
            timing->shortest_ns[kind] + timing->resolution_ns < least_ns) {
            stand_at(checker, sim, index, timing->line[kind]);
            report(checker, sim, RULE_I2C_TIMING,
                   "the %s is as short as %llu ns, under the least of %llu ns", LIMITS[kind].name,
                   (unsigned long long)timing->shortest_ns[kind], (unsigned long long)least_ns);
        }
    }
}

void check_run(checker_t *checker, const sim_t *sim, const peaks_t *peaks,
               const bus_timing_t *timing) {
    for (size_t index = 0; index < sim->board->chip_count; index++) {
        chip_t chip;
        sim_chip(sim, index, &chip);
        judge_darkness(checker, sim, index, &chip, peaks->most_load[index] > 1);
        if (is_3733(&chip)) {
            check_breath(checker, sim, index);
        } else {
            judge_3731(checker, sim, index, &chip);
        }
        judge_traffic(checker, sim, index);
        judge_timing(checker, sim, index, timing);
    }
}
