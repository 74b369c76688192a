// Checks that the QMK folder which --board names belongs to the firmware image, or finds the
// image's keyboard within that folder.
#ifndef FRONTENDS_FIRMWARE_PROCESSOR_KEYBOARD_CHOICE_H
#define FRONTENDS_FIRMWARE_PROCESSOR_KEYBOARD_CHOICE_H

#include "frontends/firmware/harness.h"
#include "frontends/firmware/image/image.h"

// Calls with_harness, after checking the board against the image. If --board names a folder that
// contains keyboards, the image's keyboard is chosen from them. If it names the folder of a
// different keyboard, the run gets a wrong-board finding.
int with_harness_for_image(const image_t *image, const options_t *options,
                           int (*drive)(harness_t *, const options_t *));

#endif
