// Arduino's SPI library. It exists only so that libraries which support both SPI and I2C compile.
// No SPI device is simulated, so a transfer ends the program with an error.
#ifndef IS31SIM_ARDUINO_SPI_H
#define IS31SIM_ARDUINO_SPI_H

#include "Arduino.h"

#define SPI_HAS_TRANSACTION 1

enum { SPI_MODE0 = 0x00, SPI_MODE1 = 0x04, SPI_MODE2 = 0x08, SPI_MODE3 = 0x0C };
enum {
    SPI_CLOCK_DIV4,
    SPI_CLOCK_DIV16,
    SPI_CLOCK_DIV64,
    SPI_CLOCK_DIV128,
    SPI_CLOCK_DIV2,
    SPI_CLOCK_DIV8,
    SPI_CLOCK_DIV32
};

class SPISettings {
  public:
    SPISettings() = default;
    SPISettings(uint32_t /*hz*/, uint8_t /*order*/, uint8_t /*mode*/) {
    }
};

class SPIClass {
  public:
    static void begin() {
    }
    static void end() {
    }
    static void beginTransaction(SPISettings /*settings*/) {
    }
    static void endTransaction() {
    }
    static void setBitOrder(uint8_t /*order*/) {
    }
    static void setDataMode(uint8_t /*mode*/) {
    }
    static void setClockDivider(uint8_t /*divider*/) {
    }
    static uint8_t transfer(uint8_t /*value*/) {
        is31sim_arduino_lacks("SPI.transfer");
    }
    static uint16_t transfer16(uint16_t /*value*/) {
        return transfer(0);
    }
    static void transfer(void * /*bytes*/, size_t /*count*/) {
        transfer(0);
    }
#ifdef IS31SIM_CORE_ESP32
    static void setFrequency(uint32_t /*hz*/) {
    }
    static void transferBytes(const uint8_t * /*out*/, uint8_t * /*in*/, uint32_t /*count*/) {
        transfer(0);
    }
    static void write(uint8_t /*value*/) {
        transfer(0);
    }
    static void write16(uint16_t /*value*/) {
        transfer(0);
    }
    static void write32(uint32_t /*value*/) {
        transfer(0);
    }
    static void writeBytes(const uint8_t * /*bytes*/, uint32_t /*count*/) {
        transfer(0);
    }
    static void writePixels(const void * /*pixels*/, uint32_t /*count*/) {
        transfer(0);
    }
#endif
};

#ifdef IS31SIM_CORE_ESP32
#define SPI_LSBFIRST 0
#define SPI_MSBFIRST 1
#endif

#ifdef IS31SIM_CORE_RP2040
#include "cores/rp2040/hardware/spi.h"
#endif

__attribute__((weak)) SPIClass SPI;

#endif
