#include "frontends/firmware/processor/i2c_eeprom.h"

#include <string.h>

#include "frontends/common/command/messages.h"

static void fit(i2c_eeprom_t *eeprom, board_eeprom_t part) {
    eeprom->fitted = part.size > 0;
    eeprom->address = part.address;
    eeprom->address_bytes = part.address_bytes;
}

void i2c_eeprom_init(i2c_eeprom_t *eeprom, harness_t *harness) {
    memset(eeprom, 0, sizeof *eeprom);
    eeprom->sim = harness_sim(harness);
    eeprom->board_is_described = harness_board_is_described(harness);
    fit(eeprom, eeprom->sim->board->processor.eeprom);
}

// ---- Detecting an EEPROM on a board that the user has not described.

// Returns whether the traffic so far looks like the first access to an EEPROM, which is a write of
// a two-byte memory address, followed by a read. An LED driver has one-byte register addresses, and
// if its first write has two bytes, that write goes to a paging register, at F0h or above.
static bool shows_eeprom(const eeprom_watch_t *watch, uint8_t next_address_byte) {
    enum { READ = 1, FIRST_PAGING_REGISTER = 0xF0 };
    return watch->is_first_message && watch->length == sizeof watch->bytes &&
           watch->bytes[0] < FIRST_PAGING_REGISTER &&
           next_address_byte == (watch->address_byte | READ);
}

static void watch_address(i2c_eeprom_t *eeprom, uint8_t address_byte) {
    enum { ADDRESSES = 8 };
    eeprom_watch_t *watch = &eeprom->watch;
    if (shows_eeprom(watch, address_byte)) {
        fit(eeprom, DEFAULT_EEPROM);
        eeprom->address = address_byte >> 1;
        eeprom->pointer = (uint16_t)(watch->bytes[0] << 8 | watch->bytes[1]);
        tell_user("the firmware uses address 0x%02X like an EEPROM, so an EEPROM is simulated "
                  "there, and its traffic is not checked or recorded; if that address is really an "
                  "LED driver, add the chip with --chip",
                  eeprom->address);
        return;
    }
    const unsigned offset = (unsigned)(address_byte >> 1) - DEFAULT_EEPROM.address;
    const uint8_t bit = offset < ADDRESSES ? (uint8_t)(1U << offset) : 0;
    *watch = (eeprom_watch_t){.addresses_used = watch->addresses_used | bit,
                              .is_first_message = (bit & ~watch->addresses_used) != 0,
                              .address_byte = address_byte};
}

static void watch_data(eeprom_watch_t *watch, uint8_t value) {
    watch->is_first_message = watch->is_first_message && watch->length < sizeof watch->bytes;
    if (watch->is_first_message) {
        watch->bytes[watch->length++] = value;
    }
}

// ---- The EEPROM's reads and writes.

// Decides whether a message is for the EEPROM. If the user named the chips (--board or --chip), a
// chip at the same address has priority. Otherwise the harness has put a stand-in LED driver at
// every possible address, so the EEPROM has priority.
static void begin_message(i2c_eeprom_t *eeprom, uint8_t address_byte) {
    const uint8_t address = address_byte >> 1;
    if (!eeprom->board_is_described && !eeprom->fitted) {
        watch_address(eeprom, address_byte);
    }
    const bool has_chip = eeprom->board_is_described && eeprom->sim->chip_at[address] != NO_CHIP;
    eeprom->is_addressed = eeprom->fitted && address == eeprom->address && !has_chip;
    eeprom->was_used = eeprom->was_used || eeprom->is_addressed;
    eeprom->address_bytes_to_come = eeprom->address_bytes;
}

static void write_byte(i2c_eeprom_t *eeprom, uint8_t value) {
    if (eeprom->address_bytes_to_come == 0) {
        eeprom->bytes[eeprom->pointer++] = value;
        return;
    }
    const bool is_first = eeprom->address_bytes_to_come-- == eeprom->address_bytes;
    eeprom->pointer = (uint16_t)((is_first ? 0 : eeprom->pointer << 8) | value);
}

bool i2c_eeprom_takes(i2c_eeprom_t *eeprom, bool is_address, uint8_t value) {
    if (is_address) {
        begin_message(eeprom, value);
    } else if (eeprom->is_addressed) {
        write_byte(eeprom, value);
    } else {
        watch_data(&eeprom->watch, value);
    }
    return eeprom->is_addressed;
}

uint8_t i2c_eeprom_read(i2c_eeprom_t *eeprom) {
    return eeprom->bytes[eeprom->pointer++];
}
