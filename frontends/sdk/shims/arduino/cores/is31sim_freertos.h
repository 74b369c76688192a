// FreeRTOS's delay and time functions, with a tick of 1 ms. There is no scheduler: the only task is
// the one that runs setup() and loop().
#ifndef IS31SIM_ARDUINO_CORES_IS31SIM_FREERTOS_H
#define IS31SIM_ARDUINO_CORES_IS31SIM_FREERTOS_H

#include "is31sim_32_bit.h"

typedef uint32_t TickType_t;

#define configTICK_RATE_HZ 1000
#define portTICK_PERIOD_MS ((TickType_t)1)
#define portMAX_DELAY ((TickType_t)UINT32_MAX)
#define pdMS_TO_TICKS(ms) ((TickType_t)(ms))

static inline TickType_t xTaskGetTickCount(void) {
    return (TickType_t)(is31sim_shim_read_time() / IS31SIM_MS);
}

// A task wakes on a tick boundary, so what is left of the current tick counts as the first tick.
static inline void vTaskDelay(TickType_t ticks) {
    const uint64_t into_tick_ns = is31sim_shim_read_time() % IS31SIM_MS;
    is31sim_shim_wait(ticks > 0 ? ticks * IS31SIM_MS - into_tick_ns : 0);
}

#define xTaskCreate(...)                                                                           \
    IS31SIM_REFUSE("the shim cannot create FreeRTOS tasks; do the task's work in loop()") 0
#define xTaskCreatePinnedToCore xTaskCreate

#endif
