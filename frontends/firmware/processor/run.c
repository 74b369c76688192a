#include "frontends/firmware/processor/run.h"

#include <inttypes.h>

#include "frontends/common/command/messages.h"

enum { DEFAULT_SECONDS = 10 };

uint64_t run_limit_ns(const harness_options_t *options) {
    return !options->at.from_end ? options->at.ns
           : options->window     ? TIME_LIMIT_NS
                                 : DEFAULT_SECONDS * NS_PER_S;
}

int run_finish(harness_t *harness, const harness_options_t *options, const run_end_t *end) {
    const harness_stop_t stop = harness_stop(harness);
    const bool ran_out = end->crash == NULL && !end->halted && !stop.wanted;
    const uint64_t end_ns = ran_out ? run_limit_ns(options) : end->time_ns;
    const double seconds = (double)end_ns / NS_PER_S;
    harness_wait_until(harness, end_ns);
    if (end->crash != NULL) {
        return refuse_with("the firmware crashed after %.6f s, at address 0x%0*" PRIX32 ": %s",
                           seconds, end->address > UINT16_MAX ? 8 : 4, end->address, end->crash);
    }
    if (stop.signal != 0) {
        return STATUS_OF_SIGNAL + stop.signal;
    }
    if (ran_out && options->at.from_end) {
        tell_user("the firmware was stopped after the default time of %d s; use --at to run it for "
                  "a different time",
                  DEFAULT_SECONDS);
    }
    if (!harness_saw_traffic(harness)) {
        return refuse_with(
            "the firmware sent nothing on its %s bus in %.6f s; %s", end->bus, seconds,
            end->hint != NULL
                ? end->hint
                : "if it is slow to start, run it for longer with --at. Bit-banged I2C "
                  "and LED drivers on SPI are not simulated");
    }
    return STATUS_DONE;
}
