// A quick estimate of the brightest ghost in a picture. It is only accurate enough to rank
// pictures, and is never shown to the user.
#ifndef SIM_LIGHT_GHOST_ESTIMATE_H
#define SIM_LIGHT_GHOST_ESTIMATE_H

#include "sim/light/physics.h"

// Returns the estimate in mA. It leaves out the steady currents of shorts and sneak paths. It is 0
// only if no LED can glow.
double estimate_ghost_ma(const chip_config_t *config, const drive_t *drive);

#endif
