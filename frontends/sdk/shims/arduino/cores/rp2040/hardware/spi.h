// The Pico SDK's SPI functions that display libraries such as Adafruit GFX use. They exist only so
// that those libraries compile. No SPI device is simulated, so calling one ends the program with an
// error.
#ifndef IS31SIM_ARDUINO_CORES_RP2040_HARDWARE_SPI_H
#define IS31SIM_ARDUINO_CORES_RP2040_HARDWARE_SPI_H

#include "../../../is31sim_arduino.h"

typedef struct {
    volatile uint32_t cr0;
} spi_hw_t;
typedef struct spi_inst spi_inst_t;

#define spi0 ((spi_inst_t *)NULL)
#define spi1 spi0
#define SPI_SSPCR0_DSS_LSB 0U
#define SPI_SSPCR0_DSS_BITS 0x0FU

static inline spi_hw_t *spi_get_hw(spi_inst_t *bus) {
    (void)bus;
    is31sim_arduino_lacks("spi_get_hw");
}

static inline void hw_write_masked(volatile uint32_t *word, uint32_t value, uint32_t mask) {
    *word = (*word & ~mask) | (value & mask);
}

static inline int spi_write_blocking(spi_inst_t *bus, const uint8_t *bytes, size_t count) {
    (void)bus, (void)bytes, (void)count;
    is31sim_arduino_lacks("spi_write_blocking");
}

static inline int spi_write16_blocking(spi_inst_t *bus, const uint16_t *words, size_t count) {
    (void)bus, (void)words, (void)count;
    is31sim_arduino_lacks("spi_write16_blocking");
}

#endif
