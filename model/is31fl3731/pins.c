// Charlieplexing: in slot r, pin r of each matrix sinks and the other eight may source.
#include "model/is31fl3731/engine.h"

unsigned charlie_anode(unsigned led) {
    const unsigned column = led % MATRIX_COLUMNS;
    return column < led / COLUMNS ? column : column + 1;
}

pin_drive_t charlie_pin(const charlie_t *chip, pins_t pins, unsigned matrix, unsigned pin) {
    if (pins.sinks == 0) {
        return pins.blanking && (chip->ghost & GHOST_GEN) ? DRIVE_HALF_VCC : DRIVE_FLOATING;
    }
    if (pins.sinks == 1U << pin) {
        return DRIVE_SINK;
    }
    const unsigned column = matrix * MATRIX_COLUMNS + (pins.sinks > 1U << pin ? pin : pin - 1);
    return (pins.sources >> column) & 1 ? DRIVE_SOURCE : DRIVE_FLOATING;
}
