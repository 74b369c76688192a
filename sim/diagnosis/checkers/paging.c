// Checks writes to FDh, the register that selects the page. It reports selections that are ignored
// because FDh is locked, selections of a page that the part lacks, and bursts that start at FDh by
// mistake.
#include <string.h>

#include "sim/diagnosis/checker.h"

enum { BURST_AT_PAGING, PAGE_LOCKED, RESERVED_PAGE };

static const rule_t RULES[] = {
    [BURST_AT_PAGING] =
        {"burst-at-paging", LAYER_DATA, SEVERITY_ERROR, TRAIT_CHEAP | TRAIT_EXPLAINS,
         .meaning = "A burst of data starts at FDh, the register that selects the page.",
         .effect = "The chip treated the first data byte as a write to FDh, and the other bytes "
                   "did not reach the intended LEDs.",
         .fix = "Make the first byte of that burst the address of its first data register. The "
                "firmware may be reusing the buffer of a page selection.",
         .source = "datasheet, FDh Command Register"},
    [PAGE_LOCKED] = {"page-locked", LAYER_DATA, SEVERITY_ERROR, TRAIT_CHEAP | TRAIT_EXPLAINS,
                     .meaning = "A page is selected without first unlocking FDh.",
                     .effect = "The chip stayed on the old page, so the following writes went to "
                               "the wrong registers.",
                     .fix = "Write C5h to register FEh before each write to FDh.",
                     .source = "datasheet, FEh Command Register Write Lock", .loss = LOSS_LOCKED},
    [RESERVED_PAGE] = {"reserved-page", LAYER_DATA, SEVERITY_ERROR, TRAIT_CHEAP | TRAIT_EXPLAINS,
                       .meaning = "The firmware selects a page that the part does not have.",
                       .effect = "Everything that is written while that page is selected is lost.",
                       .fix = "Write only the number of an existing page to FDh.",
                       .source = "datasheet, FDh Command Register"},
};

typedef struct {
    origin_t tried_to_select; // the last write to FDh, successful or not

    // Long bursts that start at FDh. The next three fields describe the first of them.
    repeats_t bursts;
    uint8_t burst_page;
    unsigned burst_length;
    bool burst_follows_selection;
    bool is_page_from_burst; // the current page was selected by such a burst, and not on purpose

    // Selections of pages that the part lacks, the first such page, and the registers that were
    // written on any of them.
    repeats_t reserved;
    uint8_t reserved_page;
    uint8_t reserved_registers[PAGE_BYTES / 8];
    uint32_t last_reserved_write;
    // A value other than 00h or FFh was written to a page that the part lacks, so real data was
    // thrown away. Writing only 00h and FFh there is harmless, because a set-up uses those values
    // to clear and enable a frame.
    bool has_reserved_data;
} state_t;

static void on_selection(const inspection_t *at) {
    ((state_t *)at->state)->tried_to_select = at->now;
}

static void note_burst(const inspection_t *at, const message_t *message) {
    state_t *state = at->state;
    const message_t *before = &at->facts->last_message;
    if (state->bursts.count == 0) {
        state->burst_page = message->page;
        state->burst_length = message->length;
        state->burst_follows_selection = before->length == 2 && before->head[0] == REG_COMMAND &&
                                         before->head[1] == message->page;
    }
    state->is_page_from_burst = at->chip->target.page != message->page;
    note_repeat(&state->bursts, message->start);
}

static void note_selection(const inspection_t *at, const message_t *message) {
    state_t *state = at->state;
    const uint8_t page = message->head[1];
    const origin_t tried = state->tried_to_select;
    const bool arrived = !is_after(tried, at->facts->selected);
    // Do not blame the first transfer of a capture, because the capture may have begun just after
    // the unlock.
    const bool opens_capture = at->bus->transfers == 1 && message->answered;
    state->is_page_from_burst &= !arrived;
    if (arrived && page_name(at->chip, page) == NULL) {
        state->reserved_page = state->reserved.count == 0 ? page : state->reserved_page;
        note_repeat(&state->reserved, tried);
    } else if (!arrived && page != message->page && !opens_capture) {
        finding_t finding = new_finding(
            at, &RULES[PAGE_LOCKED], tried,
            "the selection of %s was ignored because FDh was locked, so %s stays selected",
            page_of(at, page).text, page_of(at, message->page).text);
        const message_t *before = &at->facts->last_message;
        if (before->length == 2 && before->head[0] == REG_LOCK && before->head[1] != UNLOCK_KEY) {
            set_fix(&finding,
                    "Write C5h to register FEh instead of %02Xh, which does not unlock FDh.",
                    before->head[1]);
        }
        depend_on_register(&finding, COMMON_PAGE, REG_LOCK);
        emit(at, &finding);
    }
}

static void on_message(const inspection_t *at, const message_t *message) {
    if (message->length < 2 || message->head[0] != REG_COMMAND) {
        return;
    }
    if (message->length > LONGEST_SELECTION) {
        note_burst(at, message);
    } else {
        note_selection(at, message);
    }
}

static void on_write(const inspection_t *at, const access_t *access) {
    state_t *state = at->state;
    if (access->reg < FIRST_COMMON && page_name(at->chip, access->page) == NULL &&
        !state->is_page_from_burst) {
        set_led_bit(state->reserved_registers, access->reg, true);
        state->last_reserved_write = at->now.line;
        state->has_reserved_data |= access->value != 0 && access->value != UINT8_MAX;
    }
}

// Looks for exactly `length` consecutive PWM registers that no picture reached. Returns the first
// of them, or -1.
static int find_hole(const inspection_t *at, uint8_t page, unsigned length) {
    const register_spec_t *block = block_of(at->chip, page, ROLE_PWM);
    unsigned undrawn = 0;
    for (unsigned reg = block != NULL ? block->first : 1; block != NULL && reg <= block->last + 1U;
         reg++) {
        if (reg <= block->last && !history_at(at, page, reg)->is_drawn) {
            undrawn++;
        } else if (undrawn == length) {
            return (int)(reg - length);
        } else {
            undrawn = 0;
        }
    }
    return -1;
}

static void judge_bursts(const inspection_t *at) {
    const state_t *state = at->state;
    const unsigned count = state->burst_length - 1;
    finding_t finding = new_finding(at, &RULES[BURST_AT_PAGING], state->bursts.first,
                                    "a burst of %u bytes begins at FDh, the register that selects "
                                    "the page",
                                    state->burst_length);
    set_repeats(&finding, &state->bursts);
    if (state->burst_follows_selection) {
        APPEND(finding.message, "; page %u was already selected", state->burst_page);
    }
    const int hole = find_hole(at, state->burst_page, count);
    const register_spec_t *block = block_of(at->chip, state->burst_page, ROLE_PWM);
    if (hole >= 0) {
        const unsigned last = (unsigned)hole + count - 1;
        APPEND(finding.message, "; registers %02Xh to %02Xh of page %u never get their duties",
               (unsigned)hole, last, state->burst_page);
        set_fix(&finding, "Make the first byte of that burst %02Xh instead of FDh.",
                (unsigned)hole);
        register_set_add_range(&finding.lost.registers, state->burst_page, (unsigned)hole, last);
    } else if (block != NULL && state->is_page_from_burst) {
        register_set_add_range(&finding.lost.registers, state->burst_page, block->first,
                               block->last);
    }
    emit(at, &finding);
}

static void list_pages(const chip_t *chip, char *text, size_t size) {
    const char *link = "";
    for (unsigned page = 0; page < MAX_PAGES; page++) {
        const bool follows = page > 0 && page_name(chip, page - 1) != NULL;
        if (page_name(chip, page) != NULL && !(follows && page_name(chip, page + 1) != NULL)) {
            text_append(text, size, "%s%u", follows ? " to " : link, page);
            link = ", and ";
        }
    }
}

// Reports the selection of a page that the part lacks. If only a few registers were written on that
// page, or the firmware never selects the function page, the writes were probably settings that
// were meant for the function page. Otherwise, if all the values are 00h or FFh, a set-up loop has
// merely cleared one frame too many, and the finding is a note.
static void judge_reserved(const inspection_t *at) {
    enum { FEW_REGISTERS = 8 };
    const state_t *state = at->state;
    const uint8_t function_page = chip_function_page(at->chip);
    unsigned registers = 0;
    for (unsigned reg = 0; reg < FIRST_COMMON; reg++) {
        registers += led_bit(state->reserved_registers, reg);
    }
    const bool are_settings = !((at->facts->pages_selected >> function_page) & 1) ||
                              (registers > 0 && registers < FEW_REGISTERS);
    finding_t finding =
        new_finding(at, &RULES[RESERVED_PAGE], state->reserved.first,
                    "the firmware selected page %u, which this part does not have: its pages are ",
                    state->reserved_page);
    list_pages(at->chip, finding.message, sizeof finding.message);
    set_repeats(&finding, &state->reserved);
    if (are_settings) {
        set_fix(&finding,
                "Write only the number of an existing page to FDh. For the settings, write %02Xh "
                "to select %s.",
                function_page, page_of(at, function_page).text);
        memcpy(finding.lost.registers.pages[function_page], state->reserved_registers,
               sizeof state->reserved_registers);
        finding.last_line = state->last_reserved_write;
    } else if (!state->has_reserved_data) {
        finding.severity = SEVERITY_NOTE;
        finding.explains = false;
    }
    emit(at, &finding);
}

static void judge_chip(const inspection_t *at) {
    const state_t *state = at->state;
    if (state->bursts.count > 0) {
        judge_bursts(at);
    }
    if (state->reserved.count > 0) {
        judge_reserved(at);
    }
}

const checker_t PAGING_CHECKER = {RULES_OF(RULES),          .state_size = sizeof(state_t),
                                  .on_write = on_write,     .on_selection = on_selection,
                                  .on_message = on_message, .judge_chip = judge_chip};
