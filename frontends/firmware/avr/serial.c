// Shows what the firmware prints: on its UART, and on the 32U4 also as a USB serial port.
#include <avr_uart.h>
#include <stdio.h>
#include <unistd.h>

#include "frontends/firmware/avr/machine.h"

enum { USBCON = 0xD8, UDCON = 0xE0, UEINTX = 0xE8, UENUM = 0xE9 };
enum { UECFG0X = 0xEC, UESTA0X = 0xEE, UEDATX = 0xF1, UEBCLX = 0xF2 };
enum { USBE_BIT = 7, DETACH = 0x01, CFGOK = 0x80, BULK_IN = 0x81, EPDIR_IN = 0x01 };
enum { TXINI = 0x01, RXSTPI = 0x08, RWAL = 0x20, FIFOCON = 0x80 };
enum { ENDPOINT_VECTOR = 11, SETUP_SIZE = 8 };

// All that a host need say for a serial port to open: SET_CONFIGURATION 1, and
// SET_CONTROL_LINE_STATE with DTR and RTS. It says them at once, so that no early line is lost.
static const uint8_t REQUESTS[] = {0x00, 0x09, 1, 0, 0, 0, 0, 0, 0x21, 0x22, 3, 0, 0, 0, 0, 0};

// A terminal gets no control characters, and no output gets CRs.
static void print(uint8_t byte) {
    const bool control = (byte < ' ' && byte != '\n' && byte != '\t') || byte == 0x7F;
    if (byte != '\r') {
        putchar(control && isatty(STDOUT_FILENO) ? '?' : byte);
    }
}

static void on_uart(avr_irq_t *irq, uint32_t value, void *context) {
    (void)irq, (void)context;
    print((uint8_t)value);
}

static avr_cycle_count_t send_request(avr_t *avr, avr_cycle_count_t when, void *context) {
    (void)when;
    usb_t *usb = &((machine_t *)context)->usb;
    usb->setup_waits = true;
    avr_raise_interrupt(avr, &usb->endpoint);
    return 0;
}

static void write_attach(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context) {
    usb_t *usb = &((machine_t *)context)->usb;
    avr->data[address] = value;
    if (!(value & DETACH) && usb->setup_read == 0) {
        avr_cycle_timer_register(avr, 1, send_request, context);
    }
}

static uint8_t *type_of_endpoint(avr_t *avr, void *context) {
    return &((machine_t *)context)->usb.types[avr->data[UENUM] % 8];
}

static void write_type(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context) {
    avr->data[address] = *type_of_endpoint(avr, context) = value;
}

// The host takes all that is sent at once, and sends no data.
static uint8_t read_flags(avr_t *avr, avr_io_addr_t address, void *context) {
    (void)address;
    if (avr->data[UENUM] == 0) {
        return ((machine_t *)context)->usb.setup_waits ? TXINI | RXSTPI : TXINI;
    }
    return *type_of_endpoint(avr, context) & EPDIR_IN ? TXINI | RWAL | FIFOCON : 0;
}

static void write_flags(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context) {
    (void)address;
    usb_t *usb = &((machine_t *)context)->usb;
    if (avr->data[UENUM] == 0 && usb->setup_waits && !(value & RXSTPI)) {
        usb->setup_waits = false;
        if (usb->setup_read == SETUP_SIZE) {
            avr_cycle_timer_register(avr, 1, send_request, context);
        }
    }
}

static uint8_t read_data(avr_t *avr, avr_io_addr_t address, void *context) {
    (void)address;
    usb_t *usb = &((machine_t *)context)->usb;
    const bool has_byte =
        avr->data[UENUM] == 0 && usb->setup_waits && usb->setup_read < sizeof REQUESTS;
    return has_byte ? REQUESTS[usb->setup_read++] : 0;
}

static void write_data(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context) {
    (void)address;
    if (*type_of_endpoint(avr, context) == BULK_IN) {
        print(value);
    }
}

static uint8_t read_configured(avr_t *avr, avr_io_addr_t address, void *context) {
    (void)avr, (void)address, (void)context;
    return CFGOK;
}

static void attach_usb(machine_t *machine) {
    machine->usb.endpoint =
        (avr_int_vector_t){.vector = ENDPOINT_VECTOR, .enable = AVR_IO_REGBIT(USBCON, USBE_BIT)};
    avr_register_vector(machine->avr, &machine->usb.endpoint);
    for (int address = UDCON; address <= UEBCLX; address++) {
        machine_claim(machine, (avr_io_addr_t)address, NULL, NULL);
    }
    machine_claim(machine, UDCON, NULL, write_attach);
    machine_claim(machine, UECFG0X, NULL, write_type);
    machine_claim(machine, UEINTX, read_flags, write_flags);
    machine_claim(machine, UEDATX, read_data, write_data);
    machine_claim(machine, UESTA0X, read_configured, NULL);
}

void serial_attach(machine_t *machine, bool has_usb) {
    const char uart = has_usb ? '1' : '0';
    uint32_t flags = 0; // neither its own printing, nor real sleeps while polling
    avr_ioctl(machine->avr, (uint32_t)AVR_IOCTL_UART_SET_FLAGS(uart), &flags);
    avr_irq_register_notify(
        avr_io_getirq(machine->avr, (uint32_t)AVR_IOCTL_UART_GETIRQ(uart), UART_IRQ_OUTPUT),
        on_uart, NULL);
    if (has_usb) {
        attach_usb(machine);
    }
}
