// Keeps the board's time with the processor's, and joins their pins.
#include <avr_ioport.h>

#include "frontends/firmware/avr/machine.h"

#define BEAT_NS NS_PER_MS

uint64_t machine_now(const machine_t *machine) {
    const uint64_t hz = machine->avr->frequency;
    return machine->avr->cycle / hz * NS_PER_S + machine->avr->cycle % hz * NS_PER_S / hz;
}

void machine_claim(machine_t *machine, avr_io_addr_t address, avr_io_read_t read,
                   avr_io_write_t write) {
    machine->avr->io[AVR_DATA_TO_IO(address)].r.c = read;
    machine->avr->io[AVR_DATA_TO_IO(address)].r.param = machine;
    machine->avr->io[AVR_DATA_TO_IO(address)].w.c = write;
    machine->avr->io[AVR_DATA_TO_IO(address)].w.param = machine;
}

// Until INTB may change, and at most a beat.
static avr_cycle_count_t cycles_to_look(const machine_t *machine) {
    const sim_t *sim = harness_sim(machine->harness);
    return 1 + sooner(sim->due_ns - sim->now_ns, BEAT_NS) * machine->avr->frequency / NS_PER_S;
}

static avr_cycle_count_t look_at_board(avr_t *avr, avr_cycle_count_t when, void *context) {
    (void)when;
    machine_t *machine = context;
    harness_wait_until(machine->harness, machine_now(machine));
    return avr->cycle + cycles_to_look(machine);
}

void machine_apply(machine_t *machine, event_t event, effect_t *effect) {
    event.time_ns = machine_now(machine);
    *effect = sim_apply(harness_sim(machine->harness), &event);
    avr_cycle_timer_register(machine->avr, cycles_to_look(machine), look_at_board, machine);
}

static avr_irq_t *irq_of(const machine_t *machine, mcu_pin_t pin, int index) {
    return avr_io_getirq(machine->avr, (uint32_t)AVR_IOCTL_IOPORT_GETIRQ(pin.port), index);
}

// As an outside level, or the pin's own pull-up would override it.
static void drive_intb(machine_t *machine) {
    const mcu_pin_t pin = machine->intb;
    const bool level = sim_intb(harness_sim(machine->harness));
    avr_ioport_external_t outside = {.mask = (uint8_t)(1U << pin.bit),
                                     .value = (uint8_t)(level << pin.bit)};
    avr_ioctl(machine->avr, (uint32_t)AVR_IOCTL_IOPORT_SET_EXTERNAL(pin.port), &outside);
    avr_raise_irq(irq_of(machine, pin, pin.bit), level);
}

static void on_intb(void *context, const sim_t *sim, size_t chip, bool level) {
    (void)sim, (void)chip, (void)level;
    drive_intb(context);
}

// SDB has a pull-down, as on the datasheets' circuits, so it is low until the pin is set high.
static void on_sdb_port(avr_irq_t *irq, uint32_t port, void *context) {
    (void)irq;
    machine_t *machine = context;
    const bool level = (port >> machine->sdb.bit) & 1;
    effect_t effect;
    if (level != machine->sdb_level) {
        machine->sdb_level = level;
        machine_apply(machine, (event_t){.kind = EVENT_PIN, .pin = {PIN_SDB, 0, ANY_CHIP, level}},
                      &effect);
    }
}

// A reset clears the registers and the timers.
static void on_reset(avr_io_t *io) {
    machine_t *machine = (machine_t *)io;
    machine->was_reset = true;
    machine->usb.setup_read = 0;
    machine->usb.setup_waits = false;
    twi_reset(machine);
    irq_of(machine, machine->intb, machine->intb.bit)->flags |= IRQ_FLAG_INIT; // or no news
    drive_intb(machine);
    if (machine->sdb.port != 0) {
        on_sdb_port(NULL, 0, machine);
    }
    avr_cycle_timer_register(machine->avr, cycles_to_look(machine), look_at_board, machine);
}

void machine_wire(machine_t *machine) {
    machine->io = (avr_io_t){.kind = "is31sim", .reset = on_reset};
    avr_register_io(machine->avr, &machine->io);
    machine->listener = (listener_t){.context = machine, .on_intb = on_intb};
    sim_listen(harness_sim(machine->harness), &machine->listener);
    machine->sdb_level = true;
    if (machine->sdb.port != 0) {
        avr_irq_register_notify(irq_of(machine, machine->sdb, IOPORT_IRQ_REG_PORT), on_sdb_port,
                                machine);
    }
    on_reset(&machine->io);
}
