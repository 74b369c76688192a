#include "traces/waveform/bus_choice.h"

#include <stdio.h>

// What speaks for a pair, the weightiest first.
enum {
    PAGES,
    IS_BUS,
    IS_NAMED,
    HAS_ADDRESS,
    NAME_RANK,
    HAS_DRIVER_ADDRESS,
    TRAFFIC,
    PULSES,
    MERITS
};

typedef struct {
    uint64_t of[MERITS];
} merits_t;

// A bus that is in trouble is no less a bus, so good names need little behaviour to bear them out.
static merits_t merits_of(const channels_t *channels, const survey_t *survey, unsigned scl,
                          unsigned sda) {
    const pair_record_t *pair = &survey->pairs[scl][sda];
    const name_rank_t clock = channels->all[scl].rank[ROLE_SCL];
    const name_rank_t data = channels->all[sda].rank[ROLE_SDA];
    const bool is_borne_out = clock >= RANK_WORD && data >= RANK_WORD && pair->addressed > 0 &&
                              2 * pair->addressed >= pair->broken;
    return (merits_t){{[PAGES] = pair->pages,
                       [IS_BUS] = survey_shows_bus(survey, pair) || is_borne_out,
                       [IS_NAMED] = clock != RANK_NONE && data != RANK_NONE,
                       [HAS_ADDRESS] = pair->addressed > 0,
                       [NAME_RANK] = clock + data,
                       [HAS_DRIVER_ADDRESS] = pair->has_driver_address,
                       [TRAFFIC] = pair->acknowledges + pair->sound,
                       [PULSES] = survey->channels[scl].measured + survey->channels[sda].measured}};
}

static bool is_better(const merits_t *one, const merits_t *other) {
    size_t i = 0;
    while (i < MERITS - 1 && one->of[i] == other->of[i]) {
        i++;
    }
    return one->of[i] > other->of[i];
}

// Both channels are 0 if there is no pair.
static bus_choice_t best_of(const channels_t *channels, const survey_t *survey, uint64_t allowed,
                            const pair_record_t *unlike) {
    bus_choice_t best = {0};
    merits_t most = {{0}};
    for (uint64_t clocks = survey->plan.clocks & allowed; clocks != 0; clocks &= clocks - 1) {
        const unsigned scl = first_channel(clocks);
        for (uint64_t datas = survey->plan.datas & allowed & ~channel_bit(scl); datas != 0;
             datas &= datas - 1) {
            const unsigned sda = first_channel(datas);
            const pair_record_t *pair = &survey->pairs[scl][sda];
            const merits_t merits = merits_of(channels, survey, scl, sda);
            const bool is_copy = unlike != NULL && pair->first_message == unlike->first_message &&
                                 pair->sound == unlike->sound;
            if (!is_copy && (best.scl == best.sda || is_better(&merits, &most))) {
                best = (bus_choice_t){scl, sda, merits.of[IS_BUS] != 0, merits.of[IS_NAMED] != 0};
                most = merits;
            }
        }
    }
    return best;
}

bus_choice_t choose_bus(const channels_t *channels, const survey_t *survey) {
    return best_of(channels, survey, UINT64_MAX, NULL);
}

static bool is_best_named(const channels_t *channels, unsigned channel, role_t role) {
    const name_rank_t rank = channels->all[channel].rank[role];
    return rank == RANK_CHOSEN ||
           (rank >= RANK_WORD && channels_ranked(channels, role, (name_rank_t)(rank + 1)) == 0);
}

bool tell_bus_choice(const channels_t *channels, const survey_t *survey, bus_choice_t choice) {
    if (!choice.is_bus && !choice.is_named) {
        return channels_refuse(
            channels,
            survey->moved == 0 ? "no two channels are named SCL and SDA, or behave like an I2C "
                                 "bus, as none ever changes"
                               : "no two channels are named SCL and SDA, or behave like an I2C bus",
            "--scl and --sda");
    }
    const char *scl = channels->all[choice.scl].name;
    const char *sda = channels->all[choice.sda].name;
    const pair_record_t *pair = &survey->pairs[choice.scl][choice.sda];
    const bus_choice_t other =
        best_of(channels, survey, ~(channel_bit(choice.scl) | channel_bit(choice.sda)), pair);
    const pair_record_t *other_pair = &survey->pairs[other.scl][other.sda];
    if (other.is_bus && (other.is_named || other_pair->is_proven || other_pair->pages)) {
        trace_warn(channels->trace, 0,
                   "SCL is taken to be '%s' and SDA '%s'%s; another bus%s is left out, and is read "
                   "with --scl '%s' --sda '%s'",
                   scl, sda, pair->pages ? ", which have an LED driver" : "",
                   other_pair->pages ? " with one" : "", channels->all[other.scl].name,
                   channels->all[other.sda].name);
    } else if (!is_best_named(channels, choice.scl, ROLE_SCL) ||
               !is_best_named(channels, choice.sda, ROLE_SDA)) {
        trace_warn(channels->trace, 0,
                   "by %s, SCL is taken to be '%s' and SDA '%s'; --scl and --sda settle it",
                   choice.is_bus || pair->addressed > 0 ? "how they behave" : "their names alone",
                   scl, sda);
    }
    return true;
}
