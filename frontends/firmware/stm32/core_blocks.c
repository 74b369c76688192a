// The hook that Unicorn calls before each basic block of firmware code. It advances time, lets the
// peripherals act, and takes pending interrupts.
#include <string.h>

#include "frontends/firmware/stm32/core_parts.h"
#include "frontends/firmware/stm32/exceptions.h"
#include "frontends/firmware/stm32/instructions.h"

enum { IT_BITS = 0x0600FC00 }; // The If-Then state bits of xPSR.

// Returns the earliest time at which a peripheral or the board may do something.
static uint64_t next_event_ns(const core_t *core) {
    const uint64_t attention_ns = core->mcu->attention_ns;
    return attention_ns != 0 ? attention_ns : core->event_ns;
}

// Lets the peripherals act, and takes a pending interrupt if it is allowed. Returns true if the
// basic block at `address` must not run yet, because the core is stopping or has entered a handler.
static bool service_events(core_t *core, uint32_t address) {
    stm32_mcu_t *mcu = core->mcu;
    core_check_floats(core);
    core->float_address = 0;
    if (core->is_stopping || mcu->reset_requested || mcu->needs_crystal_guess ||
        mcu->now_ns >= core->until_ns) {
        core_stop(core);
        return true;
    }
    const unsigned exception = core_catch_up(core);
    if (mcu->code_has_changed) {
        core_stop(core);
        return true;
    }
    if (exception == 0 || exception_is_masked(core->uc, mcu, exception) ||
        has_any(register_of(core->uc, UC_ARM_REG_XPSR), IT_BITS)) {
        return false;
    }
    idle_loop_rule_out(&core->idle_loop);
    core_crash_if(core, exception_enter(core->uc, mcu, exception, address));
    return true;
}

static void branch_to_self(core_t *core) {
    const unsigned running = nvic_running(&core->mcu->nvic);
    if (exception_is_irq(running)) {
        core_end_with(core, CORE_CRASHED,
                      "it is stuck in an endless loop in the handler of interrupt %u; this is "
                      "usually the default handler, so check that the firmware defines its own",
                      running - FIRST_IRQ);
    } else if (running != THREAD_MODE) {
        core_end_with(core, CORE_CRASHED,
                      "it is stuck in an endless loop in the handler of exception %u; this is "
                      "usually the default handler, so check that the firmware defines its own",
                      running);
    } else if (register_of(core->uc, UC_ARM_REG_PRIMASK) != 0) {
        core_end_with(core, CORE_HALTED, "it halted with interrupts off");
    } else if (core->pace == SKIP_IDLE_LOOPS) {
        idle_loop_rule_out(&core->idle_loop);
        idle_loop_skip_branch_to_self(core->mcu, next_event_ns(core));
    }
}

static uint32_t *slot_of_block(core_t *core, uint32_t address) {
    return &core->plain_blocks[address / 2 % PLAIN_BLOCK_SLOTS];
}

static bool is_plain_block(core_t *core, uint32_t address) {
    return *slot_of_block(core, address) == address + 1;
}

// Looks in a basic block for what Unicorn does not handle: a branch to itself, SEV, and
// floating-point instructions while the FPU is off. A block with none of these is remembered as
// "plain", and is not inspected again.
static void inspect_block(core_t *core, uint32_t address, uint32_t size) {
    stm32_mcu_t *mcu = core->mcu;
    if (size == 2 && instruction_at(&mcu->memory, address) == INSTRUCTION_BRANCH_TO_SELF) {
        branch_to_self(core);
        return;
    }
    const block_contents_t contents = instructions_in_block(&mcu->memory, address, size);
    // A trial run, which has no wiring and serves to identify the STM32 series or the crystal, does
    // not crash when the FPU is off. That way the series is still identified, and the real run can
    // report the mistake.
    const bool needs_fpu = contents.has_float && !mcu->fpu_is_on && mcu->wiring != NULL;
    memory_note_code(&mcu->memory, without_flash_alias(address), size);
    if (needs_fpu) {
        core->float_address = contents.float_address;
        mcu_request_attention(mcu);
    }
    if (contents.has_sev) {
        mcu->nvic.has_event = true;
    }
    if (!needs_fpu && !contents.has_sev) {
        *slot_of_block(core, address) = address + 1;
    }
}

static void begin_block(core_t *core, uint32_t address, uint32_t size) {
    core->status.address = address;
    core->block_size = size;
    mcu_pass_time(core->mcu, size * core->mcu->cycle_time);
}

// The slow path of on_block. It is not inlined, because on_block runs for every basic block and
// must stay small.
__attribute__((noinline)) static void begin_block_slow_path(core_t *core, uint32_t address,
                                                            uint32_t size) {
    stm32_mcu_t *mcu = core->mcu;
    if (mcu->now_ns >= mcu->attention_ns && service_events(core, address)) {
        return;
    }
    if (mcu->now_ns >= core->idle_loop.next_check_ns) {
        idle_loop_check(&core->idle_loop, core->uc, mcu, &core->status.accesses, address,
                        next_event_ns(core));
    }
    begin_block(core, address, size);
    if (!is_plain_block(core, address)) {
        inspect_block(core, address, size);
    }
}

static void on_block(uc_engine *uc, uint64_t address, uint32_t size, void *context) {
    (void)uc;
    core_t *core = context;
    const stm32_mcu_t *mcu = core->mcu;
    if (mcu->now_ns < mcu->attention_ns && mcu->now_ns < core->idle_loop.next_check_ns &&
        is_plain_block(core, (uint32_t)address)) {
        begin_block(core, (uint32_t)address, size);
    } else {
        begin_block_slow_path(core, (uint32_t)address, size);
    }
}

void core_forget_plain_blocks(core_t *core) {
    memset(core->plain_blocks, 0, sizeof core->plain_blocks);
}

bool core_hook_blocks(core_t *core) {
    return core_add_hook(core, UC_HOOK_BLOCK, (unicorn_hook_t){.block = on_block});
}
