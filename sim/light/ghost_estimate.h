// A rough figure for a picture's brightest ghost, which is good only for ranking pictures.
#ifndef SIM_LIGHT_GHOST_ESTIMATE_H
#define SIM_LIGHT_GHOST_ESTIMATE_H

#include "sim/light/physics.h"

// In mA, without the steady currents of shorts and sneak paths. It is 0 only if no LED can glow.
double estimate_ghost_ma(const chip_config_t *config, const drive_t *drive);

#endif
