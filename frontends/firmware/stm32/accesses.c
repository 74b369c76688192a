#include "frontends/firmware/stm32/accesses.h"

// In a bit-band alias, each bit of the first MiB of RAM or of the peripherals has a word.
enum { ALIAS_BIT = 0x02000000, ALIAS_MASK = 0x01FFFFFF, PERIPHERAL_BASE = 0x40000000 };

static bool is_alias(uint32_t address) {
    const uint32_t base = address & ~(uint32_t)ALIAS_MASK;
    return base == (RAM_BASE | ALIAS_BIT) || base == (PERIPHERAL_BASE | ALIAS_BIT);
}

static uint32_t word_behind(uint32_t alias) {
    return (alias & ~(uint32_t)(ALIAS_MASK | ALIAS_BIT)) + (alias & ALIAS_MASK) / 128 * 4;
}

static unsigned bit_behind(uint32_t alias) {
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

// A loop that does nothing but read one register is waiting. Each further round then counts for an
// eighth of the wait so far, so a long wait costs few rounds and ends at most an eighth late.
static void hasten_polling(access_run_t *polling, mcu_t *mcu, uint32_t address) {
    enum { LEAST_READS = 24, MOST_CYCLES_A_ROUND = 96, SHARE = 8 };
    const uint64_t gap_ns = mcu->now_ns - polling->last_ns;
    if (gap_ns >= NS_PER_S || gap_ns * mcu->clocks.core.hz > MOST_CYCLES_A_ROUND * NS_PER_S) {
        polling->address = 0;
    }
    extend_run(polling, mcu->now_ns, 0, address, true);
    if (polling->reads > LEAST_READS && mcu->attention_ns > mcu->now_ns) {
        mcu->now_ns +=
            sooner((mcu->now_ns - polling->first_ns) / SHARE, mcu->attention_ns - mcu->now_ns);
        polling->last_ns = mcu->now_ns;
    }
}

static void note_first_gpio(accesses_t *accesses, mcu_t *mcu, const peripheral_t *gpio) {
    const series_t *series = mcu->model->series;
    const uint32_t enables =
        peripheral_read(mcu_find(mcu, series->port_clock_address), series->port_clock_address, 4);
    const unsigned port = port_of(gpio->block);
    accesses->used_gpio = true;
    // Some series keep the bits of their last ports elsewhere, so any port's clock will do for
    // them.
    accesses->gpio_had_clock =
        has_any(enables >> series->port_clock_bit, port < 6 ? 1U << port : UINT8_MAX);
}

static peripheral_t *find_and_note(accesses_t *accesses, mcu_t *mcu, uint32_t code_address,
                                   uint32_t address, bool is_read) {
    peripheral_t *peripheral = mcu_find(mcu, address);
    const purpose_t purpose = peripheral != NULL ? peripheral->behaviour->purpose : PURPOSE_OTHER;
    // A handler that blinks a pin goes on too while the rest is stuck.
    if (purpose != PURPOSE_BACKGROUND && purpose != PURPOSE_DMA &&
        (purpose != PURPOSE_GPIO || nvic_running(&mcu->nvic) == THREAD_MODE)) {
        access_run_t *run = &accesses->foreground;
        if (peripheral != NULL && peripheral->block->behaviour == NULL &&
            mcu_find(mcu, run->address) == peripheral) {
            run->address = address;
        }
        extend_run(run, mcu->now_ns, code_address, address, is_read);
    }
    if (peripheral == NULL && accesses->first_reserved == 0) {
        accesses->first_reserved = address;
    }
    if (purpose == PURPOSE_GPIO && !accesses->used_gpio) {
        note_first_gpio(accesses, mcu, peripheral);
    }
    return peripheral;
}

static uint32_t read_plain(accesses_t *accesses, mcu_t *mcu, uint32_t code_address,
                           uint32_t address, unsigned size) {
    if (address < PERIPHERAL_BASE) {
        const uint8_t *bytes = memory_to_read(&mcu->memory, address, size);
        return bytes != NULL ? load_little_endian(bytes, size) : 0;
    }
    hasten_polling(&accesses->polling, mcu, address);
    peripheral_t *peripheral = find_and_note(accesses, mcu, code_address, address, true);
    return peripheral != NULL ? peripheral_read(peripheral, address, size) : 0;
}

uint32_t access_read(accesses_t *accesses, mcu_t *mcu, uint32_t code_address, uint32_t address,
                     unsigned size) {
    return is_alias(address) ? read_plain(accesses, mcu, code_address, word_behind(address), 4) >>
                                       bit_behind(address) &
                                   1
                             : read_plain(accesses, mcu, code_address, address, size);
}

void access_write(accesses_t *accesses, mcu_t *mcu, uint32_t code_address, uint32_t address,
                  unsigned size, uint32_t value) {
    if (is_alias(address)) {
        uint32_t word = read_plain(accesses, mcu, code_address, word_behind(address), 4);
        put_bits(&word, 1U << bit_behind(address), has_any(value, 1));
        address = word_behind(address);
        size = 4;
        value = word;
    }
    accesses->polling.address = 0;
    if (address < PERIPHERAL_BASE) {
        uint8_t *bytes = memory_to_write(&mcu->memory, address, size);
        store_little_endian(bytes, bytes != NULL ? size : 0, value);
        return;
    }
    peripheral_t *peripheral = find_and_note(accesses, mcu, code_address, address, false);
    if (peripheral != NULL) {
        peripheral_write(peripheral, address, size, value);
    }
}
