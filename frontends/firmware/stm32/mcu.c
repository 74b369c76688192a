#include "frontends/firmware/stm32/mcu.h"

#include <stdlib.h>
#include <string.h>

static const behaviour_t NOT_SIMULATED = {0};

static bool add_peripheral(stm32_mcu_t *mcu, const peripheral_spec_t *spec) {
    const behaviour_t *behaviour = spec->behaviour != NULL ? spec->behaviour : &NOT_SIMULATED;
    stm32_peripheral_t *peripheral = &mcu->peripherals[mcu->peripheral_count++];
    *peripheral = (stm32_peripheral_t){.mcu = mcu,
                                       .spec = spec,
                                       .behaviour = behaviour,
                                       .regs = calloc(spec->size, 1),
                                       .state = calloc(behaviour->state_size + 1, 1)};
    if (mcu->first_of[behaviour->purpose] == NULL) {
        mcu->first_of[behaviour->purpose] = peripheral;
    }
    return peripheral->regs != NULL && peripheral->state != NULL;
}

stm32_mcu_t *mcu_open(const model_t *model, const image_t *image, uint32_t crystal_hz,
                      stm32_wiring_t *wiring) {
    stm32_mcu_t *mcu = calloc(1, sizeof *mcu);
    if (mcu == NULL) {
        return NULL;
    }
    mcu->model = model;
    mcu->crystal_hz = crystal_hz;
    mcu->image_start = image->start;
    mcu->wiring = wiring;
    bool built = memory_open(&mcu->memory, model, image);
    for (const peripheral_spec_t *spec = model->series->peripherals; built && spec->name != NULL;
         spec++) {
        built = add_peripheral(mcu, spec);
    }
    if (!built) {
        mcu_close(mcu);
        return NULL;
    }
    mcu_reset(mcu);
    return mcu;
}

void mcu_close(stm32_mcu_t *mcu) {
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

static bool contains_address(const stm32_peripheral_t *peripheral, uint32_t address) {
    return address - peripheral->spec->base < peripheral->spec->size;
}

static void clear_peripheral(stm32_peripheral_t *self) {
    stm32_mcu_t *mcu = self->mcu;
    if (mcu->bus.owner == self) {
        wiring_stop(mcu->wiring, mcu->now_ns);
        mcu->bus.owner = NULL;
    }
    for (unsigned output = 0; output < MAX_IRQ_OUTPUTS; output++) {
        peripheral_set_irq(self, output, false);
    }
    memset(self->state, 0, self->behaviour->state_size);
    memset(self->wants_dma, 0, sizeof self->wants_dma);
    self->wake_ns = NEVER;
    if (self->behaviour->survives_reset && mcu->resets > 0) {
        return;
    }
    memset(self->regs, 0, self->spec->size);
    for (const reset_value_t *each = mcu->model->series->reset_values; each->address != 0; each++) {
        if (contains_address(self, each->address)) {
            self->regs[(each->address - self->spec->base) / 4] = each->value;
        }
    }
}

static void end_run_of(stm32_peripheral_t *self) {
    if (self->behaviour->end_run != NULL) {
        self->behaviour->end_run(self);
    }
}

void peripheral_reset(stm32_peripheral_t *self) {
    end_run_of(self);
    clear_peripheral(self);
    if (self->behaviour->reset != NULL) {
        self->behaviour->reset(self);
    }
}

void mcu_end_run(stm32_mcu_t *mcu) {
    for (size_t i = 0; i < mcu->peripheral_count; i++) {
        end_run_of(&mcu->peripherals[i]);
    }
}

// All the peripherals are cleared before any `reset` function runs, because one peripheral's
// `reset` may read the registers of another.
void mcu_reset(stm32_mcu_t *mcu) {
    stm32_peripheral_t *const end = mcu->peripherals + mcu->peripheral_count;
    mcu_end_run(mcu);
    mcu->resets += mcu->reset_requested;
    mcu->reset_requested = false;
    for (stm32_peripheral_t *each = mcu->peripherals; each < end; each++) {
        clear_peripheral(each);
    }
    mcu->nvic = (nvic_t){.vector_table = mcu->image_start};
    mcu->pads = (pads_t){0};
    for (stm32_peripheral_t *each = mcu->peripherals; each < end; each++) {
        if (each->behaviour->reset != NULL) {
            each->behaviour->reset(each);
        }
    }
    mcu_update_pads(mcu);
    mcu_request_attention(mcu);
}

stm32_peripheral_t *mcu_find(stm32_mcu_t *mcu, uint32_t address) {
    stm32_peripheral_t **slot = &mcu->last_found[(address >> 10 ^ address >> 22) % LOOKUP_SLOTS];
    if (*slot != NULL && contains_address(*slot, address)) {
        return *slot;
    }
    for (size_t i = 0; i < mcu->peripheral_count; i++) {
        if (contains_address(&mcu->peripherals[i], address)) {
            return *slot = &mcu->peripherals[i];
        }
    }
    return NULL;
}

static uint32_t mask_of(unsigned size) {
    return UINT32_MAX >> (32 - 8 * size);
}

uint32_t peripheral_read(stm32_peripheral_t *peripheral, uint32_t address, unsigned size) {
    const unsigned reg = (address - peripheral->spec->base) / 4;
    const uint32_t word = peripheral->behaviour->read != NULL
                              ? peripheral->behaviour->read(peripheral, reg)
                              : peripheral->regs[reg];
    return word >> 8 * (address % 4) & mask_of(size);
}

// For a write of less than a word, the register's other bytes are taken from `regs`.
void peripheral_write(stm32_peripheral_t *peripheral, uint32_t address, unsigned size,
                      uint32_t value) {
    const unsigned reg = (address - peripheral->spec->base) / 4;
    const unsigned shift = 8 * (address % 4);
    const uint32_t mask = mask_of(size) << shift;
    const uint32_t word = (peripheral->regs[reg] & ~mask) | (value << shift & mask);
    if (peripheral->behaviour->write != NULL) {
        peripheral->behaviour->write(peripheral, reg, word);
    } else {
        peripheral->regs[reg] = word;
    }
}

uint64_t mcu_wake_peripherals(stm32_mcu_t *mcu) {
    for (;;) {
        stm32_peripheral_t *first = NULL;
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

static bool has_step_under_way(const stm32_mcu_t *mcu) {
    for (const stm32_peripheral_t *i2c = mcu->first_of[PURPOSE_I2C];
         i2c->behaviour->purpose == PURPOSE_I2C; i2c++) {
        if (i2c->wake_ns != NEVER) {
            return true;
        }
    }
    return false;
}

void mcu_finish_transfer(stm32_mcu_t *mcu, uint64_t until_ns) {
    uint64_t next_ns = mcu_wake_peripherals(mcu);
    while (has_step_under_way(mcu) && next_ns < until_ns) {
        mcu->now_ns = next_ns;
        next_ns = mcu_wake_peripherals(mcu);
    }
}

uint64_t always_steady(stm32_peripheral_t *self, unsigned reg) {
    (void)self, (void)reg;
    return NEVER;
}

void peripheral_wake_at(stm32_peripheral_t *self, uint64_t time_ns) {
    stm32_mcu_t *mcu = self->mcu;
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

void peripheral_set_irq(stm32_peripheral_t *self, unsigned output, bool high) {
    const unsigned exception = FIRST_IRQ + self->spec->irqs[output];
    if (high == has_any(self->irqs_asserted, 1U << output) || exception == FIRST_IRQ) {
        return;
    }
    self->irqs_asserted ^= (uint8_t)(1U << output);
    if (high) {
        nvic_assert_irq(&self->mcu->nvic, exception);
        mcu_request_attention(self->mcu);
    } else {
        nvic_deassert_irq(&self->mcu->nvic, exception);
    }
}

void peripheral_want_dma(stm32_peripheral_t *self, dma_direction_t direction, bool wanted) {
    const bool is_new = wanted && !self->wants_dma[direction];
    self->wants_dma[direction] = wanted;
    for (stm32_peripheral_t *dma = self->mcu->first_of[PURPOSE_DMA];
         is_new && dma->behaviour->purpose == PURPOSE_DMA; dma++) {
        peripheral_wake_at(dma, self->mcu->now_ns);
    }
}

// A floating pin reads high, because most pins that firmware reads have a pull-up on the board.
void mcu_update_pads(stm32_mcu_t *mcu) {
    pads_t *pads = &mcu->pads;
    const pin_levels_t outside =
        mcu->wiring != NULL
            ? wiring_exchange(mcu->wiring, mcu->now_ns, &pads->driven, &pads->pulled_up)
            : (pin_levels_t){0};
    stm32_peripheral_t *exti = mcu->first_of[PURPOSE_EXTI];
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
    // A change of SDB can move INTB's next edge, so make sure that the core checks the board again
    // no later than that edge.
    if (mcu->wiring != NULL && mcu->wiring->intb.mask != 0) {
        mcu->attention_ns = min_u64(mcu->attention_ns, wiring_quiet_until(mcu->wiring));
    }
}
