// The bus under Wire.h.
#include "frontends/firmware/shims/arduino/is31sim_arduino.h"
#include "frontends/firmware/shims/shim_parts.h"

enum { TWPS = 0x03, ADDRESS_BITS = 0x7F };

volatile uint8_t is31sim_arduino_twbr, is31sim_arduino_twsr;

is31sim_status is31sim_arduino_send(const is31sim_arduino_message *message) {
    is31sim_board *board = is31sim_shim_needed_board("Wire");
    is31sim_shim_wait(0);
    if (!is31sim_shim_allows_interrupts()) {
        is31sim_shim_hang("Wire is used while interrupts are off, which hangs an AVR. It cannot be "
                          "used inside an interrupt handler, or after noInterrupts()");
    }
    if (message->read && message->length == 0) {
        is31sim_shim_refuse("Wire.requestFrom",
                            "it is asked for 0 bytes, or a multiple of 256. An AVR then reads 256, "
                            "past the end of its buffer");
    }
    const uint32_t cycles = 16 + (2U * is31sim_arduino_twbr << 2 * (is31sim_arduino_twsr & TWPS));
    if (is31sim_speed(board) != message->cpu_hz / cycles) {
        is31sim_set_speed(board, message->cpu_hz / cycles);
    }
    const uint8_t address = message->address & ADDRESS_BITS;
    const is31sim_ending ending = message->stop ? IS31SIM_STOP : IS31SIM_NO_STOP;
    return message->read ? is31sim_read(board, address, message->data, message->length, ending)
                         : is31sim_write(board, address, message->data, message->length, ending);
}
