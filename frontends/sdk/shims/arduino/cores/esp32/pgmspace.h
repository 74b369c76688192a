// PROGMEM and the functions that read from flash, at the path that ESP32 sketches include.
#include <is31sim_progmem.h>
