// The TWI as a master, in place of simavr's, whose bytes take the same time at any bit rate. The
// registers and status codes are those of the ATmega datasheets' "2-wire Serial Interface".
#include <avr_twi.h>
#include <string.h>

#include "frontends/firmware/avr/machine.h"

enum { TWBR = 0xB8, TWSR = 0xB9, TWDR = 0xBB, TWCR = 0xBC };
enum {
    TWINT = 0x80,
    TWEA = 0x40,
    TWSTA = 0x20,
    TWSTO = 0x10,
    TWWC = 0x08,
    TWEN = 0x04,
    TWIE = 0x01
};
enum { TWPS = 0x03 };

// A NACK's code is 8 above its ACK's.
enum {
    STARTED = 0x08,
    RESTARTED = 0x10,
    WRITE_ADDRESSED = 0x18,
    DATA_SENT = 0x28,
    READ_ADDRESSED = 0x40,
    DATA_RECEIVED = 0x50,
    NOT_ACKNOWLEDGED = 0x08,
    NO_STATE = 0xF8
};

static void set_status(avr_t *avr, unsigned status) {
    avr->data[TWSR] = (uint8_t)(status | (avr->data[TWSR] & TWPS));
}

static void stop(machine_t *machine) {
    effect_t effect;
    if (machine->twi.in_transfer) {
        machine_apply(machine, (event_t){.kind = EVENT_STOP}, &effect);
    }
    machine->twi = (twi_t){.vector = machine->twi.vector};
    set_status(machine->avr, NO_STATE);
}

// Returns the status.
static unsigned move_byte(machine_t *machine, twi_step_t step) {
    twi_t *twi = &machine->twi;
    uint8_t *data = machine->avr->data;
    event_t event = {.kind = EVENT_WRITE, .byte.value = data[TWDR]};
    effect_t effect;
    if (step == TWI_READ) {
        const bool more = data[TWCR] & TWEA;
        machine_apply(machine,
                      (event_t){.kind = EVENT_READ, .byte.ack = more ? ACK_GIVEN : ACK_REFUSED},
                      &effect);
        data[TWDR] = effect.access.value;
        return DATA_RECEIVED + (more ? 0U : NOT_ACKNOWLEDGED);
    }
    unsigned status = DATA_SENT;
    if (step == TWI_ADDRESS) {
        event.kind = EVENT_ADDRESS;
        event.byte.start_ns = twi->start_ns;
        event.byte.repeated = twi->in_transfer;
        twi->in_transfer = true;
        twi->next = data[TWDR] & 1 ? TWI_READ : TWI_WRITE;
        status = data[TWDR] & 1 ? READ_ADDRESSED : WRITE_ADDRESSED;
    }
    machine_apply(machine, event, &effect);
    return status + (effect.ack ? 0U : NOT_ACKNOWLEDGED);
}

static avr_cycle_count_t cycles_for(const avr_t *avr, twi_step_t step) {
    const unsigned period = 16 + (2U * avr->data[TWBR] << 2 * (avr->data[TWSR] & TWPS));
    return period * (step == TWI_START || step == TWI_STOP ? 1U : BYTE_BITS);
}

static avr_cycle_count_t finish_step(avr_t *avr, avr_cycle_count_t when, void *context) {
    machine_t *machine = context;
    twi_t *twi = &machine->twi;
    if (twi->doing == TWI_STOP) {
        stop(machine);
        avr->data[TWCR] &= (uint8_t)~TWSTO;
        twi->doing = avr->data[TWCR] & TWSTA ? TWI_START : TWI_IDLE;
        twi->start_ns = machine_now(machine);
        return twi->doing == TWI_START ? when + cycles_for(avr, TWI_START) : 0;
    }
    if (twi->doing == TWI_START) {
        set_status(avr, twi->next == TWI_IDLE ? STARTED : RESTARTED);
        twi->next = TWI_ADDRESS;
    } else {
        set_status(avr, move_byte(machine, twi->doing));
    }
    twi->doing = TWI_IDLE;
    avr->data[TWCR] |= TWINT;
    avr_raise_interrupt(avr, twi->vector);
    return 0;
}

static void begin_step(machine_t *machine, uint8_t control) {
    twi_t *twi = &machine->twi;
    twi->doing = control & TWSTO ? TWI_STOP : control & TWSTA ? TWI_START : twi->next;
    twi->start_ns = twi->doing == TWI_START ? machine_now(machine) : twi->start_ns;
    if (twi->doing != TWI_IDLE) {
        avr_cycle_timer_register(machine->avr, cycles_for(machine->avr, twi->doing), finish_step,
                                 machine);
    }
}

// Writing a one to TWINT clears it, and sets the next step going.
static void write_control(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context) {
    machine_t *machine = context;
    const int kept =
        TWWC | (value & TWINT ? 0 : TWINT) | (machine->twi.doing == TWI_STOP ? TWSTO : 0);
    avr->data[address] = (uint8_t)((avr->data[address] & kept) | (value & ~(TWINT | TWWC)));
    if ((avr->data[address] & (TWINT | TWIE)) == (TWINT | TWIE)) {
        avr_raise_interrupt(avr, machine->twi.vector);
    } else {
        avr_clear_interrupt(avr, machine->twi.vector);
    }
    if (!(value & TWEN)) {
        avr_cycle_timer_cancel(avr, finish_step, machine);
        avr->data[address] &= (uint8_t)~TWSTO;
        stop(machine);
    } else if ((value & TWINT) && machine->twi.doing == TWI_IDLE) {
        begin_step(machine, value);
    }
}

static void write_data(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context) {
    (void)context;
    const bool collides = !(avr->data[TWCR] & TWINT);
    avr->data[TWCR] = (uint8_t)(collides ? avr->data[TWCR] | TWWC : avr->data[TWCR] & ~TWWC);
    avr->data[address] = collides ? avr->data[address] : value;
}

static void write_prescaler(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context) {
    (void)context;
    avr->data[address] = (uint8_t)((avr->data[address] & ~TWPS) | (value & TWPS));
}

void twi_reset(machine_t *machine) {
    stop(machine);
    machine->avr->data[TWDR] = 0xFF;
}

void twi_attach(machine_t *machine) {
    for (avr_io_t *io = machine->avr->io_port; io != NULL; io = io->next) {
        if (strcmp(io->kind, "twi") == 0) {
            machine->twi.vector = &((avr_twi_t *)io)->twi;
        }
    }
    machine_claim(machine, TWCR, NULL, write_control);
    machine_claim(machine, TWDR, NULL, write_data);
    machine_claim(machine, TWSR, NULL, write_prescaler);
}
