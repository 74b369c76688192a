// RAM that is random at power-on, and is shown before it has been written. The verdict is the same
// for any noise: it counts the LEDs that may light.
#include "sim/diagnosis/checker.h"
#include "sim/pictures/programme.h"

enum { UNWRITTEN_RAM };

static const rule_t RULES[] = {
    [UNWRITTEN_RAM] = {"unwritten-ram", LAYER_GATES, SEVERITY_WARNING,
                       TRAIT_CHEAP | TRAIT_NEEDS_START | TRAIT_EXPLAINS,
                       .effect =
                           "Frame RAM is random at power-on, so what a real chip shows cannot be "
                           "foretold.",
                       .fix = "Write the frame's on/off and PWM bytes before waking the chip.",
                       .source = "3731 application note, Q17",
                       .brief = "noise flashes at start-up"},
};

// Of the frame that has the most LEDs that may be lit by chance.
typedef struct {
    unsigned leds;
    unsigned on_off, duties, blinks; // those of them for which that byte is unwritten
    unsigned unenabled;              // that were given a duty, but no on/off bit
    uint8_t page;
    register_set_t unwritten; // the bytes in question
} ram_census_t;

// An exposure is a time for which such LEDs show.
typedef struct {
    span_t span;
    unsigned leds;
    uint8_t page;
} exposure_t;

typedef struct {
    exposure_t current, longest;
    uint64_t count, total_ns; // of those that have ended
    bool has_all_bits;        // of the frames that show, so that duties alone cannot expose any LED
} state_t;
CHIP_STATE_IS(state_t);

static bool has_random_ram(const inspection_t *at) {
    return chip_family(at->chip)->map->pages[0].random && at->sim->options.noise_seed != 0 &&
           !at->sim->devices[at->index].warmed;
}

static bool count_unwritten(const inspection_t *at, ram_census_t *census, register_bits_t bits,
                            unsigned *count) {
    const bool is_unwritten = !was_written(at, bits);
    if (is_unwritten) {
        ++*count;
        register_set_add(&census->unwritten, bits.page, bits.reg);
    }
    return is_unwritten;
}

// Returns whether all the frame's on/off and blink bits are written.
static bool count_frame(const inspection_t *at, uint8_t page, bool blinks, ram_census_t *census) {
    const chip_t *chip = at->chip;
    const bool shares_duties =
        chip_led_bits(chip, 0, ROLE_PWM).page != chip_led_bits(chip, 0, ROLE_ON_OFF).page;
    const uint8_t duty_page = shares_duties ? chip_led_bits(chip, 0, ROLE_PWM).page : page;
    const uint8_t first_on_off = block_of(chip, page, ROLE_ON_OFF)->first;
    const uint8_t first_blink = block_of(chip, page, ROLE_BLINK)->first;
    const uint8_t first_duty = block_of(chip, duty_page, ROLE_PWM)->first;
    bool has_all_bits = true;
    *census = (ram_census_t){.page = page};
    for (unsigned led = 0; led < part_led_slots(chip_part(chip)); led++) {
        const uint8_t bit = (uint8_t)(1U << led % 8);
        const register_bits_t on = {page, (uint8_t)(first_on_off + led / 8), bit};
        const register_bits_t blink = {page, (uint8_t)(first_blink + led / 8), bit};
        const register_bits_t duty = {duty_page, (uint8_t)(first_duty + led), UINT8_MAX};
        if (!at->config->fitted[led]) {
            continue;
        }
        has_all_bits &= was_written(at, on) && (!blinks || was_written(at, blink));
        if ((was_written(at, on) && chip_bits(chip, on) == 0) ||
            (was_written(at, duty) && chip_bits(chip, duty) == 0)) {
            continue;
        }
        const bool lacks_on = count_unwritten(at, census, on, &census->on_off);
        const bool lacks_duty = count_unwritten(at, census, duty, &census->duties);
        const bool lacks_blink = blinks && count_unwritten(at, census, blink, &census->blinks);
        census->leds += lacks_on || lacks_duty || lacks_blink;
        census->unenabled += lacks_on && !lacks_duty;
    }
    return has_all_bits;
}

// Over every frame that the chip may show by itself. Returns whether they all have their bits.
static bool take_census(const inspection_t *at, ram_census_t *worst) {
    *worst = (ram_census_t){0};
    if (!chip_awake(at->chip)) {
        return true;
    }
    programme_t programme;
    programme_of(at->chip, &programme);
    bool has_all_bits = true;
    for (unsigned i = 0; i < programme.count; i++) {
        ram_census_t census;
        has_all_bits &= count_frame(at, programme.pictures[i].page, programme.blinks, &census);
        *worst = census.leds > worst->leds ? census : *worst;
    }
    return has_all_bits;
}

static void watch(const inspection_t *at) {
    state_t *state = at->state;
    exposure_t *current = &state->current;
    ram_census_t census;
    state->has_all_bits = take_census(at, &census);
    if (census.leds > 0 && !has_happened(current->span.start)) {
        *current = (exposure_t){{at->now, 0}, census.leds, census.page};
    } else if (census.leds == 0 && has_happened(current->span.start)) {
        current->span.ns = at->now.time_ns - current->span.start.time_ns;
        state->longest = current->span.ns >= state->longest.span.ns ? *current : state->longest;
        state->count++;
        state->total_ns += current->span.ns;
        *current = (exposure_t){0};
    }
}

// Duties alone can end an exposure, but begin one only where on/off bits are unwritten.
static void on_message(const inspection_t *at, const message_t *message) {
    const state_t *state = at->state;
    if (!at->thorough || message->length < 2 || message->head[0] >= FIRST_COMMON ||
        !has_random_ram(at)) {
        return;
    }
    const bool has_only_duties = message->duty_count == message->length - 1;
    if (!has_only_duties || has_happened(state->current.span.start) || !state->has_all_bits) {
        watch(at);
    }
}

static void on_pin(const inspection_t *at, const event_t *event) {
    if (at->thorough && event->kind != EVENT_WAIT && has_random_ram(at)) {
        watch(at);
    }
}

static void name_blocks(const inspection_t *at, finding_t *finding, const ram_census_t *census) {
    const struct {
        unsigned count;
        register_role_t role;
    } BLOCKS[] = {
        {census->on_off, ROLE_ON_OFF}, {census->duties, ROLE_PWM}, {census->blinks, ROLE_BLINK}};
    const char *link = "";
    for (size_t i = 0; i < sizeof BLOCKS / sizeof BLOCKS[0]; i++) {
        const register_spec_t *block = block_of(at->chip, census->page, BLOCKS[i].role);
        if (BLOCKS[i].count > 0) {
            APPEND(finding->message, "%s %s bytes (%02Xh-%02Xh)", link, block->name, block->first,
                   block->last);
            link = " or";
        }
    }
}

static void report_lasting(const inspection_t *at, const ram_census_t *census) {
    const state_t *state = at->state;
    finding_t finding =
        new_finding(at, &RULES[UNWRITTEN_RAM], state->current.span.start,
                    "%s of frame %u may show at random to the end, as the input never wrote their",
                    phrase_count(census->leds, "LED").text, census->page);
    name_blocks(at, &finding, census);
    if (census->unenabled > 0) {
        set_fix(&finding, "Set the on/off bits of the LEDs that should light: write FFh to those "
                          "bytes. A real chip may well wake with them clear, and stay dark.");
    } else if (census->on_off + census->duties == 0) {
        set_fix(&finding,
                "Write the frame's blink bits, 00h for steady LEDs, before enabling blinking.");
    } else {
        set_fix(&finding, "Write all of the frame's on/off and PWM bytes.");
    }
    for (unsigned place = 0; place < MAX_PAGES * PAGE_BYTES; place++) {
        if (register_set_has(&census->unwritten, place / PAGE_BYTES, place % PAGE_BYTES)) {
            rest_on_register(&finding, (uint8_t)(place / PAGE_BYTES),
                             (uint8_t)(place % PAGE_BYTES));
        }
    }
    emit(at, &finding);
}

// Noise that comes back, as each time that one frame is displayed, adds up.
static void report_flashes(const inspection_t *at) {
    const state_t *state = at->state;
    const exposure_t *longest = &state->longest;
    const bool has_times = evidence_has_times(at->evidence);
    finding_t finding =
        new_finding(at, &RULES[UNWRITTEN_RAM], longest->span.start,
                    "from here, %s of frame %u showed RAM that the input had not written yet",
                    phrase_count(longest->leds, "LED").text, longest->page);
    if (has_times) {
        APPEND(finding.message, ", for %s", phrase_duration(longest->span.ns).text);
    }
    if (has_times && state->count > 1) {
        APPEND(finding.message, " (%s in all)", phrase_duration(state->total_ns).text);
    }
    finding.count = state->count;
    finding.explains = false;
    if (!has_times || state->total_ns < LASTING_NS) {
        APPEND(finding.message, ": a flash of noise");
        finding.severity = SEVERITY_NOTE;
        // Most libraries wake the chip just before they clear it.
        finding.is_advice = state->total_ns < LONG_PAUSE_NS;
    }
    emit(at, &finding);
}

static void judge_chip(const inspection_t *at) {
    const state_t *state = at->state;
    if (!has_random_ram(at)) {
        return;
    }
    ram_census_t census;
    take_census(at, &census);
    if (census.leds > 0) {
        report_lasting(at, &census);
    } else if (has_happened(state->longest.span.start)) {
        report_flashes(at);
    }
}

const checker_t RANDOM_RAM_CHECKER = {RULES_OF(RULES), .on_message = on_message, .on_pin = on_pin,
                                      .judge_chip = judge_chip};
