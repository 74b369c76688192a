// A stand-in for the computer at the other end of a USB cable. It configures the device, opens its
// serial port, and answers a keyboard's Caps Lock, Num Lock and Scroll Lock with the LED report.
//
// It deals in whole control transfers and knows no controller. After a bus reset, a controller
// asks for each request in turn, carries it out, and gives the reply. It also hands over whatever
// the device sends on its other endpoints.
#ifndef FRONTENDS_FIRMWARE_PROCESSOR_USB_HOST_H
#define FRONTENDS_FIRMWARE_PROCESSOR_USB_HOST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { USB_SETUP_SIZE = 8, USB_REPLY_SIZE = 512 };

typedef struct {
    uint8_t setup[USB_SETUP_SIZE];
    bool reads;      // the data goes to the host
    uint16_t length; // of the data: the most that is read, or 1 for `byte`, or 0
    uint8_t byte;
} usb_request_t;

typedef enum {
    USB_SET_ADDRESS,
    USB_GET_CONFIGURATION,
    USB_SET_CONFIGURATION,
    USB_OPEN_SERIAL_PORT,
    USB_SET_BOOT_PROTOCOL,
    USB_SET_LEDS // for ever after
} usb_host_stage_t;

// An endpoint of 0 means that the device has no such function.
typedef struct {
    uint8_t interface, endpoint;
} usb_function_t;

// Zeroed, it is the host that has just reset the bus.
typedef struct {
    usb_host_stage_t stage;
    uint8_t configuration;
    usb_function_t serial, keyboard;
    uint8_t locks_held, leds, leds_sent; // as bits of the LED report
} usb_host_t;

// False if the host has nothing to ask at present. Otherwise usb_host_reply must follow.
bool usb_host_request(usb_host_t *host, usb_request_t *request);

// Ends the request. `size` is 0 if it read nothing, or if the device stalled it.
void usb_host_reply(usb_host_t *host, const uint8_t *data, size_t size);

// Takes a packet from an IN endpoint, by its number. Returns whether it is the serial port's text.
bool usb_host_receive(usb_host_t *host, uint8_t endpoint, const uint8_t *data, size_t size);

#endif
