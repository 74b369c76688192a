// Finds the I2C buses among a waveform's channels, by trying every pair as SCL and SDA.
#ifndef TRACES_WAVEFORM_SURVEY_H
#define TRACES_WAVEFORM_SURVEY_H

#include "traces/waveform/channels.h"

// A message is sound if it has whole bytes, a bit that is high, and no acknowledge after a refusal.
// SPI's select line gives only zeros, and its data lines acknowledge at random.
typedef struct {
    uint64_t sound, broken;
    uint64_t addressed;             // those of either kind that have an address other than 0
    uint64_t acknowledges;          // in the sound ones
    uint32_t sound_run, broken_run; // of the latest messages
    bool is_proven;                 // by a long run of sound ones, whatever came before or after
    bool pages, has_driver_address; // see traces/led_driver.h
    uint32_t first_message;         // its first bits, which tell a copy of a bus from another bus

    // The message under way.
    uint32_t clocks, bits, acks;
    bool has_high_bit, was_refused, acks_after_refusal;
} pair_record_t;

typedef struct {
    uint64_t clocks, datas; // the channels that may be SCL, and SDA
    uint64_t kept;          // the channels that are never set aside
    bool is_hasty;          // the first bus will do
    bool is_endless;        // the input may never end
} survey_plan_t;

typedef struct {
    uint32_t unexplained;       // changes since it last carried a sound message
    uint32_t measured, brief;   // pulses, and those of them too short for a real bus
    uint64_t first_ns, last_ns; // of its changes
} channel_record_t;

typedef struct {
    survey_plan_t plan;
    uint64_t watched; // a channel that is busy with something else is set aside, for speed
    uint64_t moved;   // the channels that have changed at all
    bool is_done;
    uint64_t changes, last_change; // the survey ends after the last change, or the last time
    uint64_t last_ns;

    bool has_levels;
    uint64_t levels, change_ns, shortest_ns;
    uint64_t period_end_ns, moved_in_period;
    uint64_t tried_clocks; // those with any candidate
    // For each SCL, the SDAs that are still tried, that are in a message, and that have had a
    // clock.
    uint64_t candidates[MAX_CHANNELS], started[MAX_CHANNELS], clocked[MAX_CHANNELS];
    channel_record_t channels[MAX_CHANNELS];
    pair_record_t pairs[MAX_CHANNELS][MAX_CHANNELS]; // by SCL and SDA
} survey_t;

// The survey must be zeroed.
void survey_begin(survey_t *survey, survey_plan_t plan);
void survey_feed(survey_t *survey, uint64_t time_ns, uint64_t levels);

// At a gap, and at the end.
void survey_break_off(survey_t *survey);

bool survey_shows_bus(const survey_t *survey, const pair_record_t *pair);

// An I2C input ignores a pulse shorter than this.
enum { SPIKE_NS = 50 };

#endif
