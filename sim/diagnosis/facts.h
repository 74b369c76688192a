// What happened in a run, as far as more than one checker needs to know it. Only facts.c and the
// two files that it calls, losses.c and history.c, change it: to everyone else it is constant.
//
// Its size does not depend on the length of the input, and it all starts zeroed.
#ifndef SIM_DIAGNOSIS_FACTS_H
#define SIM_DIAGNOSIS_FACTS_H

#include "sim/diagnosis/history.h"
#include "sim/pictures/updates.h"

enum { HEAD_BYTES = 3 };

// A longer message to FDh is a burst with the wrong register, and no page selection.
enum { LONGEST_SELECTION = 4 };

// A message's register, a stray byte or a count, and a byte for every register of a page.
enum { KEPT_BYTES = 2 + PAGE_BYTES };

// From a START to the next START or STOP.
typedef struct {
    origin_t start;
    int chip; // or NO_CHIP
    uint8_t address;
    uint8_t page; // that was selected when it began
    bool is_open, is_read;
    bool answered;            // by a real device
    loss_kind_t refusal;      // why the chip took none of it, or not all; else LOSS_NONE
    unsigned sent;            // bytes that the master wrote or read
    unsigned length;          // of the written ones, those that were taken, the register among them
    uint8_t head[HEAD_BYTES]; // the first of those, once it has ended
    unsigned duty_count;      // data that went to PWM registers
    uint8_t duty_bits;        // those duties, or-ed together
} message_t;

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

typedef struct {
    origin_t start;
    uint64_t ns;
} span_t;

typedef struct {
    origin_t first;
    uint32_t tries, refusals, answers; // the last two as a capture saw them
    bool has_data;
} address_facts_t;

// A blocking run is traffic to LED drivers with no pause, during which firmware that waits for the
// bus does nothing else.
typedef struct {
    origin_t start;
    uint64_t end_ns;
    bool follows_set_up;
    span_t longest, longest_after_set_up;
} blocking_runs_t;

typedef struct {
    message_t message;         // the one under way, or the last
    uint8_t bytes[KEPT_BYTES]; // that it wrote
    uint64_t transfers;
    origin_t last_transfer;
    origin_t sdb;
    address_facts_t addresses[BUS_ADDRESSES];

    // The rest is known only to a thorough diagnosis.
    uint64_t busy_ns, last_ns;
    span_t longest_wait;         // between two bytes of one message to an LED driver
    uint64_t waiting_message_ns; // the length of that message
    uint8_t waiting_address;
    uint64_t shortest_byte_ns;
    blocking_runs_t runs;
    uint64_t pictures, last_picture_ns; // new ones, counted once for chips that change together
    uint32_t counted_chips;             // a bit for each that has changed with the last of them
} bus_facts_t;

// A wait this long inside a message may be a stall.
#define STALL_NS (25 * NS_PER_MS)

// A chip's light in one settled picture.
typedef struct {
    bool is_shown, has_light;
    bool is_new;       // it differs from the one before
    uint16_t pages;    // a bit for each that it may show
    picture_t picture; // the first, if it plays several
    uint64_t load;     // the sum of their duties, times their gain
    settled_t settled;
} shown_picture_t;

// What happened to a chip since power-on or its last reset.
typedef struct {
    origin_t run_bit_written;
    origin_t woken;                 // the write that last set the run bit
    uint8_t woken_from, woken_to;   // what its register held before and after
    origin_t shut_down;             // the write that last cleared it
    origin_t first_duty, last_duty; // above 0
    uint8_t last_duty_page, last_duty_reg;
    origin_t last_zero;                // a message of duties that were all 0
    unsigned early_zeros;              // duties of 0, before any above 0
    bool has_zero_frames;              // a duty was set to 0 that had been written before
    bool has_rewritten_masks;          // on/off bits that were set were changed
    bool mask_changed;                 // in the update under way
    uint32_t mask_updates;             // that changed on/off bits, once there were duties
    uint16_t pages_drawn, pages_shown; // a bit for each
    bool has_lit;
    uint8_t lit_leds[MAX_LEDS / 8]; // a bit for each that has given light
} epoch_t;

// A page selection that did not arrive, so that the bytes after it go to another page.
typedef struct {
    loss_kind_t kind;
    uint32_t line;
    int meant_page;       // or -1 if it is not known
    int pending_register; // LOSS_SPLIT: one more than the register whose data comes next; else 0
} misdirection_t;

typedef struct {
    // The bus.
    origin_t answered, sdb, iicrst;
    message_t last_message;
    origin_t clock_lost;
    uint8_t lost_master; // the address of the chip whose change took its clock
    bool had_clock;

    // The data.
    uint64_t accesses, selections;
    uint16_t pages_selected; // a bit for each
    origin_t first_data;
    origin_t selected,
        tried_to_select; // the last write to FDh that worked, and the last of any kind
    message_t unpaged;   // the last write of one register before any page was selected
    misdirection_t misdirection;
    loss_kind_t message_flaw; // in the way in which the message that has just ended was sent
    bool message_pages;       // that message was meant to unlock or select a page
    bool meant_to_unlock;     // by the last write to FEh or FDh, in whatever form
    loss_t next_unlock_loss;
    uint16_t pages_missed;    // a bit for each whose selection has ever failed
    bool pages_in_wrong_form; // a selection has been split, or had a byte too many
    origin_t cleared;         // by the last reset or loss of power
    bool cleared_by_power;
    bool was_used_before; // it had been given data by then
    uint64_t data_bytes, unchanged_bytes[ROLE_COUNT];

    // The light.
    uint64_t pictures; // new ones with light
    shown_picture_t shown;
    origin_t fell_dark; // when it last stopped scanning
    origin_t faults[MAX_LEDS];
    epoch_t epoch;
    history_t history;
} chip_facts_t;

// Each takes in one thing that happened. `now` has the line of the message under way.
void facts_begin_message(bus_facts_t *bus, const sim_t *sim, const event_t *event,
                         const effect_t *effect);
void facts_note_address(chip_facts_t *facts, const bus_facts_t *bus, const event_t *event,
                        const effect_t *effect);
void facts_note_byte(bus_facts_t *bus, const event_t *event, const effect_t *effect);
void facts_note_duty(chip_facts_t *facts, const access_t *access, origin_t now);
void facts_note_access(chip_facts_t *facts, const chip_t *chip, const access_t *access,
                       bool is_read, origin_t now);
void facts_end_message(bus_facts_t *bus, chip_facts_t *facts,
                       const chip_t *chip); // both may be null
void facts_note_drawn(chip_facts_t *facts, const chip_t *chip, const message_t *message);
void facts_forget_message(const bus_facts_t *bus, chip_facts_t *facts); // after the checkers saw it
void facts_note_time(bus_facts_t *bus, const chip_facts_t *facts, const event_t *event);
void facts_note_wipe(chip_facts_t *facts, bool by_power, origin_t now);
void facts_note_clock(chip_facts_t *facts, bool has_clock, uint8_t changed_address, origin_t now);
void facts_note_event(bus_facts_t *bus, chip_facts_t *facts, const sim_t *sim, size_t chip,
                      const event_t *event); // that is no traffic; for each chip in turn

// The first works out a settled picture. The second makes it the one on display, after the checkers
// have compared the two.
void facts_note_picture(bus_facts_t *bus, chip_facts_t *facts, const sim_t *sim,
                        const settled_t *settled, shown_picture_t *now);
void facts_show_picture(chip_facts_t *facts, const shown_picture_t *picture);

// The short path of a byte that went to a PWM register, which nearly every byte does.
static inline void facts_note_duty_byte(bus_facts_t *bus, uint8_t value) {
    message_t *message = &bus->message;
    if (message->sent < KEPT_BYTES) {
        bus->bytes[message->sent] = value;
    }
    message->sent++;
    message->length++;
    message->duty_count++;
    message->duty_bits |= value;
}

#endif
