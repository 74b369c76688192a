// Caches the light of each chip from one redraw to the next. Currents and ghosts are slow to
// calculate, so they are calculated again only for a chip whose outputs have changed.
#ifndef FRONTENDS_PICTURE_LIGHT_CACHE_H
#define FRONTENDS_PICTURE_LIGHT_CACHE_H

#include "sim/light/measure.h"

// A zeroed cache is empty. `is_filled` says which chips have an entry.
typedef struct {
    bool is_filled[MAX_CHIPS], has_ghosts[MAX_CHIPS];
    drive_t drives[MAX_CHIPS];
    light_t lights[MAX_CHIPS];
} light_cache_t;

// These update the cache for one chip or for all chips, and return true if the light has changed.
//
// `shutter_ns` is the time over which light is collected, as in a camera. Pass 0, which means the
// next whole scan, except in slow motion. Collecting light for the time of one redraw would
// flicker, because that time is not a whole number of scans. Ghosts are calculated only when
// `shutter_ns` is 0.
bool light_cache_update_chip(light_cache_t *light_cache, const sim_t *sim, size_t chip,
                             uint64_t shutter_ns, bool ghosts);
bool light_cache_update(light_cache_t *light_cache, const sim_t *sim, uint64_t shutter_ns,
                        bool ghosts);

#endif
