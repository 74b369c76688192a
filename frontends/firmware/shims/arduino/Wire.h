// Arduino's Wire, as a master, on the shims' board.
#ifndef IS31SIM_ARDUINO_WIRE_H
#define IS31SIM_ARDUINO_WIRE_H

#include "Arduino.h"

// As on an AVR, a message keeps its first 32 bytes and silently loses the rest. Define it for a
// core with more room.
#ifndef BUFFER_LENGTH
#define BUFFER_LENGTH 32
#endif

class TwoWire : public Stream {
  public:
    void begin() {
        setClock(100000);
    }
    void end() {
    }
    void setClock(uint32_t hz) {
        is31sim_set_speed(is31sim_shim_board(), hz);
    }

    void beginTransmission(int address) {
        target = static_cast<uint8_t>(address & 0x7F);
        out_count = 0;
    }
    size_t write(uint8_t value) override {
        if (out_count == BUFFER_LENGTH) {
            return 0;
        }
        out[out_count++] = value;
        return 1;
    }
    // The AVR core claims the whole count, whatever was lost.
    size_t write(const uint8_t *bytes, size_t count) override {
        Print::write(bytes, count);
        return count;
    }
    template <typename T, typename = typename std::enable_if<std::is_integral<T>::value>::type>
    size_t write(T number) {
        return write(static_cast<uint8_t>(number));
    }
    using Print::write;

    // 0 if all went well; 2 for a refused address, 3 for a refused byte, 4 for anything else.
    uint8_t endTransmission(bool stop = true) {
        is31sim_shim_wait(0);
        const is31sim_status status =
            is31sim_write(is31sim_shim_board(), target, out, out_count, ending(stop));
        out_count = 0;
        return status == IS31SIM_OK             ? 0
               : status == IS31SIM_NACK_ADDRESS ? 2
               : status == IS31SIM_NACK_DATA    ? 3
                                                : 4;
    }

    uint8_t requestFrom(int address, size_t count, bool stop = true) {
        is31sim_shim_wait(0);
        count = count < BUFFER_LENGTH ? count : BUFFER_LENGTH;
        const is31sim_status status = is31sim_read(
            is31sim_shim_board(), static_cast<uint8_t>(address & 0x7F), in, count, ending(stop));
        in_count = status == IS31SIM_OK ? count : 0;
        in_taken = 0;
        return static_cast<uint8_t>(in_count);
    }
    int available() override {
        return static_cast<int>(in_count - in_taken);
    }
    int peek() {
        return in_taken < in_count ? in[in_taken] : -1;
    }
    int read() override {
        return in_taken < in_count ? in[in_taken++] : -1;
    }

    // The one that every file's `Wire` refers to.
    static TwoWire &shared() {
        static TwoWire wire;
        return wire;
    }

  private:
    static is31sim_ending ending(bool stop) {
        return stop ? IS31SIM_STOP : IS31SIM_NO_STOP;
    }

    uint8_t target = 0;
    size_t out_count = 0, in_count = 0, in_taken = 0;
    uint8_t out[BUFFER_LENGTH] = {}, in[BUFFER_LENGTH] = {};
};

static TwoWire &Wire __attribute__((unused)) = TwoWire::shared();

#endif
