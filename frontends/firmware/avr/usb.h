// Simulates the USB device controller of the ATmega32U4 and the AT90USB1286, connected to the
// stand-in USB host. It replaces simavr's controller, which needs a host that runs in real time in
// another thread.
#ifndef FRONTENDS_FIRMWARE_AVR_USB_H
#define FRONTENDS_FIRMWARE_AVR_USB_H

#include "frontends/firmware/avr/machine.h"
#include "frontends/firmware/processor/usb_host.h"

enum { USB_ENDPOINTS = 7, USB_BANK_SIZE = 256 };

typedef struct {
    uint8_t control, type, size, enabled_flags; // UECONX, UECFG0X, UECFG1X and UEIENX
    uint8_t flags;                              // the register UEINTX
    // the number of bytes in `bank`, the endpoint's buffer, that are waiting to go to the USB host
    uint16_t count;
    uint8_t bank[USB_BANK_SIZE];
} usb_endpoint_t;

typedef struct {
    bool open;
    usb_request_t request;
    size_t setup_read;
    bool byte_unread;  // the firmware has not yet read the request's data byte
    bool status_ready; // the firmware has released the empty status packet that ends a write
    size_t reply_size;
    uint8_t reply[USB_REPLY_SIZE];
} usb_transfer_t;

typedef struct {
    avr_peripheral_t peripheral;
    avr_int_vector_t general_vector, endpoint_vector;
    bool attached;
    avr_cycle_count_t pause_end; // the host sends no request before this cycle
    usb_host_t host;
    usb_transfer_t transfer;
    // The last entry is a dummy, which is used if the firmware selects an endpoint that does not
    // exist.
    usb_endpoint_t endpoints[USB_ENDPOINTS + 1];
} usb_t;

void usb_attach(usb_t *usb, machine_t *machine);

// Prints any text that is still in the serial port's buffer, so that the firmware's last output is
// not lost at the end of a run.
void usb_flush(usb_t *usb);

#endif
