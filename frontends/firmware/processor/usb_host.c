// The constants in this file are from USB 2.0 (chapter 9), HID 1.11 and the PSTN subclass of CDC.
#include "frontends/firmware/processor/usb_host.h"

#include <string.h>

enum { TO_DEVICE = 0x00, FROM_DEVICE = 0x80, TO_INTERFACE_CLASS = 0x21 };
enum { SET_ADDRESS = 5, GET_DESCRIPTOR = 6, SET_CONFIGURATION = 9 };
enum { SET_REPORT = 9, SET_PROTOCOL = 11, SET_CONTROL_LINE_STATE = 0x22 };
enum { CONFIGURATION_DESCRIPTOR = 2, INTERFACE_DESCRIPTOR = 4, ENDPOINT_DESCRIPTOR = 5 };
enum { CLASS_CDC = 2, CLASS_HID = 3, CLASS_CDC_DATA = 10, BOOT_SUBCLASS = 1, BOOT_KEYBOARD = 1 };
enum { ADDRESS = 1, DTR_AND_RTS = 3, BOOT_PROTOCOL = 0, OUTPUT_REPORT = 0x0200 };
enum { FIRST_KEY = 2, BOOT_REPORT_SIZE = 8, ENDPOINT_IN = 0x80, ENDPOINT_NUMBER = 0x0F };

// The USB codes of Num Lock, Caps Lock and Scroll Lock, in the order of their bits in the LED
// report.
static const uint8_t LOCK_KEYS[] = {0x53, 0x39, 0x47};

static bool ask(usb_request_t *request, uint8_t type, uint8_t code, uint16_t value,
                uint8_t interface, uint16_t length) {
    *request = (usb_request_t){.setup = {type, code, (uint8_t)value, (uint8_t)(value >> 8),
                                         interface, 0, (uint8_t)length, (uint8_t)(length >> 8)},
                               .reads = type == FROM_DEVICE,
                               .length = length};
    return true;
}

static bool stage_applies(const usb_host_t *host) {
    if (host->stage == USB_OPEN_SERIAL_PORT) {
        return host->serial.endpoint != 0;
    }
    return host->stage != USB_SET_BOOT_PROTOCOL || host->keyboard.endpoint != 0;
}

bool usb_host_request(usb_host_t *host, usb_request_t *request) {
    while (!stage_applies(host)) {
        host->stage++;
    }
    switch (host->stage) {
    case USB_SET_ADDRESS:
        return ask(request, TO_DEVICE, SET_ADDRESS, ADDRESS, 0, 0);
    case USB_GET_CONFIGURATION:
        return ask(request, FROM_DEVICE, GET_DESCRIPTOR, CONFIGURATION_DESCRIPTOR << 8, 0,
                   USB_REPLY_SIZE);
    case USB_SET_CONFIGURATION:
        return ask(request, TO_DEVICE, SET_CONFIGURATION, host->configuration, 0, 0);
    case USB_OPEN_SERIAL_PORT:
        return ask(request, TO_INTERFACE_CLASS, SET_CONTROL_LINE_STATE, DTR_AND_RTS,
                   host->serial.interface, 0);
    // Boot protocol reports have a fixed layout, so we need not parse a report descriptor.
    case USB_SET_BOOT_PROTOCOL:
        return ask(request, TO_INTERFACE_CLASS, SET_PROTOCOL, BOOT_PROTOCOL,
                   host->keyboard.interface, 0);
    case USB_SET_LEDS:
        break;
    }
    if (host->leds == host->leds_sent) {
        return false;
    }
    ask(request, TO_INTERFACE_CLASS, SET_REPORT, OUTPUT_REPORT, host->keyboard.interface, 1);
    request->byte = host->leds_sent = host->leds;
    return true;
}

// Finds the serial port and the keyboard in the device's configuration. The configuration is a
// series of descriptors, each of which starts with its length and type. A serial port has two
// interfaces: the host opens the port at the first, and the second has the data endpoints.
static void read_configuration(usb_host_t *host, const uint8_t *data, size_t size) {
    enum { LENGTH, TYPE, NUMBER, CLASS = 5, SUBCLASS, PROTOCOL, CONFIGURATION_VALUE = 5 };
    usb_function_t *function = NULL; // the function that the next endpoint descriptors belong to
    host->configuration = size > CONFIGURATION_VALUE ? data[CONFIGURATION_VALUE] : 1;
    for (; size > NUMBER && data[LENGTH] > NUMBER && data[LENGTH] <= size;
         size -= data[LENGTH], data += data[LENGTH]) {
        if (data[TYPE] == INTERFACE_DESCRIPTOR && data[LENGTH] > PROTOCOL) {
            function = NULL;
            if (data[CLASS] == CLASS_CDC && host->serial.endpoint == 0) {
                host->serial.interface = data[NUMBER];
            } else if (data[CLASS] == CLASS_CDC_DATA) {
                function = &host->serial;
            } else if (data[CLASS] == CLASS_HID && data[SUBCLASS] == BOOT_SUBCLASS &&
                       data[PROTOCOL] == BOOT_KEYBOARD && host->keyboard.endpoint == 0) {
                host->keyboard.interface = data[NUMBER];
                function = &host->keyboard;
            }
        } else if (data[TYPE] == ENDPOINT_DESCRIPTOR && (data[NUMBER] & ENDPOINT_IN) &&
                   function != NULL && function->endpoint == 0) {
            function->endpoint = data[NUMBER] & ENDPOINT_NUMBER;
        }
    }
}

void usb_host_reply(usb_host_t *host, const uint8_t *data, size_t size) {
    if (host->stage == USB_GET_CONFIGURATION) {
        read_configuration(host, data, size);
    }
    if (host->stage != USB_SET_LEDS) {
        host->stage++;
    }
}

bool usb_host_receive(usb_host_t *host, uint8_t endpoint, const uint8_t *data, size_t size) {
    if (endpoint == host->keyboard.endpoint && size >= BOOT_REPORT_SIZE) {
        uint8_t held = 0;
        for (size_t bit = 0; bit < sizeof LOCK_KEYS; bit++) {
            if (memchr(data + FIRST_KEY, LOCK_KEYS[bit], BOOT_REPORT_SIZE - FIRST_KEY) != NULL) {
                held |= (uint8_t)(1U << bit);
            }
        }
        host->leds ^= held & ~host->locks_held;
        host->locks_held = held;
    }
    return endpoint == host->serial.endpoint;
}
