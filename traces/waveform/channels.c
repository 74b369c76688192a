#include "traces/waveform/channels.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "base/arrays.h"

const char *const ROLE_NAMES[ROLE_COUNT] = {"SCL", "SDA", "SDB", "IICRST", "INTB"};
const char *const ROLE_OPTIONS[ROLE_COUNT] = {"--scl", "--sda", "--sdb", NULL, "--intb"};

static const char *chosen_name(const channels_t *channels, role_t role) {
    const trace_options_t *options = trace_options(channels->trace);
    const char *const names[] = {options->scl, options->sda, options->sdb, NULL, options->intb};
    return names[role];
}

static bool is_switched_off(const channels_t *channels, role_t role) {
    const char *chosen = chosen_name(channels, role);
    return is_pin_role(role) && chosen != NULL && text_is(text_of(chosen), "none");
}

// Returns true if `name` matches the path, with or without its outer scopes. For example,
// "tb.dut.scl" is matched by "tb.dut.scl", "dut.scl" and "scl".
static bool path_matches(text_t path, const char *name) {
    for (; path.length > 0; text_split(&path, '.')) {
        if (text_is(path, name)) {
            return true;
        }
    }
    return false;
}

// Returns true if `after`, the text that follows a name such as SCL in a channel's name, does not
// turn it into the name of another signal. A number, "pin" or a remark may follow, as in "SCL1" or
// "SCL (yellow)". More letters make it a different signal, as in "SCLK" or "scl_oe".
static bool ends_word(text_t after) {
    while (after.length > 0 && (isdigit((unsigned char)after.at[0]) || after.at[0] == '_')) {
        after = text_after(after, 1);
    }
    return after.length == 0 || !isalpha((unsigned char)after.at[0]) || text_is(after, "pin");
}

// Returns true if a pin's name, found after the text `before`, starts a new word. It does in
// "ledSDB", because of the capital letter, and in "ledsdb", because the three letters before it are
// enough to be a word of their own. It does not in "printb" (INTB) or "fsdb" (SDB).
static bool starts_word(text_t before, char first) {
    enum { SHORTEST_WORD = 3 };
    size_t letters = 0;
    while (letters < before.length &&
           isalpha((unsigned char)before.at[before.length - 1 - letters])) {
        letters++;
    }
    return letters == 0 || letters >= SHORTEST_WORD || isupper((unsigned char)first);
}

// Ranks a channel's name by whether it contains `word`. If the word occurs more than once, the best
// occurrence counts.
static name_rank_t rank_by_word(text_t name, const char *word, bool must_start_word) {
    name_rank_t rank = RANK_NONE;
    for (size_t at = 0; at < name.length && rank < RANK_WORD; at++) {
        if (text_starts(text_after(name, at), word)) {
            const bool is_word =
                ends_word(text_after(name, at + strlen(word))) &&
                (!must_start_word || starts_word((text_t){name.at, at}, name.at[at]));
            rank = is_word ? RANK_WORD : RANK_DERIVED;
        }
    }
    return rank;
}

// Returns true if the name is another common name for the pin, such as SHDN for SDB. Other chips
// use those names too, so such a channel gets a warning but is not used.
static bool has_other_spelling(text_t name, role_t role) {
    static const struct {
        role_t role;
        const char *word;
        // The rank that a match needs. "sd_b" and "int_b" must be whole words, because they also
        // begin "sd_busy" and "int_bus".
        name_rank_t least;
    } SPELLINGS[] = {{ROLE_SDB, "SD_B", RANK_WORD},          {ROLE_SDB, "SHDN", RANK_DERIVED},
                     {ROLE_SDB, "SHUTDOWN", RANK_DERIVED},   {ROLE_IICRST, "IIC_RST", RANK_DERIVED},
                     {ROLE_IICRST, "I2C_RST", RANK_DERIVED}, {ROLE_IICRST, "I2CRST", RANK_DERIVED},
                     {ROLE_INTB, "INT_B", RANK_WORD}};
    for (size_t i = 0; i < COUNT_OF(SPELLINGS); i++) {
        if (SPELLINGS[i].role == role &&
            rank_by_word(name, SPELLINGS[i].word, false) >= SPELLINGS[i].least) {
            return true;
        }
    }
    return false;
}

static name_rank_t rank_by_name(text_t name, role_t role) {
    if (text_is(name, ROLE_NAMES[role])) {
        return RANK_EXACT;
    }
    const name_rank_t rank = rank_by_word(name, ROLE_NAMES[role], is_pin_role(role));
    return rank == RANK_NONE && has_other_spelling(name, role) ? RANK_DERIVED : rank;
}

static name_rank_t rank_for(const channels_t *channels, text_t name, role_t role) {
    const char *chosen = chosen_name(channels, role);
    if (chosen != NULL) {
        return path_matches(name, chosen) && !is_switched_off(channels, role) ? RANK_CHOSEN
                                                                              : RANK_NONE;
    }
    text_t scope = text_of("");
    while (channels->has_scopes && text_has(name, ".")) {
        scope = text_split(&name, '.');
    }
    const name_rank_t rank = rank_by_name(name, role);
    // A dot before a digit may be part of the name, as in "SDB(3.3V)", instead of ending a scope.
    // So check the text before that dot too.
    const bool may_be_cut =
        is_pin_role(role) && name.length > 0 && isdigit((unsigned char)name.at[0]);
    return rank == RANK_NONE && may_be_cut && rank_by_name(scope, role) != RANK_NONE ? RANK_DERIVED
                                                                                     : rank;
}

channel_t channels_rank_name(const channels_t *channels, text_t name) {
    channel_t channel;
    // If the name is too long to store, keep its end, because the end of a scoped name is the
    // informative part.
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
    const channel_t named = channels_rank_name(channels, name);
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

void channels_note_unusable(channels_t *channels, text_t name) {
    const channel_t named = channels_rank_name(channels, name);
    for (chip_pin_t pin = PIN_SDB; pin <= PIN_INTB; pin++) {
        const role_t role = role_of_pin(pin);
        if (named.rank[role] > channels->unusable[pin].rank[role]) {
            channels->unusable[pin] = named;
        }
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
    return trace_fail(channels->trace, 0, 0, "%s; use %s to choose from the file's channels: %s%s",
                      cause, options, names[0] != '\0' ? names : "(there are none)",
                      channels->has_more ? ", and others that were not tried" : "");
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
