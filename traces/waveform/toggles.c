#include "traces/waveform/toggles.h"

enum { STEP_TOGGLES = 4096 };

static uint64_t earliest_toggle(const toggles_t *toggles, uint64_t channels) {
    uint64_t time_ns = NO_TOGGLE.time_ns;
    for (; channels != 0; channels &= channels - 1) {
        const uint64_t next_ns = toggles->next[first_channel(channels)].time_ns;
        time_ns = next_ns < time_ns ? next_ns : time_ns;
    }
    return time_ns;
}

bool toggles_feed(toggles_t *toggles, wave_t *wave, next_toggle_t *next_toggle) {
    for (uint64_t left = toggles->has_started ? 0 : wave->watched; left != 0; left &= left - 1) {
        toggles->next[first_channel(left)] = next_toggle(wave, first_channel(left));
    }
    toggles->has_started = true;
    for (int count = 0; count < STEP_TOGGLES && trace_error(wave->trace) == NULL; count++) {
        const uint64_t time_ns = earliest_toggle(toggles, wave->watched);
        if (time_ns == NO_TOGGLE.time_ns) {
            return false;
        }
        if (time_ns < wave->now_ns) {
            return trace_fail(wave->trace, 0, 0,
                              "the times in this capture go backwards; save or export it again");
        }
        for (uint64_t left = wave->watched; left != 0; left &= left - 1) {
            const uint64_t bit = left & -left;
            for (toggle_t *next = &toggles->next[first_channel(left)]; next->time_ns == time_ns;
                 *next = next_toggle(wave, first_channel(left))) {
                toggles->levels = (toggles->levels & ~bit) | (next->level == LEVEL_HIGH ? bit : 0);
                toggles->known = (toggles->known & ~bit) | (next->level != LEVEL_UNKNOWN ? bit : 0);
            }
        }
        wave->now_ns = time_ns;
        // While decoding, there is a gap if any watched channel has no level. While searching for
        // the bus, a channel with no level is treated as idle, and there is a gap only if no
        // channel has one.
        if (wave->is_decoding ? wave->watched & ~toggles->known
                              : !(wave->watched & toggles->known)) {
            wave_gap(wave, time_ns);
        } else {
            wave_feed(wave, time_ns, toggles->levels);
        }
    }
    return true;
}
