// `why`: its answers as text and as JSON.
#ifndef SIM_REPORT_ANSWER_H
#define SIM_REPORT_ANSWER_H

#include <cJSON.h>
#include <stdio.h>

#include "sim/diagnosis/diagnosis.h"

enum { MAX_GROUP = 64 }; // LEDs

// With `json`, each is added to that object and nothing is printed.
typedef struct {
    const diagnosis_t *diagnosis; // concluded, and thorough
    const sim_t *sim;
    const light_t *lights; // of each chip, with ghosts
    FILE *out;
    cJSON *json;
    const finding_t *told; // a cause that has been printed already, or null
} answer_sink_t;

void answer_led(const answer_sink_t *sink, led_ref_t led);
void answer_pixel(const answer_sink_t *sink, const pixel_t *pixel);

// Some LEDs together: whether they share a pin.
void answer_group(const answer_sink_t *sink, const led_ref_t *leds, size_t count);

// The first finding, if it is a cause; each chip's dark LEDs by their cause; and one of them in
// full.
void answer_board(const answer_sink_t *sink);

#endif
