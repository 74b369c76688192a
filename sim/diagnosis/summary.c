#include "sim/diagnosis/summary.h"

#include <inttypes.h>

#include "base/phrase.h"

const char *waste_name(register_role_t role) {
    static const char *const NAMES[ROLE_COUNT] = {
        [ROLE_SETTING] = "settings", [ROLE_ON_OFF] = "on/off", [ROLE_BLINK] = "blink",
        [ROLE_PWM] = "PWM",          [ROLE_EFFECT] = "effect", [ROLE_SCALING] = "scaling"};
    return NAMES[role];
}

void waste_add_chip(waste_t *waste, const chip_facts_t *facts) {
    for (register_role_t role = 0; role < ROLE_COUNT; role++) {
        waste->by_role[waste_name(role) != NULL ? role : ROLE_SETTING] +=
            facts->unchanged_bytes[role];
        waste->total += facts->unchanged_bytes[role];
    }
}

void waste_describe(const waste_t *waste, char *text, size_t size) {
    const char *link = "";
    for (register_role_t role = ROLE_COUNT; role-- > 0;) {
        if (waste->by_role[role] > 0) {
            text_append(text, size, "%s%" PRIu64 " to %s%s", link, waste->by_role[role],
                        waste_name(role), role == ROLE_SETTING ? "" : " registers");
            link = ", ";
        }
    }
}

summary_t summary_of(const diagnosis_t *diagnosis, const sim_t *sim) {
    const bus_facts_t *bus = &diagnosis->bus;
    const double ns = sim->now_ns > 0 ? (double)sim->now_ns : 1;
    summary_t summary = {.transfers = bus->transfers,
                         .pictures = bus->pictures,
                         .has_times = evidence_has_times(&diagnosis->evidence),
                         .frame_rate = (double)bus->pictures * NS_PER_S / ns,
                         .bus_load = (double)bus->busy_ns / ns,
                         .longest_run = bus->runs.longest,
                         .longest_picture_run = bus->runs.longest_after_set_up};
    for (size_t chip = 0; chip < sim->board->chip_count; chip++) {
        summary.data_bytes += diagnosis_facts(diagnosis, chip)->data_bytes;
        waste_add_chip(&summary.waste, diagnosis_facts(diagnosis, chip));
    }
    return summary;
}
