// The host's port, between the stand-in host and a USB controller. It resets the bus, splits
// control transfers into packets, and polls the other IN endpoints, all once a frame.
#ifndef FRONTENDS_FIRMWARE_STM32_PERIPHERALS_USB_PORT_H
#define FRONTENDS_FIRMWARE_STM32_PERIPHERALS_USB_PORT_H

#include "frontends/firmware/processor/usb_host.h"
#include "frontends/firmware/stm32/mcu.h"

enum { USB_MAX_PACKET = 64, USB_ENDPOINTS = 8 };

typedef enum { USB_ACK, USB_NAK, USB_STALL } usb_handshake_t;

typedef struct {
    uint8_t bytes[USB_MAX_PACKET];
    size_t size;
} usb_packet_t;

// A controller's side of the bus.
typedef struct {
    void (*reset_bus)(peripheral_t *self);
    void (*start_frame)(peripheral_t *self);
    usb_handshake_t (*setup)(peripheral_t *self, const uint8_t bytes[USB_SETUP_SIZE]);
    usb_handshake_t (*out)(peripheral_t *self, const uint8_t *bytes, size_t size); // to endpoint 0
    usb_handshake_t (*in)(peripheral_t *self, unsigned endpoint, usb_packet_t *packet);
} usb_controller_t;

typedef enum {
    PORT_UNPLUGGED,
    PORT_PLUGGED, // and not yet reset
    PORT_IDLE,
    PORT_SETUP,
    PORT_DATA_IN,
    PORT_DATA_OUT,
    PORT_STATUS_IN,
    PORT_STATUS_OUT
} usb_port_phase_t;

// It starts zeroed.
typedef struct {
    usb_port_phase_t phase;
    usb_host_t host;
    usb_request_t request;
    uint8_t reply[USB_REPLY_SIZE];
    size_t reply_size, first_packet_size;
} usb_port_t;

// Call it whenever the device may have appeared on the bus or left it.
void usb_port_plug(usb_port_t *port, peripheral_t *self, bool plugged);

// Call it when the controller is woken.
void usb_port_run_frame(usb_port_t *port, peripheral_t *self, const usb_controller_t *controller);

#endif
