#include "frontends/firmware/stm32/peripherals/usb_port.h"

#include <stdio.h>
#include <string.h>

// The host waits this long for a newly attached device to settle, and then for it to recover from
// the bus reset (USB 2.0, 7.1.7.3).
#define DEBOUNCE_NS (100 * NS_PER_MS)
#define RECOVERY_NS (10 * NS_PER_MS)

void usb_port_plug(usb_port_t *port, stm32_peripheral_t *self, bool plugged) {
    self->mcu->clues.uses_usb = self->mcu->clues.uses_usb || plugged;
    if (plugged != (port->phase != PORT_UNPLUGGED) && self->mcu->wiring != NULL) {
        port->phase = plugged ? PORT_PLUGGED : PORT_UNPLUGGED;
        peripheral_wake_at(self, plugged ? self->mcu->now_ns + DEBOUNCE_NS : NEVER);
    }
}

// Returns whether a packet is shorter than the endpoint's maximum packet size, which marks the end
// of the data. Our USB host never asks the device what that maximum is. But it can only be 8, 16,
// 32 or 64 bytes, so a packet of any other size is short. So is one that is smaller than the first
// packet, which is full unless it is the only one.
static bool is_short(const usb_port_t *port, size_t size) {
    return size < 8 || (size & (size - 1)) != 0 || size < port->first_packet_size;
}

static usb_handshake_t read_data(usb_port_t *port, stm32_peripheral_t *self,
                                 const usb_controller_t *controller, usb_port_phase_t *next) {
    usb_packet_t packet;
    const usb_handshake_t answer = controller->in(self, 0, &packet);
    if (answer == USB_ACK) {
        const size_t size = min_u64(packet.size, sizeof port->reply - port->reply_size);
        port->first_packet_size = port->reply_size == 0 ? packet.size : port->first_packet_size;
        memcpy(port->reply + port->reply_size, packet.bytes, size);
        port->reply_size += size;
        const bool is_all =
            is_short(port, packet.size) || size == 0 || port->reply_size >= port->request.length;
        *next = is_all ? PORT_STATUS_OUT : PORT_DATA_IN;
    }
    return answer;
}

static void run_control_transfer(usb_port_t *port, stm32_peripheral_t *self,
                                 const usb_controller_t *controller) {
    const usb_request_t *request = &port->request;
    usb_port_phase_t next = PORT_IDLE;
    usb_handshake_t answer;
    usb_packet_t status;
    if (port->phase == PORT_SETUP) {
        port->reply_size = 0;
        answer = controller->setup(self, request->setup);
        next = request->length == 0 ? PORT_STATUS_IN
               : request->reads     ? PORT_DATA_IN
                                    : PORT_DATA_OUT;
    } else if (port->phase == PORT_DATA_IN) {
        answer = read_data(port, self, controller, &next);
    } else if (port->phase == PORT_DATA_OUT) {
        answer = controller->out(self, &request->byte, 1);
        next = PORT_STATUS_IN;
    } else if (port->phase == PORT_STATUS_IN) {
        answer = controller->in(self, 0, &status);
    } else {
        answer = controller->out(self, &request->byte, 0);
    }
    if (answer != USB_NAK) {
        port->phase = answer == USB_ACK ? next : PORT_IDLE;
    }
    if (port->phase == PORT_IDLE) {
        usb_host_reply(&port->host, port->reply, port->reply_size);
    }
}

void usb_port_run_frame(usb_port_t *port, stm32_peripheral_t *self,
                        const usb_controller_t *controller) {
    if (port->phase == PORT_PLUGGED) {
        *port = (usb_port_t){.phase = PORT_IDLE};
        controller->reset_bus(self);
        peripheral_wake_at(self, self->mcu->now_ns + RECOVERY_NS);
        return;
    }
    peripheral_wake_at(self, self->mcu->now_ns + NS_PER_MS);
    controller->start_frame(self);
    if (port->phase == PORT_IDLE && usb_host_request(&port->host, &port->request)) {
        port->phase = PORT_SETUP;
    }
    if (port->phase != PORT_IDLE) {
        run_control_transfer(port, self, controller);
    }
    for (unsigned endpoint = 1; endpoint < USB_ENDPOINTS; endpoint++) {
        usb_packet_t packet;
        if (controller->in(self, endpoint, &packet) == USB_ACK &&
            usb_host_receive(&port->host, (uint8_t)endpoint, packet.bytes, packet.size)) {
            fwrite(packet.bytes, 1, packet.size, stdout);
        }
    }
}
