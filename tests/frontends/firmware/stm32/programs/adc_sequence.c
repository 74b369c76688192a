// Test firmware that has the F3's ADC convert a sequence of three channels, and collects the
// results by DMA. Every channel reads 0 V, so three of the four bytes that it prints must have
// become zero.
#include "chip.h"

enum { ADC1 = 0x50000000, ISR = ADC1, CR = ADC1 + 0x08, CFGR = ADC1 + 0x0C };
enum { SQR1 = ADC1 + 0x30, DR = ADC1 + 0x40 };
enum { ADRDY = 1 << 0, ADEN = 1 << 0, ADSTART = 1 << 2, DMAEN = 1 << 0, CONVERSIONS = 3 };
#define ADCAL (1U << 31)

static uint32_t samples;

int main(void) {
    REG(&samples) = 0x55555555;
    dma_start(true, DR, (uint8_t *)&samples, sizeof samples);

    REG(CR) = ADCAL;
    while (REG(CR) & ADCAL) {
    }
    REG(CR) = ADEN;
    while (!(REG(ISR) & ADRDY)) {
    }

    REG(CFGR) = DMAEN;
    REG(SQR1) = CONVERSIONS - 1;
    REG(CR) = ADEN | ADSTART;
    while (REG(CR) & ADSTART) {
    }
    print_hex(REG(&samples), 8);
    print("\n");
    return 0;
}
