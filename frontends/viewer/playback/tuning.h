// Holds the effect settings (knobs) that the user has changed in the Effects panel, and applies
// them during playback. The input plays as if its firmware had written the user's values: they
// replace the firmware's own values in every write to those registers.
#ifndef FRONTENDS_VIEWER_PLAYBACK_TUNING_H
#define FRONTENDS_VIEWER_PLAYBACK_TUNING_H

#include "sim/driver/knobs.h"
#include "sim/sim.h"

// The effect settings that the user has changed, for each chip. Zeroed, it means no changes.
typedef struct {
    bool is_tuned;
    knob_settings_t chips[MAX_CHIPS];
} tuning_t;

// If the event writes to a register in which the user has changed an effect setting, puts the
// user's value into the event. Call it for every event, before passing the event to the sim.
void tuning_change_event(const tuning_t *tuning, const sim_t *sim, event_t *event);

// Writes the user's values into every chip whose registers do not hold them. That is the case after
// a power-on or a reset, and after a checkpoint has been restored.
void tuning_write_to_chips(const tuning_t *tuning, sim_t *sim);

// Fills `text` with the writes that would give a chip its present effect settings. Each write is a
// line in the trace format, with a comment that decodes it.
void tuning_describe(const chip_t *chip, char *text, size_t size);

#endif
