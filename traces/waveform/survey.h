// Finds the I2C buses among a waveform's channels. This search, called the survey, is a first pass
// over the waveform, before anything is decoded.
//
// The survey tries every pair of channels as SCL and SDA, and counts the valid and the malformed
// messages that each pair would carry. To stay fast, it drops pairs and channels that are clearly
// not I2C, and it stops soon after it finds an LED driver's traffic. bus_choice.c then picks the
// best pair.
#ifndef TRACES_WAVEFORM_SURVEY_H
#define TRACES_WAVEFORM_SURVEY_H

#include "traces/waveform/channels.h"

// What the search for the bus has seen on one pair of channels. A message is valid if it consists
// of whole bytes, has at least one data bit that is 1, and has no ACK after a NACK. Those tests
// rule out SPI: its chip select reads as all zeros, and its data signals appear to acknowledge at
// random.
typedef struct {
    uint64_t valid, malformed;
    uint64_t addressed;    // The number of messages, valid or not, whose address is not 0.
    uint64_t acknowledges; // The number of acknowledged bytes in the valid messages.
    // How many of the latest messages in a row were valid, or were malformed.
    uint32_t valid_run, malformed_run;
    bool is_proven; // The pair has had a long run of valid messages, so it is certainly a bus.
    // Whether a message selected an LED driver's page, and whether one had an LED driver's address.
    // See traces/led_driver.h.
    bool selects_pages, has_driver_address;
    // The first bits of the first valid message. They show whether another pair is just a copy of
    // this bus.
    uint32_t first_message;

    // The state of the message that is in progress.
    uint32_t clocks, bits, acks;
    bool has_high_bit, had_nack, had_ack_after_nack;
} pair_record_t;

typedef struct {
    uint64_t clocks, datas; // The set of channels that may be SCL, and the set that may be SDA.
    uint64_t kept;          // The channels that are examined to the end, however noisy they are.
    // Stop searching at the first bus found. A live view cannot wait for a better one.
    bool stops_at_first_bus;
    bool is_endless; // The input is a pipe that may never end, so the search needs a limit.
} survey_plan_t;

typedef struct {
    // The number of times that the channel has changed level since it last carried a valid message.
    // If that grows too large, the channel is no longer examined.
    uint32_t unexplained;
    // The number of pulses measured, and how many were too short for a real bus.
    uint32_t measured, brief;
    uint64_t first_ns, last_ns; // The times of the channel's first and latest changes.
} channel_record_t;

typedef struct {
    survey_plan_t plan;
    // The channels that are still examined. For speed, a busy channel that carries no I2C is
    // dropped.
    uint64_t watched;
    uint64_t moved; // The channels that have changed level at least once.
    bool is_done;
    // The number of changes of level so far. The search for the bus ends when that passes
    // `last_change`, or when the time passes `last_ns`.
    uint64_t changes, last_change;
    uint64_t last_ns;

    bool has_levels;
    uint64_t levels, change_ns, shortest_ns;
    uint64_t period_end_ns, moved_in_period;
    uint64_t tried_clocks; // The channels that are still tried as SCL with at least one SDA.
    // Three sets of SDA channels for each SCL channel: those that are still tried with it, those on
    // which a START has been seen, and those whose message has had at least one clock.
    uint64_t candidates[MAX_CHANNELS], started[MAX_CHANNELS], clocked[MAX_CHANNELS];
    channel_record_t channels[MAX_CHANNELS];
    // The first index is SCL, and the second is SDA.
    pair_record_t pairs[MAX_CHANNELS][MAX_CHANNELS];
} bus_survey_t;

// Starts the search for the bus. The struct must be zeroed first.
void survey_begin(bus_survey_t *survey, survey_plan_t plan);
void survey_feed(bus_survey_t *survey, uint64_t time_ns, uint64_t levels);

// Ends all the messages that are in progress. Call it at a gap, and at the end of the search for
// the bus.
void survey_break_off(bus_survey_t *survey);

bool survey_shows_bus(const bus_survey_t *survey, const pair_record_t *pair);

// An I2C input filters out pulses that are shorter than this.
enum { SPIKE_NS = 50 };

#endif
