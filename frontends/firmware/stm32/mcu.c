#include "frontends/firmware/stm32/mcu.h"

#include <stdlib.h>
#include <string.h>

static const behaviour_t NOT_SIMULATED = {0};

static bool add_peripheral(mcu_t *mcu, const block_t *block) {
    const behaviour_t *behaviour = block->behaviour != NULL ? block->behaviour : &NOT_SIMULATED;
    peripheral_t *peripheral = &mcu->peripherals[mcu->peripheral_count++];
    *peripheral = (peripheral_t){.mcu = mcu,
                                 .block = block,
                                 .behaviour = behaviour,
                                 .regs = calloc(block->size, 1),
                                 .state = calloc(behaviour->state_size + 1, 1)};
    if (mcu->first_of[behaviour->purpose] == NULL) {
        mcu->first_of[behaviour->purpose] = peripheral;
    }
    return peripheral->regs != NULL && peripheral->state != NULL;
}

mcu_t *mcu_open(const model_t *model, const image_t *image, uint32_t crystal_hz, wiring_t *wiring) {
    mcu_t *mcu = calloc(1, sizeof *mcu);
    if (mcu == NULL) {
        return NULL;
    }
    mcu->model = model;
    mcu->crystal_hz = crystal_hz;
    mcu->image_start = image->start;
    mcu->wiring = wiring;
    bool built = memory_open(&mcu->memory, model, image);
    for (const block_t *block = model->series->blocks; built && block->name != NULL; block++) {
        built = add_peripheral(mcu, block);
    }
    if (!built) {
        mcu_close(mcu);
        return NULL;
    }
    mcu_reset(mcu);
    return mcu;
}

void mcu_close(mcu_t *mcu) {
    if (mcu == NULL) {
        return;
    }
    for (size_t i = 0; i < mcu->peripheral_count; i++) {
        free(mcu->peripherals[i].regs);
        free(mcu->peripherals[i].state);
    }
    memory_close(&mcu->memory);
    free(mcu);
}

static bool holds(const peripheral_t *peripheral, uint32_t address) {
    return address - peripheral->block->base < peripheral->block->size;
}

static void clear_peripheral(peripheral_t *self) {
    mcu_t *mcu = self->mcu;
    if (mcu->bus.owner == self) {
        wiring_stop(mcu->wiring, mcu->now_ns);
        mcu->bus.owner = NULL;
    }
    for (unsigned line = 0; line < MAX_IRQ_LINES; line++) {
        peripheral_set_line(self, line, false);
    }
    memset(self->state, 0, self->behaviour->state_size);
    memset(self->wants_dma, 0, sizeof self->wants_dma);
    self->wake_ns = NEVER;
    if (self->behaviour->survives_reset && mcu->resets > 0) {
        return;
    }
    memset(self->regs, 0, self->block->size);
    for (const reset_value_t *each = mcu->model->series->reset_values; each->address != 0; each++) {
        if (holds(self, each->address)) {
            self->regs[(each->address - self->block->base) / 4] = each->value;
        }
    }
}

static void end_run_of(peripheral_t *self) {
    if (self->behaviour->end_run != NULL) {
        self->behaviour->end_run(self);
    }
}

void peripheral_reset(peripheral_t *self) {
    end_run_of(self);
    clear_peripheral(self);
    if (self->behaviour->reset != NULL) {
        self->behaviour->reset(self);
    }
}

void mcu_end_run(mcu_t *mcu) {
    for (size_t i = 0; i < mcu->peripheral_count; i++) {
        end_run_of(&mcu->peripherals[i]);
    }
}

// All peripherals are cleared first, as one's `reset` may look at another.
void mcu_reset(mcu_t *mcu) {
    peripheral_t *const end = mcu->peripherals + mcu->peripheral_count;
    mcu_end_run(mcu);
    mcu->resets += mcu->reset_wanted;
    mcu->reset_wanted = false;
    for (peripheral_t *each = mcu->peripherals; each < end; each++) {
        clear_peripheral(each);
    }
    mcu->nvic = (nvic_t){.vector_table = mcu->image_start};
    mcu->pads = (pads_t){0};
    for (peripheral_t *each = mcu->peripherals; each < end; each++) {
        if (each->behaviour->reset != NULL) {
            each->behaviour->reset(each);
        }
    }
    mcu_update_pads(mcu);
    mcu_call_attention(mcu);
}

peripheral_t *mcu_find(mcu_t *mcu, uint32_t address) {
    peripheral_t **slot = &mcu->last_found[(address >> 10 ^ address >> 22) % LOOKUP_SLOTS];
    if (*slot != NULL && holds(*slot, address)) {
        return *slot;
    }
    for (size_t i = 0; i < mcu->peripheral_count; i++) {
        if (holds(&mcu->peripherals[i], address)) {
            return *slot = &mcu->peripherals[i];
        }
    }
    return NULL;
}

static uint32_t mask_of(unsigned size) {
    return UINT32_MAX >> (32 - 8 * size);
}

uint32_t peripheral_read(peripheral_t *peripheral, uint32_t address, unsigned size) {
    const unsigned reg = (address - peripheral->block->base) / 4;
    const uint32_t word = peripheral->behaviour->read != NULL
                              ? peripheral->behaviour->read(peripheral, reg)
                              : peripheral->regs[reg];
    return word >> 8 * (address % 4) & mask_of(size);
}

// The rest of a word that is written in part comes from `regs`.
void peripheral_write(peripheral_t *peripheral, uint32_t address, unsigned size, uint32_t value) {
    const unsigned reg = (address - peripheral->block->base) / 4;
    const unsigned shift = 8 * (address % 4);
    const uint32_t mask = mask_of(size) << shift;
    const uint32_t word = (peripheral->regs[reg] & ~mask) | (value << shift & mask);
    if (peripheral->behaviour->write != NULL) {
        peripheral->behaviour->write(peripheral, reg, word);
    } else {
        peripheral->regs[reg] = word;
    }
}

uint64_t mcu_wake_peripherals(mcu_t *mcu) {
    for (;;) {
        peripheral_t *first = NULL;
        uint64_t first_ns = NEVER;
        for (size_t i = 0; i < mcu->waking_count; i++) {
            if (mcu->waking[i]->wake_ns < first_ns) {
                first = mcu->waking[i];
                first_ns = first->wake_ns;
            }
        }
        if (first == NULL || first_ns > mcu->now_ns) {
            return first_ns;
        }
        first->wake_ns = NEVER;
        first->behaviour->wake(first);
    }
}

static bool has_step_under_way(const mcu_t *mcu) {
    for (const peripheral_t *i2c = mcu->first_of[PURPOSE_I2C];
         i2c->behaviour->purpose == PURPOSE_I2C; i2c++) {
        if (i2c->wake_ns != NEVER) {
            return true;
        }
    }
    return false;
}

void mcu_finish_transfer(mcu_t *mcu, uint64_t until_ns) {
    uint64_t next_ns = mcu_wake_peripherals(mcu);
    while (has_step_under_way(mcu) && next_ns < until_ns) {
        mcu->now_ns = next_ns;
        next_ns = mcu_wake_peripherals(mcu);
    }
}

uint64_t always_steady(peripheral_t *self, unsigned reg) {
    (void)self, (void)reg;
    return NEVER;
}

void peripheral_wake_at(peripheral_t *self, uint64_t time_ns) {
    mcu_t *mcu = self->mcu;
    self->wake_ns = time_ns;
    if (time_ns == NEVER) {
        return;
    }
    mcu->attention_ns = min_u64(mcu->attention_ns, time_ns);
    for (size_t i = 0; i < mcu->waking_count; i++) {
        if (mcu->waking[i] == self) {
            return;
        }
    }
    mcu->waking[mcu->waking_count++] = self;
}

void peripheral_set_line(peripheral_t *self, unsigned line, bool high) {
    const unsigned exception = FIRST_IRQ + self->block->irqs[line];
    if (high == has_any(self->lines_high, 1U << line) || exception == FIRST_IRQ) {
        return;
    }
    self->lines_high ^= (uint8_t)(1U << line);
    if (high) {
        nvic_raise_line(&self->mcu->nvic, exception);
        mcu_call_attention(self->mcu);
    } else {
        nvic_lower_line(&self->mcu->nvic, exception);
    }
}

void peripheral_want_dma(peripheral_t *self, dma_direction_t direction, bool wanted) {
    const bool is_new = wanted && !self->wants_dma[direction];
    self->wants_dma[direction] = wanted;
    for (peripheral_t *dma = self->mcu->first_of[PURPOSE_DMA];
         is_new && dma->behaviour->purpose == PURPOSE_DMA; dma++) {
        peripheral_wake_at(dma, self->mcu->now_ns);
    }
}

// A floating pin reads high, as most that are read have a pull-up on the board.
void mcu_update_pads(mcu_t *mcu) {
    pads_t *pads = &mcu->pads;
    const pin_levels_t outside =
        mcu->wiring != NULL
            ? wiring_exchange(mcu->wiring, mcu->now_ns, &pads->driven, &pads->pulled_up)
            : (pin_levels_t){0};
    peripheral_t *exti = mcu->first_of[PURPOSE_EXTI];
    bool changed = false;
    for (size_t port = 0; port < PORT_COUNT; port++) {
        const uint16_t undriven =
            (uint16_t)(~outside.low.ports[port] &
                       (outside.high.ports[port] | ~pads->pulled_down.ports[port]));
        const uint16_t high =
            (uint16_t)(pads->driven.high.ports[port] | (undriven & ~pads->driven.low.ports[port]));
        const uint16_t moved = high ^ pads->high.ports[port];
        pads->rose.ports[port] = moved & high;
        pads->fell.ports[port] = (uint16_t)(moved & ~high);
        pads->high.ports[port] = high;
        changed = changed || moved != 0;
    }
    if (changed) {
        exti->behaviour->wake(exti);
    }
    // A change of SDB can move the next edge of INTB.
    if (mcu->wiring != NULL && mcu->wiring->intb.mask != 0) {
        mcu->attention_ns = min_u64(mcu->attention_ns, wiring_quiet_until(mcu->wiring));
    }
}
