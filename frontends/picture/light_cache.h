// The light of a board from one frame to the next, worked out only for chips whose drive has
// changed.
#ifndef FRONTENDS_PICTURE_LIGHT_CACHE_H
#define FRONTENDS_PICTURE_LIGHT_CACHE_H

#include "sim/light/look.h"

// It starts zeroed.
typedef struct {
    bool taken[MAX_CHIPS], has_ghosts[MAX_CHIPS];
    drive_t drives[MAX_CHIPS];
    light_t lights[MAX_CHIPS];
} light_cache_t;

// With a shutter of 0 it is the next whole scan's light: that of a frame's time would beat against
// the scan. Ghosts need a whole scan. Both return whether the light has changed.
bool light_cache_update_chip(light_cache_t *light_cache, const sim_t *sim, size_t chip,
                             uint64_t shutter_ns, bool ghosts);
bool light_cache_update(light_cache_t *light_cache, const sim_t *sim, uint64_t shutter_ns,
                        bool ghosts);

#endif
