// What the checkers found. A finding is a plain value, and nothing changes it once it is emitted,
// except that a repeat merges into it.
#ifndef SIM_DIAGNOSIS_FINDINGS_H
#define SIM_DIAGNOSIS_FINDINGS_H

#include "sim/diagnosis/register_set.h"
#include "sim/diagnosis/rule.h"

enum { MAX_FINDINGS = 160, MESSAGE_SIZE = 448, FIX_SIZE = 224, MAX_RANGES = 32 };

// In place of an address: the whole input, bus or board.
enum { NO_ADDRESS = 0 };

// The same bits of some registers in a row.
typedef struct {
    uint8_t page, first, last, mask;
} register_range_t;

typedef enum {
    RESTS_ON_NOTHING, // no lost register can have brought the finding about, or none alone
    RESTS_ON_ALL,     // it would go if all of these registers were as meant
    RESTS_ON_ANY,     // it would go if one of them were
    RESTS_ON_TRAFFIC  // it would go if anything had reached the chip
} grounds_kind_t;

// The registers whose values a finding rests on.
typedef struct {
    grounds_kind_t kind;
    uint8_t address; // of their chip; NO_ADDRESS for traffic to any
    uint8_t count;
    bool is_incomplete; // it also rests on something that is not listed
    register_range_t ranges[MAX_RANGES];
} grounds_t;

// The registers that a mistake lost, where only its checker can tell. The losses that the bus shows
// are among the facts.
typedef struct {
    uint8_t address;    // of their chip; NO_ADDRESS for every chip
    bool is_everything; // it may have been any write, so it explains what was never written
    register_set_t registers;
    uint8_t kept_bits;            // of those registers, which the mistake left as they were
    register_set_t would_be_zero; // of those, the ones that are known to be 0 without the mistake
} lost_t;

typedef struct finding {
    const rule_t *rule;
    severity_t severity;
    uint8_t address;
    origin_t origin; // of the first time
    uint32_t last_line;
    uint64_t count;
    bool explains, is_advice; // at first as the rule's traits say
    char message[MESSAGE_SIZE];
    char fix[FIX_SIZE];
    grounds_t rests_on;
    lost_t lost;

    // Whether it is about something that happened between `origin` and `last_line`, and not about
    // the state at the end. If so, the recorded loss that it rested on each time.
    bool is_event;
    loss_kind_t rested_on_loss;

    // The verdict fills these in.
    const rule_t *follows_from; // the rule of the last finding before it that has none
    bool is_denied;
} finding_t;

// One finding for each rule and address. It starts zeroed.
typedef struct {
    size_t count;
    finding_t items[MAX_FINDINGS];
} findings_t;

// A repeat adds its count to the first, and gives it its words if it is more severe.
void findings_add(findings_t *findings, const finding_t *finding);

// These add to a finding's grounds. Its chip's registers are meant, unless the caller says
// otherwise.
void rest_on_range(finding_t *finding, register_range_t range);

static inline void rest_on_bits(finding_t *finding, register_bits_t bits) {
    rest_on_range(finding, (register_range_t){bits.page, bits.reg, bits.reg, bits.mask});
}

static inline void rest_on_register(finding_t *finding, uint8_t page, uint8_t reg) {
    rest_on_range(finding, (register_range_t){page, reg, reg, UINT8_MAX});
}

#endif
