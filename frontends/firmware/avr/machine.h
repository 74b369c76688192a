// simavr's processor, with the board wired to it.
#ifndef FRONTENDS_FIRMWARE_AVR_MACHINE_H
#define FRONTENDS_FIRMWARE_AVR_MACHINE_H

#include <sim_avr.h>

#include "frontends/firmware/harness.h"

typedef enum { TWI_IDLE, TWI_START, TWI_ADDRESS, TWI_WRITE, TWI_READ, TWI_STOP } twi_step_t;

typedef struct {
    avr_int_vector_t *vector;
    twi_step_t doing, next; // `next` is what clearing TWINT alone would begin
    bool in_transfer;       // the chips have had an address, and no STOP since
    uint64_t start_ns;
} twi_t;

typedef struct {
    avr_int_vector_t endpoint;
    size_t setup_read; // bytes of the host's requests
    bool setup_waits;
    uint8_t types[8]; // each endpoint's UECFG0X
} usb_t;

typedef struct {
    char port; // 0: not wired
    uint8_t bit;
} mcu_pin_t;

typedef struct {
    avr_io_t io; // so that simavr tells us of a reset
    avr_t *avr;
    harness_t *harness;
    listener_t listener;
    mcu_pin_t intb, sdb;
    bool sdb_level;
    bool was_reset; // and has not run since
    twi_t twi;
    usb_t usb;
} machine_t;

// wiring.c
uint64_t machine_now(const machine_t *machine);
void machine_apply(machine_t *machine, event_t event, effect_t *effect);
void machine_wire(machine_t *machine);

// Takes a register away from simavr. Either function may be null, for a plain byte.
void machine_claim(machine_t *machine, avr_io_addr_t address, avr_io_read_t read,
                   avr_io_write_t write);

// twi.c
void twi_attach(machine_t *machine);
void twi_reset(machine_t *machine);

// serial.c
void serial_attach(machine_t *machine, bool has_usb);

#endif
