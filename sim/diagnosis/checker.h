// A checker is one file of checkers/: its rules, its own state, and the callbacks by which it
// follows a run. It reads the facts and emits whole findings. It never sees what another checker
// found.
#ifndef SIM_DIAGNOSIS_CHECKER_H
#define SIM_DIAGNOSIS_CHECKER_H

#include "sim/diagnosis/diagnosis.h"
#include "sim/phrase.h"

// Light that is wrong for this long, or until the input ends, is more than a flash.
#define LASTING_NS (500 * NS_PER_MS)

// What a callback is given: the run so far, and the chip that the call is about.
typedef struct {
    const sim_t *sim;
    const bus_facts_t *bus;
    const evidence_t *evidence; // known only at the end
    bool thorough;              // if not, pictures and the history of duties are not followed
    origin_t now;

    // These five are null, or NO_CHIP, in a call about the whole bus.
    int index;
    const chip_t *chip; // its registers are current; its timers only at the end
    const chip_config_t *config;
    const chip_facts_t *facts;
    void *state; // the checker's own for this chip, zeroed at first

    void *bus_state;        // the checker's own for the whole bus, zeroed at first
    diagnosis_t *diagnosis; // for the functions below, and not for the checker
} inspection_t;

// Any callback may be null.
typedef struct checker {
    const rule_t *rules;
    size_t rule_count;
    unsigned families;     // a bit for each whose chips it checks; 0 for all
    bool forgets_on_reset; // a reset or a loss of power zeroes its state for that chip

    // After the address of a message to the chip, and after a byte that it did not take.
    void (*on_answer)(const inspection_t *at, const event_t *event, const effect_t *effect);

    // After a write to a register. Duties and paging are too many for that, and come with their
    // message.
    void (*on_write)(const inspection_t *at, const access_t *access);
    void (*on_read)(const inspection_t *at, const access_t *access, const byte_event_t *byte);

    // After a message to the chip, or to an address that has none. The bytes are among the facts.
    void (*on_message)(const inspection_t *at, const message_t *message);
    void (*on_foreign_message)(const inspection_t *at, const message_t *message);

    // After a change of a pin or of the power, or a wait.
    void (*on_pin)(const inspection_t *at, const event_t *event);

    // For a settled picture, while the facts still have the one before as `shown`.
    void (*on_picture)(const inspection_t *at, const shown_picture_t *picture);

    // At the end: for each chip, and for the whole bus.
    void (*judge_chip)(const inspection_t *at);
    void (*judge_bus)(const inspection_t *at);
} checker_t;

#define RULES_OF(array) .rules = (array), .rule_count = sizeof(array) / sizeof((array)[0])
#define ONLY_FAMILY(id) .families = 1U << (id)

// A checker says by these that its state fits the room that the diagnosis keeps for it.
#define CHIP_STATE_IS(type) _Static_assert(sizeof(type) <= CHIP_STATE_SIZE, "too large a state")
#define BUS_STATE_IS(type) _Static_assert(sizeof(type) <= BUS_STATE_SIZE, "too large a state")

// checkers/list.c: the checkers from 0, and null past the last.
const checker_t *checker_at(size_t index);

// A finding with its rule's severity and fix, for the checker to complete and emit. An origin that
// never happened stands for now.
finding_t new_finding(const inspection_t *at, const rule_t *rule, origin_t origin,
                      const char *format, ...) __attribute__((format(printf, 4, 5)));
void emit(const inspection_t *at, const finding_t *finding);

// Both in one, for a finding that needs nothing more.
void report(const inspection_t *at, const rule_t *rule, origin_t origin, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

// The same, for a finding about the register that was just written or read.
void report_access(const inspection_t *at, const rule_t *rule, const access_t *access,
                   const char *format, ...) __attribute__((format(printf, 4, 5)));

void set_fix(finding_t *finding, const char *format, ...) __attribute__((format(printf, 2, 3)));

// Gives a finding the count and the last line of what it sums up.
static inline void set_repeats(finding_t *finding, const repeats_t *repeats) {
    finding->count = repeats->count;
    finding->last_line = repeats->last.line;
}

// For a finding that sums up some writes to one register.
static inline void rest_on_writes(finding_t *finding, const repeats_t *writes,
                                  const access_t *access) {
    set_repeats(finding, writes);
    rest_on_register(finding, access->page, access->reg);
    finding->is_event = true;
}

// After a failed page selection, bytes land on registers that the firmware never meant. What they
// do there is no mistake of its own.
static inline bool is_misdirected(const inspection_t *at) {
    return at->facts->misdirection.kind != LOSS_NONE;
}

// The facts of any chip of the board, and the worst of the run's light.
const chip_facts_t *facts_of_chip(const inspection_t *at, size_t index);
const peaks_t *peaks_of_run(const inspection_t *at);
const survey_t *survey_of_run(const inspection_t *at); // null if there is none

static inline bool was_written(const inspection_t *at, register_bits_t bits) {
    return sim_was_written(at->sim, (size_t)at->index, bits.page, bits.reg);
}

static inline const register_history_t *history_at(const inspection_t *at, unsigned page,
                                                   unsigned reg) {
    return history_of(&at->facts->history, page, reg);
}

static inline origin_t changed_at(const inspection_t *at, register_bits_t bits) {
    return history_changed(&at->facts->history, at->chip, bits);
}

static inline led_ref_t led_of(const inspection_t *at, unsigned led) {
    return (led_ref_t){(uint8_t)at->index, (uint16_t)led};
}

static inline phrase_t name_of(const inspection_t *at, unsigned led) {
    phrase_t name;
    led_name(chip_part(at->chip), led, name.text);
    return name;
}

#endif
