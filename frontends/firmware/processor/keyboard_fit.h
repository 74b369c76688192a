// Measures how well a QMK keyboard's folder matches a firmware image.
//
// The USB ids alone are not enough. Hundreds of keyboards share their ids, a keyboard's revisions
// often do, and many keyboards have changed their ids over the years. So the product name is
// compared too. The image is also searched for the LED table and the LED positions, which the
// compiler copies into it byte for byte.
#ifndef FRONTENDS_FIRMWARE_PROCESSOR_KEYBOARD_FIT_H
#define FRONTENDS_FIRMWARE_PROCESSOR_KEYBOARD_FIT_H

#include "frontends/firmware/image/usb_identity.h"

typedef struct {
    const image_t *image;
    usb_descriptors_t usb;
} firmware_t;

// The results of comparing a folder with an image. A `same_` or `other_` flag is set only if both
// the folder and the image contain the item that is compared.
typedef struct {
    // A keymap may override the keyboard's USB ids and name. This is the set that matches best.
    usb_identity_t identity;
    bool same_ids, other_ids, same_version;
    bool same_name, similar_name, other_name; // at most one of these three is set
    bool other_processor;
    bool is_bare; // the folder loads, but has no LED positions
    // The folder has positions for at least four LEDs, so the image was searched for its LEDs.
    bool leds_were_searched;
    bool same_table, same_positions;
} keyboard_fit_t;

// Compares a folder with an image. Returns false if the folder's settings cannot be read.
bool keyboard_fit_measure(keyboard_fit_t *fit, const firmware_t *firmware, const char *folder,
                          problem_t *problem);

// Returns whether the folder has the image's USB ids or its name.
static inline bool keyboard_fit_is_candidate(const keyboard_fit_t *fit) {
    return fit->same_ids || fit->same_name;
}

static inline bool keyboard_fit_has_same_leds(const keyboard_fit_t *fit) {
    return fit->same_table && fit->same_positions;
}

// The best keyboard is found by rounds of elimination, which go from the strongest evidence to the
// weakest. In each round, the candidates below the highest score are dropped, except for those that
// score NO_SCORE.
enum { FIT_ROUNDS = 3, NO_SCORE = -1 };
// Returns a candidate keyboard's score in one round, counted from 0. A higher score is better.
int keyboard_fit_score(const keyboard_fit_t *fit, unsigned round);

// Returns whether the folder matches well enough to be chosen automatically.
bool keyboard_fit_is_enough(const keyboard_fit_t *fit);

// Returns whether the ids or the name suggest that the folder is for a different keyboard. That is
// overruled if the image contains both the folder's LED table and its positions.
bool keyboard_fit_is_mismatch(const keyboard_fit_t *fit);

#endif
