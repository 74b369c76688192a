#include "../is31sim_freertos.h"
