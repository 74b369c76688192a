#include <is31sim_progmem.h>

// avr-gcc's qualifier for data in flash, which QMK defines away on every other processor.
#ifndef __flash
#define __flash // NOLINT(bugprone-reserved-identifier)
#endif
