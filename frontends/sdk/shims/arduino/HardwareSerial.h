// Arduino's Serial. It prints to standard output, takes simulated time according to its baud rate,
// and never receives any input.
#ifndef IS31SIM_ARDUINO_HARDWARESERIAL_H
#define IS31SIM_ARDUINO_HARDWARESERIAL_H

#include "Stream.h"

#define SERIAL_8N1 0x06

class HardwareSerial : public Stream {
  public:
    void begin(unsigned long baud, uint8_t /*format*/ = SERIAL_8N1) {
        is31sim_arduino_serial_begin(static_cast<uint32_t>(baud));
    }
#ifdef IS31SIM_CORE_RP2040
    void begin() {
        begin(115200);
    }
#endif
    void end() {
        flush();
        is31sim_arduino_serial_begin(0);
    }
    operator bool() const {
        return true;
    }
    size_t write(uint8_t value) override {
        is31sim_arduino_serial_write(value);
        return 1;
    }
    template <typename T, typename = decltype(T() % 1)> size_t write(T number) {
        return write(static_cast<uint8_t>(number));
    }
    using Print::write;
    int availableForWrite() override {
        return is31sim_arduino_serial_room();
    }
    void flush() override {
        is31sim_arduino_serial_flush();
    }
    int available() override {
        is31sim_shim_wait(IS31SIM_US);
        return 0;
    }
    int peek() override {
        return available() - 1;
    }
    int read() override {
        return peek();
    }
};

// Serial is a weak symbol: every file that includes this header defines it, and the linker keeps
// one copy. It needs no constructor to run, and its priority means that it is destroyed last, so
// the constructors and destructors of other globals can use it.
__attribute__((weak, init_priority(101))) HardwareSerial Serial;

#endif
