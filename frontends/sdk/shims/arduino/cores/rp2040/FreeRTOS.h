// FreeRTOS's main header, at the path that RP2040 sketches include.
#include "../is31sim_freertos.h"
