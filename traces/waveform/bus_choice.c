#include "traces/waveform/bus_choice.h"

#include <stdio.h>

// The criteria for choosing a pair of channels as the bus, the most important first. A later
// criterion only breaks a tie in the earlier ones.
enum {
    SELECTS_PAGES,
    IS_BUS,
    IS_NAMED,
    HAS_ADDRESS,
    NAME_RANK,
    HAS_DRIVER_ADDRESS,
    TRAFFIC,
    PULSES,
    CRITERION_COUNT
};

typedef struct {
    uint64_t of[CRITERION_COUNT];
} pair_score_t;

// Scores a pair of channels on each criterion. A faulty bus should still be found, so a pair that
// is clearly named SCL and SDA counts as a bus even if many of its messages are malformed.
static pair_score_t score_pair(const channels_t *channels, const bus_survey_t *survey, unsigned scl,
                               unsigned sda) {
    const pair_record_t *pair = &survey->pairs[scl][sda];
    const name_rank_t clock = channels->all[scl].rank[ROLE_SCL];
    const name_rank_t data = channels->all[sda].rank[ROLE_SDA];
    const bool names_are_confirmed = clock >= RANK_WORD && data >= RANK_WORD &&
                                     pair->addressed > 0 && 2 * pair->addressed >= pair->malformed;
    return (pair_score_t){
        {[SELECTS_PAGES] = pair->selects_pages,
         [IS_BUS] = survey_shows_bus(survey, pair) || names_are_confirmed,
         [IS_NAMED] = clock != RANK_NONE && data != RANK_NONE,
         [HAS_ADDRESS] = pair->addressed > 0,
         [NAME_RANK] = clock + data,
         [HAS_DRIVER_ADDRESS] = pair->has_driver_address,
         [TRAFFIC] = pair->acknowledges + pair->valid,
         [PULSES] = survey->channels[scl].measured + survey->channels[sda].measured}};
}

static bool is_better(const pair_score_t *one, const pair_score_t *other) {
    size_t i = 0;
    while (i < CRITERION_COUNT - 1 && one->of[i] == other->of[i]) {
        i++;
    }
    return one->of[i] > other->of[i];
}

// Returns the best pair among the `allowed` channels. If `unlike` is not null, pairs that carry the
// same traffic as that pair are skipped. Both channels of the result are 0 if there is no pair.
static bus_choice_t best_of(const channels_t *channels, const bus_survey_t *survey,
                            uint64_t allowed, const pair_record_t *unlike) {
    bus_choice_t best = {0};
    pair_score_t most = {{0}};
    for (uint64_t clocks = survey->plan.clocks & allowed; clocks != 0; clocks &= clocks - 1) {
        const unsigned scl = first_channel(clocks);
        for (uint64_t datas = survey->plan.datas & allowed & ~channel_bit(scl); datas != 0;
             datas &= datas - 1) {
            const unsigned sda = first_channel(datas);
            const pair_record_t *pair = &survey->pairs[scl][sda];
            const pair_score_t score = score_pair(channels, survey, scl, sda);
            const bool is_copy = unlike != NULL && pair->first_message == unlike->first_message &&
                                 pair->valid == unlike->valid;
            if (!is_copy && (best.scl == best.sda || is_better(&score, &most))) {
                best = (bus_choice_t){scl, sda, score.of[IS_BUS] != 0, score.of[IS_NAMED] != 0};
                most = score;
            }
        }
    }
    return best;
}

bus_choice_t choose_bus(const channels_t *channels, const bus_survey_t *survey) {
    return best_of(channels, survey, UINT64_MAX, NULL);
}

static bool is_best_named(const channels_t *channels, unsigned channel, role_t role) {
    const name_rank_t rank = channels->all[channel].rank[role];
    return rank == RANK_CHOSEN ||
           (rank >= RANK_WORD && channels_ranked(channels, role, (name_rank_t)(rank + 1)) == 0);
}

bool report_bus_choice(const channels_t *channels, const bus_survey_t *survey,
                       bus_choice_t choice) {
    if (!choice.is_bus && !choice.is_named) {
        return channels_refuse(
            channels,
            survey->moved == 0 ? "no channel ever changes level, so no two channels behave like an "
                                 "I2C bus, and none are named SCL and SDA"
                               : "no two channels are named SCL and SDA or behave like an I2C bus",
            "--scl and --sda");
    }
    const char *scl = channels->all[choice.scl].name;
    const char *sda = channels->all[choice.sda].name;
    const pair_record_t *pair = &survey->pairs[choice.scl][choice.sda];
    const bus_choice_t other =
        best_of(channels, survey, ~(channel_bit(choice.scl) | channel_bit(choice.sda)), pair);
    const pair_record_t *other_pair = &survey->pairs[other.scl][other.sda];
    if (other.is_bus && (other.is_named || other_pair->is_proven || other_pair->selects_pages)) {
        trace_warn(channels->trace, 0,
                   "using '%s' as SCL and '%s' as SDA%s; the capture has another I2C bus%s, which "
                   "is ignored; to read that bus instead, use --scl '%s' --sda '%s'",
                   scl, sda, pair->selects_pages ? ", which carry an LED driver's traffic" : "",
                   other_pair->selects_pages ? " with an LED driver" : "",
                   channels->all[other.scl].name, channels->all[other.sda].name);
    } else if (!is_best_named(channels, choice.scl, ROLE_SCL) ||
               !is_best_named(channels, choice.sda, ROLE_SDA)) {
        trace_warn(channels->trace, 0,
                   "using '%s' as SCL and '%s' as SDA, judging by %s; use --scl and --sda to "
                   "choose the channels yourself",
                   scl, sda,
                   choice.is_bus || pair->addressed > 0 ? "how they behave" : "their names alone");
    }
    return true;
}
