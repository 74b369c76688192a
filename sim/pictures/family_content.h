// Functions that describe in words the effects that a chip plays by itself. Each family that has
// such effects implements its function in a file of this folder.
#ifndef SIM_PICTURES_FAMILY_CONTENT_H
#define SIM_PICTURES_FAMILY_CONTENT_H

#include "sim/pictures/chip_content.h"

// Add a family's effects to `content`, in which the caller has already put the pictures from
// chip_pictures.
void is31fl3731_add_effects(const chip_t *chip, chip_content_t *content);
void is31fl3733_add_effects(const chip_t *chip, chip_content_t *content);

// Appends the 3731's breath times to `text`, in the form "fade out 26 ms, pause 3.5 ms, fade in 26
// ms".
void is31fl3731_describe_breath(const chip_t *chip, char *text, size_t size);

#endif
