// The functions that the files of this folder share. Most are for the IS31FL3731's descriptor, and
// sim/family.h says what those do.
#ifndef SIM_FAMILIES_IS31FL3731_DESCRIPTOR_H
#define SIM_FAMILIES_IS31FL3731_DESCRIPTOR_H

#include "sim/family.h"

void is31fl3731_add_gates(gate_walk_t *walk);
void is31fl3731_effects(const chip_t *chip, effects_t *effects);
unsigned is31fl3731_activities(const chip_t *chip, activity_t *activities);
void is31fl3731_add_content(const chip_t *chip, chip_content_t *content);

// Appends the chip's breath times to `text`, in the form "fade out 26 ms, pause 3.5 ms, fade in 26
// ms".
void is31fl3731_describe_breath(const chip_t *chip, char *text, size_t size);

#endif
