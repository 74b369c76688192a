#include "frontends/firmware/stm32/accesses.h"

// A bit-band alias region has one word for each bit of the first MiB of RAM, or of the peripherals.
// Accessing the word accesses that bit.
enum { ALIAS_BIT = 0x02000000, ALIAS_MASK = 0x01FFFFFF, PERIPHERAL_BASE = 0x40000000 };

static bool is_alias(uint32_t address) {
    const uint32_t base = address & ~(uint32_t)ALIAS_MASK;
    return base == (RAM_BASE | ALIAS_BIT) || base == (PERIPHERAL_BASE | ALIAS_BIT);
}

static uint32_t aliased_word(uint32_t alias) {
    return (alias & ~(uint32_t)(ALIAS_MASK | ALIAS_BIT)) + (alias & ALIAS_MASK) / 128 * 4;
}

static unsigned aliased_bit(uint32_t alias) {
    return alias / 4 % 32;
}

static void extend_run(access_run_t *run, uint64_t now_ns, uint32_t code_address, uint32_t address,
                       bool is_read) {
    if (run->address != address) {
        *run = (access_run_t){.address = address, .first_ns = now_ns};
    }
    run->code_address = code_address;
    run->last_ns = now_ns;
    run->reads += is_read;
}

static void note_bus_read(bus_polling_t *polling, const stm32_mcu_t *mcu, uint32_t code_address,
                          uint32_t address) {
    access_run_t *run = &polling->run;
    const bool bus_has_moved = polling->bus_steps != mcu->bus.steps;
    if (bus_has_moved && run->last_ns - run->first_ns > polling->longest_wait_ns) {
        polling->longest_wait_ns = run->last_ns - run->first_ns;
    }
    if (bus_has_moved || run->reads == 0 || mcu->now_ns - run->last_ns > LONGEST_POLLING_GAP_NS) {
        *run = (access_run_t){.first_ns = mcu->now_ns};
        polling->bus_steps = mcu->bus.steps;
        polling->other_accesses = 0;
    }
    run->address = address;
    extend_run(run, mcu->now_ns, code_address, address, true);
}

static bool dma_waits_for_i2c(const stm32_mcu_t *mcu) {
    for (const stm32_peripheral_t *i2c = mcu->first_of[PURPOSE_I2C];
         i2c->behaviour->purpose == PURPOSE_I2C; i2c++) {
        if (i2c->dma_items_left[DMA_TRANSMIT] != 0 || i2c->dma_items_left[DMA_RECEIVE] != 0) {
            return true;
        }
    }
    return false;
}

static void note_first_gpio(accesses_t *accesses, stm32_mcu_t *mcu,
                            const stm32_peripheral_t *gpio) {
    const series_t *series = mcu->model->series;
    const uint32_t enables =
        peripheral_read(mcu_find(mcu, series->port_clock_address), series->port_clock_address, 4);
    const unsigned port = port_of(gpio->spec);
    accesses->used_gpio = true;
    // On some series, the clock-enable bits of the ports after GPIOF are not in sequence with the
    // others. For those ports, accept the enable bit of any port.
    accesses->gpio_had_clock =
        has_any(enables >> series->port_clock_bit, port < 6 ? 1U << port : UINT8_MAX);
}

static stm32_peripheral_t *find_and_note(accesses_t *accesses, stm32_mcu_t *mcu,
                                         uint32_t code_address, uint32_t address, bool is_read) {
    stm32_peripheral_t *peripheral = mcu_find(mcu, address);
    const purpose_t purpose = peripheral != NULL ? peripheral->behaviour->purpose : PURPOSE_OTHER;
    // `foreground` should show what stuck code is waiting for, so leave out the accesses that go on
    // while it is stuck: background peripherals, DMA, and GPIO from an interrupt handler, which may
    // be blinking a pin.
    if (purpose != PURPOSE_BACKGROUND && purpose != PURPOSE_DMA &&
        (purpose != PURPOSE_GPIO || nvic_running(&mcu->nvic) == THREAD_MODE)) {
        access_run_t *run = &accesses->foreground;
        if (peripheral != NULL && peripheral->spec->behaviour == NULL &&
            mcu_find(mcu, run->address) == peripheral) {
            run->address = address;
        }
        extend_run(run, mcu->now_ns, code_address, address, is_read);
        accesses->bus_polling.other_accesses += purpose != PURPOSE_I2C;
    }
    if (is_read && (purpose == PURPOSE_I2C || (purpose == PURPOSE_DMA && dma_waits_for_i2c(mcu)))) {
        note_bus_read(&accesses->bus_polling, mcu, code_address, address);
    }
    if (peripheral == NULL && accesses->first_reserved == 0) {
        accesses->first_reserved = address;
    }
    if (purpose == PURPOSE_GPIO && !accesses->used_gpio) {
        note_first_gpio(accesses, mcu, peripheral);
    }
    return peripheral;
}

static uint32_t read_plain(accesses_t *accesses, stm32_mcu_t *mcu, uint32_t code_address,
                           uint32_t address, unsigned size) {
    if (address < PERIPHERAL_BASE) {
        const uint8_t *bytes = memory_to_read(&mcu->memory, address, size);
        return bytes != NULL ? load_little_endian(bytes, size) : 0;
    }
    stm32_peripheral_t *peripheral = find_and_note(accesses, mcu, code_address, address, true);
    return peripheral != NULL ? peripheral_read(peripheral, address, size) : 0;
}

uint32_t access_read(accesses_t *accesses, stm32_mcu_t *mcu, uint32_t code_address,
                     uint32_t address, unsigned size) {
    return is_alias(address) ? read_plain(accesses, mcu, code_address, aliased_word(address), 4) >>
                                       aliased_bit(address) &
                                   1
                             : read_plain(accesses, mcu, code_address, address, size);
}

void access_write(accesses_t *accesses, stm32_mcu_t *mcu, uint32_t code_address, uint32_t address,
                  unsigned size, uint32_t value) {
    if (is_alias(address)) {
        uint32_t word = read_plain(accesses, mcu, code_address, aliased_word(address), 4);
        put_bits(&word, 1U << aliased_bit(address), has_any(value, 1));
        address = aliased_word(address);
        size = 4;
        value = word;
    }
    if (address < PERIPHERAL_BASE) {
        mcu_store(mcu, address, size, value);
        return;
    }
    stm32_peripheral_t *peripheral = find_and_note(accesses, mcu, code_address, address, false);
    if (peripheral != NULL) {
        peripheral_write(peripheral, address, size, value);
    }
}

uint64_t access_steady_until(stm32_mcu_t *mcu, uint32_t address) {
    const uint32_t plain_address = is_alias(address) ? aliased_word(address) : address;
    stm32_peripheral_t *peripheral = mcu_find(mcu, plain_address);
    if (peripheral == NULL || peripheral->behaviour->read == NULL) {
        return NEVER;
    }
    const unsigned reg = (plain_address - peripheral->spec->base) / 4;
    return peripheral->behaviour->steady_until != NULL
               ? peripheral->behaviour->steady_until(peripheral, reg)
               : 0;
}

static void repeat_run(access_run_t *run, const access_run_t *before, uint64_t iterations,
                       uint64_t skipped_ns) {
    if (run->first_ns == before->first_ns && run->last_ns != before->last_ns) {
        run->last_ns += skipped_ns;
        run->reads += iterations * (run->reads - before->reads);
    }
}

bool accesses_can_repeat(const accesses_t *accesses, const accesses_t *before) {
    return accesses->bus_polling.run.first_ns == before->bus_polling.run.first_ns &&
           accesses->foreground.address == before->foreground.address;
}

void accesses_repeat(accesses_t *accesses, const accesses_t *before, uint64_t iterations,
                     uint64_t skipped_ns) {
    bus_polling_t *polling = &accesses->bus_polling;
    repeat_run(&accesses->foreground, &before->foreground, iterations, skipped_ns);
    repeat_run(&polling->run, &before->bus_polling.run, iterations, skipped_ns);
    polling->other_accesses +=
        iterations * (polling->other_accesses - before->bus_polling.other_accesses);
}
