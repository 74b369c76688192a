#include "frontends/firmware/stm32/exceptions.h"

// The layout of an exception's stack frame, as positions and sizes in words.
enum { SAVED_REGISTERS = 6, PC_AT = 6, XPSR_AT, BASIC_WORDS, FPSCR_AT = 24, EXTENDED_WORDS = 26 };
enum { SAVED_DOUBLES = 8 };
enum { NPRIV = 1 << 0, SPSEL = 1 << 1, FPCA = 1 << 2 };                     // Bits of CONTROL.
enum { TO_PROCESS_STACK = 1 << 2, TO_THREAD = 1 << 3, NO_FLOATS = 1 << 4 }; // Bits of EXC_RETURN.
enum { IPSR_MASK = 0x1FF, WAS_ALIGNED = 1 << 9, THUMB = 1 << 24 };          // Bits of xPSR.
#define EXC_RETURN_BASE UINT32_C(0xFFFFFFE1)

static const int SAVED[SAVED_REGISTERS] = {UC_ARM_REG_R0, UC_ARM_REG_R1,  UC_ARM_REG_R2,
                                           UC_ARM_REG_R3, UC_ARM_REG_R12, UC_ARM_REG_LR};

void read_registers(uc_engine *uc, const int *ids, uint32_t *values, size_t count) {
    void *places[MAX_REGISTERS_AT_ONCE];
    for (size_t i = 0; i < count; i++) {
        places[i] = &values[i];
    }
    uc_reg_read_batch(uc, (int *)ids, places, (int)count);
}

static void write_registers(uc_engine *uc, const int *ids, uint32_t *values, size_t count) {
    void *places[MAX_REGISTERS_AT_ONCE];
    for (size_t i = 0; i < count; i++) {
        places[i] = &values[i];
    }
    uc_reg_write_batch(uc, (int *)ids, places, (int)count);
}

bool has_used_floats(uc_engine *uc) {
    return has_any(register_of(uc, UC_ARM_REG_CONTROL), FPCA);
}

static bool is_masked(uc_engine *uc, const stm32_mcu_t *mcu, unsigned exception,
                      bool includes_primask) {
    enum { BASEPRI, FAULTMASK, PRIMASK, MASK_COUNT };
    static const int IDS[MASK_COUNT] = {UC_ARM_REG_BASEPRI, UC_ARM_REG_FAULTMASK,
                                        UC_ARM_REG_PRIMASK};
    if (exception == NMI) {
        return false;
    }
    uint32_t masks[MASK_COUNT];
    read_registers(uc, IDS, masks, MASK_COUNT);
    const int base = (int)(masks[BASEPRI] & ~(uint32_t)mcu->nvic.subpriority_mask);
    return (masks[BASEPRI] != 0 && nvic_group_priority(&mcu->nvic, exception) >= base) ||
           masks[FAULTMASK] != 0 || (includes_primask && masks[PRIMASK] != 0);
}

bool exception_is_masked(uc_engine *uc, const stm32_mcu_t *mcu, unsigned exception) {
    return is_masked(uc, mcu, exception, true);
}

bool exception_ends_wfi(uc_engine *uc, const stm32_mcu_t *mcu, unsigned exception) {
    return !is_masked(uc, mcu, exception, false);
}

static uint32_t vector_of(const stm32_mcu_t *mcu, unsigned exception) {
    const uint32_t table = without_flash_alias(mcu->nvic.vector_table);
    const uint8_t *bytes = memory_to_read(&mcu->memory, table + 4 * exception, 4);
    return bytes != NULL ? load_little_endian(bytes, 4) : 0;
}

// Sets the PC. It first rewrites the flags unchanged, because Unicorn caches the processor mode for
// which it translates code, and only a write to the flags refreshes that cache.
static void jump(uc_engine *uc, uint32_t address) {
    set_register(uc, UC_ARM_REG_APSR_NZCV, register_of(uc, UC_ARM_REG_APSR));
    set_register(uc, UC_ARM_REG_PC, address);
}

static void put_word(uint8_t *frame, size_t at, uint32_t value) {
    store_little_endian(frame + 4 * at, 4, value);
}

static uint32_t word_at(const uint8_t *frame, size_t at) {
    return load_little_endian(frame + 4 * at, 4);
}

static void save_floats(uc_engine *uc, uint8_t *frame) {
    for (int i = 0; i < SAVED_DOUBLES; i++) {
        uint64_t pair = 0;
        uc_reg_read(uc, UC_ARM_REG_D0 + i, &pair);
        store_little_endian(frame + 4 * (BASIC_WORDS + 2 * (size_t)i), 8, pair);
    }
    put_word(frame, FPSCR_AT, register_of(uc, UC_ARM_REG_FPSCR));
}

static void restore_floats(uc_engine *uc, const uint8_t *frame) {
    for (int i = 0; i < SAVED_DOUBLES; i++) {
        const size_t at = BASIC_WORDS + 2 * (size_t)i;
        const uint64_t pair = word_at(frame, at) | (uint64_t)word_at(frame, at + 1) << 32;
        uc_reg_write(uc, UC_ARM_REG_D0 + i, &pair);
    }
    set_register(uc, UC_ARM_REG_FPSCR, word_at(frame, FPSCR_AT));
}

const char *exception_enter(uc_engine *uc, stm32_mcu_t *mcu, unsigned exception,
                            uint32_t return_address) {
    const uint32_t control = register_of(uc, UC_ARM_REG_CONTROL);
    const bool has_floats = has_any(control, FPCA);
    const uint32_t size = 4 * (has_floats ? EXTENDED_WORDS : BASIC_WORDS);
    const uint32_t top = register_of(uc, UC_ARM_REG_SP);
    const uint32_t bottom = (top - size) & ~UINT32_C(7);
    uint8_t *frame = memory_to_write(&mcu->memory, bottom, size);
    const uint32_t handler = vector_of(mcu, exception);
    if (frame == NULL) {
        return "its stack pointer was outside the RAM when an interrupt occurred";
    }
    if (!has_any(handler, 1) || handler == UINT32_MAX) {
        return "an interrupt occurred that has no handler in the vector table";
    }
    uint32_t saved[SAVED_REGISTERS];
    read_registers(uc, SAVED, saved, SAVED_REGISTERS);
    for (size_t i = 0; i < SAVED_REGISTERS; i++) {
        put_word(frame, i, saved[i]);
    }
    put_word(frame, PC_AT, return_address);
    put_word(frame, XPSR_AT,
             register_of(uc, UC_ARM_REG_XPSR) | (has_any(top, 4) ? WAS_ALIGNED : 0));
    if (has_floats) {
        save_floats(uc, frame);
    }
    uint32_t mode = 0;
    if (nvic_running(&mcu->nvic) == THREAD_MODE) {
        mode = has_any(control, SPSEL) ? TO_THREAD | TO_PROCESS_STACK : TO_THREAD;
    }
    set_register(uc, UC_ARM_REG_SP, bottom);
    set_register(uc, UC_ARM_REG_LR, EXC_RETURN_BASE | mode | (has_floats ? 0 : NO_FLOATS));
    set_register(uc, UC_ARM_REG_IEPSR, THUMB | exception); // This also switches to the main stack.
    set_register(uc, UC_ARM_REG_CONTROL, control & NPRIV);
    nvic_enter(&mcu->nvic, exception);
    jump(uc, handler);
    return NULL;
}

const char *exception_return(uc_engine *uc, stm32_mcu_t *mcu, uint32_t exc_return) {
    const bool has_floats = !has_any(exc_return, NO_FLOATS);
    if (mcu->nvic.depth == 0 || (exc_return & EXC_RETURN_BASE) != EXC_RETURN_BASE ||
        has_any(exc_return, TO_THREAD) != (mcu->nvic.depth == 1)) {
        return "an interrupt handler returned with an invalid EXC_RETURN value";
    }
    nvic_leave(&mcu->nvic);

    // Clear CONTROL first, because only privileged code in thread mode can select the stack
    // pointer.
    const uint32_t privilege = register_of(uc, UC_ARM_REG_CONTROL) & NPRIV;
    set_register(uc, UC_ARM_REG_CONTROL, 0);
    set_register(uc, UC_ARM_REG_IPSR, nvic_running(&mcu->nvic));
    set_register(uc, UC_ARM_REG_CONTROL,
                 privilege | (has_floats ? FPCA : 0) |
                     (has_any(exc_return, TO_PROCESS_STACK) ? SPSEL : 0));

    const uint32_t size = 4 * (has_floats ? EXTENDED_WORDS : BASIC_WORDS);
    const uint32_t bottom = register_of(uc, UC_ARM_REG_SP);
    const uint8_t *frame = memory_to_write(&mcu->memory, bottom, size);
    if (frame == NULL) {
        return "its stack pointer was outside the RAM when an interrupt handler returned";
    }
    uint32_t saved[SAVED_REGISTERS];
    for (size_t i = 0; i < SAVED_REGISTERS; i++) {
        saved[i] = word_at(frame, i);
    }
    write_registers(uc, SAVED, saved, SAVED_REGISTERS);
    if (has_floats) {
        restore_floats(uc, frame);
    }
    const uint32_t xpsr = word_at(frame, XPSR_AT);
    set_register(uc, UC_ARM_REG_SP, bottom + size + (has_any(xpsr, WAS_ALIGNED) ? 4 : 0));
    set_register(uc, UC_ARM_REG_XPSR_NZCVQG,
                 (xpsr & ~(uint32_t)IPSR_MASK) | nvic_running(&mcu->nvic));
    jump(uc, word_at(frame, PC_AT) | 1);
    return NULL;
}

void exception_reset(uc_engine *uc, const stm32_mcu_t *mcu) {
    set_register(uc, UC_ARM_REG_SP, vector_of(mcu, 0));
    jump(uc, vector_of(mcu, 1) | 1);
}
