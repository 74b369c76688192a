// The light of a chip in a settled picture, in a form that two runs can be compared by: it does not
// depend on registers, pages, or how far an effect has come.
#ifndef SIM_PICTURES_APPEARANCE_H
#define SIM_PICTURES_APPEARANCE_H

#include "sim/pictures/programme.h"
#include "sim/pictures/updates.h"

// All zeros is a dark LED.
typedef struct {
    uint8_t duty, effect;
    float current_ma;
} led_look_t;

// All zeros is a dark chip.
typedef struct {
    settled_t settled;
    unsigned frame_count;
    led_look_t frames[MAX_PICTURES][MAX_LEDS];
    char effects[MAX_EFFECTS][EFFECT_WORDS];
    char playback[EFFECT_WORDS];
} appearance_t;

// An LED that rests on RAM that was never written counts as dark, as its light is not the
// firmware's.
void appearance_of(const sim_t *sim, const settled_t *settled, appearance_t *appearance);

bool same_led(const appearance_t *a, const appearance_t *b, unsigned frame, unsigned led);
bool same_appearance(const appearance_t *a, const appearance_t *b);

// Whether an update from one picture to another could pass through this one.
bool lies_between(const appearance_t *step, const appearance_t *from, const appearance_t *to);

#endif
