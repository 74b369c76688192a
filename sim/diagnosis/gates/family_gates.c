#include "sim/diagnosis/gates/family_gates.h"

extern const family_gates_t IS31FL3733_GATES, IS31FL3731_GATES, IS31FL3741A_GATES;

const family_gates_t *family_gates(const chip_t *chip) {
    static const family_gates_t NONE = {0};
    static const family_gates_t *const GATES[FAMILY_COUNT] = {
        [FAMILY_IS31FL3733] = &IS31FL3733_GATES,
        [FAMILY_IS31FL3731] = &IS31FL3731_GATES,
        [FAMILY_IS31FL3741A] = &IS31FL3741A_GATES,
    };
    const family_gates_t *gates = GATES[chip_family(chip)->id];
    return gates != NULL ? gates : &NONE;
}
