// Looks for traffic that wastes bus time. None of it harms the light, so these findings are only
// notes or advice. Resending a value can even be useful, because it repairs a byte that was
// corrupted.
#include <inttypes.h>

#include "sim/diagnosis/checker.h"
#include "sim/diagnosis/summary.h"

enum { DATA_RESENT, WASTED_BYTES, PAGE_OVERHEAD, LONG_BUSY };

static const rule_t RULES[] = {
    [DATA_RESENT] =
        {"data-resent", LAYER_COST, SEVERITY_NOTE, 0,
         .meaning = "Settings for each LED are sent again, unchanged, with every picture.",
         .effect =
             "The chip keeps the values of these registers, so resending them only costs bus time.",
         .fix = "Write these registers once, and again only when they change. If the firmware has "
                "a dirty flag for them, check that it is cleared after they are sent.",
         .source = "datasheet, Address auto increment"},
    [WASTED_BYTES] = {"wasted-bytes", LAYER_COST, SEVERITY_NOTE, TRAIT_ADVICE,
                      .meaning =
                          "Most data bytes rewrite a register with the value that it already had.",
                      .effect = "These writes cost bus time, although they do repair any byte that "
                                "was corrupted earlier.",
                      .fix =
                          "To save bus time, write only the registers whose values have changed.",
                      .source = "datasheet, Address auto increment",
                      .brief = "most writes repeat a value that the register already has"},
    [PAGE_OVERHEAD] =
        {"page-overhead", LAYER_COST, SEVERITY_NOTE, TRAIT_ADVICE,
         .meaning = "The page that is already selected is often selected again.",
         .effect = "A page stays selected until FDh is written again, so selecting it again only "
                   "costs bus time.",
         .fix =
             "Write FDh only when the page changes, and send consecutive registers in one burst.",
         .source = "datasheet, FDh Command Register",
         .brief = "the same page is selected again every few bytes"},
    [LONG_BUSY] = {"long-busy", LAYER_COST, SEVERITY_NOTE, TRAIT_ADVICE,
                   .meaning = "LED driver traffic goes on for a long time without a pause.",
                   .effect = "If the firmware waits for each transfer to finish, it can do nothing "
                             "else during that time.",
                   .fix = "Split the writes into smaller groups, and let the firmware's other work "
                          "run between them.",
                   .source = "datasheet, I2C interface",
                   .brief = "the bus is busy for long stretches"},
};

enum { MANY_BYTES = 2500, MANY_SELECTIONS = 50, MANY_PASSES = 4 };

#define LONG_BUSY_NS (100 * NS_PER_MS)

// If every picture holds up a keyboard's key scan for this long, key presses are noticeably
// delayed.
#define LONG_PICTURE_NS (8 * NS_PER_MS)

// Counts the repeat writes to one kind of register, such as the on/off registers. Writes that
// changed the value are counted separately from those that did not.
typedef struct {
    origin_t first_unchanged;
    uint32_t unchanged, changed;
} rewrites_t;

typedef struct {
    uint64_t needless_selections;
    rewrites_t rewrites[ROLE_COUNT];
    register_set_t written;
} state_t;

// Counts the stretches of LED driver traffic, after the set-up, that went on without a pause for
// longer than LONG_PICTURE_NS.
typedef struct {
    origin_t last_start;
    uint64_t count;
} long_runs_t;

static void on_write(const inspection_t *at, const access_t *access) {
    state_t *state = at->state;
    if (!role_is_for_leds(access->role) || access->outcome != ACCESS_STORED) {
        return;
    }
    rewrites_t *rewrites = &state->rewrites[access->role];
    if (!register_set_has(&state->written, access->page, access->reg)) {
        register_set_add(&state->written, access->page, access->reg);
    } else if (access->value != access->previous) {
        rewrites->changed++;
    } else if (has_happened(at->facts->epoch.first_duty)) {
        rewrites->first_unchanged =
            rewrites->unchanged++ == 0 ? at->now : rewrites->first_unchanged;
    }
}

static void on_message(const inspection_t *at, const message_t *message) {
    state_t *state = at->state;
    long_runs_t *long_runs = at->bus_state;
    const blocking_runs_t *runs = &at->bus->runs;
    state->needless_selections += message->length == 2 && message->head[0] == REG_COMMAND &&
                                  message->head[1] == message->page;
    if (runs->follows_set_up && runs->end_ns - runs->start.time_ns > LONG_PICTURE_NS &&
        is_after(runs->start, long_runs->last_start)) {
        long_runs->last_start = runs->start;
        long_runs->count++;
    }
}

// Returns how many registers of the given role are needed for one picture.
static unsigned registers_per_picture(const chip_t *chip, register_role_t role) {
    unsigned count = 0;
    for (unsigned page = 0; page < MAX_PAGES; page++) {
        const register_spec_t *block = block_of(chip, page, role);
        count += block != NULL ? block->last - block->first + 1U : 0;
        if (count > 0 && chip_family(chip)->page_in_use != NULL) {
            break;
        }
    }
    return count;
}

// Reports registers of one role that are sent again with every picture but hardly ever change.
// Firmware that draws with these registers is not reported, because it changes some of them in most
// pictures.
static void judge_rewrites(const inspection_t *at, register_role_t role) {
    const rewrites_t *rewrites = &((const state_t *)at->state)->rewrites[role];
    if (rewrites->unchanged == 0) {
        return;
    }
    const unsigned registers = registers_per_picture(at->chip, role);
    const uint64_t passes = rewrites->unchanged / (registers > 0 ? registers : 1);
    if (passes >= MANY_PASSES && 2 * passes >= at->facts->pictures &&
        rewrites->changed <= registers && at->facts->epoch.on_off_updates <= 1) {
        finding_t finding = new_finding(
            at, &RULES[DATA_RESENT], rewrites->first_unchanged,
            "the %s registers are sent again, unchanged, with every picture", waste_name(role));
        finding.count = passes;
        emit(at, &finding);
    }
}

static void judge_chip(const inspection_t *at) {
    const state_t *state = at->state;
    const chip_facts_t *facts = at->facts;
    for (register_role_t role = 0; role < ROLE_COUNT; role++) {
        judge_rewrites(at, role);
    }
    waste_t waste = {0};
    waste_add_chip(&waste, facts);
    if (waste.total > MANY_BYTES && 2 * waste.total > facts->data_bytes) {
        finding_t finding = new_finding(
            at, &RULES[WASTED_BYTES], facts->last_message.start,
            "%.0f%% of the data bytes rewrote a register with the value it already had: ",
            100.0 * (double)waste.total / (double)facts->data_bytes);
        waste_describe(&waste, finding.message, sizeof finding.message);
        emit(at, &finding);
    }
    if (state->needless_selections > MANY_SELECTIONS &&
        4 * state->needless_selections > facts->data_bytes) {
        report(
            at, &RULES[PAGE_OVERHEAD], facts->selected,
            "the page that was already selected was selected again %s, in a run that wrote only %s",
            phrase_count(state->needless_selections, "time").text,
            phrase_count(facts->data_bytes, "data byte").text);
    }
}

static bool contains_stall(const bus_facts_t *bus, const span_t *run) {
    return bus->longest_wait.ns >= STALL_NS &&
           bus->longest_wait.start.time_ns - run->start.time_ns < run->ns;
}

static void judge_bus(const inspection_t *at) {
    const span_t *run = &at->bus->runs.longest;
    const span_t *picture = &at->bus->runs.longest_after_set_up;
    if (at->evidence->input.times != BASIS_RECORDED) {
        return;
    }
    if (run->ns > LONG_BUSY_NS && !contains_stall(at->bus, run)) {
        report(at, &RULES[LONG_BUSY], run->start,
               "starting here, LED driver traffic kept the bus busy for %s without a pause",
               phrase_duration(run->ns).text);
    } else if (((const long_runs_t *)at->bus_state)->count >= MANY_PASSES &&
               !contains_stall(at->bus, picture)) {
        report(at, &RULES[LONG_BUSY], picture->start,
               "sending a picture keeps the bus busy for up to %s without a pause",
               phrase_duration(picture->ns).text);
    }
}

const checker_t BUS_COST_CHECKER = {
    RULES_OF(RULES),       .state_size = sizeof(state_t), .bus_state_size = sizeof(long_runs_t),
    .on_write = on_write,  .on_message = on_message,      .judge_chip = judge_chip,
    .judge_bus = judge_bus};
