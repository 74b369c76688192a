#include "frontends/firmware/linux/gpio_lines.h"

enum { RASPBERRY_PI_GPIOS = 54 };
enum {
    DIRECTIONS = GPIO_V2_LINE_FLAG_INPUT | GPIO_V2_LINE_FLAG_OUTPUT,
    EDGES = GPIO_V2_LINE_FLAG_EDGE_RISING | GPIO_V2_LINE_FLAG_EDGE_FALLING
};

static bool has(const gpio_state_t *state, uint64_t flag) {
    return (state->setting.flags & flag) != 0;
}

static bool is_driven(const gpio_state_t *state) {
    return has(state, GPIO_V2_LINE_FLAG_OUTPUT) &&
           !has(state,
                state->output_level ? GPIO_V2_LINE_FLAG_OPEN_DRAIN : GPIO_V2_LINE_FLAG_OPEN_SOURCE);
}

// Returns the electrical level of a GPIO. If the program does not drive it, INTB has a pull-up and
// SDB has a pull-down, as in the datasheets' circuits.
static bool level_of(const gpio_t *gpio, int offset) {
    const gpio_state_t *state = &gpio->states[offset];
    if (is_driven(state)) {
        return state->output_level;
    }
    return offset == gpio->intb ? gpio->intb_level
                                : offset != gpio->sdb && has(state, GPIO_V2_LINE_FLAG_BIAS_PULL_UP);
}

static void drive_pin(gpio_t *gpio, chip_pin_t pin, int offset, bool *level) {
    if (offset != NO_GPIO && level_of(gpio, offset) != *level) {
        *level = !*level;
        sim_apply(gpio->sim, &(event_t){.time_ns = gpio->sim->now_ns,
                                        .kind = EVENT_PIN,
                                        .pin = {.pin = pin, .address = ANY_CHIP, .level = *level}});
    }
}

static void drive_pins(gpio_t *gpio) {
    drive_pin(gpio, PIN_SDB, gpio->sdb, &gpio->sdb_level);
    drive_pin(gpio, PIN_IICRST, gpio->iicrst, &gpio->iicrst_level);
}

// Queues an event for an edge of INTB, if the program asked for that edge. As in the kernel, when
// the queue is full, version 1 of the interface drops the new event, and version 2 drops the
// oldest.
static void report_edge(gpio_t *gpio, uint64_t time_ns) {
    const gpio_state_t *state = &gpio->states[gpio->intb];
    const bool rising = gpio_get_value(gpio, (uint32_t)gpio->intb);
    if (!has(state, rising ? GPIO_V2_LINE_FLAG_EDGE_RISING : GPIO_V2_LINE_FLAG_EDGE_FALLING)) {
        return;
    }
    gpio_claim_t *holder = state->holder;
    const bool full = event_pipe_unread_records(&holder->events) >= holder->event_capacity;
    const bool on_calendar = has(state, GPIO_V2_LINE_FLAG_EVENT_CLOCK_REALTIME);
    holder->events_sent++;
    // This record serves both versions, because a version 1 record has the same layout as the start
    // of a version 2 record.
    const struct gpio_v2_line_event event = {
        .timestamp_ns =
            time_ns + (on_calendar ? gpio->calendar_origin_ns : gpio->monotonic_origin_ns),
        .id = rising ? GPIO_V2_LINE_EVENT_RISING_EDGE : GPIO_V2_LINE_EVENT_FALLING_EDGE,
        .offset = holder->interface == INTERFACE_V2 ? (uint32_t)gpio->intb : 0,
        .seqno = holder->events_sent,
        .line_seqno = holder->events_sent};
    if (full && holder->interface == INTERFACE_V2) {
        event_pipe_take(&holder->events, &(struct gpio_v2_line_event){0});
    }
    if (!full || holder->interface == INTERFACE_V2) {
        event_pipe_put(&holder->events, &event);
    }
}

static void settle_intb(gpio_t *gpio) {
    const uint64_t settles_ns = gpio->intb_settles_ns;
    if (settles_ns <= gpio->sim->now_ns) {
        gpio->intb_settles_ns = NEVER;
        gpio->intb_level = !gpio->intb_level;
        report_edge(gpio, settles_ns);
    }
}

static void on_intb(void *context, const sim_t *sim, size_t chip, bool level) {
    (void)chip, (void)level;
    gpio_t *gpio = context;
    settle_intb(gpio);
    const uint64_t debounce_ns = gpio->states[gpio->intb].setting.debounce_us * NS_PER_US;
    gpio->intb_settles_ns = sim_intb(sim) == gpio->intb_level
                                ? NEVER
                                : min_u64(gpio->intb_settles_ns, sim->now_ns + debounce_ns);
    settle_intb(gpio);
}

void gpio_init(gpio_t *gpio, sim_t *sim, gpio_wiring_t wiring) {
    int highest = wiring.sdb > wiring.intb ? wiring.sdb : wiring.intb;
    highest = wiring.iicrst > highest ? wiring.iicrst : highest;
    *gpio = (gpio_t){.sim = sim,
                     .listener = {.context = gpio, .on_intb = on_intb},
                     .sdb = wiring.sdb,
                     .intb = wiring.intb,
                     .iicrst = wiring.iicrst,
                     .sdb_level = true,
                     .intb_level = true,
                     .intb_settles_ns = NEVER,
                     .calendar_origin_ns = EPOCH_NS,
                     .gpio_count =
                         highest < RASPBERRY_PI_GPIOS ? RASPBERRY_PI_GPIOS : (uint32_t)highest + 1};
    for (size_t i = 0; i < MAX_GPIOS; i++) {
        gpio->states[i].setting.flags = GPIO_V2_LINE_FLAG_INPUT;
    }
    if (wiring.intb != NO_GPIO) {
        sim_listen(sim, &gpio->listener);
    }
    drive_pins(gpio);
}

void gpio_set_value(gpio_t *gpio, uint32_t offset, bool value) {
    gpio_state_t *state = &gpio->states[offset];
    state->output_level = value != has(state, GPIO_V2_LINE_FLAG_ACTIVE_LOW);
    drive_pins(gpio);
}

bool gpio_get_value(const gpio_t *gpio, uint32_t offset) {
    return level_of(gpio, (int)offset) != has(&gpio->states[offset], GPIO_V2_LINE_FLAG_ACTIVE_LOW);
}

void gpio_configure(gpio_t *gpio, uint32_t offset, gpio_setting_t setting, bool output_value) {
    gpio_state_t *state = &gpio->states[offset];
    const bool becomes_output = setting.flags & GPIO_V2_LINE_FLAG_OUTPUT;
    if ((setting.flags & DIRECTIONS) == 0) {
        setting.flags |= state->setting.flags & DIRECTIONS;
    }
    state->setting = setting;
    if (becomes_output) {
        gpio_set_value(gpio, offset, output_value);
    } else {
        drive_pins(gpio);
    }
}

// Frees the GPIOs of a claim. A GPIO that is being driven stays an output at the same level, as on
// most GPIO controllers. Any other GPIO becomes an input.
static void release(gpio_t *gpio, gpio_claim_t *claim) {
    for (size_t i = 0; i < claim->count; i++) {
        gpio_state_t *state = &gpio->states[claim->offsets[i]];
        state->holder = NULL;
        state->setting = (gpio_setting_t){.flags = is_driven(state) ? GPIO_V2_LINE_FLAG_OUTPUT
                                                                    : GPIO_V2_LINE_FLAG_INPUT};
    }
    event_pipe_close(&claim->events);
}

bool gpio_watches_intb(const gpio_t *gpio) {
    return gpio->intb != NO_GPIO && has(&gpio->states[gpio->intb], EDGES);
}

uint64_t gpio_run(gpio_t *gpio) {
    for (size_t i = 0; i < MAX_GPIO_CLAIMS; i++) {
        gpio_claim_t *claim = &gpio->claims[i];
        if (claim->events.entry != NULL && event_pipe_is_abandoned(&claim->events)) {
            release(gpio, claim);
        }
    }
    settle_intb(gpio);
    return gpio_watches_intb(gpio) ? min_u64(gpio->intb_settles_ns, gpio->sim->due_ns) : NEVER;
}
