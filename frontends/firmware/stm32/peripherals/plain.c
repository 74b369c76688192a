// The simplest peripherals. Their registers store what is written, and at most a few "ready" flags
// or an id read as fixed values.
#include "frontends/firmware/stm32/behaviours.h"

typedef struct {
    unsigned reg;
    uint32_t bits;
} ready_flags_t;

static uint32_t read_with_flags(stm32_peripheral_t *self, unsigned reg) {
    const ready_flags_t *flags = self->behaviour->variant;
    return self->regs[reg] | (reg == flags->reg ? flags->bits : 0);
}

static uint32_t read_dbgmcu(stm32_peripheral_t *self, unsigned reg) {
    enum { IDCODE = 0, REVISION = 0x10000000 };
    return reg == IDCODE ? REVISION | self->mcu->model->device_id : self->regs[reg];
}

const behaviour_t PLAIN_REGISTERS = {.purpose = PURPOSE_BACKGROUND};
const behaviour_t BACKUP_REGISTERS = {.survives_reset = true};
const behaviour_t DBGMCU = {.read = read_dbgmcu, .steady_until = always_steady};

// The F4's power controller. VOSRDY and BRR in its CSR always read as set.
const behaviour_t PWR_F4 = {.variant = &(const ready_flags_t){1, 0x4008},
                            .read = read_with_flags,
                            .steady_until = always_steady};

// The real-time clock. INITF, RSF, WUTWF and ALRxWF in its ISR always read as set. The calendar
// does not advance.
const behaviour_t RTC = {.variant = &(const ready_flags_t){3, 0x67},
                         .survives_reset = true,
                         .read = read_with_flags,
                         .steady_until = always_steady};

// The F1's real-time clock. RTOFF and RSF in its CRL always read as set.
const behaviour_t RTC_F1 = {.variant = &(const ready_flags_t){1, 0x28},
                            .survives_reset = true,
                            .read = read_with_flags,
                            .steady_until = always_steady};
