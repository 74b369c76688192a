// The macros and pin numbers that Earle Philhower's Arduino core defines for a Raspberry Pi Pico.
#ifndef IS31SIM_ARDUINO_CORES_IS31SIM_RP2040_H
#define IS31SIM_ARDUINO_CORES_IS31SIM_RP2040_H

#include "is31sim_32_bit.h"

#ifndef ARDUINO_ARCH_RP2040
#define ARDUINO_ARCH_RP2040 1
#endif
#ifndef ARDUINO_RASPBERRY_PI_PICO
#define ARDUINO_RASPBERRY_PI_PICO 1
#endif

typedef uint8_t pin_size_t;

#define INPUT 0
#define OUTPUT 1
#define INPUT_PULLUP 2
#define INPUT_PULLDOWN 3
#define CHANGE 2
#define FALLING 3
#define RISING 4

#define NUM_DIGITAL_PINS 30
#define LED_BUILTIN 25
#define PIN_WIRE0_SDA 4
#define PIN_WIRE0_SCL 5
#define PIN_WIRE1_SDA 26
#define PIN_WIRE1_SCL 27
#define digitalPinToInterrupt(pin) (pin)

static const uint8_t SDA = PIN_WIRE0_SDA, SCL = PIN_WIRE0_SCL;
static const uint8_t SS = 17, MOSI = 19, MISO = 16, SCK = 18, A0 = 26, A1 = 27, A2 = 28, A3 = 29;

// On an RP2040, this macro places a function in RAM. It does nothing on the host.
#define __not_in_flash_func(name) name // NOLINT(bugprone-reserved-identifier)

// setup1() and loop1() run on the RP2040's second core, which is not simulated. They are made
// compile errors, because otherwise they would silently never be called.
#define setup1(...)                                                                                \
    IS31SIM_REFUSE("the shim has no second core; move this to setup()") setup1(__VA_ARGS__)
#define loop1(...)                                                                                 \
    IS31SIM_REFUSE("the shim has no second core; move this to loop()") loop1(__VA_ARGS__)

#endif
