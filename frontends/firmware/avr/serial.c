#include "frontends/firmware/avr/serial.h"

#include <avr_uart.h>
#include <stdio.h>
#include <unistd.h>

// Carriage returns are dropped. If the output is a terminal, other control characters except line
// feed and tab are printed as question marks.
void serial_print(uint8_t byte) {
    const bool control = (byte < ' ' && byte != '\n' && byte != '\t') || byte == 0x7F;
    if (byte != '\r') {
        putchar(control && isatty(STDOUT_FILENO) ? '?' : byte);
    }
}

static void on_uart(avr_irq_t *irq, uint32_t value, void *context) {
    (void)irq, (void)context;
    serial_print((uint8_t)value);
}

void serial_attach(machine_t *machine) {
    const char uart = machine->mcu->uart;
    // stop simavr from printing the output itself, and from sleeping during polls
    uint32_t flags = 0;
    avr_ioctl(machine->avr, (uint32_t)AVR_IOCTL_UART_SET_FLAGS(uart), &flags);
    avr_irq_register_notify(
        avr_io_getirq(machine->avr, (uint32_t)AVR_IOCTL_UART_GETIRQ(uart), UART_IRQ_OUTPUT),
        on_uart, NULL);
}
