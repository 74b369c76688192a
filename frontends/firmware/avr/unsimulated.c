#include "frontends/firmware/avr/unsimulated.h"

#include "frontends/common/command/messages.h"

enum { TIFR4 = 0x39, CLKPR = 0x61, TIMSK4 = 0x72, TCNT4 = 0xBE, CLKSTA = 0xC7 };
enum { CLKPCE = 0x80, CLKPS = 0x0F, EXTON_AND_RCON = 0x03 };

// Stops firmware that reads Timer 4's counter or flags. Firmware that only sets the timer up for
// PWM, as Arduino does on every 32U4, does not depend on it, and may continue.
static uint8_t read_timer4(avr_t *avr, avr_io_addr_t address, void *context) {
    ((avr_peripheral_t *)context)->machine->missing_feature =
        address == TIFR4 ? "Timer 4 (TIFR4)" : "Timer 4 (TCNT4)";
    return avr->data[address];
}

static void write_timer4_mask(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context) {
    avr->data[address] = value;
    if (value != 0) {
        ((avr_peripheral_t *)context)->machine->missing_feature =
            "an interrupt of Timer 4 (TIMSK4)";
    }
}

// Handles a read of CLKSTA, which always reports that both oscillators are running.
static uint8_t read_clock_status(avr_t *avr, avr_io_addr_t address, void *context) {
    (void)avr, (void)address, (void)context;
    return EXTON_AND_RCON;
}

static void write_prescaler(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context) {
    unsimulated_t *unsimulated = context;
    if (!(value & CLKPCE)) {
        avr->data[address] = value & CLKPS;
    }
    if (avr->data[address] != 0 && !unsimulated->reported_prescaler) {
        unsimulated->reported_prescaler = true;
        tell_user("the firmware divides its clock by %u in CLKPR, which is not simulated; the "
                  "processor keeps running at %g MHz. Use --freq to set the divided frequency",
                  1U << avr->data[address], avr->frequency / 1e6);
    }
}

void unsimulated_attach(unsimulated_t *unsimulated, machine_t *machine) {
    avr_peripheral_t *peripheral = &unsimulated->peripheral;
    machine_attach(machine, peripheral, NULL);
    machine_claim(peripheral, CLKPR, NULL, write_prescaler);
    if (machine->mcu->has_timer4) {
        machine_claim(peripheral, TIFR4, read_timer4, NULL);
        machine_claim(peripheral, TCNT4, read_timer4, NULL);
        machine_claim(peripheral, TIMSK4, NULL, write_timer4_mask);
        machine_claim(peripheral, CLKSTA, read_clock_status, NULL);
    }
}
