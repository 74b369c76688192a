#include "sim/light/wiring.h"

#include <string.h>

// Records that pins `a` and `b` are connected. For each pin, `labels` holds the lowest pin number
// in its group of connected pins, so two pins are connected if their entries are equal.
static void join_pins(uint8_t labels[MAX_PINS], unsigned a, unsigned b) {
    const uint8_t low = labels[a] < labels[b] ? labels[a] : labels[b];
    const uint8_t high = labels[a] < labels[b] ? labels[b] : labels[a];
    for (unsigned pin = 0; pin < MAX_PINS && low != high; pin++) {
        labels[pin] = labels[pin] == high ? low : labels[pin];
    }
}

static void number_nodes(led_wiring_t *wiring, const part_t *part, const uint8_t labels[MAX_PINS]) {
    bool is_hub[MAX_PINS] = {0};
    uint8_t node_of_label[MAX_PINS] = {0};
    for (unsigned led = 0; led < part_led_slots(part); led++) {
        is_hub[labels[wiring->row_node[led]]] = true;
    }
    for (int hubs = 1; hubs >= 0; hubs--) {
        for (unsigned pin = 0; pin < part_pin_slots(part); pin++) {
            if (labels[pin] == pin && is_hub[pin] == hubs) {
                node_of_label[pin] = (uint8_t)wiring->node_count++;
                wiring->hub_count += is_hub[pin];
            }
        }
    }
    for (unsigned pin = 0; pin < part_pin_slots(part); pin++) {
        wiring->node_of[pin] = node_of_label[labels[pin]];
    }
}

// column_node and row_node first hold pin numbers. They are converted once the nodes have been
// numbered.
void wiring_init(led_wiring_t *wiring, const chip_config_t *config, const drive_t *drive) {
    const part_t *part = part_get(config->part);
    uint8_t labels[MAX_PINS];
    memset(wiring, 0, sizeof *wiring);
    for (unsigned pin = 0; pin < MAX_PINS; pin++) {
        labels[pin] = (uint8_t)pin;
    }
    for (unsigned led = 0; led < part_led_slots(part); led++) {
        const led_pins_t pins = part_led_pins(part, led);
        wiring->column_node[led] = part_is_mirrored(part) ? pins.cathode : pins.anode;
        wiring->row_node[led] = part_is_mirrored(part) ? pins.anode : pins.cathode;
        if (drive->fault[led] == FAULT_SHORT) {
            join_pins(labels, pins.anode, pins.cathode);
        }
        if (is_parallel_b_output(config, led)) {
            const led_pins_t first = part_led_pins(part, led_of_output(config, led));
            join_pins(labels, pins.anode, first.anode);
            join_pins(labels, pins.cathode, first.cathode);
        }
    }
    number_nodes(wiring, part, labels);
    for (unsigned led = 0; led < part_led_slots(part); led++) {
        wiring->column_node[led] = wiring->node_of[wiring->column_node[led]];
        wiring->row_node[led] = wiring->node_of[wiring->row_node[led]];
    }
}
