// The test firmware's DMA driver. It uses the channels, or the F4's streams, that the reference
// manuals assign to I2C1.
#include "chip.h"

#if defined(F4)
enum {
    DMA1 = 0x40026000,
    TX_STREAM = 6,
    RX_STREAM = 0,
    TX_COMPLETE = 1 << 21,
    RX_COMPLETE = 1 << 5
};

void dma_start(bool to_memory, uint32_t peripheral_register, const uint8_t *memory, size_t size) {
    const uint32_t stream = DMA1 + 0x10 + 0x18 * (to_memory ? RX_STREAM : TX_STREAM);
    REG(DMA1 + (to_memory ? 0x08 : 0x0C)) = to_memory ? RX_COMPLETE : TX_COMPLETE;
    REG(stream + 4) = size;
    REG(stream + 8) = peripheral_register;
    REG(stream + 12) = (uint32_t)(uintptr_t)memory;
    REG(stream) = 1 << 25 | 1 << 10 | (to_memory ? 0 : 1 << 6) | 1;
}

bool dma_is_complete(bool to_memory) {
    return to_memory ? REG(DMA1) & RX_COMPLETE : REG(DMA1 + 4) & TX_COMPLETE;
}
#else
#if defined(F0)
enum { DMA1 = 0x40020000, TX_CHANNEL = 2 };
#else
enum { DMA1 = 0x40020000, TX_CHANNEL = 6 };
#endif

// I2C1's receive channel is the one after its transmit channel.
void dma_start(bool to_memory, uint32_t peripheral_register, const uint8_t *memory, size_t size) {
    const unsigned index = TX_CHANNEL - 1 + to_memory;
    const uint32_t channel = DMA1 + 8 + 20 * index;
    REG(channel) = 0;
    REG(DMA1 + 4) = 1U << 4 * index;
    REG(channel + 4) = size;
    REG(channel + 8) = peripheral_register;
    REG(channel + 12) = (uint32_t)(uintptr_t)memory;
    REG(channel) = 1 << 7 | (to_memory ? 0 : 1 << 4) | 1;
}

bool dma_is_complete(bool to_memory) {
    return REG(DMA1) >> 4 * (TX_CHANNEL - 1 + to_memory) & 2;
}
#endif
