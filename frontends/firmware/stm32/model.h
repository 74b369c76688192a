// The types that describe the simulated STM32s. A series, such as the F3, has a core and a list of
// peripherals. A model, such as the F303, belongs to a series and adds the sizes of its memories.
#ifndef FRONTENDS_FIRMWARE_STM32_MODEL_H
#define FRONTENDS_FIRMWARE_STM32_MODEL_H

#include <stddef.h>
#include <stdint.h>

typedef struct behaviour behaviour_t;

enum { MAX_IRQ_OUTPUTS = 8 };

// Describes one peripheral of a series: its address range, behaviour and interrupts. A peripheral
// with a null behaviour is not simulated, and its registers just store what is written.
typedef struct {
    const char *name;
    uint32_t base, size;
    const behaviour_t *behaviour;
    // The NVIC interrupt number of each of the peripheral's interrupt outputs.
    uint8_t irqs[MAX_IRQ_OUTPUTS];
} peripheral_spec_t;

// Returns the index of a GPIO port: 0 for GPIOA, 1 for GPIOB, and so on.
static inline unsigned port_of(const peripheral_spec_t *spec) {
    return (unsigned)(spec->name[sizeof "GPIO" - 1] - 'A');
}

// The address and reset value of a register that does not reset to zero.
typedef struct {
    uint32_t address, value;
} reset_value_t;

typedef enum { CORTEX_M0, CORTEX_M3, CORTEX_M4 } core_kind_t;

typedef struct {
    const char *name; // For example, "STM32F3".
    core_kind_t core;
    // The series' peripherals. An entry with a null name ends the list.
    const peripheral_spec_t *peripherals;
    const reset_value_t *reset_values; // An entry with address 0 ends the list.
    uint32_t flash_size_address;
    // The address of the RCC register that enables the GPIO ports' clocks.
    uint32_t port_clock_address;
    // The bit that enables GPIOA's clock in the register at port_clock_address.
    uint8_t port_clock_bit;
} series_t;

typedef struct {
    const char *name; // For example, "STM32F303".
    const series_t *series;
    uint16_t device_id; // The device id that the firmware reads from DBGMCU_IDCODE.
    uint16_t flash_kib;
    // The size of a flash page, or 0 if the flash has sectors of different sizes.
    uint16_t page_kib;
    uint16_t ram_kib;        // The size of the main RAM, at 20000000h.
    uint16_t second_ram_kib; // The size of the second RAM, at 10000000h.
} model_t;

#endif
