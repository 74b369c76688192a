// Reports incidents: things the firmware did that deserve a message but do not end the run, such as
// a write through a null pointer.
#ifndef FRONTENDS_FIRMWARE_STM32_INCIDENTS_H
#define FRONTENDS_FIRMWARE_STM32_INCIDENTS_H

#include "frontends/firmware/stm32/core.h"

// Prints a message for each incident that happened after `from_ns`.
void incidents_report(const core_status_t *status, uint64_t from_ns);

// Returns whether any incident was a bug in the firmware, which makes a run with --strict fail.
bool incidents_show_bug(const core_status_t *status);

#endif
