// What the Arduino shim says where it cannot do as the board does.
#include "frontends/firmware/shims/arduino/is31sim_arduino.h"
#include "frontends/firmware/shims/shim_parts.h"

void is31sim_arduino_lacks(const char *what) {
    is31sim_shim_refuse(what,
                        is31sim_arduino_core == IS31SIM_ARDUINO_UNO
                            ? "the Arduino shim cannot imitate it; `is31sim avr` runs the real core"
                            : "the Arduino shim cannot imitate it");
}

void is31sim_arduino_halt(const char *cause) {
    is31sim_shim_hang(cause);
}

void is31sim_arduino_warn(is31sim_arduino_departure departure) {
    static const char *const WARNINGS[] = {
        [IS31SIM_ARDUINO_STD_STRING] =
            "a String is used as a std::string, which would not compile for an Uno. Its String has "
            "length(), substring() and indexOf() in place of size(), substr() and find()",
        [IS31SIM_ARDUINO_LONG_LONG] = "a long long is printed, which would not compile for an Uno",
        [IS31SIM_ARDUINO_NO_PEEK] =
            "a Stream has no peek(), so it would not compile for an Uno. Here peek() gives -1",
        [IS31SIM_ARDUINO_EMPTY_REQUEST] =
            "Wire.requestFrom is asked for 0 bytes, or a multiple of 256. An AVR then reads 256, "
            "past the end of its buffer",
        [IS31SIM_ARDUINO_WIRE_NOT_BEGUN] =
            "Wire is used without a Wire.begin() that succeeded, so this core sends nothing",
        [IS31SIM_ARDUINO_HELD_WRITE_LOST] =
            "a write that ends with endTransmission(false) is lost, as an ESP32 sends it only "
            "with the requestFrom that follows",
        [IS31SIM_ARDUINO_REQUEST_OVERRUNS] =
            "Wire.requestFrom is asked for more than its buffer holds. An ESP32 then writes past "
            "the buffer's end; call Wire.setBufferSize first"};
    static bool has_warned[sizeof WARNINGS / sizeof WARNINGS[0]]; // as a loop may call this often
    if (!has_warned[departure]) {
        has_warned[departure] = true;
        is31sim_shim_warn("%s", WARNINGS[departure]);
    }
}

bool is31sim_arduino_has_board(const char *what) {
    if (is31sim_shim_board() == NULL) {
        is31sim_shim_warn(
            "%s is used before there is a board, and does nothing. In a global "
            "constructor that hangs an AVR, whose interrupts are still off. In a main "
            "of your own, call is31sim_shim_attach first",
            what);
    }
    return is31sim_shim_board() != NULL;
}
