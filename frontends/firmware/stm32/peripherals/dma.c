// The DMA controllers. The F4's have streams and the other series' have channels, but this file
// calls both channels.
//
// A channel serves whichever peripheral its address register points at, even if the reference
// manual does not connect that peripheral to it. It moves an item as soon as the peripheral
// requests one.
#include "frontends/firmware/stm32/behaviours.h"

enum { MAX_CHANNELS = 8, EN = 1 << 0 };
// The order of each channel's registers.
enum { CONTROL, COUNT, PERIPHERAL_ADDRESS, MEMORY_ADDRESS };

// The register layout and bit positions of one controller design. The flag masks are for the first
// channel; shift them by flag_shifts for the others.
typedef struct {
    unsigned channels, first_reg, regs_per_channel;
    // The number of status registers. They come first, followed by the same number of flag-clear
    // registers.
    unsigned flag_regs;
    uint8_t flag_shifts[MAX_CHANNELS];
    uint32_t any_flag, complete_flag, half_flag;
    uint32_t complete_enable, half_enable, from_memory, circular, memory_to_memory;
    uint32_t peripheral_increment, memory_increment;
    unsigned peripheral_size_bit, memory_size_bit;
    bool stops_when_complete, completes_when_stopped, restarts_with_last_count;
} dma_variant_t;

typedef struct {
    // Each channel's full item count, saved when the count was written or the channel was enabled.
    uint32_t counts[MAX_CHANNELS];
    uint8_t running; // One bit per channel, set while it is transferring.
} dma_t;

static uint32_t *regs_of(const stm32_peripheral_t *self, unsigned channel) {
    const dma_variant_t *variant = self->behaviour->variant;
    return self->regs + variant->first_reg + (size_t)channel * variant->regs_per_channel;
}

static uint32_t *flags_of(const stm32_peripheral_t *self, unsigned channel) {
    const dma_variant_t *variant = self->behaviour->variant;
    return &self->regs[channel * variant->flag_regs / MAX_CHANNELS];
}

static dma_direction_t direction_of(const stm32_peripheral_t *self, unsigned channel) {
    const dma_variant_t *variant = self->behaviour->variant;
    return has_any(regs_of(self, channel)[CONTROL], variant->from_memory) ? DMA_TRANSMIT
                                                                          : DMA_RECEIVE;
}

static void update_irq(stm32_peripheral_t *self, unsigned channel) {
    const dma_variant_t *variant = self->behaviour->variant;
    const uint32_t flags = *flags_of(self, channel) >> variant->flag_shifts[channel];
    const uint32_t control = regs_of(self, channel)[CONTROL];
    peripheral_set_irq(
        self, channel,
        (has_any(flags, variant->complete_flag) && has_any(control, variant->complete_enable)) ||
            (has_any(flags, variant->half_flag) && has_any(control, variant->half_enable)));
}

static void set_flag(stm32_peripheral_t *self, unsigned channel, uint32_t flag) {
    const dma_variant_t *variant = self->behaviour->variant;
    *flags_of(self, channel) |= (flag | variant->any_flag) << variant->flag_shifts[channel];
    update_irq(self, channel);
}

static uint32_t load(stm32_mcu_t *mcu, uint32_t address, unsigned size) {
    const uint8_t *bytes = memory_to_read(&mcu->memory, without_flash_alias(address), size);
    if (bytes != NULL) {
        return load_little_endian(bytes, size);
    }
    stm32_peripheral_t *peripheral = mcu_find(mcu, address);
    return peripheral != NULL ? peripheral_read(peripheral, address, size) : 0;
}

static void store(stm32_mcu_t *mcu, uint32_t address, unsigned size, uint32_t value) {
    stm32_peripheral_t *peripheral =
        mcu_store(mcu, address, size, value) ? NULL : mcu_find(mcu, address);
    if (peripheral != NULL && peripheral->behaviour->purpose != PURPOSE_DMA) {
        peripheral_write(peripheral, address, size, value);
    }
}

static unsigned size_at(uint32_t control, unsigned first_bit) {
    return 1U << min_u64(field_of(control, first_bit, 2), 2);
}

static void move_item(stm32_peripheral_t *self, unsigned channel) {
    const dma_variant_t *variant = self->behaviour->variant;
    const dma_t *dma = self->state;
    uint32_t *regs = regs_of(self, channel);
    const uint32_t control = regs[CONTROL];
    const uint32_t moved = dma->counts[channel] - regs[COUNT]--;
    const unsigned peripheral_size = size_at(control, variant->peripheral_size_bit);
    const unsigned memory_size = size_at(control, variant->memory_size_bit);
    const uint32_t peripheral_address =
        regs[PERIPHERAL_ADDRESS] +
        (has_any(control, variant->peripheral_increment) ? moved * peripheral_size : 0);
    const uint32_t memory_address =
        regs[MEMORY_ADDRESS] +
        (has_any(control, variant->memory_increment) ? moved * memory_size : 0);
    if (direction_of(self, channel) == DMA_TRANSMIT) {
        store(self->mcu, peripheral_address, peripheral_size,
              load(self->mcu, memory_address, memory_size));
    } else {
        store(self->mcu, memory_address, memory_size,
              load(self->mcu, peripheral_address, peripheral_size));
    }
}

static void finish_last_item(stm32_peripheral_t *self, unsigned channel) {
    const dma_variant_t *variant = self->behaviour->variant;
    dma_t *dma = self->state;
    uint32_t *regs = regs_of(self, channel);
    set_flag(self, channel, variant->complete_flag);
    if (has_any(regs[CONTROL], variant->circular)) {
        regs[COUNT] = dma->counts[channel];
        peripheral_wake_at(self, self->mcu->now_ns + NS_PER_US);
    } else {
        dma->running &= (uint8_t) ~(1U << channel);
        put_bits(&regs[CONTROL], variant->stops_when_complete ? EN : 0, false);
    }
}

static void serve_channel(stm32_peripheral_t *self, unsigned channel) {
    const dma_variant_t *variant = self->behaviour->variant;
    const dma_t *dma = self->state;
    const uint32_t *regs = regs_of(self, channel);
    const bool is_memory_to_memory = has_any(regs[CONTROL], variant->memory_to_memory);
    const dma_direction_t direction = direction_of(self, channel);
    stm32_peripheral_t *client =
        is_memory_to_memory ? NULL : mcu_find(self->mcu, regs[PERIPHERAL_ADDRESS]);
    if (client != NULL) {
        client->dma_items_left[direction] = regs[COUNT];
    }
    while (is_memory_to_memory || (client != NULL && client->wants_dma[direction])) {
        if (client != NULL) {
            client->dma_items_left[direction] = regs[COUNT] - 1;
        }
        move_item(self, channel);
        if (regs[COUNT] == dma->counts[channel] / 2) {
            set_flag(self, channel, variant->half_flag);
        }
        if (regs[COUNT] == 0) {
            finish_last_item(self, channel);
            return;
        }
    }
}

static void wake(stm32_peripheral_t *self) {
    const dma_t *dma = self->state;
    for (unsigned channel = 0; dma->running >> channel != 0; channel++) {
        if (dma->running >> channel & 1) {
            serve_channel(self, channel);
        }
    }
}

static void start_channel(stm32_peripheral_t *self, unsigned channel) {
    const dma_variant_t *variant = self->behaviour->variant;
    dma_t *dma = self->state;
    uint32_t *regs = regs_of(self, channel);
    if (regs[COUNT] == 0 && variant->restarts_with_last_count) {
        regs[COUNT] = dma->counts[channel];
    }
    if (regs[COUNT] != 0) {
        dma->running |= (uint8_t)(1U << channel);
        dma->counts[channel] = regs[COUNT];
        peripheral_wake_at(self, self->mcu->now_ns);
    }
}

// Stops a channel that the firmware has disabled. An F4 stream sets its TCIF flag even when it is
// stopped early (RM0090, "DMA transfer suspension"), and ST's HAL_DMA_Abort_IT waits for that
// interrupt.
static void stop_channel(stm32_peripheral_t *self, unsigned channel) {
    const dma_variant_t *variant = self->behaviour->variant;
    dma_t *dma = self->state;
    stm32_peripheral_t *client = mcu_find(self->mcu, regs_of(self, channel)[PERIPHERAL_ADDRESS]);
    dma->running &= (uint8_t) ~(1U << channel);
    if (client != NULL) {
        client->dma_items_left[direction_of(self, channel)] = 0;
    }
    if (variant->completes_when_stopped) {
        set_flag(self, channel, variant->complete_flag);
    }
}

static void write_control(stm32_peripheral_t *self, unsigned channel, uint32_t value) {
    uint32_t *regs = regs_of(self, channel);
    const bool was_enabled = has_any(regs[CONTROL], EN);
    if (was_enabled && !has_any(value, EN)) {
        stop_channel(self, channel);
    } else if (!was_enabled && has_any(value, EN)) {
        start_channel(self, channel);
    }
    regs[CONTROL] = value;
    update_irq(self, channel);
}

static void clear_flags(stm32_peripheral_t *self, unsigned flag_reg, uint32_t value) {
    const dma_variant_t *variant = self->behaviour->variant;
    for (unsigned channel = 0; channel < variant->channels; channel++) {
        const unsigned shift = variant->flag_shifts[channel];
        if (has_any(value >> shift, variant->any_flag)) {
            value |= (variant->complete_flag | variant->half_flag) << shift;
        }
    }
    self->regs[flag_reg] &= ~value;
    for (unsigned channel = 0; channel < variant->channels; channel++) {
        update_irq(self, channel);
    }
}

static void write_register(stm32_peripheral_t *self, unsigned reg, uint32_t value) {
    const dma_variant_t *variant = self->behaviour->variant;
    if (reg < variant->first_reg) {
        if (reg >= variant->flag_regs) {
            clear_flags(self, reg - variant->flag_regs, value);
        }
        return;
    }
    const unsigned channel = (reg - variant->first_reg) / variant->regs_per_channel;
    const unsigned which = (reg - variant->first_reg) % variant->regs_per_channel;
    if (channel >= variant->channels || which > COUNT) {
        self->regs[reg] = value;
    } else if (which == CONTROL) {
        write_control(self, channel, value);
    } else if (!has_any(regs_of(self, channel)[CONTROL], EN)) {
        dma_t *dma = self->state;
        self->regs[reg] = value & UINT16_MAX;
        dma->counts[channel] = self->regs[reg];
    }
}

static const dma_variant_t CHANNELS = {.channels = 7,
                                       .first_reg = 2,
                                       .regs_per_channel = 5,
                                       .flag_regs = 1,
                                       .flag_shifts = {0, 4, 8, 12, 16, 20, 24},
                                       .any_flag = 1 << 0,
                                       .complete_flag = 1 << 1,
                                       .half_flag = 1 << 2,
                                       .complete_enable = 1 << 1,
                                       .half_enable = 1 << 2,
                                       .from_memory = 1 << 4,
                                       .circular = 1 << 5,
                                       .memory_to_memory = 1 << 14,
                                       .peripheral_increment = 1 << 6,
                                       .memory_increment = 1 << 7,
                                       .peripheral_size_bit = 8,
                                       .memory_size_bit = 10};

// The F4's streams. Their FIFO is not simulated, so the peripheral's item size also applies on the
// memory side.
static const dma_variant_t STREAMS = {.channels = 8,
                                      .first_reg = 4,
                                      .regs_per_channel = 6,
                                      .flag_regs = 2,
                                      .flag_shifts = {0, 6, 16, 22, 0, 6, 16, 22},
                                      .complete_flag = 1 << 5,
                                      .half_flag = 1 << 4,
                                      .complete_enable = 1 << 4,
                                      .half_enable = 1 << 3,
                                      .from_memory = 1 << 6,
                                      .circular = 1 << 8,
                                      .memory_to_memory = 1 << 7,
                                      .peripheral_increment = 1 << 9,
                                      .memory_increment = 1 << 10,
                                      .peripheral_size_bit = 11,
                                      .memory_size_bit = 11,
                                      .stops_when_complete = true,
                                      .completes_when_stopped = true,
                                      .restarts_with_last_count = true};

const behaviour_t DMA_CHANNELS = {.purpose = PURPOSE_DMA,
                                  .state_size = sizeof(dma_t),
                                  .variant = &CHANNELS,
                                  .write = write_register,
                                  .wake = wake};
const behaviour_t DMA_STREAMS = {.purpose = PURPOSE_DMA,
                                 .state_size = sizeof(dma_t),
                                 .variant = &STREAMS,
                                 .write = write_register,
                                 .wake = wake};
