// Definitions that the shim's ESP32 and RP2040 cores share, and that its Uno core does not have.
#ifndef IS31SIM_ARDUINO_CORES_IS31SIM_32_BIT_H
#define IS31SIM_ARDUINO_CORES_IS31SIM_32_BIT_H

#include "../is31sim_arduino.h"

#define NOT_AN_INTERRUPT (-1)

// Expands to a compile error with the given message. We use it to explain why a feature of the real
// core is missing from the shim.
#define IS31SIM_REFUSE(message) IS31SIM_PRAGMA(GCC error message)
#define IS31SIM_PRAGMA(words) _Pragma(#words)

// Direct access to GPIO port registers is not simulated. It fails at run time rather than at
// compile time, because libraries use these macros in SPI code that an I2C sketch never runs.
static inline volatile uint32_t *is31sim_port_register(int port) {
    (void)port;
    is31sim_arduino_lacks("direct access to a GPIO port register");
}

#define digitalPinToPort(pin) ((pin) / 32)
#define digitalPinToBitMask(pin) (1U << ((pin) % 32))
#define portOutputRegister(port) is31sim_port_register(port)
#define portInputRegister(port) is31sim_port_register(port)
#define portModeRegister(port) is31sim_port_register(port)

// Tells the shim's library, which is built once for all cores, which core the sketch was compiled
// for. The priority makes this run before any of the sketch's constructors.
__attribute__((constructor(101))) static void is31sim_choose_core(void) {
    is31sim_arduino_core = IS31SIM_THIS_CORE;
}

#endif
