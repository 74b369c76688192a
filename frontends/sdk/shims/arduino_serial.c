// The UART behind HardwareSerial.h. Each byte is printed immediately, but it also occupies the
// transmit buffer for as long as it would take to send. So a sketch that prints a lot is slowed
// down, as on a real board.
#include <stdio.h>

#include "frontends/sdk/shims/arduino/is31sim_arduino.h"
#include "frontends/sdk/shims/shim_parts.h"

// Buffer sizes in bytes. The AVR's core has a software buffer, and the ESP32 a hardware FIFO. The
// UART itself holds two more bytes.
enum { AVR_BUFFER_ROOM = 63, ESP32_FIFO_ROOM = 128, UART_ROOM = 2, BITS_PER_BYTE = 10 };

static uint64_t byte_ns;  // The time to send one byte, or 0 while the UART is off.
static uint64_t empty_ns; // The time at which the last buffered byte will have been sent.

static bool is_usb(void) {
    return is31sim_arduino_core == IS31SIM_ARDUINO_RP2040;
}

static unsigned buffer_room(void) {
    return is31sim_arduino_core == IS31SIM_ARDUINO_ESP32 ? ESP32_FIFO_ROOM : AVR_BUFFER_ROOM;
}

static uint64_t backlog_ns(void) {
    const uint64_t now_ns = is31sim_now(is31sim_shim_board());
    // A backlog longer than a full buffer is left over from an earlier board or baud rate, so drop
    // it.
    if (empty_ns > now_ns + (buffer_room() + UART_ROOM) * byte_ns) {
        empty_ns = now_ns;
    }
    return empty_ns > now_ns ? empty_ns - now_ns : 0;
}

// On an RP2040, Serial is a USB port, so the baud rate is ignored and sending takes no time.
void is31sim_arduino_serial_begin(uint32_t baud) {
    byte_ns = baud != 0 && !is_usb() ? BITS_PER_BYTE * IS31SIM_S / baud : 0;
}

void is31sim_arduino_serial_write(uint8_t value) {
    if (byte_ns == 0 && !is_usb()) {
        is31sim_shim_warn("the sketch used Serial without calling Serial.begin(), so a real %s "
                          "would send nothing",
                          is31sim_arduino_core == IS31SIM_ARDUINO_UNO ? "AVR" : "ESP32");
    }
    const uint64_t full_ns = (buffer_room() + UART_ROOM - 1) * byte_ns;
    if (backlog_ns() > full_ns) {
        is31sim_shim_wait(backlog_ns() - full_ns);
    }
    empty_ns = is31sim_now(is31sim_shim_board()) + backlog_ns() + byte_ns;
    if (value != '\r') {
        putchar(value);
    }
}

int is31sim_arduino_serial_room(void) {
    is31sim_shim_wait(IS31SIM_US);
    const int waiting = byte_ns != 0 ? (int)((backlog_ns() + byte_ns - 1) / byte_ns) : 0;
    return (int)buffer_room() - (waiting > UART_ROOM ? waiting - UART_ROOM : 0);
}

void is31sim_arduino_serial_flush(void) {
    is31sim_shim_wait(backlog_ns());
}
