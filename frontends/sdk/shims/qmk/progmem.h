// QMK's progmem.h: PROGMEM, and the functions that read from flash.
#include <is31sim_progmem.h>

// __flash is avr-gcc's qualifier for data in flash. QMK defines it as empty on other processors.
#ifndef __flash
#define __flash // NOLINT(bugprone-reserved-identifier)
#endif
