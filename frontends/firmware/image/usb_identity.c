// The layouts of the device and string descriptors are from tables 9-8 and 9-16 of the USB 2.0
// specification.
#include "frontends/firmware/image/usb_identity.h"

#include "frontends/firmware/image/formats.h"

enum { TYPE_DEVICE = 1, TYPE_STRING = 3, DEVICE_SIZE = 18, HEADER_SIZE = 2 };
enum { USB_VERSION_AT = 2, PACKET_SIZE_AT = 7, VENDOR_AT = 8, PRODUCT_AT = 10, VERSION_AT = 12 };
enum { FIRST_STRING_AT = 14, CONFIGURATIONS_AT = 17 };

static bool is_device(bytes_t rest) {
    enum { MOST_STRINGS = 8, MOST_CONFIGURATIONS = 4 };
    if (rest.size < DEVICE_SIZE || rest.at[0] != DEVICE_SIZE || rest.at[1] != TYPE_DEVICE) {
        return false;
    }
    const uint32_t usb = u16_at(rest, USB_VERSION_AT);
    const uint8_t packet = rest.at[PACKET_SIZE_AT];
    const uint8_t *strings = rest.at + FIRST_STRING_AT;
    return usb >= 0x0100 && usb <= 0x0210 && (usb & 0xEE) == 0 &&
           (packet == 8 || packet == 16 || packet == 32 || packet == 64) &&
           (strings[0] | strings[1] | strings[2]) < MOST_STRINGS &&
           rest.at[CONFIGURATIONS_AT] >= 1 && rest.at[CONFIGURATIONS_AT] <= MOST_CONFIGURATIONS;
}

// Reads a string descriptor, if one starts here. A null is allowed as its last character, because
// some releases of QMK include the terminator in the descriptor's length.
static bool read_name(bytes_t rest, char name[USB_NAME_SIZE]) {
    enum { SHORTEST_NAME = 2 };
    if (rest.size < HEADER_SIZE || rest.at[1] != TYPE_STRING || rest.at[0] % 2 != 0 ||
        rest.at[0] > rest.size) {
        return false;
    }
    size_t length = 0;
    for (size_t at = HEADER_SIZE; at < rest.at[0]; at += 2) {
        const uint32_t character = u16_at(rest, at);
        if (character >= ' ' && character <= '~') {
            name[length++] = (char)character;
        } else if (character != 0 || at + 2 < rest.at[0]) {
            return false;
        }
    }
    name[length] = '\0';
    return length >= SHORTEST_NAME;
}

void image_find_descriptors(const image_t *image, usb_descriptors_t *descriptors) {
    *descriptors = (usb_descriptors_t){0};
    for (size_t at = 0; at < image->size; at++) {
        const bytes_t rest = {image->flash + at, image->size - at};
        if (descriptors->device_count < MAX_USB_DEVICES && is_device(rest)) {
            descriptors->devices[descriptors->device_count++] =
                (usb_ids_t){(uint16_t)u16_at(rest, VENDOR_AT), (uint16_t)u16_at(rest, PRODUCT_AT),
                            (uint16_t)u16_at(rest, VERSION_AT)};
        } else if (descriptors->name_count < MAX_USB_NAMES &&
                   read_name(rest, descriptors->names[descriptors->name_count])) {
            descriptors->name_count++;
        }
    }
}
