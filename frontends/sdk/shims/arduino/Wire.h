// Arduino's I2C library, Wire. It behaves differently on each core, so this header includes the
// version for the selected core.
#ifndef IS31SIM_ARDUINO_WIRE_H
#define IS31SIM_ARDUINO_WIRE_H

#if defined(IS31SIM_CORE_ESP32)
#include "cores/is31sim_esp32_wire.h"
#elif defined(IS31SIM_CORE_RP2040)
#include "cores/is31sim_rp2040_wire.h"
#else
#include "cores/is31sim_uno_wire.h"
#endif

#endif
