#include "traces/waveform/survey.h"

#include "traces/led_driver.h"

enum {
    PROVING_RUN = 4, // This many valid messages in a row prove that a pair of channels is a bus.
    // After this many malformed messages in a row, a pair of channels is no longer tried as a bus.
    DISPROVING_RUN = 16,
    PAGING_CLOCKS = 3 * BYTE_BITS + 1,
    // A channel is no longer examined after this many changes of level without a valid message. An
    // I2C message would need about 900 bytes to have so many.
    MOST_UNEXPLAINED = (1 << 14) / BUFFER_DIVISOR,
    MEASURED_PULSES = 4096,
    CHANGES_AFTER_PAGING = 1 << 15,
    CHOSEN_CHANGES = 1 << 10,
    // A pipe may never end, so the search for the bus reads only this many more changes of level
    // after it finds a bus with no LED driver. If it finds no bus at all, it stops after 64 times
    // this many.
    ENDLESS_CHANGES = 1 << 20,
    QUIET_NS = 100000,
    NS_AFTER_PAGING = 100000000
};

static bool is_single(uint64_t set) {
    return (set & (set - 1)) == 0;
}

static void end_after(bus_survey_t *survey, uint64_t changes, uint64_t span_ns) {
    if (survey->changes + changes < survey->last_change) {
        survey->last_change = survey->changes + changes;
    }
    if (survey->change_ns < survey->last_ns && span_ns < survey->last_ns - survey->change_ns) {
        survey->last_ns = survey->change_ns + span_ns;
    }
}

void survey_begin(bus_survey_t *survey, survey_plan_t plan) {
    survey->plan = plan;
    survey->watched = plan.clocks | plan.datas;
    survey->tried_clocks = plan.clocks;
    survey->last_change = survey->last_ns = survey->shortest_ns = UINT64_MAX;
    for (uint64_t left = plan.clocks; left != 0; left &= left - 1) {
        survey->candidates[first_channel(left)] = plan.datas & ~(left & -left);
    }
    if (is_single(plan.clocks) && is_single(plan.datas)) {
        end_after(survey, CHOSEN_CHANGES, UINT64_MAX);
    } else if (plan.is_endless) {
        end_after(survey, 64 * (uint64_t)ENDLESS_CHANGES, UINT64_MAX);
    }
}

static bool is_pair_at_most(uint64_t set) {
    return is_single(set & (set - 1));
}

// One valid message shows that a pair of channels is a bus only if it has an LED driver's address,
// or if no more than two channels ever changed. Among many busy channels, some pair will produce a
// valid message by chance.
bool survey_shows_bus(const bus_survey_t *survey, const pair_record_t *pair) {
    return pair->selects_pages || pair->is_proven ||
           (pair->valid > pair->malformed &&
            (pair->valid > 1 || pair->has_driver_address || is_pair_at_most(survey->moved)));
}

static void take_clock(pair_record_t *pair, bool sda) {
    pair->clocks++;
    pair->bits = pair->clocks <= 3 * BYTE_BITS ? pair->bits << 1 | sda : pair->bits;
    if (pair->clocks % BYTE_BITS != 0) {
        pair->has_high_bit = pair->has_high_bit || sda;
        return;
    }
    pair->addressed += pair->clocks == BYTE_BITS && pair->bits >> 2 != 0;
    if (sda) {
        pair->had_nack = true;
    } else {
        pair->acks++;
        pair->had_ack_after_nack = pair->had_ack_after_nack || pair->had_nack;
    }
}

// Decides when the search for the bus can stop, now that this pair of channels has had a valid
// message. A bus with an LED driver is the one that we want, but the search goes on a little
// longer, so that the user can be told of a second bus.
static void plan_end(bus_survey_t *survey, const pair_record_t *pair) {
    const uint64_t all = survey->plan.clocks | survey->plan.datas;
    if (!pair->selects_pages && !pair->is_proven) {
        return;
    }
    if (survey->plan.stops_at_first_bus || is_pair_at_most(all)) {
        end_after(survey, 0, 0);
    } else if (pair->selects_pages) {
        end_after(survey, CHANGES_AFTER_PAGING, NS_AFTER_PAGING);
    } else if (survey->plan.is_endless) {
        end_after(survey, ENDLESS_CHANGES, UINT64_MAX);
    }
}

static void count_valid(bus_survey_t *survey, unsigned scl, unsigned sda) {
    pair_record_t *pair = &survey->pairs[scl][sda];
    const uint32_t bits =
        pair->clocks < 3 * BYTE_BITS ? pair->bits << (3 * BYTE_BITS - pair->clocks) : pair->bits;
    const uint8_t address = (uint8_t)(bits >> (2 * BYTE_BITS + 1));
    if (is_driver_address(address >> 1)) {
        pair->has_driver_address = true;
        pair->selects_pages =
            pair->selects_pages ||
            (pair->clocks == PAGING_CLOCKS && (address & 1) == 0 &&
             is_driver_paging((uint8_t)(bits >> (BYTE_BITS + 1)), (uint8_t)(bits >> 1)));
    }
    pair->first_message = pair->valid++ == 0 ? bits : pair->first_message;
    pair->acknowledges += pair->acks;
    pair->malformed_run = 0;
    pair->valid_run += pair->valid_run < PROVING_RUN;
    pair->is_proven = pair->is_proven || pair->valid_run == PROVING_RUN;
    if (survey_shows_bus(survey, pair)) {
        survey->channels[scl].unexplained = survey->channels[sda].unexplained = 0;
    }
    plan_end(survey, pair);
}

static void count_malformed(bus_survey_t *survey, unsigned scl, unsigned sda) {
    pair_record_t *pair = &survey->pairs[scl][sda];
    pair->malformed++;
    pair->valid_run = 0;
    pair->malformed_run += pair->malformed_run < DISPROVING_RUN;
    if (pair->malformed_run == DISPROVING_RUN &&
        (survey->candidates[scl] &= ~channel_bit(sda)) == 0) {
        survey->tried_clocks &= ~channel_bit(scl);
    }
}

static bool has_valid_bytes(const pair_record_t *pair) {
    return pair->has_high_bit && !pair->had_ack_after_nack;
}

static void forget_message(pair_record_t *pair) {
    pair->clocks = pair->bits = pair->acks = 0;
    pair->has_high_bit = pair->had_nack = pair->had_ack_after_nack = false;
}

// Handles a START or STOP on each of the `datas` channels, and judges the message that it ends. A
// valid message has nine clocks per byte, and one more that belongs to the STOP or repeated START.
static void take_conditions(bus_survey_t *survey, unsigned scl, uint64_t datas) {
    for (uint64_t left = datas & survey->clocked[scl]; left != 0; left &= left - 1) {
        pair_record_t *pair = &survey->pairs[scl][first_channel(left)];
        const bool valid =
            pair->clocks > BYTE_BITS && pair->clocks % BYTE_BITS == 1 && has_valid_bytes(pair);
        if (valid) {
            count_valid(survey, scl, first_channel(left));
        } else {
            count_malformed(survey, scl, first_channel(left));
        }
        forget_message(pair);
    }
    survey->clocked[scl] &= ~datas;
    survey->started[scl] =
        ((survey->started[scl] & ~datas) | (datas & ~survey->levels)) & survey->candidates[scl];
}

// Gives pairs of channels that were ruled out as a bus another chance, if both channels have stayed
// high throughout the period that has just ended. A period is 100 µs, or 16 times the shortest
// interval between changes if that is longer. This is needed because wires that float until their
// board is powered show noise first, then go idle, and only then carry a bus.
static void end_period(bus_survey_t *survey, uint64_t time_ns) {
    const uint64_t period_ns = survey->shortest_ns < QUIET_NS / 16        ? QUIET_NS
                               : survey->shortest_ns < TIME_LIMIT_NS / 16 ? 16 * survey->shortest_ns
                                                                          : 0;
    const bool all_were_quiet = time_ns - survey->change_ns >= period_ns;
    const uint64_t quiet =
        survey->levels & survey->watched & (all_were_quiet ? UINT64_MAX : ~survey->moved_in_period);
    for (uint64_t left = quiet & survey->plan.clocks; left != 0; left &= left - 1) {
        survey->candidates[first_channel(left)] |= quiet & survey->plan.datas & ~(left & -left);
        survey->tried_clocks |= left & -left;
    }
    survey->moved_in_period = 0;
    survey->period_end_ns = time_ns + period_ns;
}

static void note_change(bus_survey_t *survey, unsigned number, uint64_t time_ns) {
    channel_record_t *channel = &survey->channels[number];
    if (!(survey->moved & channel_bit(number))) {
        channel->first_ns = time_ns;
    } else if (channel->measured < MEASURED_PULSES) {
        channel->measured++;
        channel->brief += time_ns - channel->last_ns <= 2 * SPIKE_NS;
    }
    channel->last_ns = time_ns;
    if (++channel->unexplained == MOST_UNEXPLAINED) {
        survey->watched &= survey->plan.kept | ~channel_bit(number);
    }
}

void survey_feed(bus_survey_t *survey, uint64_t time_ns, uint64_t levels) {
    const uint64_t changed = survey->has_levels ? (levels ^ survey->levels) & survey->watched : 0;
    survey->is_done = survey->is_done || time_ns > survey->last_ns;
    if (survey->is_done || (survey->has_levels && changed == 0)) {
        return;
    }
    if (changed != 0 && time_ns > survey->change_ns &&
        time_ns - survey->change_ns < survey->shortest_ns) {
        survey->shortest_ns = time_ns - survey->change_ns;
    }
    if (time_ns >= survey->period_end_ns) {
        end_period(survey, time_ns);
    }
    for (uint64_t left = changed; left != 0; left &= left - 1) {
        note_change(survey, first_channel(left), time_ns);
    }
    survey->has_levels = true;
    survey->levels = levels;
    survey->change_ns = time_ns;
    survey->moved |= changed;
    survey->moved_in_period |= changed;
    for (uint64_t high = levels & survey->tried_clocks & survey->watched; high != 0;
         high &= high - 1) {
        const unsigned scl = first_channel(high);
        if (changed & channel_bit(scl)) {
            survey->clocked[scl] = survey->started[scl] &= survey->watched;
            for (uint64_t left = survey->started[scl]; left != 0; left &= left - 1) {
                take_clock(&survey->pairs[scl][first_channel(left)], (levels & left & -left) != 0);
            }
        } else if (changed & survey->candidates[scl]) {
            take_conditions(survey, scl, changed & survey->candidates[scl]);
        }
    }
    survey->is_done = ++survey->changes > survey->last_change;
}

// An unfinished message counts as valid if it has at least two bytes, and all its bytes were
// acknowledged.
void survey_break_off(bus_survey_t *survey) {
    for (unsigned scl = 0; scl < MAX_CHANNELS; scl++) {
        for (uint64_t left = survey->clocked[scl]; left != 0; left &= left - 1) {
            pair_record_t *pair = &survey->pairs[scl][first_channel(left)];
            if (pair->acks >= 2 && !pair->had_nack && has_valid_bytes(pair)) {
                count_valid(survey, scl, first_channel(left));
            }
            forget_message(pair);
        }
        survey->started[scl] = survey->clocked[scl] = 0;
    }
    survey->has_levels = false;
}
