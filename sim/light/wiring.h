// Which lines an LED lies between, once shorted LEDs have joined some of them.
#ifndef SIM_LIGHT_WIRING_H
#define SIM_LIGHT_WIRING_H

#include "sim/light/network.h"
#include "sim/light/physics.h"

typedef struct {
    const part_t *part;
    bool parallel;
    uint8_t line_of[MAX_LINES]; // by pin: the lowest pin that it is joined to
} wiring_t;

void wiring_init(wiring_t *wiring, const chip_config_t *config, const drive_t *drive);
unsigned wiring_anode(const wiring_t *wiring, unsigned led);
unsigned wiring_cathode(const wiring_t *wiring, unsigned led);

// Shares each source's current among the LEDs that shorts have put beside its own.
void share_through_shorts(const chip_config_t *config, const drive_t *drive, light_t *light);

#endif
