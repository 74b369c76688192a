// Writes that the chip acknowledges, though the datasheet gives them no effect.
#include "sim/diagnosis/checker.h"

enum { PAST_THE_END, SDB_ACCESS };

static const rule_t RULES[] = {
    [PAST_THE_END] = {"past-the-end", LAYER_DATA, SEVERITY_NOTE, TRAIT_NEEDS_START,
                      .effect = "They were acknowledged and dropped.",
                      .fix = "End the writes at the block's last register.",
                      .source = "Register definition"},
    [SDB_ACCESS] =
        {"sdb-access", LAYER_GATES, SEVERITY_NOTE, TRAIT_NEEDS_START,
         .effect = "The model stores such writes [sdb-access], but the datasheet promises only "
                   "that the function page works in hardware shutdown.",
         .fix = "Raise SDB before writing to the LEDs' registers.", .source = "Hardware shutdown"},
};

// The bytes that the message under way has dropped.
typedef struct {
    unsigned count;
    access_t first;
} state_t;
CHIP_STATE_IS(state_t);

// Settings that a relative has, and this part lacks, are no overrun. Nor is a burst that began
// among the registers of every page, and wrapped round.
static void on_write(const inspection_t *at, const access_t *access) {
    state_t *state = at->state;
    if ((access->outcome == ACCESS_UNMAPPED || access->outcome == ACCESS_READ_ONLY) &&
        access->reg < FIRST_COMMON && at->bus->bytes[0] < FIRST_COMMON &&
        access->page != chip_function_page(at->chip) && page_name(at->chip, access->page) != NULL &&
        !is_misdirected(at) && state->count++ == 0) {
        state->first = *access;
    }
}

static void on_message(const inspection_t *at, const message_t *message) {
    state_t *state = at->state;
    if (state->count > 0) {
        finding_t finding =
            new_finding(at, &RULES[PAST_THE_END], message->start,
                        "writes ran on to %02Xh of page %u, past the last register that takes them",
                        state->first.reg, state->first.page);
        finding.count = state->count;
        rest_on_register(&finding, state->first.page, state->first.reg);
        emit(at, &finding);
        state->count = 0;
    }
    if (!at->chip->sdb && message->length > 1 && message->head[0] < FIRST_COMMON &&
        message->page != chip_function_page(at->chip)) {
        finding_t finding = new_finding(at, &RULES[SDB_ACCESS], message->start,
                                        "page %u was written with the SDB pin low", message->page);
        finding.count = message->length - 1;
        emit(at, &finding);
    }
}

const checker_t DROPPED_WRITES_CHECKER = {RULES_OF(RULES), .on_write = on_write,
                                          .on_message = on_message};
