#include "frontends/viewer/playback/close_up.h"

// The pins are recorded if a row's slot is at least SLOT_RESOLUTIONS long. The wires are recorded
// at resolutions up to COARSEST_WIRES_NS, at which a byte on a slow bus can still be told from the
// next.
enum { SLOT_RESOLUTIONS = 4, COARSEST_WIRES_NS = 20000 };

static uint64_t slot_ns(const chip_t *chip) {
    return (uint64_t)chip->scan.slot_ticks * chip_rate(chip)->t_scan_ns / PWM_TICKS;
}

void close_up_begin(close_up_t *close_up, const lane_window_t *window, const sim_t *sim,
                    size_t chip) {
    close_up->window = *window;
    close_up->chip = chip;
    close_up->bytes.count = close_up->scl.count = close_up->sda.count = close_up->rows.count = 0;
    for (size_t pin = 0; pin < MAX_PINS; pin++) {
        close_up->pins[pin].count = 0;
    }
    close_up->has_wires = window->resolution_ns <= COARSEST_WIRES_NS;
    close_up->has_pins =
        chip < sim->board->chip_count &&
        slot_ns(&sim->devices[chip].chip) / SLOT_RESOLUTIONS >= window->resolution_ns;
    close_up->bus = (bus_drawing_t){.sda = true};
    close_up->last_event_ns = close_up->scanned_ns = close_up->tick_start_ns = sim->now_ns;
    const lane_span_t idle = {sim->now_ns, .look = LOOK_HIGH};
    lane_add(&close_up->scl, window, idle);
    lane_add(&close_up->sda, window, idle);
}

// ---- The bus.

static void add_byte(close_up_t *close_up, const event_t *event, const effect_t *effect) {
    const byte_event_t *byte = &event->byte;
    const bool is_acknowledged = byte->ack == ACK_UNRECORDED ? effect->ack : byte->ack == ACK_GIVEN;
    lane_span_t box = {
        event->time_ns - BYTE_BITS * close_up->bus.period_ns,
        .number = event->kind == EVENT_READ && !byte->captured ? effect->access.value : byte->value,
        // Each byte differs from the last in `total`, so that equal bytes stay separate boxes.
        .total = (uint16_t)(event->time_ns / (close_up->bus.period_ns + 1)), .look = LOOK_BOX,
        .shade = event->kind == EVENT_ADDRESS ? SHADE_ADDRESS : SHADE_ACKNOWLEDGED};
    if (!is_acknowledged && event->kind != EVENT_READ) {
        box.shade = SHADE_REFUSED;
    }
    lane_add(&close_up->bytes, &close_up->window, box);
    lane_add(&close_up->bytes, &close_up->window, (lane_span_t){event->time_ns, .look = LOOK_NONE});
}

void close_up_add_event(close_up_t *close_up, const event_t *event, const effect_t *effect) {
    if (!close_up->has_wires || !is_bus_event(event->kind)) {
        return;
    }
    bus_drawing_t *bus = &close_up->bus;
    bus_draw(bus, close_up->last_event_ns, event, effect);
    close_up->last_event_ns = event->time_ns;
    for (const bus_step_t *step = bus->steps; step < bus->steps + bus->count; step++) {
        lane_add(&close_up->scl, &close_up->window,
                 (lane_span_t){step->time_ns, .look = step->scl ? LOOK_HIGH : LOOK_LOW});
        lane_add(&close_up->sda, &close_up->window,
                 (lane_span_t){step->time_ns, .look = step->sda ? LOOK_HIGH : LOOK_LOW});
    }
    bus_drop_steps(bus, bus->count);
    if (bus->in_transfer && is_byte_event(event->kind)) {
        add_byte(close_up, event, effect);
    }
}

// ---- The matrix.

static lane_span_t row_span(const chip_t *chip, pins_t pins, uint64_t time_ns) {
    if (pins.blanking) {
        return (lane_span_t){time_ns, "blanking", .look = LOOK_BOX, .shade = SHADE_BLANKING};
    }
    if (pins.rows == 0) {
        return (lane_span_t){time_ns, .look = LOOK_NONE};
    }
    return (lane_span_t){time_ns, chip_family(chip)->matrix->row_prefix,
                         (uint16_t)(__builtin_ctz(pins.rows) + 1), .look = LOOK_BOX, SHADE_ROW};
}

// A pin that is only pulled up or down by a resistor is shown as floating.
static void add_pins(close_up_t *close_up, const chip_t *chip, pins_t pins, uint64_t time_ns) {
    static const uint8_t LOOKS[] = {
        [DRIVE_FLOATING] = LOOK_FLOATING,  [DRIVE_SOURCE] = LOOK_HIGH,
        [DRIVE_SINK] = LOOK_LOW,           [DRIVE_HALF_VCC] = LOOK_HALF,
        [DRIVE_PULLED_UP] = LOOK_FLOATING, [DRIVE_PULLED_DOWN] = LOOK_FLOATING};
    matrix_pin_t names[MAX_PINS];
    const unsigned count = part_list_pins(chip_part(chip), names);
    lane_add(&close_up->rows, &close_up->window, row_span(chip, pins, time_ns));
    for (unsigned i = 0; i < count; i++) {
        lane_add(&close_up->pins[i], &close_up->window,
                 (lane_span_t){time_ns, .look = LOOKS[chip_pin(chip, pins, names[i].pin)]});
    }
}

// The model runs a tick when that tick is complete, so the pins that it returns belong to the time
// since the tick before.
static void add_ticks(close_up_t *close_up, sim_t *sim, device_t *device, uint64_t end_ns) {
    const bool ticked_already = sim->options.tick;
    sim->options.tick = true;
    bool is_first = true;
    for (uint64_t next_ns;
         (next_ns = device->time_ns + clock_time_for(&device->clock, 1)) <= end_ns;
         is_first = false) {
        const pins_t before = device->pins;
        device_run_to(device, sim, next_ns);
        const pins_t pins = device->pins;
        if (is_first || pins.rows != before.rows || pins.columns != before.columns ||
            pins.blanking != before.blanking) {
            add_pins(close_up, &device->chip, pins, close_up->tick_start_ns);
        }
        close_up->tick_start_ns = next_ns;
    }
    sim->options.tick = ticked_already;
}

// One scan is recorded on each side of the window too, so that the pulses at its edges are whole.
void close_up_until(close_up_t *close_up, sim_t *sim, uint64_t time_ns) {
    if (!close_up->has_pins) {
        return;
    }
    const chip_t *chip = &sim->devices[close_up->chip].chip;
    const uint64_t margin_ns = slot_ns(chip) * chip->scan.rows;
    const uint64_t first_ns =
        close_up->window.from_ns - min_u64(close_up->window.from_ns, margin_ns);
    const uint64_t end_ns = min_u64(time_ns, close_up->window.to_ns + margin_ns);
    if (close_up->scanned_ns < first_ns) {
        close_up->scanned_ns = close_up->tick_start_ns = min_u64(first_ns, time_ns);
    }
    if (end_ns <= close_up->scanned_ns) {
        return;
    }
    device_t device = sim->devices[close_up->chip];
    device_run_to(&device, sim, close_up->scanned_ns);
    if (chip_awake(&device.chip) && device.clock.ticks != 0) {
        add_ticks(close_up, sim, &device, end_ns);
    } else {
        add_pins(close_up, &device.chip, (pins_t){0}, close_up->scanned_ns);
        close_up->tick_start_ns = end_ns;
    }
    close_up->scanned_ns = end_ns;
}
