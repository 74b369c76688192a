// The pins of an Uno.
#ifndef IS31SIM_ARDUINO_PINS_ARDUINO_H
#define IS31SIM_ARDUINO_PINS_ARDUINO_H

// The pins of interrupts 0, 1 and so on. Define it for another board: a Leonardo has 3,2,0,1,7.
#ifndef IS31SIM_INTERRUPT_PINS
#define IS31SIM_INTERRUPT_PINS 2, 3
#endif

#define NUM_DIGITAL_PINS 20
#define NUM_ANALOG_INPUTS 6
#define LED_BUILTIN 13
#define PIN_WIRE_SDA 18
#define PIN_WIRE_SCL 19
#define NOT_A_PIN 0
#define NOT_AN_INTERRUPT (-1)

enum { SS = 10, MOSI, MISO, SCK, A0, A1, A2, A3, A4, A5, A6, A7, SDA = A4, SCL = A5 };

#define analogInputToDigitalPin(input) ((input) < NUM_ANALOG_INPUTS ? A0 + (input) : -1)
#define digitalPinHasPWM(pin)                                                                      \
    ((pin) == 3 || (pin) == 5 || (pin) == 6 || ((pin) >= 9 && (pin) <= 11))

// A constant expression, as the core's is. The list is padded to eight.
#define IS31SIM_PLACE_OF(pin, a, b, c, d, e, f, g, h, ...)                                         \
    ((pin) == (a)   ? 0                                                                            \
     : (pin) == (b) ? 1                                                                            \
     : (pin) == (c) ? 2                                                                            \
     : (pin) == (d) ? 3                                                                            \
     : (pin) == (e) ? 4                                                                            \
     : (pin) == (f) ? 5                                                                            \
     : (pin) == (g) ? 6                                                                            \
     : (pin) == (h) ? 7                                                                            \
                    : NOT_AN_INTERRUPT)
#define IS31SIM_PLACE_IN(pin, ...)                                                                 \
    IS31SIM_PLACE_OF(pin, __VA_ARGS__, 256, 256, 256, 256, 256, 256, 256, 256)
#define digitalPinToInterrupt(pin) IS31SIM_PLACE_IN((int)(pin), IS31SIM_INTERRUPT_PINS)

#endif
