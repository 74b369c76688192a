// Arduino's EEPROM library, with an Uno's 1 KiB. The EEPROM starts erased in every run, and writes
// take no time.
#ifndef IS31SIM_ARDUINO_EEPROM_H
#define IS31SIM_ARDUINO_EEPROM_H

#include "Arduino.h"

class EEPROMClass {
  public:
    uint16_t length() const {
        return SIZE;
    }
    uint8_t &operator[](int address) {
        if (!is_erased) {
            memset(bytes, 0xFF, sizeof bytes);
            is_erased = true;
        }
        return bytes[address & (SIZE - 1)];
    }
    uint8_t read(int address) {
        return (*this)[address];
    }
    void write(int address, uint8_t value) {
        (*this)[address] = value;
    }
    void update(int address, uint8_t value) {
        write(address, value);
    }
    template <typename T> T &get(int address, T &value) {
        for (size_t i = 0; i < sizeof value; i++) {
            reinterpret_cast<uint8_t *>(&value)[i] = read(address++);
        }
        return value;
    }
    template <typename T> const T &put(int address, const T &value) {
        for (size_t i = 0; i < sizeof value; i++) {
            write(address++, reinterpret_cast<const uint8_t *>(&value)[i]);
        }
        return value;
    }

  private:
    enum { SIZE = 1024 };

    // The bytes are erased on first use, so that this object works before constructors have run.
    bool is_erased = false;
    uint8_t bytes[SIZE] = {};
};

__attribute__((weak)) EEPROMClass EEPROM;

#endif
