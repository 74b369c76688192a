#include "frontends/firmware/processor/i2c_eeprom.h"

#include <string.h>

void i2c_eeprom_init(i2c_eeprom_t *eeprom, const board_eeprom_t *fitted) {
    memset(eeprom, 0, sizeof *eeprom);
    eeprom->fitted = fitted->size > 0;
    eeprom->address = fitted->address;
    eeprom->address_bytes = fitted->address_bytes;
}

bool i2c_eeprom_select(i2c_eeprom_t *eeprom, uint8_t address) {
    if (!eeprom->fitted || address != eeprom->address) {
        return false;
    }
    eeprom->address_bytes_to_come = eeprom->address_bytes;
    eeprom->was_used = true;
    return true;
}

void i2c_eeprom_write(i2c_eeprom_t *eeprom, uint8_t value) {
    if (eeprom->address_bytes_to_come == 0) {
        eeprom->bytes[eeprom->pointer++] = value;
        return;
    }
    const bool is_first = eeprom->address_bytes_to_come-- == eeprom->address_bytes;
    eeprom->pointer = (uint16_t)((is_first ? 0 : eeprom->pointer << 8) | value);
}

uint8_t i2c_eeprom_read(i2c_eeprom_t *eeprom) {
    return eeprom->bytes[eeprom->pointer++];
}
