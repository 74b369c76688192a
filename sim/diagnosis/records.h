// What the diagnosis remembers of a run, for the rules to judge. Its size does not depend on the
// length of the input, and it all starts zeroed.
#ifndef SIM_DIAGNOSIS_RECORDS_H
#define SIM_DIAGNOSIS_RECORDS_H

#include "sim/diagnosis/history.h"
#include "sim/pictures/updates.h"

enum { HEAD_BYTES = 3, FAMILY_MARKS = 6 };

// From a START to the next START or STOP.
typedef struct {
    origin_t start;
    int chip; // or NO_CHIP
    uint8_t address;
    bool is_open, is_read;
    bool answered;            // by a real device
    uint8_t head[HEAD_BYTES]; // the first bytes written, the register among them
    unsigned length;          // of all of them
    uint8_t page;
    unsigned duty_count, dropped_count; // data that went to PWM registers, and that went nowhere
    uint8_t duty_bits;                  // the duties, or-ed together
    uint8_t last_dropped;
    bool has_other_data; // than duties
} message_t;

typedef struct {
    uint32_t tries, refusals, answers; // the last two as a capture saw them
    origin_t first;
    bool has_data, has_selected_page;
    uint32_t paged_bursts; // that came straight after a write to FDh
} address_record_t;

typedef struct {
    origin_t start;
    uint64_t ns;
} span_t;

typedef struct {
    uint64_t transfers, busy_ns, last_ns;
    uint64_t pictures, last_picture_ns; // new ones, counted once for chips that change together
    uint32_t counted_chips;             // a bit for each that has changed with the last of them
    origin_t last_transfer;
    origin_t run_start;
    span_t longest_run; // of traffic to LED drivers, with no pause
    uint64_t run_end_ns, shortest_byte_ns;
    span_t stall;        // the longest wait between two bytes of one message to an LED driver
    uint64_t stalled_ns; // the length of that message
    uint8_t stalled_address;
    bool has_intb, intb; // as captured
    origin_t sdb;
    address_record_t addresses[BUS_ADDRESSES];
} bus_record_t;

// Something that happened a number of times.
typedef struct {
    origin_t first, last;
    uint32_t count;
} repeats_t;

static inline void note_repeat(repeats_t *repeats, origin_t now) {
    repeats->first = repeats->count == 0 ? now : repeats->first;
    repeats->last = now;
    repeats->count += repeats->count < UINT32_MAX;
}

// How a chip's bursts lie against each other and against its blocks.
typedef struct {
    origin_t start; // of the last burst
    uint8_t reg, page, first_value;
    unsigned length;
    uint32_t count;
    repeats_t counted;     // its first data byte was the number of the others
    uint32_t round_counts; // and that number was a likely width of a burst
    uint32_t tiled;        // a counted burst that fitted its block or the next burst exactly
    repeats_t count_too_long, zero_too_long; // a burst was one byte too long, and began so
    unsigned steps;            // bursts in a row whose first data byte moved on as a register would
    repeats_t register_second; // the register seems to be the second byte
    repeats_t split_paging;    // its register and its value came in two messages
    repeats_t padded_paging, counted_paging; // a page selection or unlock of three bytes
    repeats_t cut;                           // a picture's burst had the length of a full buffer
    bool sends_pieces;      // some burst began where a full buffer would have ended
    repeats_t nearly_whole; // a burst had every duty of its block but the last
    uint8_t nearly_whole_page;
    unsigned cut_length, longest_picture;
    uint8_t cut_page, cut_reg; // the register after it
} burst_record_t;

// What a set-up opens, as bits.
enum { OPENED_RUN_BIT = 1, OPENED_CURRENT = 2, OPENED_LEDS = 4 };

// What happened to a chip since power-on or its last reset.
typedef struct {
    unsigned opened;
    unsigned rescaled;              // scaling bytes that were given a second value
    origin_t first_duty, last_duty; // above 0
    uint8_t last_duty_page, last_duty_reg;
    origin_t last_zero;   // a message of duties that were all 0
    bool has_zero_frames; // a duty was set to 0 that had been written before
    bool has_rewritten_masks;
    bool has_lit;
    uint16_t pages_drawn, pages_shown; // a bit for each
    bool mask_changed;                 // in this update
    uint32_t mask_updates;             // that changed on/off bits, once there were duties
    origin_t marks[FAMILY_MARKS];      // for the family's own rules
} epoch_t;

typedef struct {
    bool is_shown, has_light;
    picture_t picture;
    uint64_t load; // the sum of its duties
    settled_t settled;
    bool is_stale; // it is from before a shutdown
} last_picture_t;

// The time for which RAM that was never written may have shown.
typedef struct {
    origin_t since; // 0: it does not show now
    span_t longest;
    unsigned leds, longest_leds;
    uint8_t page, longest_page;
    bool has_all_bits; // of the frames that show, so that duties alone cannot expose any
} exposure_t;

typedef struct {
    // The bus.
    origin_t answered, sdb, iicrst, cleared;
    bool cleared_by_power, was_used_before; // of `cleared`: it had had duties by then
    unsigned opened_before;
    repeats_t held_in_reset;        // messages that came while IICRST was high
    repeats_t outage, worst_outage; // messages that a real chip refused, one after the other
    message_t last_message;
    origin_t clock_lost;
    uint8_t lost_master; // the address of the chip whose change took its clock
    bool had_clock;

    // The data.
    uint64_t accesses, data_bytes, selections, needless_selections;
    uint64_t unchanged_bytes[ROLE_COUNT];
    uint16_t pages_selected; // a bit for each
    origin_t first_data, selected, woken;
    bool has_led_data;
    bool missed_settings; // a selection of the function page was refused, or one of a reserved page
                          // made
    uint8_t last_value, last_duty_value;
    repeats_t spilled_picture, spilled_fill; // bytes beyond a page's end, where duties would lie
    uint8_t spilled_page;
    origin_t spilled_selection;
    unsigned set_up_signs;
    unsigned early_on_off_bytes, early_zero_duties; // before any duty above 0
    burst_record_t bursts;

    // The light.
    uint64_t pictures; // new ones with light
    epoch_t epoch;
    last_picture_t last;
    origin_t fell_dark;
    repeats_t overwritten, redrawn;
    exposure_t exposure;
    origin_t faults[MAX_LEDS];
    chip_updates_t updates;
    history_t history;
} chip_record_t;

#endif
