// A version 1 ioctl is translated into its version 2 equivalent and handled by the same code,
// because version 2 can express everything that version 1 can.
#include "frontends/firmware/linux/gpio_ioctl.h"
#include "base/arrays.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

enum {
    INPUT = GPIO_V2_LINE_FLAG_INPUT,
    OUTPUT = GPIO_V2_LINE_FLAG_OUTPUT,
    EDGES = GPIO_V2_LINE_FLAG_EDGE_RISING | GPIO_V2_LINE_FLAG_EDGE_FALLING,
    DRIVES = GPIO_V2_LINE_FLAG_OPEN_DRAIN | GPIO_V2_LINE_FLAG_OPEN_SOURCE,
    BIASES = GPIO_V2_LINE_FLAG_BIAS_PULL_UP | GPIO_V2_LINE_FLAG_BIAS_PULL_DOWN |
             GPIO_V2_LINE_FLAG_BIAS_DISABLED,
    VALID_FLAGS = INPUT | OUTPUT | EDGES | DRIVES | BIASES | GPIO_V2_LINE_FLAG_ACTIVE_LOW |
                  GPIO_V2_LINE_FLAG_EVENT_CLOCK_REALTIME,
    INVALID_FLAG = GPIO_V2_LINE_FLAG_USED
};
enum { EVENTS_PER_GPIO = 16, MAX_EVENTS = EVENTS_PER_GPIO * GPIO_V2_LINES_MAX };

// Maps version 1 flags to version 2 flags. The table serves both version 1's GPIOHANDLE_REQUEST_*
// and its GPIOLINE_FLAG_* flags, which differ only in bit 0. That bit is handled separately.
static const struct {
    uint32_t v1;
    uint64_t v2;
} FLAGS[] = {{GPIOHANDLE_REQUEST_OUTPUT, OUTPUT},
             {GPIOHANDLE_REQUEST_ACTIVE_LOW, GPIO_V2_LINE_FLAG_ACTIVE_LOW},
             {GPIOHANDLE_REQUEST_OPEN_DRAIN, GPIO_V2_LINE_FLAG_OPEN_DRAIN},
             {GPIOHANDLE_REQUEST_OPEN_SOURCE, GPIO_V2_LINE_FLAG_OPEN_SOURCE},
             {GPIOHANDLE_REQUEST_BIAS_PULL_UP, GPIO_V2_LINE_FLAG_BIAS_PULL_UP},
             {GPIOHANDLE_REQUEST_BIAS_PULL_DOWN, GPIO_V2_LINE_FLAG_BIAS_PULL_DOWN},
             {GPIOHANDLE_REQUEST_BIAS_DISABLE, GPIO_V2_LINE_FLAG_BIAS_DISABLED}};

static uint64_t flags_from_v1(uint32_t v1) {
    uint64_t flags = v1 & GPIOHANDLE_REQUEST_INPUT ? INPUT : 0;
    v1 &= ~(uint32_t)GPIOHANDLE_REQUEST_INPUT;
    for (size_t i = 0; i < COUNT_OF(FLAGS); i++) {
        flags |= v1 & FLAGS[i].v1 ? FLAGS[i].v2 : 0;
        v1 &= ~FLAGS[i].v1;
    }
    return v1 == 0 ? flags : INVALID_FLAG;
}

static uint64_t bits_from_v1(const uint8_t values[GPIOHANDLES_MAX]) {
    uint64_t bits = 0;
    for (size_t i = 0; i < GPIOHANDLES_MAX; i++) {
        bits |= (uint64_t)(values[i] != 0) << i;
    }
    return bits;
}

static struct gpio_v2_line_config config_from_v1(uint32_t flags, const uint8_t *values) {
    const struct gpio_v2_line_attribute outputs = {.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES,
                                                   .values = bits_from_v1(values)};
    return (struct gpio_v2_line_config){
        .flags = flags_from_v1(flags), .num_attrs = 1, .attrs = {{outputs, UINT64_MAX}}};
}

// Returns the first attribute with this id that applies to the request's GPIO number `index`
// (counted within the request), or null if there is none.
static const struct gpio_v2_line_attribute *attribute_of(const struct gpio_v2_line_config *config,
                                                         size_t index, uint32_t id) {
    for (size_t i = 0; i < config->num_attrs; i++) {
        if (config->attrs[i].attr.id == id && (config->attrs[i].mask >> index & 1)) {
            return &config->attrs[i].attr;
        }
    }
    return NULL;
}

static gpio_setting_t setting_of(const struct gpio_v2_line_config *config, size_t index) {
    const struct gpio_v2_line_attribute *flags =
        attribute_of(config, index, GPIO_V2_LINE_ATTR_ID_FLAGS);
    const struct gpio_v2_line_attribute *debounce =
        attribute_of(config, index, GPIO_V2_LINE_ATTR_ID_DEBOUNCE);
    return (gpio_setting_t){flags != NULL ? flags->flags : config->flags,
                            debounce != NULL ? debounce->debounce_period_us : 0};
}

static bool has_several(uint64_t bits) {
    return (bits & (bits - 1)) != 0;
}

static bool is_valid_setting(gpio_setting_t setting) {
    const uint64_t flags = setting.flags;
    const bool needs_input = (flags & EDGES) || setting.debounce_us != 0;
    return (flags & ~(uint64_t)VALID_FLAGS) == 0 && !has_several(flags & (INPUT | OUTPUT)) &&
           !has_several(flags & DRIVES) && !has_several(flags & BIASES) &&
           (!needs_input || (flags & INPUT)) && (!(flags & DRIVES) || (flags & OUTPUT)) &&
           (!(flags & BIASES) || (flags & (INPUT | OUTPUT)));
}

// Checks that a structure's padding is zero, because the kernel rejects a request in which it is
// not.
#define HAS_CLEAN_PADDING(record) is_zero((record)->padding, sizeof(record)->padding)

static bool is_zero(const uint32_t *words, size_t bytes) {
    for (size_t i = 0; i < bytes / sizeof *words; i++) {
        if (words[i] != 0) {
            return false;
        }
    }
    return true;
}

static bool is_valid_config(const struct gpio_v2_line_config *config, size_t count) {
    bool valid = config->num_attrs <= GPIO_V2_LINE_NUM_ATTRS_MAX && HAS_CLEAN_PADDING(config);
    for (size_t i = 0; valid && i < count; i++) {
        valid = is_valid_setting(setting_of(config, i));
    }
    return valid;
}

static void configure(gpio_t *gpio, const gpio_claim_t *claim,
                      const struct gpio_v2_line_config *config, size_t index) {
    const struct gpio_v2_line_attribute *outputs =
        attribute_of(config, index, GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES);
    gpio_configure(gpio, claim->offsets[index], setting_of(config, index),
                   outputs != NULL && (outputs->values >> index & 1));
}

static int check_claim(const gpio_t *gpio, const struct gpio_v2_line_request *asked) {
    if (asked->num_lines == 0 || asked->num_lines > GPIO_V2_LINES_MAX ||
        !HAS_CLEAN_PADDING(asked) || !is_valid_config(&asked->config, asked->num_lines)) {
        return EINVAL;
    }
    bool named[MAX_GPIOS] = {false};
    for (size_t i = 0; i < asked->num_lines; i++) {
        const uint32_t offset = asked->offsets[i];
        if (offset >= gpio->gpio_count) {
            return EINVAL;
        }
        if (gpio->states[offset].holder != NULL || named[offset]) {
            return EBUSY;
        }
        named[offset] = true;
    }
    return 0;
}

static int claim_gpios(gpio_t *gpio, shared_state_t *shared, int new_pipe,
                       gpio_interface_t interface, const struct gpio_v2_line_request *asked) {
    static const size_t RECORD_SIZES[] = {[INTERFACE_V1_EVENT] = sizeof(struct gpioevent_data),
                                          [INTERFACE_V2] = sizeof(struct gpio_v2_line_event)};
    gpio_claim_t *claim = gpio->claims;
    while (claim < gpio->claims + MAX_GPIO_CLAIMS && claim->events.entry != NULL) {
        claim++;
    }
    int error = claim == gpio->claims + MAX_GPIO_CLAIMS ? ENOMEM : check_claim(gpio, asked);
    if (error != 0) {
        return error;
    }
    const uint32_t capacity = asked->event_buffer_size;
    *claim =
        (gpio_claim_t){.interface = interface,
                       .count = asked->num_lines,
                       .event_capacity = capacity != 0 ? (uint32_t)min_u64(capacity, MAX_EVENTS)
                                                       : EVENTS_PER_GPIO * asked->num_lines};
    error = event_pipe_open(&claim->events, shared, new_pipe, RECORD_SIZES[interface]);
    if (error != 0) {
        return error;
    }
    snprintf(claim->consumer, sizeof claim->consumer, "%.*s", GPIO_MAX_NAME_SIZE - 1,
             asked->consumer[0] != '\0' ? asked->consumer : "?");
    memcpy(claim->offsets, asked->offsets, sizeof claim->offsets);
    for (size_t i = 0; i < claim->count; i++) {
        gpio->states[claim->offsets[i]].holder = claim;
        configure(gpio, claim, &asked->config, i);
    }
    return 0;
}

static struct gpio_v2_line_request request_from_v1_handle(const struct gpiohandle_request *v1) {
    struct gpio_v2_line_request asked = {.config = config_from_v1(v1->flags, v1->default_values),
                                         .num_lines = v1->lines};
    memcpy(asked.offsets, v1->lineoffsets, sizeof asked.offsets);
    memcpy(asked.consumer, v1->consumer_label, sizeof asked.consumer);
    return asked;
}

static struct gpio_v2_line_request request_from_v1_event(const struct gpioevent_request *v1) {
    const uint32_t edges = v1->eventflags;
    struct gpio_v2_line_request asked = {.offsets = {v1->lineoffset}, .num_lines = 1};
    asked.config.flags =
        flags_from_v1(v1->handleflags) | INPUT |
        (edges & GPIOEVENT_REQUEST_RISING_EDGE ? GPIO_V2_LINE_FLAG_EDGE_RISING : 0) |
        (edges & GPIOEVENT_REQUEST_FALLING_EDGE ? GPIO_V2_LINE_FLAG_EDGE_FALLING : 0) |
        (edges & ~GPIOEVENT_REQUEST_BOTH_EDGES ? INVALID_FLAG : 0);
    memcpy(asked.consumer, v1->consumer_label, sizeof asked.consumer);
    return asked;
}

// Fills in the information about one GPIO. The GPIOs are named GPIO0, GPIO1 and so on, as on a
// Raspberry Pi.
static int describe_gpio(const gpio_t *gpio, struct gpio_v2_line_info *info) {
    if (info->offset >= gpio->gpio_count || !HAS_CLEAN_PADDING(info)) {
        return EINVAL;
    }
    const gpio_state_t *state = &gpio->states[info->offset];
    *info = (struct gpio_v2_line_info){.offset = info->offset, .flags = state->setting.flags};
    snprintf(info->name, sizeof info->name, "GPIO%u", info->offset);
    if (state->holder != NULL) {
        info->flags |= GPIO_V2_LINE_FLAG_USED;
        memcpy(info->consumer, state->holder->consumer, sizeof info->consumer);
    }
    if (state->setting.debounce_us != 0) {
        info->attrs[info->num_attrs++] = (struct gpio_v2_line_attribute){
            .id = GPIO_V2_LINE_ATTR_ID_DEBOUNCE, .debounce_period_us = state->setting.debounce_us};
    }
    return 0;
}

static int describe_gpio_v1(const gpio_t *gpio, struct gpioline_info *v1) {
    struct gpio_v2_line_info info = {.offset = v1->line_offset};
    const int error = describe_gpio(gpio, &info);
    v1->flags = info.flags & GPIO_V2_LINE_FLAG_USED ? GPIOLINE_FLAG_KERNEL : 0;
    for (size_t i = 0; i < COUNT_OF(FLAGS); i++) {
        v1->flags |= info.flags & FLAGS[i].v2 ? FLAGS[i].v1 : 0;
    }
    memcpy(v1->name, info.name, sizeof v1->name);
    memcpy(v1->consumer, info.consumer, sizeof v1->consumer);
    return error;
}

static int answer_for_device(gpio_t *gpio, shared_state_t *shared, gpio_request_t *request) {
    gpio_argument_t *argument = &request->argument;
    struct gpio_v2_line_request asked;
    switch (request->command) {
    case GPIO_GET_CHIPINFO_IOCTL:
        argument->chip = (struct gpiochip_info){"gpiochip0", "is31sim", gpio->gpio_count};
        return 0;
    case GPIO_GET_LINEINFO_IOCTL:
        return describe_gpio_v1(gpio, &argument->v1_info);
    case GPIO_V2_GET_LINEINFO_IOCTL:
        return describe_gpio(gpio, &argument->info);
    case GPIO_GET_LINEHANDLE_IOCTL:
        asked = request_from_v1_handle(&argument->v1_handle);
        return claim_gpios(gpio, shared, request->new_pipe, INTERFACE_V1_HANDLE, &asked);
    case GPIO_GET_LINEEVENT_IOCTL:
        asked = request_from_v1_event(&argument->v1_event);
        return claim_gpios(gpio, shared, request->new_pipe, INTERFACE_V1_EVENT, &asked);
    case GPIO_V2_GET_LINE_IOCTL:
        return claim_gpios(gpio, shared, request->new_pipe, INTERFACE_V2, &argument->v2_request);
    default:
        return EINVAL;
    }
}

static uint64_t mask_of(const gpio_claim_t *claim) {
    return claim->count < GPIO_V2_LINES_MAX ? (UINT64_C(1) << claim->count) - 1 : UINT64_MAX;
}

static int get_values(const gpio_t *gpio, const gpio_claim_t *claim,
                      struct gpio_v2_line_values *values) {
    values->bits = 0;
    for (size_t i = 0; i < claim->count; i++) {
        values->bits |= (uint64_t)gpio_get_value(gpio, claim->offsets[i]) << i & values->mask;
    }
    return values->mask & mask_of(claim) ? 0 : EINVAL;
}

static int set_values(gpio_t *gpio, const gpio_claim_t *claim, struct gpio_v2_line_values values) {
    for (size_t i = 0; i < claim->count; i++) {
        if ((values.mask >> i & 1) && !(gpio->states[claim->offsets[i]].setting.flags & OUTPUT)) {
            return EPERM;
        }
    }
    for (size_t i = 0; i < claim->count; i++) {
        if (values.mask >> i & 1) {
            gpio_set_value(gpio, claim->offsets[i], values.bits >> i & 1);
        }
    }
    return values.mask & mask_of(claim) ? 0 : EINVAL;
}

static int set_config(gpio_t *gpio, const gpio_claim_t *claim,
                      const struct gpio_v2_line_config *config) {
    if (!is_valid_config(config, claim->count)) {
        return EINVAL;
    }
    for (size_t i = 0; i < claim->count; i++) {
        // A GPIO for which the new configuration has no direction keeps its old settings.
        if (setting_of(config, i).flags & (INPUT | OUTPUT)) {
            configure(gpio, claim, config, i);
        }
    }
    return 0;
}

static int answer_for_claim_v1(gpio_t *gpio, const gpio_claim_t *claim, gpio_request_t *request) {
    gpio_argument_t *argument = &request->argument;
    const bool is_handle = claim->interface == INTERFACE_V1_HANDLE;
    struct gpio_v2_line_values values = {.mask = UINT64_MAX};
    if (request->command == GPIOHANDLE_GET_LINE_VALUES_IOCTL) {
        get_values(gpio, claim, &values);
        for (size_t i = 0; i < GPIOHANDLES_MAX; i++) {
            argument->v1_values.values[i] = values.bits >> i & 1;
        }
        return 0;
    }
    if (is_handle && request->command == GPIOHANDLE_SET_LINE_VALUES_IOCTL) {
        values.bits = bits_from_v1(argument->v1_values.values);
        return set_values(gpio, claim, values);
    }
    if (is_handle && request->command == GPIOHANDLE_SET_CONFIG_IOCTL) {
        const struct gpio_v2_line_config config =
            config_from_v1(argument->v1_config.flags, argument->v1_config.default_values);
        return config.flags & (INPUT | OUTPUT) ? set_config(gpio, claim, &config) : EINVAL;
    }
    return EINVAL;
}

static int answer_for_claim(gpio_t *gpio, const gpio_claim_t *claim, gpio_request_t *request) {
    switch (request->command) {
    case GPIO_V2_LINE_GET_VALUES_IOCTL:
        return get_values(gpio, claim, &request->argument.values);
    case GPIO_V2_LINE_SET_VALUES_IOCTL:
        return set_values(gpio, claim, request->argument.values);
    case GPIO_V2_LINE_SET_CONFIG_IOCTL:
        return set_config(gpio, claim, &request->argument.config);
    default:
        return EINVAL;
    }
}

int gpio_answer(gpio_t *gpio, shared_state_t *shared, gpio_request_t *request) {
    if (request->pipe_inode == 0) {
        return answer_for_device(gpio, shared, request);
    }
    for (size_t i = 0; i < MAX_GPIO_CLAIMS; i++) {
        const gpio_claim_t *claim = &gpio->claims[i];
        if (claim->events.entry != NULL && claim->events.entry->inode == request->pipe_inode) {
            return claim->interface == INTERFACE_V2 ? answer_for_claim(gpio, claim, request)
                                                    : answer_for_claim_v1(gpio, claim, request);
        }
    }
    return ENOTTY;
}
