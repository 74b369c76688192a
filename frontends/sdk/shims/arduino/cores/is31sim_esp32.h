// The macros and pin numbers that Espressif's Arduino core defines for an ESP32 Dev Module.
#ifndef IS31SIM_ARDUINO_CORES_IS31SIM_ESP32_H
#define IS31SIM_ARDUINO_CORES_IS31SIM_ESP32_H

#include "is31sim_freertos.h"

#ifndef ESP32
#define ESP32 1
#endif
#ifndef ARDUINO_ARCH_ESP32
#define ARDUINO_ARCH_ESP32 1
#endif
#ifndef ARDUINO_ESP32_DEV
#define ARDUINO_ESP32_DEV 1
#endif

#define INPUT 0x01
#define OUTPUT 0x03
#define INPUT_PULLUP 0x05
#define INPUT_PULLDOWN 0x09
#define RISING 0x01
#define FALLING 0x02
#define CHANGE 0x03
#define ONLOW 0x04

#define NUM_DIGITAL_PINS 40
#define digitalPinToInterrupt(pin) ((pin) < NUM_DIGITAL_PINS ? (int)(pin) : NOT_AN_INTERRUPT)

static const uint8_t SDA = 21, SCL = 22, SS = 5, MOSI = 23, MISO = 19, SCK = 18, A0 = 36;

// On an ESP32, these attributes place code or data in a particular memory. They do nothing on the
// host.
#define IRAM_ATTR
#define DRAM_ATTR
#define ARDUINO_ISR_ATTR

#endif
