// A gate is one condition between the bus and an LED's light. This is how one is described.
#ifndef SIM_DIAGNOSIS_GATES_GATE_H
#define SIM_DIAGNOSIS_GATES_GATE_H

#include "sim/diagnosis/diagnosis.h"

enum { MAX_GATES = 20, SENTENCE_SIZE = 224 };

typedef enum {
    GATE_OPEN,
    GATE_LEAKING, // stray current makes the LED glow, whatever the other gates do
    GATE_WAITING, // an effect keeps the LED dark for now, and will light it again
    GATE_RANDOM,  // it rests on RAM that was never written
    GATE_CLOSED
} gate_state_t;

typedef enum { CURE_NONE, CURE_WRITE, CURE_SDB, CURE_IICRST } cure_kind_t;

// What would open a gate.
typedef struct {
    cure_kind_t kind;
    size_t chip;
    register_bits_t bits;
    uint8_t value;       // of those bits
    register_bits_t key; // bits on the same page that must be set for that write to count
} cure_t;

typedef struct {
    const char *name;
    gate_state_t state;
    bool is_of_led;    // and not of the whole chip
    const char *cause; // unless it is open: "the SDB pin is low"
    char value[SENTENCE_SIZE];
    bool was_wiped;           // it may have been written, but before a reset or a power loss
    char hint[SENTENCE_SIZE]; // a clause that can follow the cause: "though line 9 wrote ..."
    bool repeats_hint;        // an earlier gate has the same one
    bool has_origin;
    origin_t origin;      // since when it is so; a line of 0: its register was never written
    origin_t blamed;      // a later write that should have opened it, if one is known
    register_bits_t bits; // its register, if it has one
    loss_kind_t loss;     // what kept a value that would open it from that register
    bool is_meant_closed; // it would be closed if its register had what was meant for it
    cure_t cure;
} gate_t;

static inline const char *unwritten_words(const gate_t *gate) {
    return gate->was_wiped ? "its default" : "never written";
}

typedef struct {
    size_t count;
    gate_t items[MAX_GATES];
} gates_t;

// The gates of one LED, as they are being listed.
typedef struct {
    const diagnosis_t *diagnosis;
    const sim_t *sim;
    const chip_facts_t *facts;
    const chip_t *chip; // up to date
    led_ref_t led;
    bool has_effect;   // an effect sets its duty, in place of its PWM register
    bool is_explained; // an effect accounts for its bits being 0 just now
    gates_t *gates;
} gate_walk_t;

// A null cause makes an open gate, and any other a closed one. The format gives its value.
gate_t *gate_add(gate_walk_t *walk, const char *name, const char *cause, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

// Says which register a gate rests on, and so finds its origin and any write that nearly reached
// it. Its cure is to give those bits the value `open`.
gate_t *gate_from_register(const gate_walk_t *walk, gate_t *gate, register_bits_t bits,
                           uint8_t open);

// Makes a gate one of the LED's own, and if it is closed, one that an effect will open again.
gate_t *gate_of_effect(gate_t *gate);

// The write that did the harm, which need not be the one that gave the register its value.
static inline origin_t gate_harmful_write(const gate_t *gate) {
    return has_happened(gate->blamed) ? gate->blamed : gate->origin;
}

// Adds the register that would open a gate to a finding's grounds.
void rest_on_gate(finding_t *finding, const board_t *board, const gate_t *gate);

// Appends a sentence that says what to write, and where, to open a gate of a chip.
void describe_cure(const gate_t *gate, const board_t *board, size_t chip, char *text, size_t size);

static inline gate_t *gate_since(gate_t *gate, origin_t origin) {
    gate->has_origin = has_happened(origin);
    gate->origin = origin;
    return gate;
}

#endif
