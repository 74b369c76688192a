#include "frontends/firmware/stm32/core.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>

#include "frontends/firmware/stm32/exceptions.h"
#include "frontends/firmware/stm32/peripherals/flash.h"

// QEMU's numbers for what reaches the interrupt hook.
enum { EXCP_SWI = 2, EXCP_PREFETCH_ABORT = 3, EXCP_DATA_ABORT = 4, EXCP_BKPT = 7, EXCP_RETURN = 8 };
enum {
    BRANCH_TO_SELF = 0xE7FE,
    YIELD = 0xBF10,
    WFE = 0xBF20,
    UDF = 0xDE00,
    ERASED_HALFWORD = 0xFFFF
};
enum { IT_BITS = 0x0600FC00, FRACTION_BITS = 16, WINDOW_COUNT = 3, JUST_BELOW_RAM = 1024 };

// It is longer than on a real chip, so that firmware which keeps resetting is quick to run.
#define RESET_NS NS_PER_MS

// A range of addresses that leads to the peripherals.
typedef struct {
    core_t *core;
    uint32_t base;
} window_t;

struct core {
    uc_engine *uc;
    uc_context *at_reset;
    mcu_t *mcu;
    uint64_t until_ns;
    uint64_t event_ns;           // the next at which something other than the core acts
    uint64_t cycle_ns, fraction; // in fixed point
    bool is_stopping, is_asleep;
    window_t windows[WINDOW_COUNT];
    core_status_t status;
};

static void stop(core_t *core) {
    core->is_stopping = true;
    mcu_call_attention(core->mcu);
    uc_emu_stop(core->uc);
}

__attribute__((format(printf, 3, 4))) static void end_with(core_t *core, core_state_t state,
                                                           const char *format, ...) {
    if (core->status.state == CORE_RUNNING) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(core->status.cause, sizeof core->status.cause, format, arguments);
        va_end(arguments);
        core->status.state = state;
    }
    stop(core);
}

static void crash_if(core_t *core, const char *cause) {
    if (cause != NULL) {
        end_with(core, CORE_CRASHED, "%s", cause);
    }
}

static uint32_t halfword_at(const core_t *core, uint32_t address) {
    const uint8_t *bytes = memory_to_read(&core->mcu->memory, address, 2);
    return bytes != NULL ? load_little_endian(bytes, 2) : 0;
}

// Lets the board and the peripherals act. Returns the exception that waits for the core, or 0.
static unsigned catch_up(core_t *core) {
    mcu_t *mcu = core->mcu;
    if (mcu->wiring != NULL && mcu->now_ns >= wiring_quiet_until(mcu->wiring) &&
        wiring_catch_up(mcu->wiring, mcu->now_ns)) {
        mcu_update_pads(mcu);
    }
    core->event_ns = sooner(mcu_wake_peripherals(mcu), core->until_ns);
    if (mcu->wiring != NULL) {
        core->event_ns = sooner(core->event_ns, wiring_quiet_until(mcu->wiring));
    }
    const unsigned exception = nvic_next(&mcu->nvic);
    mcu->attention_ns = exception != 0 ? 0 : core->event_ns;
    core->cycle_ns = (NS_PER_S << FRACTION_BITS) / mcu->clocks.core.hz;
    return exception;
}

static void skip_to_next_event(core_t *core) {
    mcu_t *mcu = core->mcu;
    mcu->now_ns = core->event_ns > mcu->now_ns ? core->event_ns : mcu->now_ns + 1;
}

// True if the block at `address` is not to run now.
static bool attend(core_t *core, uint32_t address) {
    mcu_t *mcu = core->mcu;
    if (core->is_stopping || mcu->reset_wanted || mcu->now_ns >= core->until_ns) {
        stop(core);
        return true;
    }
    const unsigned exception = catch_up(core);
    if (exception == 0 || exception_is_masked(core->uc, mcu, exception) ||
        has_any(register_of(core->uc, UC_ARM_REG_XPSR), IT_BITS)) {
        return false;
    }
    crash_if(core, exception_enter(core->uc, mcu, exception, address));
    return true;
}

static void branch_to_self(core_t *core) {
    const unsigned waiting = catch_up(core);
    if (waiting != 0 && !exception_is_masked(core->uc, core->mcu, waiting)) {
        return;
    }
    const unsigned running = nvic_running(&core->mcu->nvic);
    if (running >= FIRST_IRQ) {
        end_with(core, CORE_CRASHED,
                 "it is stuck in the handler of interrupt %u, as it is if there is none",
                 running - FIRST_IRQ);
    } else if (running != THREAD_MODE) {
        end_with(core, CORE_CRASHED,
                 "it is stuck in the handler of exception %u, as it is if there is none", running);
    } else if (register_of(core->uc, UC_ARM_REG_PRIMASK) != 0) {
        core->status.state = CORE_HALTED;
        stop(core);
    } else {
        skip_to_next_event(core);
    }
}

static void on_block(uc_engine *uc, uint64_t address, uint32_t size, void *context) {
    (void)uc;
    core_t *core = context;
    mcu_t *mcu = core->mcu;
    if (mcu->now_ns >= mcu->attention_ns && attend(core, (uint32_t)address)) {
        return;
    }
    core->status.address = (uint32_t)address;
    core->fraction += size * core->cycle_ns;
    mcu->now_ns += core->fraction >> FRACTION_BITS;
    core->fraction &= (1U << FRACTION_BITS) - 1;
    if (size == 2 && halfword_at(core, (uint32_t)address) == BRANCH_TO_SELF) {
        branch_to_self(core);
    }
}

static void on_exception(uc_engine *uc, uint32_t number, void *context) {
    core_t *core = context;
    const uint32_t pc = register_of(uc, UC_ARM_REG_PC);
    mcu_call_attention(core->mcu);
    if (number == EXCP_RETURN) {
        crash_if(core, exception_return(uc, core->mcu, pc | 1));
    } else if (number == EXCP_SWI) {
        crash_if(core, nvic_is_active(&core->mcu->nvic, SV_CALL)
                           ? "it made a supervisor call within another"
                           : exception_enter(uc, core->mcu, SV_CALL, pc));
    } else if (number == EXCP_PREFETCH_ABORT) {
        end_with(core, CORE_CRASHED, "it jumped to 0x%08" PRIX32 ", where there is no code", pc);
    } else {
        crash_if(core, number == EXCP_BKPT ? "it met a breakpoint, and there is no debugger"
                       : number == EXCP_DATA_ABORT
                           ? "it made an unaligned access"
                           : "it jumped to an even address, as through a null or bad pointer");
    }
}

// Unicorn reports WFE and YIELD here too, with the PC past them. They may always return at once.
static bool on_undefined(uc_engine *uc, void *context) {
    core_t *core = context;
    const uint32_t pc = register_of(uc, UC_ARM_REG_PC);
    const uint32_t before = halfword_at(core, pc - 2);
    if (!has_any(register_of(uc, UC_ARM_REG_XPSR), 1U << 24)) {
        end_with(core, CORE_CRASHED,
                 "it jumped to 0x%08" PRIX32
                 " without the Thumb bit, as through a null or bad pointer",
                 pc);
    } else if (before == WFE || before == YIELD) {
        stop(core);
    } else if (halfword_at(core, pc) == ERASED_HALFWORD) {
        end_with(core, CORE_CRASHED,
                 "it ran into erased flash at 0x%08" PRIX32
                 ", as it does if the image is cut short",
                 pc);
    } else {
        core->status.address = pc;
        end_with(core, halfword_at(core, pc) >> 8 == UDF >> 8 ? CORE_CRASHED : CORE_UNDEFINED,
                 "it met an instruction that an %s does not have", core->mcu->model->name);
    }
    return true;
}

// RAM is mapped read-only and written here, because Unicorn's own stores take several times as
// long: each looks for translated code to throw away.
static bool on_store(uc_engine *uc, uc_mem_type type, uint64_t address, int size, int64_t value,
                     void *context) {
    (void)uc, (void)type;
    core_t *core = context;
    const memory_t *memory = &core->mcu->memory;
    uint8_t *bytes = memory_to_write(memory, (uint32_t)address, (uint32_t)size);
    if (bytes != NULL) {
        store_little_endian(bytes, (unsigned)size, (uint64_t)value);
    } else if (address < FLASH_BASE) {
        end_with(core, CORE_CRASHED, "it wrote to 0x%08" PRIX64 ", as through a null pointer",
                 address);
    } else if (address >= RAM_BASE - JUST_BELOW_RAM && address < RAM_BASE) {
        end_with(core, CORE_CRASHED, "it wrote to 0x%08" PRIX64 ", as when its stack overflows",
                 address);
    } else {
        flash_program(core->mcu, (uint32_t)address, (unsigned)size, (uint64_t)value);
    }
    return core->status.state == CORE_RUNNING;
}

static bool on_bad_address(uc_engine *uc, uc_mem_type type, uint64_t address, int size,
                           int64_t value, void *context) {
    (void)uc, (void)size, (void)value;
    core_t *core = context;
    if (type == UC_MEM_READ_UNMAPPED || type == UC_MEM_WRITE_UNMAPPED) {
        end_with(core, CORE_CRASHED, "it %s 0x%08" PRIX64 ", where an %s has no memory",
                 type == UC_MEM_READ_UNMAPPED ? "read from" : "wrote to", address,
                 core->mcu->model->name);
    } else if (region_at(&core->mcu->memory.regions[REGION_SYSTEM], (uint32_t)address, 2) != NULL) {
        end_with(core, CORE_IN_BOOTLOADER, "it jumped to ST's bootloader");
    } else {
        end_with(core, CORE_CRASHED, "it jumped to 0x%08" PRIX64 ", where there is no code",
                 address);
    }
    return false;
}

static uint64_t on_read(uc_engine *uc, uint64_t offset, unsigned size, void *context) {
    (void)uc;
    const window_t *window = context;
    core_t *core = window->core;
    return access_read(&core->status.accesses, core->mcu, core->status.address,
                       window->base + (uint32_t)offset, size);
}

static void on_write(uc_engine *uc, uint64_t offset, unsigned size, uint64_t value, void *context) {
    (void)uc;
    const window_t *window = context;
    core_t *core = window->core;
    access_write(&core->status.accesses, core->mcu, core->status.address,
                 window->base + (uint32_t)offset, size, (uint32_t)value);
}

// Only uc_mem_protect makes Unicorn drop the stores that `on_store` has seen to.
static bool map_region(uc_engine *uc, uint32_t base, const region_t *region, bool has_code) {
    return region->size == 0 ||
           (uc_mem_map_ptr(uc, base, region->size, UC_PROT_ALL, region->bytes) == UC_ERR_OK &&
            uc_mem_protect(uc, base, region->size, UC_PROT_READ | (has_code ? UC_PROT_EXEC : 0)) ==
                UC_ERR_OK);
}

static bool map_memory(core_t *core) {
    static const struct {
        uint32_t base, size;
    } WINDOWS[WINDOW_COUNT] = {
        {0x22000000, 0x02000000}, {0x40000000, 0x20000000}, {0xE0000000, 0x00100000}};
    const region_t *regions = core->mcu->memory.regions;
    bool mapped = map_region(core->uc, 0, &regions[REGION_FLASH], true);
    for (size_t i = 0; i < REGION_COUNT; i++) {
        mapped = mapped && map_region(core->uc, regions[i].base, &regions[i], i != REGION_SYSTEM);
    }
    for (size_t i = 0; i < WINDOW_COUNT; i++) {
        window_t *window = &core->windows[i];
        *window = (window_t){core, WINDOWS[i].base};
        mapped = mapped && uc_mmio_map(core->uc, window->base, WINDOWS[i].size, on_read, window,
                                       on_write, window) == UC_ERR_OK;
    }
    return mapped;
}

// Unicorn takes functions of several types as a plain pointer, which ISO C has no cast for.
typedef union {
    uc_cb_hookcode_t block;
    uc_cb_hookintr_t exception;
    uc_cb_hookinsn_invalid_t undefined;
    uc_cb_eventmem_t memory;
    void *plain;
} hook_t;

static bool add_hook(core_t *core, int type, hook_t hook) {
    uc_hook handle;
    return uc_hook_add(core->uc, &handle, type, hook.plain, core, 1, 0) == UC_ERR_OK;
}

// With UC_MODE_MCLASS, Unicorn 2.0 would make a Cortex-M33 whichever model is asked for.
static bool start_unicorn(core_t *core) {
    static const int MODELS[] = {[CORTEX_M0] = UC_CPU_ARM_CORTEX_M0,
                                 [CORTEX_M3] = UC_CPU_ARM_CORTEX_M3,
                                 [CORTEX_M4] = UC_CPU_ARM_CORTEX_M4};
    return uc_open(UC_ARCH_ARM, UC_MODE_THUMB, &core->uc) == UC_ERR_OK &&
           uc_ctl_set_cpu_model(core->uc, MODELS[core->mcu->model->series->core]) == UC_ERR_OK &&
           uc_ctl_exits_enable(core->uc) == UC_ERR_OK && map_memory(core) &&
           add_hook(core, UC_HOOK_BLOCK, (hook_t){.block = on_block}) &&
           add_hook(core, UC_HOOK_INTR, (hook_t){.exception = on_exception}) &&
           add_hook(core, UC_HOOK_INSN_INVALID, (hook_t){.undefined = on_undefined}) &&
           add_hook(core, UC_HOOK_MEM_WRITE_PROT, (hook_t){.memory = on_store}) &&
           add_hook(core, UC_HOOK_MEM_UNMAPPED | UC_HOOK_MEM_FETCH_PROT,
                    (hook_t){.memory = on_bad_address}) &&
           uc_context_alloc(core->uc, &core->at_reset) == UC_ERR_OK &&
           uc_context_save(core->uc, core->at_reset) == UC_ERR_OK;
}

core_t *core_open(mcu_t *mcu) {
    core_t *core = calloc(1, sizeof *core);
    if (core == NULL) {
        return NULL;
    }
    core->mcu = mcu;
    if (!start_unicorn(core)) {
        core_close(core);
        return NULL;
    }
    exception_reset(core->uc, mcu);
    return core;
}

void core_close(core_t *core) {
    if (core == NULL) {
        return;
    }
    if (core->at_reset != NULL) {
        uc_context_free(core->at_reset);
    }
    if (core->uc != NULL) {
        uc_close(core->uc);
    }
    free(core);
}

// An interrupt ends a WFI even if it is masked.
static void sleep_until_interrupt(core_t *core) {
    while (core->mcu->now_ns < core->until_ns && catch_up(core) == 0) {
        skip_to_next_event(core);
    }
    core->is_asleep = nvic_next(&core->mcu->nvic) == 0;
}

const core_status_t *core_run(core_t *core, uint64_t until_ns) {
    mcu_t *mcu = core->mcu;
    core->until_ns = until_ns;
    while (core->status.state == CORE_RUNNING && mcu->now_ns < until_ns) {
        if (core->is_asleep) {
            sleep_until_interrupt(core);
            continue;
        }
        core->is_stopping = false;
        mcu_call_attention(mcu);
        const uc_err error =
            uc_emu_start(core->uc, register_of(core->uc, UC_ARM_REG_PC) | 1, 0, 0, 0);
        if (error != UC_ERR_OK) {
            end_with(core, CORE_CRASHED, "Unicorn stopped it: %s", uc_strerror(error));
        } else if (mcu->reset_wanted) {
            mcu_reset(mcu);
            mcu->now_ns += RESET_NS;
            uc_context_restore(core->uc, core->at_reset);
            exception_reset(core->uc, mcu);
        } else {
            core->is_asleep = !core->is_stopping;
        }
    }
    return &core->status;
}
