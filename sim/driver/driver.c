#include "sim/driver/driver.h"

#include <string.h>

// The most unchanged bytes that a burst resends in order to reach the next changed one. Resending
// this many is cheaper than starting a new write, which costs an address byte, a register byte, a
// START and a STOP.
enum { LONGEST_BRIDGED_GAP = 2 };

static void write_into_chip(void *context, uint8_t address, const uint8_t *bytes, size_t length) {
    chip_t *chip = context;
    chip_start(chip, (uint8_t)(address << 1));
    for (size_t i = 0; i < length; i++) {
        chip_write(chip, bytes[i]);
    }
    chip_stop(chip);
}

driver_port_t port_into_chip(chip_t *chip) {
    return (driver_port_t){write_into_chip, chip};
}

void driver_init(driver_t *driver, part_id_t part, uint8_t address, driver_port_t port) {
    memset(driver, 0, sizeof *driver);
    driver->port = port;
    driver->max_burst = LONGEST_BURST;
    driver->selected_page = -1;
    chip_init(&driver->wanted, part, address, 0);
}

void driver_set(driver_t *driver, register_bits_t bits, unsigned value) {
    const unsigned lowest_bit = bits.mask & (0U - bits.mask);
    uint8_t *cell = &driver->wanted.registers[bits.page][bits.reg];
    *cell = (uint8_t)((*cell & ~bits.mask) | (value * lowest_bit & bits.mask));
}

void driver_fill_block(driver_t *driver, uint8_t page, register_role_t role, uint8_t value) {
    const register_spec_t *block = block_of(&driver->wanted, page, role);
    if (block != NULL) {
        memset(&driver->wanted.registers[page][block->first], value,
               block->last - block->first + 1U);
    }
}

register_bits_t driver_led_bits(const driver_t *driver, unsigned frame, unsigned led,
                                register_role_t role) {
    // chip_led_bits returns the location in frame 0, and frame N is on page N.
    register_bits_t bits = chip_led_bits(&driver->wanted, led, role);
    bits.page = (uint8_t)(bits.page + frame);
    return bits;
}

static void write_pair(driver_t *driver, uint8_t reg, uint8_t value) {
    const uint8_t bytes[] = {reg, value};
    driver->port.write(driver->port.context, driver->wanted.address, bytes, sizeof bytes);
}

void driver_unlock(driver_t *driver) {
    if (chip_has_lock(&driver->wanted)) {
        write_pair(driver, REG_LOCK, UNLOCK_KEY);
    }
}

void driver_select_page(driver_t *driver, uint8_t page) {
    if (driver->selected_page != page) {
        driver_unlock(driver);
        write_pair(driver, REG_COMMAND, page);
        driver->selected_page = page;
    }
}

static void send_burst(driver_t *driver, uint8_t page, unsigned first, unsigned count) {
    if (first < FIRST_COMMON) {
        driver_select_page(driver, page);
    }
    uint8_t bytes[LONGEST_BURST] = {(uint8_t)first};
    memcpy(bytes + 1, &driver->wanted.registers[page][first], count);
    driver->port.write(driver->port.context, driver->wanted.address, bytes, count + 1);
    memcpy(&driver->sent[page][first], bytes + 1, count);
    memset(&driver->is_known[page][first], true, count);
}

void driver_write_register(driver_t *driver, uint8_t page, uint8_t reg, uint8_t value) {
    driver->wanted.registers[page][reg] = value;
    send_burst(driver, page, reg, 1);
}

static bool needs_sending(const driver_t *driver, uint8_t page, unsigned reg) {
    return !driver->is_known[page][reg] ||
           driver->sent[page][reg] != driver->wanted.registers[page][reg];
}

void driver_send_register(driver_t *driver, register_bits_t place) {
    if (needs_sending(driver, place.page, place.reg)) {
        send_burst(driver, place.page, place.reg, 1);
    }
}

// Returns the last register of the run of changed registers that begins at `first`. `limit` is the
// last register of the block. A long run that would end just one register before `limit` is
// extended to it, because a burst that stops one short of the block's end looks like a common
// off-by-one mistake in firmware.
static unsigned end_of_run(const driver_t *driver, uint8_t page, unsigned first, unsigned limit) {
    const unsigned longest_gap =
        driver->max_burst > LONGEST_BRIDGED_GAP + 2 ? LONGEST_BRIDGED_GAP : 0;
    unsigned last = first;
    for (unsigned reg = first + 1; reg <= limit && reg - last <= longest_gap + 1; reg++) {
        if (needs_sending(driver, page, reg)) {
            last = reg;
        }
    }
    return last + 1 == limit && last - first > LONGEST_BRIDGED_GAP ? limit : last;
}

void driver_send_block(driver_t *driver, uint8_t page, register_role_t role) {
    const register_spec_t *block = block_of(&driver->wanted, page, role);
    if (block == NULL) {
        return;
    }
    for (unsigned reg = block->first; reg <= block->last;) {
        if (!needs_sending(driver, page, reg)) {
            reg++;
            continue;
        }
        const unsigned end = end_of_run(driver, page, reg, block->last) + 1;
        while (reg < end) {
            const unsigned count = (unsigned)min_u64(end - reg, driver->max_burst - 1);
            send_burst(driver, page, reg, count);
            reg += count;
        }
    }
}

void driver_forget_changes(driver_t *driver, uint8_t page, register_role_t role) {
    const register_spec_t *block = block_of(&driver->wanted, page, role);
    if (block == NULL) {
        return;
    }
    for (unsigned reg = block->first; reg <= block->last; reg++) {
        driver->is_known[page][reg] = !needs_sending(driver, page, reg);
    }
}
