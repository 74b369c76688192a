// Test firmware for two details of the F4's DMA streams. It prints one digit for each observation.
#include "chip.h"

enum { DMA1_S6CR = 0x400260A0, DMA1_S6NDTR = 0x400260A4 };
enum { DMA2_S0CR = 0x40026410, DMA2_S0NDTR = 0x40026414 };
enum { DMA2_S0PAR = 0x40026418, DMA2_S0M0AR = 0x4002641C };
enum { EN = 1 << 0, MEMORY_TO_MEMORY = 1 << 7, PINC = 1 << 9, MINC = 1 << 10 };
enum { I2C1_DR = I2C1 + 0x10 };

static uint8_t bytes[8];

// A stream that is disabled while it waits for I2C1 must set its transfer-complete flag, and keep
// its count (ST's reference manual RM0090, "DMA transfer suspension").
static void stop_a_waiting_stream(void) {
    dma_start(false, I2C1_DR, bytes, 5);
    print_hex(dma_is_complete(false), 1);
    REG(DMA1_S6CR) &= ~(uint32_t)EN;
    print_hex(dma_is_complete(false), 1);
    print_hex(REG(DMA1_S6NDTR), 1);
}

// A stream that is enabled again after its count has reached 0 must reuse its previous count.
static void copy_twice(void) {
    volatile uint8_t *memory = bytes;
    REG(DMA2_S0NDTR) = 2;
    REG(DMA2_S0PAR) = (uint32_t)(uintptr_t)bytes;
    REG(DMA2_S0M0AR) = (uint32_t)(uintptr_t)bytes + 4;
    for (uint8_t value = 7; value < 9; value++) {
        memory[1] = value;
        REG(DMA2_S0CR) = MINC | PINC | MEMORY_TO_MEMORY | EN;
        while (REG(DMA2_S0CR) & EN) {
        }
        print_hex(memory[5], 1);
    }
}

int main(void) {
    stop_a_waiting_stream();
    copy_twice();
    return 0;
}
