// RAM that is random at power-on, and is shown before it has been written. The verdict is the same
// for any noise: it counts the LEDs that may light.
#include "sim/diagnosis/layers.h"
#include "sim/pictures/programme.h"

typedef struct {
    unsigned leds;                   // that may be lit by chance
    unsigned on_off, duties, blinks; // those of them for which that byte is unwritten
    unsigned unenabled;              // that were given a duty, but no on/off bit
    unsigned unwritten_bits;         // on/off and blink bits of all frames, lit or not
    uint8_t page;
} census_t;

static bool has_random_ram(const inspection_t *at) {
    return chip_family(at->chip)->map->pages[0].random && at->sim->options.noise_seed != 0 &&
           !at->sim->devices[at->index].warmed;
}

static void count_page(const inspection_t *at, uint8_t page, bool blinks, census_t *worst) {
    const chip_t *chip = at->chip;
    const bool shares_duties =
        chip_led_bits(chip, 0, ROLE_PWM).page != chip_led_bits(chip, 0, ROLE_ON_OFF).page;
    const uint8_t duty_page = shares_duties ? chip_led_bits(chip, 0, ROLE_PWM).page : page;
    const register_spec_t *on_off = block_of(chip, page, ROLE_ON_OFF);
    const register_spec_t *blink = block_of(chip, page, ROLE_BLINK);
    const register_spec_t *pwm = block_of(chip, duty_page, ROLE_PWM);
    census_t census = {.page = page, .unwritten_bits = worst->unwritten_bits};
    for (unsigned led = 0; led < part_led_slots(chip_part(chip)); led++) {
        const register_bits_t on = {page, (uint8_t)(on_off->first + led / 8),
                                    (uint8_t)(1U << led % 8)};
        const register_bits_t duty = {duty_page, (uint8_t)(pwm->first + led), UINT8_MAX};
        const bool knows_on = was_written(at, on);
        const bool knows_duty = was_written(at, duty);
        const bool knows_blink =
            !blinks || sim_was_written(at->sim, at->index, page, (uint8_t)(blink->first + led / 8));
        census.unwritten_bits += at->config->fitted[led] && (!knows_on || !knows_blink);
        if (!at->config->fitted[led] || (knows_on && chip_bits(chip, on) == 0) ||
            (knows_duty && chip_bits(chip, duty) == 0)) {
            continue;
        }
        census.leds += !knows_on || !knows_duty || !knows_blink;
        census.on_off += !knows_on;
        census.duties += !knows_duty;
        census.blinks += !knows_blink;
        census.unenabled += !knows_on && knows_duty;
    }
    worst->unwritten_bits = census.unwritten_bits;
    *worst = census.leds > worst->leds ? census : *worst;
}

// Over every frame that the chip may show by itself.
static census_t take_census(const inspection_t *at) {
    census_t worst = {0};
    if (!chip_awake(at->chip)) {
        return worst;
    }
    programme_t programme;
    programme_of(at->chip, &programme);
    for (unsigned i = 0; i < programme.count; i++) {
        count_page(at, programme.pictures[i].page, programme.blinks, &worst);
    }
    return worst;
}

static void end_exposure(exposure_t *exposure, uint64_t time_ns) {
    const uint64_t ns = time_ns - exposure->since.time_ns;
    if (has_happened(exposure->since) &&
        (!has_happened(exposure->longest.start) || ns > exposure->longest.ns)) {
        exposure->longest = (span_t){exposure->since, ns};
        exposure->longest_leds = exposure->leds;
        exposure->longest_page = exposure->page;
    }
    exposure->since = (origin_t){0};
}

// Duties alone can end an exposure, but begin one only where on/off bits are unwritten.
void watch_ram(const inspection_t *at) {
    exposure_t *exposure = &at->record->exposure;
    const message_t *message = &at->diagnosis->message;
    if (!at->diagnosis->thorough || !has_random_ram(at)) {
        return;
    }
    const bool is_message = message->chip == (int)at->index && at->now.line == message->start.line;
    if (is_message && !message->has_other_data &&
        (message->duty_count == 0 || (!has_happened(exposure->since) && exposure->has_all_bits))) {
        return;
    }
    const census_t census = take_census(at);
    exposure->has_all_bits = census.unwritten_bits == 0;
    if (census.leds == 0) {
        end_exposure(exposure, at->now.time_ns);
    } else if (!has_happened(exposure->since)) {
        exposure->since = at->now;
        exposure->leds = census.leds;
        exposure->page = census.page;
    }
}

static void name_block(const inspection_t *at, finding_t *finding, uint8_t page,
                       register_role_t role, const char *link) {
    const register_spec_t *block = block_of(at->chip, page, role);
    APPEND(finding->message, "%s %s bytes (%02Xh-%02Xh)", link, block->name, block->first,
           block->last);
}

static void report_lasting(const inspection_t *at, const census_t *census) {
    finding_t *finding =
        report(at, &RULES[RULE_UNWRITTEN_RAM], at->record->exposure.since,
               "%s of frame %u may show at random to the end, as the input never wrote their",
               phrase_count(census->leds, "LED").text, census->page);
    const struct {
        unsigned count;
        register_role_t role;
    } BLOCKS[] = {
        {census->on_off, ROLE_ON_OFF}, {census->duties, ROLE_PWM}, {census->blinks, ROLE_BLINK}};
    const char *link = "";
    for (size_t i = 0; i < sizeof BLOCKS / sizeof BLOCKS[0]; i++) {
        if (BLOCKS[i].count > 0) {
            name_block(at, finding, census->page, BLOCKS[i].role, link);
            link = " or";
        }
    }
    finding->explains = true;
    finding->fix =
        census->unenabled > 0
            ? "Set the on/off bits of the LEDs that should light: write FFh to those bytes. A real "
              "chip may well wake with them clear, and stay dark."
        : census->on_off + census->duties == 0
            ? "Write the frame's blink bits, 00h for steady LEDs, before enabling blinking."
            : "Write all of the frame's on/off and PWM bytes.";
}

bool judge_ram(const inspection_t *at) {
    if (!has_random_ram(at)) {
        return false;
    }
    const exposure_t *exposure = &at->record->exposure;
    const census_t census = take_census(at);
    if (census.leds > 0) {
        report_lasting(at, &census);
    } else if (has_happened(exposure->longest.start)) {
        finding_t *finding =
            report(at, &RULES[RULE_UNWRITTEN_RAM], exposure->longest.start,
                   "from here, %s of frame %u showed RAM that the input had not written yet",
                   phrase_count(exposure->longest_leds, "LED").text, exposure->longest_page);
        if (evidence_has_times(&at->diagnosis->evidence)) {
            APPEND(finding->message, ", for %s", phrase_duration(exposure->longest.ns).text);
        }
        APPEND(finding->message, ": a flash of noise");
    }
    return census.unenabled > 0;
}
