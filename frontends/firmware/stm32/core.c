#include "frontends/firmware/stm32/core.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>

#include "frontends/firmware/stm32/core_parts.h"
#include "frontends/firmware/stm32/exceptions.h"
#include "frontends/firmware/stm32/instructions.h"

// The exception numbers that Unicorn passes to its interrupt hook. They come from QEMU, on which
// Unicorn is built.
enum {
    EXCP_SWI = 2,
    EXCP_PREFETCH_ABORT = 3,
    EXCP_DATA_ABORT = 4,
    EXCP_BKPT = 7,
    EXCP_RETURN = 8,
    EXCP_NO_COPROCESSOR = 17
};

// The simulated time that a reset takes. It is longer than on a real STM32, so that firmware in a
// reset loop reaches the end of the run after fewer resets.
#define RESET_NS NS_PER_MS

void core_stop(core_t *core) {
    core->is_stopping = true;
    mcu_request_attention(core->mcu);
    uc_emu_stop(core->uc);
}

void core_end_with(core_t *core, core_state_t state, const char *format, ...) {
    if (core->status.state == CORE_RUNNING) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(core->status.cause, sizeof core->status.cause, format, arguments);
        va_end(arguments);
        core->status.state = state;
        core->status.end_ns = core->mcu->now_ns;
    }
    core_stop(core);
}

void core_crash_if(core_t *core, const char *cause) {
    if (cause != NULL) {
        core_end_with(core, CORE_CRASHED, "%s", cause);
    }
}

void core_note_incident(core_t *core, stm32_incident_t *incident, uint32_t data_address) {
    if (!incident->has_happened) {
        *incident = (stm32_incident_t){true, core->mcu->now_ns, core->status.address, data_address};
    }
}

// Unicorn's FPU cannot be disabled, so a floating-point instruction that should fault runs anyway.
// This function detects that just afterwards.
void core_check_floats(core_t *core) {
    if (core->float_address != 0 && has_used_floats(core->uc)) {
        core->status.address = core->float_address;
        core_end_with(core, CORE_CRASHED,
                      "it used a floating-point instruction while the FPU was off; enable the FPU "
                      "first by setting bits 20 to 23 of "
                      "SCB->CPACR, as SystemInit does");
    }
}

unsigned core_catch_up(core_t *core) {
    stm32_mcu_t *mcu = core->mcu;
    if (mcu->wiring != NULL && mcu->now_ns >= wiring_quiet_until(mcu->wiring) &&
        wiring_catch_up(mcu->wiring, mcu->now_ns)) {
        mcu_update_pads(mcu);
    }
    core->event_ns = min_u64(mcu_wake_peripherals(mcu), core->until_ns);
    if (mcu->wiring != NULL) {
        core->event_ns = min_u64(core->event_ns, wiring_quiet_until(mcu->wiring));
    }
    const unsigned exception = nvic_next(&mcu->nvic);
    const bool checks_every_block = exception != 0 || core->pace == RUN_EVERY_INSTRUCTION;
    mcu->attention_ns = checks_every_block ? 0 : core->event_ns;
    return exception;
}

static void go_to_sleep(core_t *core, sleep_t sleep) {
    core->sleep = sleep;
    core->status.asleep_since_ns = core->mcu->now_ns;
    if (core->mcu->nvic.sleeps_deeply) {
        core_note_incident(core, &core->status.deep_sleep, 0);
    }
}

static void wake_up(core_t *core) {
    core->sleep = AWAKE;
    core->status.asleep_since_ns = NEVER;
}

static void return_from_handler(core_t *core, uint32_t exc_return) {
    const nvic_t *nvic = &core->mcu->nvic;
    core_crash_if(core, exception_return(core->uc, core->mcu, exc_return));
    if (nvic->sleeps_on_exit && nvic_running(nvic) == THREAD_MODE) {
        go_to_sleep(core, WAITING_FOR_INTERRUPT);
        core_stop(core);
    }
}

// Takes an SVC exception. Returns null, or the cause of a crash: an SVC cannot stay pending, so one
// that cannot be taken immediately is a hard fault.
static const char *call_supervisor(core_t *core, uint32_t return_address) {
    const nvic_t *nvic = &core->mcu->nvic;
    if (nvic_is_active(nvic, SV_CALL)) {
        return "it made a supervisor call (SVC) while the handler of an earlier one was still "
               "active";
    }
    if (exception_is_masked(core->uc, core->mcu, SV_CALL)) {
        return "it made a supervisor call (SVC) while interrupts were masked";
    }
    return exception_enter(core->uc, core->mcu, SV_CALL, return_address);
}

static void handle_unknown_instruction(core_t *core, uint32_t pc) {
    const instruction_t instruction = instruction_at(&core->mcu->memory, pc);
    const char *model = core->mcu->model->name;
    if (instruction == INSTRUCTION_ERASED) {
        core_end_with(core, CORE_CRASHED,
                      "it ran into erased flash at 0x%08" PRIX32
                      "; the firmware image may be incomplete",
                      pc);
        return;
    }
    core->status.address = pc;
    core_end_with(core, instruction == INSTRUCTION_UDF ? CORE_CRASHED : CORE_UNDEFINED,
                  "it tried to execute %s instruction that an %s does not have",
                  instruction == INSTRUCTION_FLOAT ? "a floating-point" : "an", model);
}

static const char *cause_of_other_exception(uint32_t number) {
    if (number == EXCP_BKPT) {
        return "it reached a breakpoint instruction (BKPT), and no debugger is attached";
    }
    if (number == EXCP_DATA_ABORT) {
        return "it made an unaligned memory access";
    }
    return "it jumped to an even address, probably through a null or bad pointer";
}

static void on_exception(uc_engine *uc, uint32_t number, void *context) {
    core_t *core = context;
    const uint32_t pc = register_of(uc, UC_ARM_REG_PC);
    mcu_request_attention(core->mcu);
    idle_loop_rule_out(&core->idle_loop);
    core_check_floats(core);
    if (number == EXCP_RETURN) {
        return_from_handler(core, pc | 1);
    } else if (number == EXCP_SWI) {
        core_crash_if(core, call_supervisor(core, pc));
    } else if (number == EXCP_NO_COPROCESSOR) {
        handle_unknown_instruction(core, pc);
    } else if (number == EXCP_PREFETCH_ABORT) {
        core_end_with(core, CORE_CRASHED, "it jumped to 0x%08" PRIX32 ", where there is no code",
                      pc);
    } else {
        core_crash_if(core, cause_of_other_exception(number));
    }
}

// Handles an undefined instruction. Unicorn also calls this hook for WFE and YIELD. We can tell
// those apart because they end their basic block and leave the PC just past it.
static bool on_undefined(uc_engine *uc, void *context) {
    core_t *core = context;
    const uint32_t pc = register_of(uc, UC_ARM_REG_PC);
    const uint32_t block = core->status.address;
    if (!has_any(register_of(uc, UC_ARM_REG_XPSR), 1U << 24)) {
        core_end_with(core, CORE_CRASHED,
                      "it jumped to 0x%08" PRIX32
                      " without the Thumb bit set, probably through a null or bad pointer",
                      pc);
    } else if (pc != block + core->block_size) {
        handle_unknown_instruction(core, pc);
    } else {
        if (instructions_in_block(&core->mcu->memory, block, core->block_size).last ==
            INSTRUCTION_WFE) {
            go_to_sleep(core, WAITING_FOR_EVENT);
        }
        core_stop(core);
    }
    return true;
}

bool core_add_hook(core_t *core, int type, unicorn_hook_t hook) {
    uc_hook handle;
    return uc_hook_add(core->uc, &handle, type, hook.plain, core, 1, 0) == UC_ERR_OK;
}

// Unicorn is opened without UC_MODE_MCLASS, because with that flag version 2.0 always creates a
// Cortex-M33, whichever model we ask for.
static bool start_unicorn(core_t *core) {
    static const int MODELS[] = {[CORTEX_M0] = UC_CPU_ARM_CORTEX_M0,
                                 [CORTEX_M3] = UC_CPU_ARM_CORTEX_M3,
                                 [CORTEX_M4] = UC_CPU_ARM_CORTEX_M4};
    return uc_open(UC_ARCH_ARM, UC_MODE_THUMB, &core->uc) == UC_ERR_OK &&
           uc_ctl_set_cpu_model(core->uc, MODELS[core->mcu->model->series->core]) == UC_ERR_OK &&
           uc_ctl_exits_enable(core->uc) == UC_ERR_OK && core_connect_memory(core) &&
           core_hook_blocks(core) &&
           core_add_hook(core, UC_HOOK_INTR, (unicorn_hook_t){.exception = on_exception}) &&
           core_add_hook(core, UC_HOOK_INSN_INVALID, (unicorn_hook_t){.undefined = on_undefined}) &&
           uc_context_alloc(core->uc, &core->at_reset) == UC_ERR_OK &&
           uc_context_save(core->uc, core->at_reset) == UC_ERR_OK;
}

core_t *core_open(stm32_mcu_t *mcu, core_pace_t pace) {
    core_t *core = calloc(1, sizeof *core);
    if (core == NULL) {
        return NULL;
    }
    core->mcu = mcu;
    core->pace = pace;
    wake_up(core);
    core->idle_loop.next_check_ns = pace == SKIP_IDLE_LOOPS ? 0 : NEVER;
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

// Brings the peripherals up to date, and returns whether the sleeping core wakes. Waking from WFE
// clears the event register.
static bool try_to_wake(core_t *core) {
    stm32_mcu_t *mcu = core->mcu;
    const unsigned exception = core_catch_up(core);
    if (core->sleep == WAITING_FOR_INTERRUPT) {
        return exception != 0 && exception_ends_wfi(core->uc, mcu, exception);
    }
    if (mcu->nvic.has_event) {
        mcu->nvic.has_event = false;
        return true;
    }
    return exception != 0 && !exception_is_masked(core->uc, mcu, exception);
}

static void sleep_until_next_event(core_t *core) {
    stm32_mcu_t *mcu = core->mcu;
    if (try_to_wake(core)) {
        wake_up(core);
    } else {
        mcu->now_ns = core->event_ns > mcu->now_ns ? core->event_ns : mcu->now_ns + 1;
    }
}

static void forget_changed_code(core_t *core) {
    region_t *regions = core->mcu->memory.regions;
    for (region_t *region = regions; region < regions + REGION_COUNT; region++) {
        if (region->has_changed_code) {
            uc_ctl_remove_cache(core->uc, (uint64_t)region->base,
                                (uint64_t)region->base + region->size);
            region_forget_code(region);
        }
    }
    core_forget_plain_blocks(core);
    core->mcu->code_has_changed = false;
}

static void reset_core(core_t *core) {
    mcu_reset(core->mcu);
    core->mcu->now_ns += RESET_NS;
    wake_up(core);
    core_forget_plain_blocks(core);
    uc_context_restore(core->uc, core->at_reset);
    exception_reset(core->uc, core->mcu);
}

// Runs instructions until Unicorn returns. If we did not stop it and there was no error, the core
// has executed a WFI.
static void run_code(core_t *core) {
    core->is_stopping = false;
    mcu_request_attention(core->mcu);
    const uc_err error = uc_emu_start(core->uc, register_of(core->uc, UC_ARM_REG_PC) | 1, 0, 0, 0);
    core_check_floats(core);
    if (error != UC_ERR_OK) {
        core_end_with(core, CORE_CRASHED, "the processor emulator, Unicorn, reported an error: %s",
                      uc_strerror(error));
    } else if (core->mcu->reset_requested) {
        reset_core(core);
    } else if (!core->is_stopping) {
        go_to_sleep(core, WAITING_FOR_INTERRUPT);
    }
}

const core_status_t *core_run(core_t *core, uint64_t until_ns) {
    stm32_mcu_t *mcu = core->mcu;
    core->until_ns = until_ns;
    while (core->status.state == CORE_RUNNING && mcu->now_ns < until_ns &&
           !mcu->needs_crystal_guess) {
        if (mcu->code_has_changed) {
            forget_changed_code(core);
        } else if (core->sleep != AWAKE) {
            sleep_until_next_event(core);
        } else {
            run_code(core);
        }
    }
    return &core->status;
}
