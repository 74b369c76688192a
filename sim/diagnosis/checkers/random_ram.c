// Checks for LEDs that are displayed before their registers have been written, on a part whose RAM
// is random at power-on. It counts every LED that could light, so the result does not depend on the
// random values in one particular run.
#include "base/arrays.h"
#include "sim/diagnosis/checker.h"
#include "sim/pictures/chip_content.h"

enum { UNWRITTEN_RAM };

static const rule_t RULES[] = {
    [UNWRITTEN_RAM] = {"unwritten-ram", LAYER_GATES, SEVERITY_WARNING,
                       TRAIT_CHEAP | TRAIT_NEEDS_START | TRAIT_EXPLAINS,
                       .meaning = "A 3731 displays LEDs whose registers still hold random values.",
                       .effect = "The frames hold random values at power-on, so what a real chip "
                                 "shows cannot be predicted.",
                       .fix = "Write the frame's on/off bits (00h to 11h) and duties (24h to B3h) "
                              "before setting the run bit.",
                       .source = "3731 application note, Q17",
                       .brief = "random LEDs flash briefly at start-up"},
};

// Counts, for one frame, the LEDs whose light depends on registers that were never written.
typedef struct {
    unsigned leds;
    // How many of the LEDs counted in `leds` have an unwritten on/off bit, duty or blink bit.
    unsigned on_off, duties, blinks;
    // How many of those LEDs were given a duty, but still have an unwritten on/off bit.
    unsigned unenabled;
    uint8_t page;
    register_set_t unwritten; // the unwritten registers that those LEDs depend on
} ram_census_t;

// A period during which LEDs with unwritten registers are on display.
typedef struct {
    span_t span;
    unsigned leds;
    uint8_t page;
} random_period_t;

typedef struct {
    random_period_t current, longest;
    uint64_t count, total_ns; // the number and total length of the periods that have ended
    // Every displayed frame has had its on/off and blink bits written. Writing duties then cannot
    // make any LED light at random, so on_message can skip messages that hold only duties.
    bool has_all_bits;
} state_t;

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

// Counts, in `census`, the LEDs of one frame whose light depends on unwritten registers. Returns
// true if the on/off bits of all its fitted LEDs have been written, and their blink bits too if
// blinking is on.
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

// Examines every frame that the chip may display without more traffic. Fills in `worst` for the
// frame in which the most LEDs depend on unwritten registers. Returns true if all those frames have
// had their on/off bits written, and their blink bits too if blinking is on.
static bool take_census(const inspection_t *at, ram_census_t *worst) {
    *worst = (ram_census_t){0};
    if (!chip_awake(at->chip)) {
        return true;
    }
    chip_content_t content;
    chip_content_of(at->chip, &content);
    bool has_all_bits = true;
    for (unsigned i = 0; i < content.count; i++) {
        ram_census_t census;
        has_all_bits &= count_frame(at, content.pictures[i].page, content.blinks, &census);
        *worst = census.leds > worst->leds ? census : *worst;
    }
    return has_all_bits;
}

static void watch(const inspection_t *at) {
    state_t *state = at->state;
    random_period_t *current = &state->current;
    ram_census_t census;
    state->has_all_bits = take_census(at, &census);
    if (census.leds > 0 && !has_happened(current->span.start)) {
        *current = (random_period_t){{at->now, 0}, census.leds, census.page};
    } else if (census.leds == 0 && has_happened(current->span.start)) {
        current->span.ns = at->now.time_ns - current->span.start.time_ns;
        state->longest = current->span.ns >= state->longest.span.ns ? *current : state->longest;
        state->count++;
        state->total_ns += current->span.ns;
        *current = (random_period_t){0};
    }
}

// To save time, skip a message that holds only duties, unless it could matter. Duties can end a
// period of random light, but can begin one only if some on/off or blink bits are unwritten.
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
    for (size_t i = 0; i < COUNT_OF(BLOCKS); i++) {
        const register_spec_t *block = block_of(at->chip, census->page, BLOCKS[i].role);
        if (BLOCKS[i].count > 0) {
            APPEND(finding->message, "%s %s registers (%02Xh-%02Xh)", link, block->name,
                   block->first, block->last);
            link = " or";
        }
    }
}

static void report_lasting(const inspection_t *at, const ram_census_t *census) {
    const state_t *state = at->state;
    finding_t finding = new_finding(at, &RULES[UNWRITTEN_RAM], state->current.span.start,
                                    "%s of frame %u may still be lit or dark at random when the "
                                    "input ends, because the firmware never wrote their",
                                    phrase_count(census->leds, "LED").text, census->page);
    name_blocks(at, &finding, census);
    if (census->unenabled > 0) {
        set_fix(&finding, "Set the on/off bits of the LEDs that should light, for example by "
                          "writing FFh to registers 00h to 11h of the frame. A real chip may well "
                          "start with these bits clear, and stay dark.");
    } else if (census->on_off + census->duties == 0) {
        set_fix(&finding, "Before enabling blinking, write the frame's blink bits (registers 12h "
                          "to 23h). Use 00h for LEDs that should not blink.");
    } else {
        set_fix(
            &finding,
            "Write all of the frame's on/off bits (registers 00h to 11h) and duties (24h to B3h).");
    }
    for (unsigned place = 0; place < MAX_PAGES * PAGE_BYTES; place++) {
        if (register_set_has(&census->unwritten, place / PAGE_BYTES, place % PAGE_BYTES)) {
            depend_on_register(&finding, (uint8_t)(place / PAGE_BYTES),
                               (uint8_t)(place % PAGE_BYTES));
        }
    }
    emit(at, &finding);
}

// Reports random light that ended before the input did. The periods are added together, because the
// random light may return, for example each time that one frame is displayed.
static void report_flashes(const inspection_t *at) {
    const state_t *state = at->state;
    const random_period_t *longest = &state->longest;
    const bool has_times = evidence_has_times(at->evidence);
    finding_t finding = new_finding(at, &RULES[UNWRITTEN_RAM], longest->span.start,
                                    "starting here, %s of frame %u showed random power-on values "
                                    "that the firmware had not yet overwritten",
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
        APPEND(finding.message, ": this looks like a brief flash");
        finding.severity = SEVERITY_NOTE;
        // A very short flash is only advice, because most libraries wake the chip just before they
        // clear it.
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

const checker_t RANDOM_RAM_CHECKER = {RULES_OF(RULES), .state_size = sizeof(state_t),
                                      .on_message = on_message, .on_pin = on_pin,
                                      .judge_chip = judge_chip};
