#include "frontends/firmware/avr/execution.h"

#include <stdio.h>

#include "frontends/firmware/avr/faults.h"
#include "frontends/firmware/avr/hang.h"
#include "frontends/firmware/avr/instruction.h"
#include "frontends/firmware/processor/run.h"
#include "frontends/session/command.h"

enum { STEPS_PER_LOOK = 1024, WDTCSR = 0x60, WDE = 0x08, LEAST_BOOT_SIZE = 512 };

// Something that the firmware survives, and may do again and again.
typedef struct {
    uint64_t count, first_ns;
    avr_flashaddr_t first_address;
} mishap_t;

typedef struct {
    peripheral_t peripheral;
    const twi_t *twi;
    fault_table_t faults;
    hang_watch_t hang;
    hang_verdict_t told; // the gravest so far
    avr_flashaddr_t last_pc;
    bool was_reset; // and has not run since
    avr_cycle_count_t reset_cycle;
    bool in_bootloader;
    mishap_t restarts, watchdog_resets;
} execution_t;

static double seconds_of(uint64_t ns) {
    return (double)ns / NS_PER_S;
}

static void count(mishap_t *mishap, const execution_t *execution) {
    if (mishap->count++ == 0) {
        mishap->first_ns = machine_now(execution->peripheral.machine);
        mishap->first_address = execution->last_pc;
    }
}

static void on_reset(avr_io_t *io) {
    execution_t *execution = (execution_t *)io;
    execution->was_reset = true;
    execution->reset_cycle = io->avr->cycle;
    if (io->avr->cycle > 0) {
        count(&execution->watchdog_resets, execution);
    }
    machine_follow_board(execution->peripheral.machine);
}

// In `exit`, or any other jump to itself that neither an interrupt nor the watchdog can end.
static bool has_halted(const execution_t *execution) {
    const avr_t *avr = execution->peripheral.machine->avr;
    return avr->state == cpu_Done || (!avr->sreg[S_I] && instruction_jumps_to_itself(avr) &&
                                      !(avr->data[WDTCSR] & WDE) && !twi_is_busy(execution->twi));
}

// A bootloader begins a power of two below the end of the flash.
static bool is_boot_address(const mcu_t *mcu, avr_flashaddr_t address) {
    const uint32_t size = mcu->flash_size - address;
    return size >= LEAST_BOOT_SIZE && size <= mcu->boot_size && (size & (size - 1)) == 0;
}

// The program counter has come to the reset vector, or has left the program. False if that ends it.
static bool follow_jump(execution_t *execution) {
    machine_t *machine = execution->peripheral.machine;
    avr_t *avr = machine->avr;
    if (avr->pc == avr->reset_pc) {
        if (execution->was_reset) {
            // From 1.8 on, simavr ends a reset by clearing its count of cycles, which is our time.
            avr->cycle = execution->reset_cycle;
        } else if (execution->last_pc != avr->pc) {
            count(&execution->restarts, execution);
            avr->interrupts.running_ptr = 0;
        }
        execution->was_reset = false;
        return true;
    }
    execution->in_bootloader = is_boot_address(machine->mcu, avr->pc);
    if (!execution->in_bootloader && machine->crash == NULL) {
        machine->crash = "it jumped out of its program, as after a bad pointer or a stack overflow";
    }
    return false;
}

// This is where the time goes. False once the firmware cannot go on.
static bool run_steps(execution_t *execution, avr_cycle_count_t last_cycle) {
    machine_t *machine = execution->peripheral.machine;
    avr_t *avr = machine->avr;
    for (int steps = 0; steps < STEPS_PER_LOOK && avr->cycle < last_cycle; steps++) {
        if (execution->hang.watching) {
            hang_watch_step(&execution->hang);
        }
        if (machine->held != 0) {
            machine_repeat_interrupts(machine);
        }
        execution->last_pc = avr->pc;
        if ((machine->crash = fault_of_instruction(&execution->faults, avr)) != NULL) {
            return false;
        }
        const uint8_t handlers_before = avr->interrupts.running_ptr;
        avr->run(avr);
        if (avr->interrupts.running_ptr > handlers_before) {
            machine->crash = fault_of_interrupt(avr);
        }
        if (((avr->pc == avr->reset_pc || avr->pc >= avr->codeend) && !follow_jump(execution)) ||
            machine->crash != NULL || machine->lacking != NULL) {
            return false;
        }
    }
    if (avr->state == cpu_Crashed) {
        machine->crash = "simavr stopped it";
    }
    return machine->crash == NULL;
}

// With a window the run has no end to wait for, so a hang is told as soon as it is seen.
static void tell_of_hang(execution_t *execution) {
    const hang_watch_t *hang = &execution->hang;
    if (hang->verdict > execution->told) {
        execution->told = hang->verdict;
        tell_user("the firmware %s after %.6f s: it waits %s",
                  hang->verdict == HANG_CERTAIN ? "hung" : "seems to have hung",
                  seconds_of(hang->loop.since_ns), hang->words);
    }
}

// Returns whether the firmware stopped before its time was up.
static bool run_until(execution_t *execution, uint64_t limit_ns) {
    const machine_t *machine = execution->peripheral.machine;
    const avr_cycle_count_t last_cycle = machine_cycle_at(machine, limit_ns);
    while (machine->avr->cycle < last_cycle && !harness_stop(machine->harness).wanted) {
        hang_watch_look(&execution->hang);
        if (has_halted(execution) || !run_steps(execution, last_cycle)) {
            return true;
        }
        tell_of_hang(execution);
        if (execution->hang.verdict == HANG_CERTAIN) {
            return true;
        }
    }
    return false;
}

// Returns whether any of it fails --strict.
static bool tell_of_mishaps(const execution_t *execution) {
    const machine_t *machine = execution->peripheral.machine;
    const mishap_t *resets = &execution->watchdog_resets;
    const bool stuck_in_handler = has_halted(execution) && machine->avr->interrupts.running_ptr > 0;
    // The watchdog is also the usual way into a bootloader.
    const bool was_reset = resets->count > execution->in_bootloader;
    if (stuck_in_handler) {
        tell_user("the firmware hung at address 0x%04X: it stopped inside an interrupt handler",
                  machine->avr->pc);
    }
    if (execution->restarts.count > 0) {
        tell_user(
            "the firmware jumped to its reset vector, first after %.6f s, as it does on a null "
            "pointer or an interrupt with no handler",
            seconds_of(execution->restarts.first_ns));
    }
    if (was_reset) {
        tell_user("the watchdog reset the firmware, first after %.6f s, at address 0x%04X",
                  seconds_of(resets->first_ns), resets->first_address);
    }
    if (execution->in_bootloader) {
        tell_user("the firmware jumped to its bootloader after %.6f s, which ends the run",
                  seconds_of(machine_now(machine)));
    }
    return stuck_in_handler || execution->restarts.count > 0 || was_reset ||
           execution->hang.verdict != HANG_NONE;
}

int execute(machine_t *machine, const twi_t *twi, const options_t *options) {
    static execution_t execution;
    execution = (execution_t){.twi = twi, .hang = {.machine = machine, .twi = twi}};
    fault_table_fill(&execution.faults, machine->avr);
    machine_attach(machine, &execution.peripheral, on_reset);
    execution.was_reset = false;
    const bool stopped = run_until(&execution, run_limit_ns(options));
    const bool has_mishaps = tell_of_mishaps(&execution);
    if (machine->lacking != NULL) {
        harness_wait_until(machine->harness, machine_now(machine));
        return refuse_with("the firmware was stopped after %.6f s, at address 0x%04X: it needs %s, "
                           "which is not simulated",
                           seconds_of(machine_now(machine)), execution.last_pc, machine->lacking);
    }
    char wait[sizeof execution.hang.words + 32];
    snprintf(wait, sizeof wait, "it was last seen waiting %s", execution.hang.words);
    const char *hint =
        execution.hang.verdict != HANG_NONE ? "it hung first"
        : stopped ? "it came to an end first. I2C made in software on other pins is not seen"
        : execution.hang.words[0] != '\0' ? wait
                                          : NULL;
    const run_end_t end = {.time_ns = machine_now(machine),
                           .halted = stopped,
                           .crash = machine->crash,
                           .address = execution.last_pc,
                           .bus = "TWI",
                           .hint = hint};
    const int status = run_finish(machine->harness, options, &end);
    return status == STATUS_DONE && options->strict && has_mishaps ? STATUS_FAILED : status;
}
