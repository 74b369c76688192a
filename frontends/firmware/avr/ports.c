#include "frontends/firmware/avr/ports.h"

#include "frontends/common/command/messages.h"
#include "frontends/firmware/avr/instruction.h"

// Each port has three consecutive registers: PINx, DDRx and PORTx. Port A's come first, then port
// B's, and so on.
enum { PINA = 0x20, PIN = 0, DDR, PORT, REGISTERS_PER_PORT };
enum { MCUCR = 0x55, PUD = 0x10 };

static uint8_t *registers_of(const ports_t *ports, unsigned port) {
    return ports->peripheral.machine->avr->data + PINA + port * REGISTERS_PER_PORT;
}

// Returns the pins that are pulled high or low from outside the processor, by the pressed keys or
// by INTB.
static pin_levels_t outside_levels(ports_t *ports) {
    pin_levels_t driven = {0};
    for (unsigned port = 0; port < MAX_PORTS; port++) {
        const uint8_t *registers = registers_of(ports, port);
        driven.low.ports[port] = registers[DDR] & ~registers[PORT];
        driven.high.ports[port] = registers[DDR] & registers[PORT];
    }
    key_matrix_follow(&ports->matrix, &driven);
    pin_levels_t levels = key_matrix_levels(&ports->matrix, &ports->keys_down, &driven);
    if (ports->intb.mask != 0 && !sim_intb(harness_sim(ports->peripheral.machine->harness))) {
        pin_set_add(&levels.low, ports->intb);
    }
    return levels;
}

static void set_levels(ports_t *ports, unsigned port, uint8_t levels) {
    const uint8_t changed = ports->levels[port] ^ levels;
    if (changed == 0) {
        return;
    }
    ports->levels[port] = levels;
    pin_interrupts_sense(&ports->interrupts, port, levels);
    for (unsigned bit = 0; bit < 8; bit++) {
        if (changed >> bit & 1) {
            avr_raise_irq(ports->simavr_pins[port] + bit, levels >> bit & 1);
        }
    }
}

// Recalculates the level of every pin. A floating input keeps its charge, so it stays at its last
// level.
static void settle(ports_t *ports) {
    const machine_t *machine = ports->peripheral.machine;
    const pin_levels_t outside = outside_levels(ports);
    const bool has_pull_ups = !(machine->avr->data[MCUCR] & PUD);
    for (unsigned port = 0; port < MAX_PORTS; port++) {
        const uint8_t *registers = registers_of(ports, port);
        const int high = ports->levels[port] | (has_pull_ups ? registers[PORT] : 0) |
                         ports->pulled_up.ports[port] | outside.high.ports[port];
        const int inputs = high & ~outside.low.ports[port] & ~registers[DDR];
        const int outputs = registers[PORT] & registers[DDR];
        set_levels(ports, port, (uint8_t)((inputs | outputs) & machine->mcu->pins.ports[port]));
    }
}

// Passes any change of the SDB pin on to the chips. SDB is assumed to have a pull-down resistor, as
// in the datasheets' circuits, so it is low until the firmware sets the pin high.
static void drive_sdb(ports_t *ports) {
    machine_t *machine = ports->peripheral.machine;
    const bool level = registers_of(ports, ports->sdb.port)[PORT] & ports->sdb.mask;
    if (ports->sdb.mask != 0 && level != ports->sdb_level) {
        ports->sdb_level = level;
        sim_apply(harness_sim(machine->harness), &(event_t){.time_ns = machine_now(machine),
                                                            .kind = EVENT_PIN,
                                                            .pin = {PIN_SDB, 0, ANY_CHIP, level}});
        machine_follow_board(machine);
    }
}

// Handles a read of PINx. The level of an output pin is taken directly from PORTx, because simavr's
// timers change PORTx without calling write_register.
static uint8_t read_pins(avr_t *avr, avr_io_addr_t address, void *context) {
    const ports_t *ports = context;
    const uint8_t *registers = avr->data + address;
    return (uint8_t)((ports->levels[(address - PINA) / REGISTERS_PER_PORT] & ~registers[DDR]) |
                     (registers[PORT] & registers[DDR]));
}

// Handles a write to PINx, DDRx or PORTx. Writing ones to PINx toggles those bits of PORTx.
static void write_register(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context) {
    if ((address - PINA) % REGISTERS_PER_PORT == PIN) {
        avr->data[address + PORT] ^= instruction_written_ones(avr, value);
    } else {
        avr->data[address] = value;
    }
    drive_sdb(context);
    settle(context);
}

static void on_intb(void *context, const sim_t *sim, size_t chip, bool level) {
    (void)sim, (void)chip, (void)level;
    settle(context);
}

// Applies the keys that are down at this time. Returns the cycle at which the keys may next change,
// or 0 if they will not change again.
static avr_cycle_count_t follow_keys(avr_t *avr, avr_cycle_count_t when, void *context) {
    (void)when;
    ports_t *ports = context;
    const machine_t *machine = ports->peripheral.machine;
    const held_keys_t *keys = harness_keys(machine->harness, machine_now(machine));
    ports->keys_down = keys->down;
    settle(ports);
    if (keys->until_ns > TIME_LIMIT_NS) {
        return 0;
    }
    const avr_cycle_count_t next = machine_cycle_at(machine, keys->until_ns);
    return next > avr->cycle ? next : avr->cycle + 1;
}

static void reset(avr_io_t *io) {
    ports_t *ports = (ports_t *)io;
    drive_sdb(ports);
    settle(ports);
    avr_cycle_timer_register(io->avr, 1, follow_keys, ports);
}

static void pull_up(ports_t *ports, const avr_spec_t *mcu, const char *name) {
    mcu_pin_t pin;
    if (pin_parse(name, &mcu->pins, &pin)) {
        pin_set_add(&ports->pulled_up, pin);
    }
}

void ports_attach(ports_t *ports, machine_t *machine, const mcu_choice_t *choice) {
    const avr_spec_t *mcu = machine->mcu;
    sim_t *sim = harness_sim(machine->harness);
    *ports = (ports_t){.listener = {.context = ports, .on_intb = on_intb},
                       .sdb = choice->sdb,
                       .intb = choice->intb,
                       .sdb_level = true};
    pull_up(ports, mcu, mcu->sda);
    pull_up(ports, mcu, mcu->scl);
    pin_set_add(&ports->pulled_up, ports->intb);
    const char *missing = key_matrix_wire(&ports->matrix, &sim->board->matrix, &mcu->pins);
    if (missing != NULL) {
        tell_user("the switch matrix uses pin %s, which an %s does not have, so the keys on that "
                  "pin will not work",
                  missing, mcu->name);
    }
    for (unsigned port = 0; port < MAX_PORTS; port++) {
        ports->simavr_pins[port] =
            avr_io_getirq(machine->avr, AVR_IOCTL_IOPORT_GETIRQ('A' + port), 0);
    }
    pin_interrupts_attach(&ports->interrupts, machine);
    sim_listen(sim, &ports->listener);
    machine_attach(machine, &ports->peripheral, reset);
    for (unsigned offset = 0; offset < MAX_PORTS * REGISTERS_PER_PORT; offset++) {
        if (mcu->pins.ports[offset / REGISTERS_PER_PORT] != 0) {
            machine_claim(&ports->peripheral, (avr_io_addr_t)(PINA + offset),
                          offset % REGISTERS_PER_PORT == PIN ? read_pins : NULL, write_register);
        }
    }
}
