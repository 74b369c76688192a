#include "traces/waveform/channels.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

static const char *const ROLE_NAMES[] = {"SCL", "SDA", "SDB", "IICRST", "INTB"};
static const char *const ROLE_OPTIONS[] = {"--scl", "--sda", "--sdb", NULL, "--intb"};

static const char *chosen_name(const channels_t *channels, role_t role) {
    const trace_options_t *options = trace_options(channels->trace);
    const char *const names[] = {options->scl, options->sda, options->sdb, NULL, options->intb};
    return names[role];
}

static bool is_switched_off(const channels_t *channels, role_t role) {
    const char *chosen = chosen_name(channels, role);
    return role >= ROLE_SDB && chosen != NULL && text_is(text_of(chosen), "none");
}

// "tb.dut.scl" goes by that, by "dut.scl" and by "scl".
static bool goes_by(text_t path, const char *name) {
    for (; path.length > 0; text_split(&path, '.')) {
        if (text_is(path, name)) {
            return true;
        }
    }
    return false;
}

// A number or a remark may follow the word, but nothing that makes another signal of it.
static bool ends_word(text_t after) {
    while (after.length > 0 && (isdigit((unsigned char)after.at[0]) || after.at[0] == '_')) {
        after = text_after(after, 1);
    }
    return after.length == 0 || !isalpha((unsigned char)after.at[0]) || text_is(after, "pin");
}

// "ledSDB" starts a word at its S, but "printb" does not at its i.
static bool starts_word(text_t before, char first) {
    const unsigned char last =
        before.length > 0 ? (unsigned char)before.at[before.length - 1] : ' ';
    return !isalpha(last) || isupper((unsigned char)first);
}

static name_rank_t rank_for(const channels_t *channels, text_t name, role_t role) {
    const char *chosen = chosen_name(channels, role);
    if (chosen != NULL) {
        return goes_by(name, chosen) && !is_switched_off(channels, role) ? RANK_CHOSEN : RANK_NONE;
    }
    while (channels->has_scopes && text_has(name, ".")) {
        text_split(&name, '.');
    }
    if (text_is(name, ROLE_NAMES[role])) {
        return RANK_EXACT;
    }
    text_t after = name;
    const text_t before = text_split_at(&after, ROLE_NAMES[role]);
    if (before.length == name.length ||
        (role >= ROLE_SDB && !starts_word(before, name.at[before.length]))) {
        return RANK_NONE;
    }
    return ends_word(after) ? RANK_WORD : RANK_DERIVED;
}

channel_t channels_judge(const channels_t *channels, text_t name) {
    channel_t channel;
    // The end of a long path says more than its start.
    const text_t shown =
        text_after(name, name.length < CHANNEL_NAME_SIZE ? 0 : name.length - CHANNEL_NAME_SIZE + 1);
    snprintf(channel.name, sizeof channel.name, "%.*s", (int)shown.length, shown.at);
    for (role_t role = 0; role < ROLE_COUNT; role++) {
        channel.rank[role] = rank_for(channels, name, role);
    }
    return channel;
}

void channels_name(channels_t *channels, unsigned channel, text_t name) {
    channel_t *entry = &channels->all[channel];
    const channel_t named = channels_judge(channels, name);
    bool better = !(channels->present & channel_bit(channel));
    channels->present |= channel_bit(channel);
    for (role_t role = 0; role < ROLE_COUNT; role++) {
        if (named.rank[role] > entry->rank[role]) {
            entry->rank[role] = named.rank[role];
            better = true;
        }
    }
    if (better) {
        memcpy(entry->name, named.name, sizeof entry->name);
    }
}

uint64_t channels_ranked(const channels_t *channels, role_t role, name_rank_t least) {
    uint64_t set = 0;
    for (unsigned channel = 0; channel < MAX_CHANNELS; channel++) {
        set |= channels->all[channel].rank[role] >= least ? channel_bit(channel) : 0;
    }
    return set & channels->present;
}

bool channels_refuse(const channels_t *channels, const char *cause, const char *options) {
    char names[640] = "";
    for (uint64_t left = channels->present; left != 0; left &= left - 1) {
        snprintf(names + strlen(names), sizeof names - strlen(names), "%s%s",
                 names[0] != '\0' ? ", " : "", channels->all[first_channel(left)].name);
    }
    return trace_fail(channels->trace, 0, 0, "%s; give %s from its channels: %s%s", cause, options,
                      names[0] != '\0' ? names : "(it has none)",
                      channels->has_more ? ", and more, which were not tried" : "");
}

bool channels_check_options(const channels_t *channels) {
    char cause[200];
    for (role_t role = 0; role < ROLE_COUNT; role++) {
        if (chosen_name(channels, role) != NULL && !is_switched_off(channels, role) &&
            channels_ranked(channels, role, RANK_CHOSEN) == 0) {
            snprintf(cause, sizeof cause, "no channel is named '%s'", chosen_name(channels, role));
            return channels_refuse(channels, cause, ROLE_OPTIONS[role]);
        }
    }
    return true;
}

static size_t depth_of(const char *name) {
    size_t depth = 0;
    for (; *name != '\0'; name++) {
        depth += *name == '.';
    }
    return depth;
}

// A testbench's net also appears as a port of the modules inside it.
static uint64_t outermost(const channels_t *channels, uint64_t set) {
    uint64_t best = 0;
    size_t best_depth = SIZE_MAX;
    for (; set != 0; set &= set - 1) {
        const size_t depth = depth_of(channels->all[first_channel(set)].name);
        best = depth < best_depth ? 0 : best;
        best_depth = depth < best_depth ? depth : best_depth;
        best |= depth == best_depth ? set & -set : 0;
    }
    return best;
}

uint64_t channels_find_pin(const channels_t *channels, pin_t pin, uint64_t allowed) {
    const role_t role = (role_t)(ROLE_SDB + pin);
    name_rank_t rank = RANK_CHOSEN;
    while (rank > RANK_NONE && (channels_ranked(channels, role, rank) & allowed) == 0) {
        rank--;
    }
    if (rank == RANK_NONE) {
        return 0;
    }
    const uint64_t named = channels_ranked(channels, role, rank) & allowed;
    const uint64_t best = channels->has_scopes ? outermost(channels, named) : named;
    const char *name = channels->all[first_channel(best)].name;
    char text[400];
    char advice[40] = "";
    if (ROLE_OPTIONS[role] != NULL) {
        snprintf(advice, sizeof advice, "; %s settles it", ROLE_OPTIONS[role]);
    }
    const bool several = (best & (best - 1)) != 0; // each could be another chip's
    if (rank == RANK_DERIVED) {
        snprintf(text, sizeof text, "'%s' is not taken for %s", name, ROLE_NAMES[role]);
    } else if (several) {
        snprintf(text, sizeof text, "several channels are named like %s, so none of them is used",
                 ROLE_NAMES[role]);
    } else {
        snprintf(text, sizeof text, "%s is taken to be '%s'", ROLE_NAMES[role], name);
    }
    if (rank < RANK_EXACT || named != (best & -best)) {
        trace_warn_again(channels->trace, 0, "%s%s", text, advice);
    }
    return rank == RANK_DERIVED || several ? 0 : best;
}
