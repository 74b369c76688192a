#include "sim/light/wiring.h"

#include <math.h>

// Matrix B's pins are joined to matrix A's where they are in parallel.
static led_pins_t pins_of(const wiring_t *wiring, unsigned led) {
    const unsigned offset = part_matrix(wiring->part)->leds_a_switch;
    const bool second = wiring->parallel && led % wiring->part->slot_columns >= offset;
    return part_led_pins(wiring->part, second ? led - offset : led);
}

unsigned wiring_anode(const wiring_t *wiring, unsigned led) {
    return wiring->line_of[pins_of(wiring, led).anode];
}

unsigned wiring_cathode(const wiring_t *wiring, unsigned led) {
    return wiring->line_of[pins_of(wiring, led).cathode];
}

void wiring_init(wiring_t *wiring, const chip_config_t *config, const drive_t *drive) {
    *wiring = (wiring_t){.part = part_get(config->part), .parallel = config->parallel};
    for (unsigned pin = 0; pin < MAX_LINES; pin++) {
        wiring->line_of[pin] = (uint8_t)pin;
    }
    for (unsigned led = 0; led < part_led_slots(part_get(config->part)); led++) {
        if (drive->fault[led] != FAULT_SHORT) {
            continue;
        }
        const unsigned anode = wiring_anode(wiring, led);
        const unsigned cathode = wiring_cathode(wiring, led);
        for (unsigned pin = 0; pin < MAX_LINES; pin++) {
            if (wiring->line_of[pin] == anode || wiring->line_of[pin] == cathode) {
                wiring->line_of[pin] = (uint8_t)sooner(anode, cathode);
            }
        }
    }
}

// The sound LEDs between the same two lines as `driven` that have the lowest forward voltage, and
// so take nearly all the current.
static unsigned find_takers(const chip_config_t *config, const drive_t *drive,
                            const wiring_t *wiring, unsigned driven, unsigned takers[MAX_LEDS]) {
    const unsigned anode = wiring_anode(wiring, driven);
    const unsigned cathode = wiring_cathode(wiring, driven);
    unsigned count = 0;
    double lowest = INFINITY;
    for (unsigned led = 0; anode != cathode && led < part_led_slots(part_get(config->part));
         led++) {
        const bool twin = is_second_source(config, led) != is_second_source(config, driven);
        if (twin || drive->fault[led] != FAULT_NONE || wiring_anode(wiring, led) != anode ||
            wiring_cathode(wiring, led) != cathode) {
            continue;
        }
        const double volts = led_diode(config, led, 0).one_amp_volts;
        count = volts < lowest ? 0 : count;
        lowest = fmin(lowest, volts);
        takers[count] = led;
        count += volts == lowest;
    }
    return count;
}

void share_through_shorts(const chip_config_t *config, const drive_t *drive, light_t *light) {
    bool any = false;
    for (unsigned led = 0; led < part_led_slots(part_get(config->part)); led++) {
        any = any || drive->fault[led] == FAULT_SHORT;
    }
    if (!any) {
        return;
    }
    wiring_t wiring;
    wiring_init(&wiring, config, drive);
    for (unsigned led = 0; led < part_led_slots(part_get(config->part)); led++) {
        const double ma = light->current_ma[led];
        unsigned takers[MAX_LEDS];
        const unsigned count = ma > 0 ? find_takers(config, drive, &wiring, led, takers) : 0;
        light->current_ma[led] = 0;
        for (unsigned i = 0; i < count; i++) {
            *(takers[i] == led ? &light->current_ma[led] : &light->ghost_ma[takers[i]]) +=
                ma / count;
        }
        light->duty[led] = light->current_ma[led] > 0 ? light->duty[led] : 0;
    }
}
