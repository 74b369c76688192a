// Checks for writes that the chip acknowledges, but that the datasheet does not promise to store:
// writes past the end of a page, and writes while SDB is low.
#include "sim/diagnosis/checker.h"

enum { PAST_THE_END, SDB_ACCESS };

static const rule_t RULES[] = {
    [PAST_THE_END] =
        {"past-the-end", LAYER_DATA, SEVERITY_NOTE, TRAIT_NEEDS_START,
         .meaning = "Writes continue past the last writable register of a page.",
         .effect = "The chip acknowledged the extra bytes, but did not store them.",
         .fix =
             "Shorten the burst or the loop, so that it ends at the page's last writable register.",
         .source = "datasheet, Register definition"},
    [SDB_ACCESS] = {"sdb-access", LAYER_GATES, SEVERITY_NOTE, TRAIT_NEEDS_START,
                    .meaning = "The LEDs' registers are written while the SDB pin is low.",
                    .effect = "The simulated chip stores these writes (assumption [sdb-access]). A "
                              "real chip may not, because the datasheets do not promise that the "
                              "LEDs' registers can be written in hardware shutdown.",
                    .fix = "Drive the SDB pin high before writing the LEDs' registers.",
                    .source = "datasheet, Hardware shutdown"},
};

// How many bytes of the current message the chip has dropped, and the first of them.
typedef struct {
    unsigned count;
    access_t first;
} state_t;

// Counts the bytes that run past the end of a page. Two cases are not counted. One is a write to
// the function page, which may be a setting that only a related part has. The other is a burst that
// began at F0h or above and wrapped round to 00h.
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
        finding_t finding = new_finding(at, &RULES[PAST_THE_END], message->start,
                                        "the writes continue to register %02Xh on %s, which is "
                                        "past that page's last writable register",
                                        state->first.reg, page_of(at, state->first.page).text);
        finding.count = state->count;
        depend_on_register(&finding, state->first.page, state->first.reg);
        emit(at, &finding);
        state->count = 0;
    }
    if (!at->chip->sdb && message->length > 1 && message->head[0] < FIRST_COMMON &&
        message->page != chip_function_page(at->chip)) {
        finding_t finding =
            new_finding(at, &RULES[SDB_ACCESS], message->start,
                        "%s was written while the SDB pin was low (hardware shutdown)",
                        page_of(at, message->page).text);
        finding.count = message->length - 1;
        emit(at, &finding);
    }
}

const checker_t DROPPED_WRITES_CHECKER = {RULES_OF(RULES), .state_size = sizeof(state_t),
                                          .on_write = on_write, .on_message = on_message};
