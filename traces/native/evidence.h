// The keywords of a trace's `evidence` and `shortest` lines, shared by the reader and the writer.
// Those lines say what the capture behind a converted trace recorded, and what had to be assumed.
#ifndef TRACES_NATIVE_EVIDENCE_H
#define TRACES_NATIVE_EVIDENCE_H

#include <stddef.h>

#include "sim/event.h"

static const char *const BASES[] = {[BASIS_RECORDED] = "recorded",
                                    [BASIS_APPROXIMATE] = "approximate",
                                    [BASIS_ASSUMED] = "assumed"};
static const char *const STARTS[] = {"unknown", "power-on"};
static const char *const WIRES[] = {[WIRES_UNSEEN] = "unseen",
                                    [WIRES_IDLE] = "idle",
                                    [WIRES_SCL_LOW] = "scl-low",
                                    [WIRES_SDA_LOW] = "sda-low",
                                    [WIRES_BOTH_LOW] = "both-low"};
static const char *const INTERVALS[] = {
    [TIMING_PERIOD] = "period",     [TIMING_LOW] = "low",           [TIMING_HIGH] = "high",
    [TIMING_BUF] = "bus-free",      [TIMING_HD_STA] = "start-hold", [TIMING_SETUP] = "setup",
    [TIMING_SU_DAT] = "data-setup", [TIMING_COUNT] = "resolution"};

typedef enum { VALUE_BASIS, VALUE_START, VALUE_COUNT, VALUE_WIRES } evidence_value_kind_t;

typedef struct {
    const char *name;
    evidence_value_kind_t kind;
    size_t offset;
} evidence_key_t;

// The keys of an `evidence` line. There is no key for gaps, because each gap is written as a `gap`
// line.
static const evidence_key_t KEYS[] = {
    {"start", VALUE_START, offsetof(input_evidence_t, from_power_on)},
    {"times", VALUE_BASIS, offsetof(input_evidence_t, times)},
    {"speed", VALUE_BASIS, offsetof(input_evidence_t, speed)},
    {"ends", VALUE_BASIS, offsetof(input_evidence_t, message_ends)},
    {"acks", VALUE_BASIS, offsetof(input_evidence_t, acks)},
    {"sdb", VALUE_BASIS, offsetof(input_evidence_t, sdb)},
    {"unread-lines", VALUE_COUNT, offsetof(input_evidence_t, unread_lines)},
    {"broken-bytes", VALUE_COUNT, offsetof(input_evidence_t, broken_bytes)},
    {"longest-hold", VALUE_WIRES, offsetof(input_evidence_t, longest_hold)},
    {"ending", VALUE_WIRES, offsetof(input_evidence_t, ending)},
};

#endif
