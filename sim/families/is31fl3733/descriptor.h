// The functions that the files of this folder provide to the 3733 family's descriptor. sim/family.h
// says what each one does.
#ifndef SIM_FAMILIES_IS31FL3733_DESCRIPTOR_H
#define SIM_FAMILIES_IS31FL3733_DESCRIPTOR_H

#include "sim/family.h"

void is31fl3733_add_gates(gate_walk_t *walk);
void is31fl3733_effects(const chip_t *chip, effects_t *effects);
const char *is31fl3733_effect_of_led(const chip_t *chip, unsigned led);
unsigned is31fl3733_activities(const chip_t *chip, activity_t *activities);
void is31fl3733_add_content(const chip_t *chip, chip_content_t *content);

extern const char *const IS31FL3733_ABM_NAMES[ABM_COUNT];

// Returns the number of steps from the start of T1 to the start of the phase `end`.
uint32_t is31fl3733_steps_before(const breath_t *breath, breath_phase_t end);

#endif
