// The light of a chip in a settled picture, in a form that two runs can be compared by: it does not
// depend on registers, pages, or how far an effect has come.
#ifndef SIM_PICTURES_APPEARANCE_H
#define SIM_PICTURES_APPEARANCE_H

#include "sim/pictures/programme.h"
#include "sim/pictures/updates.h"

// What an LED's `strength` is. Two runs are compared by their currents. A snapshot is compared by
// the settings, so that it holds nothing that a better model of the physics could change.
typedef enum {
    MEASURE_CURRENT, // the mean current, in mA
    MEASURE_SETTINGS // duty x global current x scaling / scanned rows
} measure_t;

// An LED is dark if its duty is 0, and then its effect and strength are 0 too.
typedef struct {
    uint8_t duty, effect;
    uint8_t scaling; // UINT8_MAX on a part that has none
    bool is_blocked; // it is dark although its duty register is not 0
    float strength;
    uint32_t line; // that wrote its duty register; 0 if that is not known
} led_look_t;

// The traffic with one chip. The data are the bytes that go to or come from its registers. They
// leave out addresses, register pointers and page selects, so regrouping writes keeps their number.
typedef struct {
    uint64_t bytes, data;
} bus_cost_t;

// Only the first `frame_count` frames are in use, and a copy may end after them: see
// appearance_size. A dark chip has none.
typedef struct {
    uint8_t address;
    const part_t *part;
    settled_t settled;
    bus_cost_t cost; // from power-on to the picture's last write

    // Not 0 if a snapshot has kept only this digest of the picture, and none of what follows.
    uint64_t only_digest;

    unsigned frame_count, gain, scanned_rows;
    uint8_t pages[MAX_PICTURES]; // of each frame, on a part that has several
    char effects[MAX_EFFECTS][EFFECT_WORDS];
    char playback[EFFECT_WORDS];
    led_look_t frames[MAX_PICTURES][MAX_LEDS];
} appearance_t;

static inline size_t appearance_size(const appearance_t *appearance) {
    return offsetof(appearance_t, frames) + appearance->frame_count * sizeof appearance->frames[0];
}

// Makes it a dark chip with no address.
void appearance_clear(appearance_t *appearance);

static inline led_look_t look_at(const appearance_t *appearance, unsigned frame, unsigned led) {
    return frame < appearance->frame_count ? appearance->frames[frame][led] : (led_look_t){0};
}

// An LED that rests on RAM that was never written counts as dark, as its light is not the
// firmware's. The cost and the lines are left at 0.
void appearance_of(const sim_t *sim, const settled_t *settled, measure_t measure,
                   appearance_t *appearance);

// An LED's strength by MEASURE_SETTINGS.
float strength_by_settings(const appearance_t *appearance, led_look_t led);

// 48 bits, never 0, that stand for the picture by MEASURE_SETTINGS. Snapshot files store them, so
// the sum must never change.
uint64_t appearance_digest(const appearance_t *appearance);

bool same_led(const appearance_t *a, const appearance_t *b, unsigned frame, unsigned led);
bool same_appearance(const appearance_t *a, const appearance_t *b);

// Whether an update from one picture to another could pass through this one.
bool lies_between(const appearance_t *step, const appearance_t *from, const appearance_t *to);

#endif
