// A stand-in for the computer at the other end of the USB cable. It configures the device and opens
// its serial port. When a keyboard sends Caps Lock, Num Lock or Scroll Lock, it replies with the
// LED report.
//
// The host works in whole control transfers, so it can be used with any simulated USB controller.
// After a bus reset, the controller fetches each request in turn, carries it out, and passes back
// the reply. The controller also passes on whatever the device sends on its other endpoints.
#ifndef FRONTENDS_FIRMWARE_PROCESSOR_USB_HOST_H
#define FRONTENDS_FIRMWARE_PROCESSOR_USB_HOST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { USB_SETUP_SIZE = 8, USB_REPLY_SIZE = 512 };

typedef struct {
    uint8_t setup[USB_SETUP_SIZE];
    bool reads; // the request's data goes from the device to the host
    // For a read, the most bytes to read. For a write, 1 if `byte` is sent, and otherwise 0.
    uint16_t length;
    uint8_t byte;
} usb_request_t;

typedef enum {
    USB_SET_ADDRESS,
    USB_GET_CONFIGURATION,
    USB_SET_CONFIGURATION,
    USB_OPEN_SERIAL_PORT,
    USB_SET_BOOT_PROTOCOL,
    USB_SET_LEDS // the last stage, in which the host stays
} usb_host_stage_t;

// Where one function of the device is, such as its serial port. The endpoint is 0 if the device
// does not have the function.
typedef struct {
    uint8_t interface, endpoint;
} usb_function_t;

// The host's state. A zeroed struct is a host that has just reset the bus.
typedef struct {
    usb_host_stage_t stage;
    uint8_t configuration;
    usb_function_t serial, keyboard;
    // The lock keys that are down, the LEDs that should be on, and the LEDs in the last report that
    // was sent. Each uses the bits of the LED report.
    uint8_t locks_held, leds, leds_sent;
} usb_host_t;

// Gets the host's next request, or returns false if it has none at present. After each request, the
// caller must call usb_host_reply.
bool usb_host_request(usb_host_t *host, usb_request_t *request);

// Completes the current request with the device's reply. `size` is 0 if the request read nothing,
// or if the device stalled it.
void usb_host_reply(usb_host_t *host, const uint8_t *data, size_t size);

// Receives a packet from the IN endpoint that has this number. Returns true if the packet is text
// from the serial port.
bool usb_host_receive(usb_host_t *host, uint8_t endpoint, const uint8_t *data, size_t size);

#endif
