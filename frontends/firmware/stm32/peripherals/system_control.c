// The memory-mapped registers of the NVIC and of the System Control Block (ARMv7-M Architecture
// Reference Manual, B3).
#include "base/arrays.h"
#include "frontends/firmware/stm32/behaviours.h"

// ---- The NVIC

enum { SET_ENABLE, CLEAR_ENABLE, SET_PENDING, CLEAR_PENDING, ACTIVE };
enum { BANK_REGS = 32, IPR = 0x300 / 4, IRQ_COUNT = EXCEPTION_COUNT - FIRST_IRQ };

// Sets the priorities of four consecutive exceptions. The Cortex-M0 implements only the top two
// bits of each priority, and the other cores the top four.
static void set_priorities(stm32_mcu_t *mcu, unsigned first, uint32_t value) {
    const uint32_t bits = mcu->model->series->core == CORTEX_M0 ? 0xC0C0C0C0 : 0xF0F0F0F0;
    store_little_endian(&mcu->nvic.priorities[first], 4, value & bits);
}

// The NVIC's registers come in banks of BANK_REGS. The first five banks have one bit per interrupt.
static bool is_bit_bank(unsigned bank) {
    return bank <= ACTIVE;
}

static bool is_writable_bit_bank(unsigned bank) {
    return is_bit_bank(bank) && bank != ACTIVE;
}

static bool bit_in_bank(const nvic_t *nvic, unsigned bank, unsigned exception) {
    if (bank == SET_ENABLE || bank == CLEAR_ENABLE) {
        return exception_in(&nvic->enabled, exception);
    }
    if (bank == SET_PENDING || bank == CLEAR_PENDING) {
        return exception_in(&nvic->pending, exception);
    }
    return nvic_is_active(nvic, exception);
}

static uint32_t read_nvic(stm32_peripheral_t *self, unsigned reg) {
    const nvic_t *nvic = &self->mcu->nvic;
    const unsigned bank = reg / BANK_REGS;
    if (!is_bit_bank(bank)) {
        return self->regs[reg];
    }
    uint32_t value = 0;
    for (unsigned bit = 0, irq = reg % BANK_REGS * 32; bit < 32 && irq < IRQ_COUNT; bit++, irq++) {
        value |= (uint32_t)bit_in_bank(nvic, bank, FIRST_IRQ + irq) << bit;
    }
    return value;
}

static void write_nvic(stm32_peripheral_t *self, unsigned reg, uint32_t value) {
    nvic_t *nvic = &self->mcu->nvic;
    const unsigned bank = reg / BANK_REGS;
    mcu_request_attention(self->mcu);
    if (reg >= IPR && reg < IPR + IRQ_COUNT / 4) {
        const unsigned first = FIRST_IRQ + 4 * (reg - IPR);
        set_priorities(self->mcu, first, value);
        self->regs[reg] = load_little_endian(&nvic->priorities[first], 4);
    }
    for (unsigned irq = reg % BANK_REGS * 32;
         is_writable_bit_bank(bank) && value != 0 && irq < IRQ_COUNT; irq++, value >>= 1) {
        if (!(value & 1)) {
            continue;
        }
        if (bank == CLEAR_PENDING) {
            nvic_clear_pending(nvic, FIRST_IRQ + irq);
        } else if (bank == SET_PENDING) {
            nvic_set_pending(nvic, FIRST_IRQ + irq);
        } else {
            exception_put(&nvic->enabled, FIRST_IRQ + irq, bank == SET_ENABLE);
        }
    }
}

const behaviour_t NVIC_REGISTERS = {.purpose = PURPOSE_BACKGROUND,
                                    .read = read_nvic,
                                    .write = write_nvic,
                                    .steady_until = always_steady};

// ---- The System Control Block

enum { CPUID, ICSR, VTOR, AIRCR, SCR, CCR, SHPR1, SHPR2, SHPR3 };
enum { CPACR = 0x88 / 4, STIR = 0x200 / 4, FPCCR = 0x234 / 4 };
enum { RETTOBASE = 11, PENDSTCLR = 25, PENDSTSET, PENDSVCLR, PENDSVSET, NMIPENDSET = 31 };
enum { VECTKEY = 0x05FA, SYSRESETREQ = 1 << 2, PRIGROUP = 7 << 8, STKALIGN = 1 << 9 };
enum { SLEEPONEXIT = 1 << 1, SLEEPDEEP = 1 << 2, SEVONPEND = 1 << 4, FPU_ACCESS = 0xF << 20 };
#define VECTKEYSTAT UINT32_C(0xFA050000)
#define ASPEN_AND_LSPEN UINT32_C(0xC0000000)

static void reset_scb(stm32_peripheral_t *self) {
    static const uint32_t IDS[] = {
        [CORTEX_M0] = 0x410CC200, [CORTEX_M3] = 0x411FC231, [CORTEX_M4] = 0x410FC241};
    const core_kind_t core = self->mcu->model->series->core;
    self->regs[CPUID] = IDS[core];
    self->regs[AIRCR] = VECTKEYSTAT;
    self->regs[FPCCR] = core == CORTEX_M4 ? ASPEN_AND_LSPEN : 0;
    self->mcu->fpu_is_on = false;
    self->regs[CCR] = STKALIGN;
}

static uint32_t read_scb(stm32_peripheral_t *self, unsigned reg) {
    const nvic_t *nvic = &self->mcu->nvic;
    if (reg == ICSR) {
        return nvic_running(nvic) | (uint32_t)(nvic->depth <= 1) << RETTOBASE |
               (uint32_t)exception_in(&nvic->pending, SYS_TICK) << PENDSTSET |
               (uint32_t)exception_in(&nvic->pending, PEND_SV) << PENDSVSET;
    }
    return reg == VTOR ? nvic->vector_table : self->regs[reg];
}

static void write_icsr(nvic_t *nvic, uint32_t value) {
    static const struct {
        unsigned bit, exception;
        bool pending;
    } ACTIONS[] = {{PENDSTCLR, SYS_TICK, false},
                   {PENDSTSET, SYS_TICK, true},
                   {PENDSVCLR, PEND_SV, false},
                   {PENDSVSET, PEND_SV, true},
                   {NMIPENDSET, NMI, true}};
    for (size_t i = 0; i < COUNT_OF(ACTIONS); i++) {
        if (!(value >> ACTIONS[i].bit & 1)) {
            continue;
        }
        if (ACTIONS[i].pending) {
            nvic_set_pending(nvic, ACTIONS[i].exception);
        } else {
            nvic_clear_pending(nvic, ACTIONS[i].exception);
        }
    }
}

static void write_scb(stm32_peripheral_t *self, unsigned reg, uint32_t value) {
    stm32_mcu_t *mcu = self->mcu;
    mcu_request_attention(mcu);
    if (reg == ICSR) {
        write_icsr(&mcu->nvic, value);
    } else if (reg == VTOR && mcu->model->series->core != CORTEX_M0) {
        mcu->nvic.vector_table = value & ~UINT32_C(0x7F);
    } else if (reg == AIRCR && value >> 16 == VECTKEY) {
        self->regs[AIRCR] = VECTKEYSTAT | (value & PRIGROUP);
        mcu->nvic.subpriority_mask = (uint8_t)((2U << field_of(value, 8, 3)) - 1);
        mcu->reset_requested = has_any(value, SYSRESETREQ);
    } else if (reg >= SHPR1 && reg <= SHPR3) {
        const unsigned first = 4 * (reg - SHPR1 + 1);
        set_priorities(mcu, first, value);
        self->regs[reg] = load_little_endian(&mcu->nvic.priorities[first], 4);
    } else if (reg == STIR && value < IRQ_COUNT) {
        nvic_set_pending(&mcu->nvic, FIRST_IRQ + value);
    } else if (reg == SCR) {
        self->regs[SCR] = value & (SLEEPONEXIT | SLEEPDEEP | SEVONPEND);
        mcu->nvic.sleeps_on_exit = has_any(value, SLEEPONEXIT);
        mcu->nvic.sleeps_deeply = has_any(value, SLEEPDEEP);
        mcu->nvic.pending_is_event = has_any(value, SEVONPEND);
    } else if (reg == CPACR) {
        self->regs[CPACR] = mcu->model->series->core == CORTEX_M4 ? value & FPU_ACCESS : 0;
        mcu->fpu_is_on = self->regs[CPACR] != 0;
    } else if (reg > SCR) {
        self->regs[reg] = value;
    }
}

const behaviour_t SCB = {.purpose = PURPOSE_BACKGROUND,
                         .reset = reset_scb,
                         .read = read_scb,
                         .write = write_scb,
                         .steady_until = always_steady};
