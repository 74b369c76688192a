#include "frontends/firmware/i2c_dev/gpio_lines.h"

enum { RASPBERRY_PI_LINES = 54 };
enum {
    DIRECTIONS = GPIO_V2_LINE_FLAG_INPUT | GPIO_V2_LINE_FLAG_OUTPUT,
    EDGES = GPIO_V2_LINE_FLAG_EDGE_RISING | GPIO_V2_LINE_FLAG_EDGE_FALLING
};

static bool has(const line_t *line, uint64_t flag) {
    return (line->setting.flags & flag) != 0;
}

static bool is_driven(const line_t *line) {
    return has(line, GPIO_V2_LINE_FLAG_OUTPUT) &&
           !has(line,
                line->output_level ? GPIO_V2_LINE_FLAG_OPEN_DRAIN : GPIO_V2_LINE_FLAG_OPEN_SOURCE);
}

// As in the datasheets' circuits, INTB has a pull-up and SDB a pull-down.
static bool level_of(const gpio_t *gpio, int offset) {
    const line_t *line = &gpio->lines[offset];
    if (is_driven(line)) {
        return line->output_level;
    }
    return offset == gpio->intb ? gpio->intb_level
                                : offset != gpio->sdb && has(line, GPIO_V2_LINE_FLAG_BIAS_PULL_UP);
}

static void drive_pin(gpio_t *gpio, pin_t pin, int line, bool *level) {
    if (line != NO_LINE && level_of(gpio, line) != *level) {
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

// When the buffer is full, the first interface drops the new event and the second the oldest.
static void report_edge(gpio_t *gpio, uint64_t time_ns) {
    const line_t *line = &gpio->lines[gpio->intb];
    const bool rising = gpio_get_value(gpio, (uint32_t)gpio->intb);
    if (!has(line, rising ? GPIO_V2_LINE_FLAG_EDGE_RISING : GPIO_V2_LINE_FLAG_EDGE_FALLING)) {
        return;
    }
    line_request_t *holder = line->holder;
    const bool full = event_pipe_unread_records(&holder->events) >= holder->event_capacity;
    const bool on_calendar = has(line, GPIO_V2_LINE_FLAG_EVENT_CLOCK_REALTIME);
    holder->events_sent++;
    // A record of the first interface is the same as the start of this one.
    const struct gpio_v2_line_event event = {
        .timestamp_ns =
            time_ns + (on_calendar ? gpio->calendar_origin_ns : gpio->monotonic_origin_ns),
        .id = rising ? GPIO_V2_LINE_EVENT_RISING_EDGE : GPIO_V2_LINE_EVENT_FALLING_EDGE,
        .offset = holder->interface == LINES_V2 ? (uint32_t)gpio->intb : 0,
        .seqno = holder->events_sent,
        .line_seqno = holder->events_sent};
    if (full && holder->interface == LINES_V2) {
        event_pipe_take(&holder->events, &(struct gpio_v2_line_event){0});
    }
    if (!full || holder->interface == LINES_V2) {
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
    const uint64_t debounce_ns = gpio->lines[gpio->intb].setting.debounce_us * NS_PER_US;
    gpio->intb_settles_ns = sim_intb(sim) == gpio->intb_level
                                ? NEVER
                                : min_u64(gpio->intb_settles_ns, sim->now_ns + debounce_ns);
    settle_intb(gpio);
}

void gpio_init(gpio_t *gpio, sim_t *sim, pin_lines_t lines) {
    int highest = lines.sdb > lines.intb ? lines.sdb : lines.intb;
    highest = lines.iicrst > highest ? lines.iicrst : highest;
    *gpio = (gpio_t){.sim = sim,
                     .listener = {.context = gpio, .on_intb = on_intb},
                     .sdb = lines.sdb,
                     .intb = lines.intb,
                     .iicrst = lines.iicrst,
                     .sdb_level = true,
                     .intb_level = true,
                     .intb_settles_ns = NEVER,
                     .calendar_origin_ns = EPOCH_NS,
                     .line_count =
                         highest < RASPBERRY_PI_LINES ? RASPBERRY_PI_LINES : (uint32_t)highest + 1};
    for (size_t i = 0; i < MAX_LINES; i++) {
        gpio->lines[i].setting.flags = GPIO_V2_LINE_FLAG_INPUT;
    }
    if (lines.intb != NO_LINE) {
        sim_listen(sim, &gpio->listener);
    }
    drive_pins(gpio);
}

void gpio_set_value(gpio_t *gpio, uint32_t offset, bool value) {
    line_t *line = &gpio->lines[offset];
    line->output_level = value != has(line, GPIO_V2_LINE_FLAG_ACTIVE_LOW);
    drive_pins(gpio);
}

bool gpio_get_value(const gpio_t *gpio, uint32_t offset) {
    return level_of(gpio, (int)offset) != has(&gpio->lines[offset], GPIO_V2_LINE_FLAG_ACTIVE_LOW);
}

void gpio_configure(gpio_t *gpio, uint32_t offset, line_setting_t setting, bool output_value) {
    line_t *line = &gpio->lines[offset];
    const bool becomes_output = setting.flags & GPIO_V2_LINE_FLAG_OUTPUT;
    if ((setting.flags & DIRECTIONS) == 0) {
        setting.flags |= line->setting.flags & DIRECTIONS;
    }
    line->setting = setting;
    if (becomes_output) {
        gpio_set_value(gpio, offset, output_value);
    } else {
        drive_pins(gpio);
    }
}

// An output stays at its level, as on most GPIO controllers, and one that floats becomes an input.
static void release(gpio_t *gpio, line_request_t *request) {
    for (size_t i = 0; i < request->count; i++) {
        line_t *line = &gpio->lines[request->offsets[i]];
        line->holder = NULL;
        line->setting = (line_setting_t){.flags = is_driven(line) ? GPIO_V2_LINE_FLAG_OUTPUT
                                                                  : GPIO_V2_LINE_FLAG_INPUT};
    }
    event_pipe_close(&request->events);
}

bool gpio_watches_intb(const gpio_t *gpio) {
    return gpio->intb != NO_LINE && has(&gpio->lines[gpio->intb], EDGES);
}

uint64_t gpio_run(gpio_t *gpio) {
    for (size_t i = 0; i < MAX_LINE_REQUESTS; i++) {
        line_request_t *request = &gpio->requests[i];
        if (request->events.entry != NULL && event_pipe_is_abandoned(&request->events)) {
            release(gpio, request);
        }
    }
    settle_intb(gpio);
    return gpio_watches_intb(gpio) ? min_u64(gpio->intb_settles_ns, gpio->sim->due_ns) : NEVER;
}
