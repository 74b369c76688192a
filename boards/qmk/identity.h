// A keyboard's identity: the ids and the product name that it reports over USB. Both a keyboard's
// folder and its firmware image contain these, so comparing them shows whether the two belong
// together.
#ifndef BOARDS_QMK_IDENTITY_H
#define BOARDS_QMK_IDENTITY_H

#include <stddef.h>
#include <stdint.h>

#include "base/problem.h"
#include "sim/keyboard.h"

enum { USB_NAME_SIZE = 127, MAX_USB_DEVICES = 4, MAX_USB_NAMES = 16, MAX_IDENTITIES = 16 };

typedef struct {
    uint16_t vendor, product, version;
} usb_ids_t;

// The USB descriptors that were found in a firmware image. There is a second device if the image
// includes a bootloader. The image does not show which of the names is the product's and which is
// the maker's.
typedef struct {
    size_t device_count, name_count;
    usb_ids_t devices[MAX_USB_DEVICES];
    char names[MAX_USB_NAMES][USB_NAME_SIZE];
} usb_descriptors_t;

typedef struct {
    bool has_ids;
    usb_ids_t ids;
    char name[USB_NAME_SIZE]; // empty if there is no name, or if the name is not all ASCII
} usb_identity_t;

// The identities in a keyboard's folder. The first is the keyboard's own, and the others come from
// keymaps that override it.
typedef struct {
    size_t count;
    usb_identity_t items[MAX_IDENTITIES];
    char processor[PROCESSOR_NAME_SIZE];
} keyboard_identities_t;

bool identities_read(keyboard_identities_t *identities, const char *folder, problem_t *problem);

// These return whether one of the USB names in the firmware image equals `name`, or has a word in
// common with it. Only letters and digits are compared, and case is ignored, because old QMK trees
// write names without quotes.
bool descriptors_have_name(const usb_descriptors_t *descriptors, const char *name);
bool descriptors_share_a_word(const usb_descriptors_t *descriptors, const char *name);

// The result of a quick text search of JSON files and config.h files. The search rules out most
// keyboards in a tree, so that they need not be read in full. Start with a zeroed struct, and call
// identity_quick_scan for each file.
typedef struct {
    bool has_product_id; // one of the files sets a product id
    // True if the firmware image may have been built for this keyboard, which therefore is worth
    // reading in full. That is so if one of its files has the image's product id or name, or has an
    // id that is a macro or an expression.
    bool may_fit;
} quick_scan_t;

void identity_quick_scan(const char *text, const usb_descriptors_t *wanted, quick_scan_t *scan);

#endif
