// The USB port that connects the stand-in host to an STM32's USB peripheral. It resets the bus when
// the device appears. Then, once per 1 ms USB frame, it exchanges the next packet of a control
// transfer and polls the other IN endpoints.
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

// The callbacks through which the port talks to a USB peripheral.
typedef struct {
    void (*reset_bus)(stm32_peripheral_t *self);
    void (*start_frame)(stm32_peripheral_t *self);
    usb_handshake_t (*setup)(stm32_peripheral_t *self, const uint8_t bytes[USB_SETUP_SIZE]);
    // Delivers an OUT packet to endpoint 0.
    usb_handshake_t (*out)(stm32_peripheral_t *self, const uint8_t *bytes, size_t size);
    usb_handshake_t (*in)(stm32_peripheral_t *self, unsigned endpoint, usb_packet_t *packet);
} usb_controller_t;

typedef enum {
    PORT_UNPLUGGED,
    PORT_PLUGGED, // The device is attached, but the host has not reset it yet.
    PORT_IDLE,
    PORT_SETUP,
    PORT_DATA_IN,
    PORT_DATA_OUT,
    PORT_STATUS_IN,
    PORT_STATUS_OUT
} usb_port_phase_t;

// The state of the port. Initialise it to zero.
typedef struct {
    usb_port_phase_t phase;
    usb_host_t host;
    usb_request_t request;
    uint8_t reply[USB_REPLY_SIZE];
    size_t reply_size, first_packet_size;
} usb_port_t;

// Call this whenever the device may have attached to the bus or detached from it.
void usb_port_plug(usb_port_t *port, stm32_peripheral_t *self, bool plugged);

// Runs one USB frame. Call this from the USB peripheral's `wake` callback.
void usb_port_run_frame(usb_port_t *port, stm32_peripheral_t *self,
                        const usb_controller_t *controller);

#endif
