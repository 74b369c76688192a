// avr-libc's <avr/pgmspace.h>: PROGMEM, and the functions that read from flash.
#include <is31sim_progmem.h>
