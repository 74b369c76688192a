// The USB device controller of the ATmega32U4 and AT90USB1286, plugged into the stand-in host.
// simavr's own needs a host in another thread, and real time.
#ifndef FRONTENDS_FIRMWARE_AVR_USB_H
#define FRONTENDS_FIRMWARE_AVR_USB_H

#include "frontends/firmware/avr/machine.h"
#include "frontends/firmware/processor/usb_host.h"

enum { USB_ENDPOINTS = 7, USB_BANK_SIZE = 256 };

typedef struct {
    uint8_t control, type, size, enabled_flags; // UECONX, UECFG0X, UECFG1X and UEIENX
    uint8_t flags;                              // UEINTX
    uint16_t count; // of the bytes in the bank, on their way to the host
    uint8_t bank[USB_BANK_SIZE];
} usb_endpoint_t;

typedef struct {
    bool open;
    usb_request_t request;
    size_t setup_read;
    bool byte_unread;  // the request's own, in the bank
    bool status_ready; // the firmware has released the empty packet that ends a write
    size_t reply_size;
    uint8_t reply[USB_REPLY_SIZE];
} usb_transfer_t;

typedef struct {
    peripheral_t peripheral;
    avr_int_vector_t general_vector, endpoint_vector;
    bool attached;
    avr_cycle_count_t pause_end; // the host makes no request before it
    usb_host_t host;
    usb_transfer_t transfer;
    usb_endpoint_t endpoints[USB_ENDPOINTS + 1]; // the last stands for numbers that do not exist
} usb_t;

void usb_attach(usb_t *usb, machine_t *machine);

// Prints what the serial port's bank still holds, so that a run does not lose its last words.
void usb_flush(usb_t *usb);

#endif
