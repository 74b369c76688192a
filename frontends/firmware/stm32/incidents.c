#include "frontends/firmware/stm32/incidents.h"

#include <inttypes.h>

#include "frontends/common/command/messages.h"

static bool is_new(const stm32_incident_t *incident, uint64_t from_ns) {
    return incident->has_happened && incident->time_ns > from_ns;
}

static void warn_of_write(const stm32_incident_t *write, const char *explanation) {
    tell_user(
        "warning: after %.6f s, in the code at 0x%08" PRIX32 ", the firmware wrote to 0x%08" PRIX32
        ", %s. The simulator ignores the write and continues, but a real STM32 may fault here",
        (double)write->time_ns / NS_PER_S, write->code_address, write->data_address, explanation);
}

void incidents_report(const core_status_t *status, uint64_t from_ns) {
    if (is_new(&status->null_write, from_ns)) {
        warn_of_write(&status->null_write, "probably through a null pointer");
    }
    if (is_new(&status->flash_write, from_ns)) {
        warn_of_write(&status->flash_write, "which is not RAM, while flash programming was off");
    }
    if (is_new(&status->deep_sleep, from_ns)) {
        tell_user(
            "the firmware entered Stop or Standby mode after %.6f s. These modes are simulated as "
            "ordinary sleep, so the timers keep running and can wake the core, but the RTC cannot "
            "wake it",
            (double)status->deep_sleep.time_ns / NS_PER_S);
    }
}

bool incidents_show_bug(const core_status_t *status) {
    return status->null_write.has_happened || status->flash_write.has_happened;
}
