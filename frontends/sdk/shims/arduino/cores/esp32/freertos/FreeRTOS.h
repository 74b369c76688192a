// FreeRTOS's main header, at the path that ESP32 sketches include.
#include "../../is31sim_freertos.h"
