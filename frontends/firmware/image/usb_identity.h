// Searches a firmware image for its USB descriptors, which show what device the image is for.
#ifndef FRONTENDS_FIRMWARE_IMAGE_USB_IDENTITY_H
#define FRONTENDS_FIRMWARE_IMAGE_USB_IDENTITY_H

#include "boards/qmk/identity.h"
#include "frontends/firmware/image/image.h"

// Finds the device descriptors and the string descriptors. A string is found only if it is all
// ASCII.
void image_find_descriptors(const image_t *image, usb_descriptors_t *descriptors);

#endif
