// The families that play effects by themselves each put them into words, in a file of this folder.
#ifndef SIM_PICTURES_FAMILY_PROGRAMMES_H
#define SIM_PICTURES_FAMILY_PROGRAMMES_H

#include "sim/pictures/programme.h"

// The programme comes filled in from chip_pictures, with no effects.
void is31fl3731_add_effects(const chip_t *chip, programme_t *programme);
void is31fl3733_add_effects(const chip_t *chip, programme_t *programme);

// Appends "fade out 26 ms, pause 3.5 ms, fade in 26 ms".
void is31fl3731_describe_breath(const chip_t *chip, char *text, size_t size);

#endif
