#include "traces/waveform/pin_choice.h"

#include <stdio.h>
#include <string.h>

enum { LIST_SIZE = 2 * CHANNEL_NAME_SIZE + 40, MOST_LISTED = 2 };

static size_t depth_of(const char *name) {
    size_t depth = 0;
    for (; *name != '\0'; name++) {
        depth += *name == '.';
    }
    return depth;
}

// Returns the channels of a set that are in the outermost scope. In an HDL simulation, a net of the
// testbench appears again as a port of each module that it connects to.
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

static uint64_t best_named(const channels_t *channels, role_t role, uint64_t allowed) {
    for (name_rank_t rank = RANK_CHOSEN; rank >= RANK_WORD; rank--) {
        const uint64_t named = channels_ranked(channels, role, rank) & allowed;
        if (named != 0) {
            return channels->has_scopes ? outermost(channels, named) : named;
        }
    }
    return 0;
}

// Writes the names of a set of channels followed by "is" or "are", as in "'a', 'b' and 3 more are".
static void list_names(const channels_t *channels, uint64_t set, char list[LIST_SIZE]) {
    const int count = __builtin_popcountll(set);
    size_t used = 0;
    for (int listed = 0; listed < count && listed < MOST_LISTED; listed++, set &= set - 1) {
        const char *joint = listed == 0 ? "" : listed == count - 1 ? " and " : ", ";
        snprintf(list + used, LIST_SIZE - used, "%s'%s'", joint,
                 channels->all[first_channel(set)].name);
        used = strlen(list);
    }
    if (count > MOST_LISTED) {
        snprintf(list + used, LIST_SIZE - used, " and %d more are", count - MOST_LISTED);
    } else {
        snprintf(list + used, LIST_SIZE - used, count == 1 ? " is" : " are");
    }
}

static void warn(const channels_t *channels, role_t role, const char *text) {
    if (ROLE_OPTIONS[role] != NULL) {
        trace_warn_again(channels->trace, 0, "%s; use %s to choose the channel yourself", text,
                         ROLE_OPTIONS[role]);
    } else {
        trace_warn_again(channels->trace, 0, "%s", text);
    }
}

static void warn_of_choice(const channels_t *channels, role_t role, uint64_t best, uint64_t taken) {
    const char *pin = ROLE_NAMES[role];
    const uint64_t others = channels_ranked(channels, role, RANK_DERIVED) & ~taken;
    char list[LIST_SIZE];
    char text[2 * LIST_SIZE];
    list_names(channels, others, list);
    if (taken != 0) {
        const channel_t *channel = &channels->all[first_channel(taken)];
        if (others == 0 && channel->rank[role] >= RANK_EXACT) {
            return;
        }
        snprintf(text, sizeof text, "using '%s' as %s", channel->name, pin);
        if (others != 0) {
            snprintf(text + strlen(text), sizeof text - strlen(text),
                     "; %s also named like %s, but ignored", list, pin);
        }
    } else if (best != 0) {
        snprintf(text, sizeof text,
                 "%s named like %s, but no single channel is the best match, so none is used", list,
                 pin);
    } else if (others != 0) {
        snprintf(text, sizeof text,
                 "%s not clearly named as %s, so no channel is used for that pin", list, pin);
    } else {
        return;
    }
    warn(channels, role, text);
}

// If several channels have equally good names, none is chosen, because each could belong to a
// different chip.
uint64_t choose_pin(const channels_t *channels, chip_pin_t pin, uint64_t bus) {
    const role_t role = role_of_pin(pin);
    const uint64_t best = best_named(channels, role, ~bus);
    const uint64_t taken = (best & (best - 1)) == 0 ? best : 0;
    warn_of_choice(channels, role, best, taken);
    if (taken == 0 && channels->unusable[pin].rank[role] != RANK_NONE) {
        trace_warn_again(channels->trace, 0,
                         "'%s' is not used as %s, because it is not a one-bit digital channel",
                         channels->unusable[pin].name, ROLE_NAMES[role]);
    }
    return taken;
}
