#include "frontends/firmware/processor/keyboard_fit.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "boards/boards.h"
#include "sim/board.h"

// QMK's template gives every new keyboard this vendor id, so it does not identify a maker.
enum { PLACEHOLDER_VENDOR = 0xFEED };

// The LEDs are searched for only if there are at least this many. A shorter table could appear in
// any image by chance.
enum { FEWEST_LEDS = 4 };

// ---- Searching the image for the folder's LEDs.

// Returns whether the bytes at `record` are this pixel's entry in a compiled array: either the LED
// table or the LED positions. `offset` is added to each LED number before it is compared, for
// tables that hold register addresses.
typedef bool record_test_t(const pixel_t *pixel, const uint8_t *record, unsigned offset);

static bool image_has_records(const image_t *image, const board_t *board, size_t size,
                              record_test_t *is_record, unsigned offset) {
    for (size_t start = 0; start + board->pixel_count * size <= image->size; start++) {
        size_t count = 0;
        while (count < board->pixel_count &&
               is_record(&board->pixels[count], image->flash + start + count * size, offset)) {
            count++;
        }
        if (count == board->pixel_count) {
            return true;
        }
    }
    return false;
}

static bool is_position(const pixel_t *pixel, const uint8_t *record, unsigned offset) {
    (void)offset;
    return record[0] == (uint8_t)pixel->x && record[1] == (uint8_t)pixel->y;
}

// In the compiled LED table, each entry is the driver's number, followed by one byte for each LED
// of the pixel.
static bool is_table_entry(const pixel_t *pixel, const uint8_t *record, unsigned offset) {
    enum { DRIVERS = 4 };
    bool is_same = record[0] < DRIVERS;
    for (size_t channel = 0; is_same && channel < pixel->channel_count; channel++) {
        is_same = record[1 + channel] == pixel->channels[channel].led + offset;
    }
    return is_same;
}

// Searches the image for the folder's LED positions and its LED table. Until 2024, QMK's table for
// the IS31FL3731 held register addresses instead of LED numbers, so both forms are tried. The table
// of an IS31FL3741 has wider fields, and is not recognised.
static void look_for_leds(keyboard_fit_t *fit, const image_t *image, const char *folder) {
    enum { FIRST_3731_REGISTER = 0x24 };
    board_t *board = malloc(sizeof *board);
    problem_t ignored;
    const bool loads = board != NULL && board_load(board, folder, &ignored);
    fit->is_bare = loads && !board->has_layout;
    if (loads && board->has_layout && board->pixel_count >= FEWEST_LEDS) {
        const size_t size = 1 + (size_t)board->pixels[0].channel_count;
        fit->leds_were_searched = true;
        fit->same_positions = image_has_records(image, board, 2, is_position, 0);
        fit->same_table =
            image_has_records(image, board, size, is_table_entry, 0) ||
            image_has_records(image, board, size, is_table_entry, FIRST_3731_REGISTER);
    }
    free(board);
}

// ---- Comparing the USB ids, the name and the processor.

static keyboard_fit_t compare_identity(const usb_identity_t *identity,
                                       const usb_descriptors_t *usb) {
    keyboard_fit_t fit = {.identity = *identity};
    for (size_t i = 0; identity->has_ids && i < usb->device_count; i++) {
        const usb_ids_t ids = usb->devices[i];
        if (ids.vendor == identity->ids.vendor && ids.product == identity->ids.product) {
            fit.same_ids = true;
            fit.same_version = ids.version == identity->ids.version;
        }
    }
    fit.other_ids = identity->has_ids && usb->device_count > 0 && !fit.same_ids;
    if (identity->name[0] != '\0' && usb->device_count > 0 && usb->name_count > 0) {
        fit.same_name = descriptors_have_name(usb, identity->name);
        fit.similar_name = !fit.same_name && descriptors_share_a_word(usb, identity->name);
        fit.other_name = !fit.same_name && !fit.similar_name;
    }
    return fit;
}

static bool has_own_vendor(const keyboard_fit_t *fit) {
    return fit->identity.ids.vendor != PLACEHOLDER_VENDOR;
}

// Combines four conditions into a score, in which each condition outweighs all the later ones
// together.
static int score_of_conditions(bool first, bool second, bool third, bool fourth) {
    return 8 * first + 4 * second + 2 * third + fourth;
}

static int score_of_identity(const keyboard_fit_t *fit) {
    return score_of_conditions(fit->same_ids && has_own_vendor(fit), fit->same_name, fit->same_ids,
                               fit->same_version);
}

// Returns whether the folder's processor is of a different kind than the image's. It only
// distinguishes AVRs from all other processors, because STM32 clones have too many names to list.
static bool is_other_processor(const char *name, processor_kind_t kind) {
    const bool is_avr = strncasecmp(name, "atmega", 6) == 0 || strncasecmp(name, "at90", 4) == 0 ||
                        strncasecmp(name, "attiny", 6) == 0;
    return name[0] != '\0' && is_avr != (kind == PROCESSOR_AVR);
}

bool keyboard_fit_measure(keyboard_fit_t *fit, const firmware_t *firmware, const char *folder,
                          problem_t *problem) {
    keyboard_identities_t identities;
    if (!identities_read(&identities, folder, problem)) {
        return false;
    }
    *fit = compare_identity(&identities.items[0], &firmware->usb);
    for (size_t i = 1; i < identities.count; i++) {
        const keyboard_fit_t of_keymap = compare_identity(&identities.items[i], &firmware->usb);
        *fit = score_of_identity(&of_keymap) > score_of_identity(fit) ? of_keymap : *fit;
    }
    fit->other_processor = is_other_processor(identities.processor, firmware->image->kind);
    if (keyboard_fit_is_candidate(fit)) {
        look_for_leds(fit, firmware->image, folder);
    }
    return true;
}

// ---- Judging the results of the comparison.

// Round 1 scores whether the image contains the keyboard's LED table and LED positions. A keyboard
// whose LEDs could not be searched for gets NO_SCORE, so that it is not dropped when another one's
// LEDs are found. It may still be the right one, because revisions with the same ids and name often
// share some or all of their LEDs.
int keyboard_fit_score(const keyboard_fit_t *fit, unsigned round) {
    if (round == 0) {
        const bool same_identity = fit->same_ids && fit->same_name;
        return score_of_conditions(!fit->other_processor,
                                   keyboard_fit_has_same_leds(fit) ||
                                       (fit->is_bare && same_identity),
                                   same_identity, keyboard_fit_is_enough(fit));
    }
    if (round == 1) {
        return fit->leds_were_searched ? 2 * fit->same_table + fit->same_positions : NO_SCORE;
    }
    return score_of_identity(fit);
}

// Returns whether the USB product name in the image suggests a different keyboard from the
// folder's. If the vendor id is the one from QMK's template, even a similar name does, because
// "Pad" and "Pad 2" could then be from unrelated makers.
static bool name_suggests_mismatch(const keyboard_fit_t *fit) {
    return fit->other_name || (fit->similar_name && !has_own_vendor(fit));
}

bool keyboard_fit_is_enough(const keyboard_fit_t *fit) {
    return (fit->same_ids && (has_own_vendor(fit) || !name_suggests_mismatch(fit))) ||
           (keyboard_fit_is_candidate(fit) && (fit->same_table || fit->same_positions));
}

bool keyboard_fit_is_mismatch(const keyboard_fit_t *fit) {
    return (fit->other_ids || name_suggests_mismatch(fit)) && !keyboard_fit_has_same_leds(fit);
}
