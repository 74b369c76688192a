// What the ESP32's and the RP2040's cores have in common, and the Uno's has not.
#ifndef IS31SIM_ARDUINO_CORES_IS31SIM_32_BIT_H
#define IS31SIM_ARDUINO_CORES_IS31SIM_32_BIT_H

#include "../is31sim_arduino.h"

#define NOT_AN_INTERRUPT (-1)

// For a name that the real core has. Using it is an error of the compiler's that says why.
#define IS31SIM_REFUSE(message) IS31SIM_PRAGMA(GCC error message)
#define IS31SIM_PRAGMA(words) _Pragma(#words)

// Libraries compile these into their SPI code, so they are refused only when they are run.
static inline volatile uint32_t *is31sim_port_register(int port) {
    (void)port;
    is31sim_arduino_lacks("a port's register");
}

#define digitalPinToPort(pin) ((pin) / 32)
#define digitalPinToBitMask(pin) (1U << ((pin) % 32))
#define portOutputRegister(port) is31sim_port_register(port)
#define portInputRegister(port) is31sim_port_register(port)
#define portModeRegister(port) is31sim_port_register(port)

// The shim's library is built once for all cores. This tells it which one the sketch has, before
// any constructor of the sketch's runs.
__attribute__((constructor(101))) static void is31sim_choose_core(void) {
    is31sim_arduino_core = IS31SIM_THIS_CORE;
}

#endif
