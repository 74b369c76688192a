// A USART that sends at once and receives nothing. Lines of text go to standard output, and binary
// traffic, such as that between a split keyboard's halves, does not.
#include <stdio.h>

#include "frontends/firmware/stm32/peripherals/behaviours.h"

enum { TCIE = 1 << 6, TXEIE = 1 << 7, DMAT = 1 << 7, TC = 1 << 6, TXE = 1 << 7 };
enum { TEACK = 1 << 21, REACK = 1 << 22 };

typedef struct {
    unsigned cr1, cr3, status, transmit_data;
    uint32_t ready;
} usart_variant_t;

typedef struct {
    char line[256];
    size_t length;
    bool is_binary;
} usart_t;

static void send(usart_t *usart, uint8_t byte) {
    if (byte == '\n' || usart->length == sizeof usart->line) {
        if (!usart->is_binary) {
            printf("%.*s%s", (int)usart->length, usart->line, byte == '\n' ? "\n" : "");
        }
        usart->length = 0;
    }
    usart->is_binary =
        usart->is_binary || byte > '~' || (byte < ' ' && (byte < '\t' || byte > '\r'));
    if (byte != '\n' && byte != '\r') {
        usart->line[usart->length++] = (char)byte;
    }
}

static uint32_t read_register(peripheral_t *self, unsigned reg) {
    const usart_variant_t *variant = self->behaviour->variant;
    return reg == variant->status ? variant->ready : self->regs[reg];
}

static void write_register(peripheral_t *self, unsigned reg, uint32_t value) {
    const usart_variant_t *variant = self->behaviour->variant;
    if (reg != variant->transmit_data) {
        self->regs[reg] = value;
    } else if (self->mcu->wiring != NULL) {
        send(self->state, (uint8_t)value);
    }
    peripheral_set_line(self, 0, has_any(self->regs[variant->cr1], TCIE | TXEIE));
    peripheral_want_dma(self, DMA_TRANSMIT, has_any(self->regs[variant->cr3], DMAT));
}

static const usart_variant_t V1 = {
    .cr1 = 3, .cr3 = 5, .status = 0, .transmit_data = 1, .ready = TC | TXE};
static const usart_variant_t V2 = {
    .cr1 = 0, .cr3 = 2, .status = 7, .transmit_data = 10, .ready = TC | TXE | TEACK | REACK};

const behaviour_t USART_V1 = {
    .state_size = sizeof(usart_t), .variant = &V1, .read = read_register, .write = write_register};
const behaviour_t USART_V2 = {
    .state_size = sizeof(usart_t), .variant = &V2, .read = read_register, .write = write_register};
