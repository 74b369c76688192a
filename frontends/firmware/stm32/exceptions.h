// Cortex-M exception entry and return, which Unicorn does not implement (ARMv7-M Architecture
// Reference Manual, B1.5). Floating-point registers are always stacked on entry; lazy stacking is
// not simulated.
#ifndef FRONTENDS_FIRMWARE_STM32_EXCEPTIONS_H
#define FRONTENDS_FIRMWARE_STM32_EXCEPTIONS_H

#include <unicorn/unicorn.h>

#include "frontends/firmware/stm32/mcu.h"

static inline uint32_t register_of(uc_engine *uc, int id) {
    uint32_t value = 0;
    uc_reg_read(uc, id, &value);
    return value;
}

static inline void set_register(uc_engine *uc, int id, uint32_t value) {
    uc_reg_write(uc, id, &value);
}

enum { MAX_REGISTERS_AT_ONCE = 24 };

// Reads several core registers in one call to Unicorn, which is faster than one call for each.
void read_registers(uc_engine *uc, const int *ids, uint32_t *values, size_t count);

// Returns whether the running code has used a floating-point instruction, as shown by CONTROL.FPCA.
bool has_used_floats(uc_engine *uc);

// Returns whether the exception is masked by PRIMASK, FAULTMASK or BASEPRI.
bool exception_is_masked(uc_engine *uc, const stm32_mcu_t *mcu, unsigned exception);

// Returns whether a pending exception wakes the core from WFI. PRIMASK does not prevent that, but
// the other masks do.
bool exception_ends_wfi(uc_engine *uc, const stm32_mcu_t *mcu, unsigned exception);

// Enter and leave an exception handler, updating the stack and all the registers, including the PC.
// Both functions return null on success, or else a clause that says why a real core would fault.
const char *exception_enter(uc_engine *uc, stm32_mcu_t *mcu, unsigned exception,
                            uint32_t return_address);
const char *exception_return(uc_engine *uc, stm32_mcu_t *mcu, uint32_t exc_return);

// Loads the stack pointer and the PC from the vector table, as a reset does.
void exception_reset(uc_engine *uc, const stm32_mcu_t *mcu);

#endif
