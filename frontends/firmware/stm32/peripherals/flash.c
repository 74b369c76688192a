// The flash controller, through which firmware erases and programs the flash, usually to emulate an
// EEPROM. It is never busy, and what is written is lost when the run ends.
#include "frontends/firmware/stm32/flash.h"

#include <string.h>

#include "frontends/firmware/stm32/behaviours.h"

enum { KIB = 1024, PG = 1 << 0, PAGE_ERASE = 1 << 1, MASS_ERASE = 1 << 2 };
#define SECOND_KEY UINT32_C(0xCDEF89AB)

typedef struct {
    uint32_t offset, size;
} flash_page_t;

typedef struct {
    unsigned keyr, sr, cr, options;
    uint32_t start, lock; // The masks of the STRT and LOCK bits in CR.
    // The mask of SR's end-of-operation flag, or 0 on series that set the flag only if its
    // interrupt is enabled.
    uint32_t done;
    uint32_t options_at_reset;
    flash_page_t (*page)(const stm32_peripheral_t *self, uint32_t cr);
} flash_variant_t;

static flash_page_t page_by_address(const stm32_peripheral_t *self, uint32_t cr) {
    enum { AR = 5 };
    (void)cr;
    const uint32_t size = (uint32_t)self->mcu->model->page_kib * KIB;
    return (flash_page_t){(self->regs[AR] - FLASH_BASE) / size * size, size};
}

static flash_page_t page_by_number(const stm32_peripheral_t *self, uint32_t cr) {
    const uint32_t size = (uint32_t)self->mcu->model->page_kib * KIB;
    return (flash_page_t){field_of(cr, 3, 8) * size, size};
}

// The F4's flash starts with four sectors of 16 KiB and one of 64 KiB. All later sectors have 128
// KiB.
static flash_page_t sector_by_number(const stm32_peripheral_t *self, uint32_t cr) {
    (void)self;
    const uint32_t sector = field_of(cr, 3, 4);
    if (sector < 4) {
        return (flash_page_t){sector * 16 * KIB, 16 * KIB};
    }
    if (sector == 4) {
        return (flash_page_t){64 * KIB, 64 * KIB};
    }
    return (flash_page_t){(sector - 4) * 128 * KIB, 128 * KIB};
}

static void erase(stm32_peripheral_t *self, uint32_t cr) {
    const flash_variant_t *variant = self->behaviour->variant;
    const region_t *flash = &self->mcu->memory.regions[REGION_FLASH];
    const flash_page_t page =
        has_any(cr, MASS_ERASE) ? (flash_page_t){0, flash->size} : variant->page(self, cr);
    uint8_t *bytes = region_at(flash, FLASH_BASE + page.offset, page.size);
    if (bytes != NULL) {
        memset(bytes, ERASED, page.size);
        mcu_note_change(self->mcu, FLASH_BASE + page.offset, page.size);
    }
    self->regs[variant->sr] |= variant->done;
}

bool flash_program(stm32_mcu_t *mcu, uint32_t address, unsigned size, uint64_t value) {
    stm32_peripheral_t *self = mcu->first_of[PURPOSE_FLASH];
    const flash_variant_t *variant = self->behaviour->variant;
    uint8_t *bytes = region_at(&mcu->memory.regions[REGION_FLASH], address, size);
    if (bytes == NULL || !has_any(self->regs[variant->cr], PG)) {
        return false;
    }
    for (unsigned i = 0; i < size; i++) {
        bytes[i] &= (uint8_t)(value >> 8 * i);
    }
    mcu_note_change(mcu, address, size);
    self->regs[variant->sr] |= variant->done;
    return true;
}

static void reset(stm32_peripheral_t *self) {
    const flash_variant_t *variant = self->behaviour->variant;
    self->regs[variant->cr] = variant->lock;
    self->regs[variant->options] = variant->options_at_reset;
}

static void write_register(stm32_peripheral_t *self, unsigned reg, uint32_t value) {
    const flash_variant_t *variant = self->behaviour->variant;
    uint32_t *regs = self->regs;
    if (reg == variant->keyr) {
        put_bits(&regs[variant->cr], value == SECOND_KEY ? variant->lock : 0, false);
    } else if (reg == variant->sr) {
        regs[reg] &= ~value;
    } else if (reg != variant->cr) {
        regs[reg] = value;
    } else if (!has_any(regs[reg], variant->lock)) {
        regs[reg] = value & ~variant->start;
        if (has_any(value, variant->start) && has_any(value, PAGE_ERASE | MASS_ERASE)) {
            erase(self, value);
        }
    }
}

static const flash_variant_t F1 = {.keyr = 1,
                                   .sr = 3,
                                   .cr = 4,
                                   .options = 7,
                                   .start = 1 << 6,
                                   .lock = 1 << 7,
                                   .done = 1 << 5,
                                   .options_at_reset = 0xFFFFFF00,
                                   .page = page_by_address};
static const flash_variant_t F4 = {.keyr = 1,
                                   .sr = 3,
                                   .cr = 4,
                                   .options = 5,
                                   .start = 1 << 16,
                                   .lock = 1U << 31,
                                   .options_at_reset = 0x0FFFAAED,
                                   .page = sector_by_number};
static const flash_variant_t L4 = {.keyr = 2,
                                   .sr = 4,
                                   .cr = 5,
                                   .options = 8,
                                   .start = 1 << 16,
                                   .lock = 1U << 31,
                                   .options_at_reset = 0xFFEFF8AA,
                                   .page = page_by_number};

const behaviour_t FLASH_F1 = {
    .purpose = PURPOSE_FLASH, .variant = &F1, .reset = reset, .write = write_register};
const behaviour_t FLASH_F4 = {
    .purpose = PURPOSE_FLASH, .variant = &F4, .reset = reset, .write = write_register};
const behaviour_t FLASH_L4 = {
    .purpose = PURPOSE_FLASH, .variant = &L4, .reset = reset, .write = write_register};
