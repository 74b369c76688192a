#include "frontends/firmware/avr/hang.h"

#include <stdio.h>
#include <string.h>

#include "base/arrays.h"
#include "frontends/firmware/avr/instruction.h"

// CYCLES_PER_SAMPLE is prime, so that the samples do not stay in step with a timer's interrupt.
// SETTLING_CYCLES is longer than an ADC conversion or an SPI byte takes, so that a wait for one of
// those is not mistaken for a hang.
enum { CYCLES_PER_SAMPLE = 100003, SETTLING_CYCLES = 1 << 16 };
enum { MAX_LOOP_STEPS = 256, LIKELY_SECONDS = 2 };
enum { WDTCSR = 0x60, WDE = 0x08, CLOCK_SELECT = 0x07 };

typedef enum {
    SOURCE_EXTERNAL, // an external input, which may change at any time
    SOURCE_TIMER,    // a timer, which changes only while it has a clock
    SOURCE_TWI,
    SOURCE_OPERATION // a peripheral's operation, which finishes soon if it was started
} polled_source_t;

typedef struct polled_register {
    uint8_t first, last;
    polled_source_t source;
    const char *name;
    uint8_t clock_register; // for a timer, the register that selects its clock
} polled_register_t;

// The registers that firmware may poll while it waits. Each has the same address on all the
// simulated processors that have it. Any other register holds only settings, and is treated as RAM.
static const polled_register_t POLLED[] = {
    {0x20, 0x31, SOURCE_EXTERNAL, "a pin", 0},
    {0x35, 0x35, SOURCE_TIMER, "Timer 0 (TIFR0)", 0x45},
    {0x36, 0x36, SOURCE_TIMER, "Timer 1 (TIFR1)", 0x81},
    {0x37, 0x37, SOURCE_TIMER, "Timer 2 (TIFR2)", 0xB1},
    {0x38, 0x38, SOURCE_TIMER, "Timer 3 (TIFR3)", 0x91},
    {0x3B, 0x3C, SOURCE_EXTERNAL, "a pin", 0},
    {0x3F, 0x3F, SOURCE_OPERATION, "the EEPROM (EECR)", 0},
    {0x46, 0x46, SOURCE_TIMER, "Timer 0 (TCNT0)", 0x45},
    {0x49, 0x49, SOURCE_OPERATION, "the PLL (PLLCSR)", 0},
    {0x4D, 0x4D, SOURCE_OPERATION, "the SPI (SPSR)", 0},
    {0x50, 0x50, SOURCE_EXTERNAL, "the analogue comparator (ACSR)", 0},
    {0x57, 0x57, SOURCE_OPERATION, "the flash (SPMCSR)", 0},
    {0x60, 0x60, SOURCE_EXTERNAL, "the watchdog (WDTCSR)", 0},
    {0x78, 0x79, SOURCE_EXTERNAL, "an analogue pin (ADC)", 0},
    {0x7A, 0x7A, SOURCE_OPERATION, "the ADC (ADCSRA)", 0},
    {0x84, 0x85, SOURCE_TIMER, "Timer 1 (TCNT1)", 0x81},
    {0x94, 0x95, SOURCE_TIMER, "Timer 3 (TCNT3)", 0x91},
    {0xB2, 0xB2, SOURCE_TIMER, "Timer 2 (TCNT2)", 0xB1},
    {0xB9, 0xB9, SOURCE_TWI, "the TWI (TWSR)", 0},
    {0xBC, 0xBC, SOURCE_TWI, "the TWI (TWCR)", 0},
    {0xC0, 0xC0, SOURCE_EXTERNAL, "the USART (UCSR0A), which receives no input in the simulation",
     0},
    {0xC8, 0xC8, SOURCE_EXTERNAL, "the USART (UCSR1A), which receives no input in the simulation",
     0},
    {0xD7, 0xF4, SOURCE_EXTERNAL, "the USB host", 0},
};

static const polled_register_t *polled_at(uint16_t address) {
    for (size_t i = 0; i < COUNT_OF(POLLED); i++) {
        if (address >= POLLED[i].first && address <= POLLED[i].last) {
            return &POLLED[i];
        }
    }
    return NULL;
}

static processor_state_t state_of(const avr_t *avr) {
    processor_state_t state = {.pc = avr->pc};
    memcpy(state.registers, avr->data, sizeof state.registers);
    memcpy(state.flags, avr->sreg, sizeof state.flags);
    memcpy(state.stack_pointer, avr->data + R_SPL, sizeof state.stack_pointer);
    return state;
}

static bool is_in_state(const avr_t *avr, const processor_state_t *state) {
    return avr->pc == state->pc &&
           memcmp(state->registers, avr->data, sizeof state->registers) == 0 &&
           memcmp(state->flags, avr->sreg, sizeof state->flags) == 0 &&
           memcmp(state->stack_pointer, avr->data + R_SPL, sizeof state->stack_pointer) == 0;
}

void hang_watch_sample(hang_watch_t *watch) {
    const avr_t *avr = watch->machine->avr;
    if (!watch->watching && avr->cycle >= watch->next_sample) {
        watch->watching = true;
        watch->next_sample = avr->cycle + CYCLES_PER_SAMPLE;
        watch->loop = (loop_t){.start = state_of(avr),
                               .depth = avr->interrupts.running_ptr,
                               .since_ns = machine_now(watch->machine),
                               .since = avr->cycle};
    }
}

static void stop_watching(hang_watch_t *watch) {
    watch->watching = false;
    watch->verdict = HANG_NONE;
    watch->description[0] = '\0';
}

static bool may_change(const avr_t *avr, const polled_register_t *polled) {
    return polled->source == SOURCE_EXTERNAL ||
           (polled->source == SOURCE_TIMER && (avr->data[polled->clock_register] & CLOCK_SELECT));
}

// Records what the next instruction of the loop reads, and whether it branches. Returns false if
// the polled register has changed since the loop first read it.
static bool note_instruction(loop_t *loop, const avr_t *avr) {
    const uint16_t address = instruction_read_address(avr);
    const polled_register_t *polled = polled_at(address);
    loop->steps++;
    loop->has_branch = loop->has_branch || instruction_is_conditional(avr);
    loop->allows_interrupts = loop->allows_interrupts || avr->sreg[S_I];
    loop->reads_ram = loop->reads_ram || (address != 0 && polled == NULL);
    if (polled != NULL &&
        (loop->polled == NULL || (may_change(avr, polled) && !may_change(avr, loop->polled)))) {
        loop->polled = polled;
        loop->polled_address = address;
        loop->polled_value = avr->data[address];
    }
    return loop->polled == NULL || avr->data[loop->polled_address] == loop->polled_value;
}

static const char *what_is_awaited(const hang_watch_t *watch) {
    const loop_t *loop = &watch->loop;
    if (loop->polled != NULL) {
        return loop->polled->name;
    }
    if (loop->allows_interrupts) {
        return "an interrupt";
    }
    if (twi_awaits_handler(watch->twi)) {
        return "the TWI interrupt while interrupts are off. The Wire library needs interrupts, so "
               "it cannot be used inside an interrupt handler, after noInterrupts() or in a global "
               "constructor";
    }
    return loop->depth > 0 ? "another interrupt while inside an interrupt handler"
                           : "a variable to change while interrupts are off";
}

static void describe(hang_watch_t *watch) {
    const loop_t *loop = &watch->loop;
    const polled_register_t *polled = loop->polled;
    const char *why = NULL;
    if (polled != NULL && polled->source == SOURCE_TWI) {
        why = twi_why_stopped(watch->twi);
    } else if (polled != NULL && polled->source == SOURCE_TIMER &&
               !may_change(watch->machine->avr, polled)) {
        why = "is stopped";
    }
    snprintf(watch->description, sizeof watch->description, "at address 0x%04X for %s%s%s",
             loop->start.pc, what_is_awaited(watch), why != NULL ? ", which " : "",
             why != NULL ? why : "");
}

static bool is_harmless(const hang_watch_t *watch) {
    const avr_t *avr = watch->machine->avr;
    const loop_t *loop = &watch->loop;
    const bool handler_may_end_it = loop->allows_interrupts && (loop->reads_ram || !loop->polled);
    return handler_may_end_it || (avr->data[WDTCSR] & WDE) ||
           (loop->polled != NULL && may_change(avr, loop->polled));
}

static void end_iteration(hang_watch_t *watch) {
    const avr_t *avr = watch->machine->avr;
    const size_t ram_size = avr->ramend + 1U - RAM_START;
    loop_t *loop = &watch->loop;
    loop->steps = 0;
    if (!loop->repeats) {
        loop->repeats = true;
        memcpy(watch->ram, avr->data + RAM_START, ram_size);
        describe(watch);
    }
    const avr_cycle_count_t cycles = avr->cycle - loop->since;
    if (!loop->has_branch) {
        stop_watching(watch);
    } else if (is_harmless(watch)) {
        // Unlike stop_watching, this keeps `description`, which says what the firmware waits for.
        // It is shown to the user if the firmware never uses the bus.
        watch->watching = false;
        watch->verdict = HANG_NONE;
    } else if (loop->allows_interrupts) {
        watch->verdict = cycles / LIKELY_SECONDS >= avr->frequency ? HANG_LIKELY : HANG_NONE;
    } else if (cycles >= SETTLING_CYCLES) {
        stop_watching(watch);
        if (memcmp(watch->ram, avr->data + RAM_START, ram_size) == 0) {
            watch->verdict = HANG_CERTAIN;
            describe(watch);
        }
    }
}

void hang_watch_step(hang_watch_t *watch) {
    const avr_t *avr = watch->machine->avr;
    loop_t *loop = &watch->loop;
    if (avr->interrupts.running_ptr > loop->depth) {
        return;
    }
    if (avr->interrupts.running_ptr < loop->depth || avr->state != cpu_Running ||
        twi_is_busy(watch->twi) || loop->steps == MAX_LOOP_STEPS) {
        stop_watching(watch);
        return;
    }
    if (loop->steps > 0 && is_in_state(avr, &loop->start)) {
        end_iteration(watch);
    }
    if (watch->watching && !note_instruction(loop, avr)) {
        stop_watching(watch);
    }
}
