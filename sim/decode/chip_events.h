// A *chip event* is something that a chip did by itself, or that a transfer set off without showing
// it. This file puts each kind into words, and chip_watch.h finds out when they happen.
#ifndef SIM_DECODE_CHIP_EVENTS_H
#define SIM_DECODE_CHIP_EVENTS_H

#include "sim/decode/activity.h"

typedef enum {
    CHIP_LOOP_ENDED,
    CHIP_EFFECT_ENDED,
    CHIP_INTB_FELL,
    CHIP_INTB_RELEASED,
    CHIP_RESET,
    CHIP_DETECTION_ENDED
} chip_event_kind_t;

enum { CHIP_EVENT_TEXT_SIZE = 200 };

typedef struct {
    uint64_t time_ns;
    chip_event_kind_t kind;
    uint8_t address;
    char text[CHIP_EVENT_TEXT_SIZE];
} chip_event_t;

// These return a kind's id for JSON, such as "intb-fell", and a few words that stand for it.
const char *chip_event_id(chip_event_kind_t kind);
const char *chip_event_title(chip_event_kind_t kind);

// Each of these appends the description of one event to `text`. `count` is the number of loops that
// the event stands for.
void describe_loop_end(const activity_t *activity, uint64_t count, char *text, size_t size);
void describe_effect_end(const activity_t *activity, char *text, size_t size);
void describe_intb_fall(const chip_t *chip, char *text, size_t size);
void describe_detection_end(const chip_t *chip, char *text, size_t size);

// Appends the registers that a reset would change, such as "Configuration and 192 PWM registers".
void describe_registers_to_reset(const chip_t *chip, char *text, size_t size);

// Appends what the result registers say, such as "open: SW2-CS3; short: none". Appends nothing if
// the chip has none.
void describe_detection_results(const chip_t *chip, char *text, size_t size);

#endif
