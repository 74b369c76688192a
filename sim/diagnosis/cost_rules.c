// What the traffic cost in bus time. These are advice, as sending again also heals a damaged byte.
#include <inttypes.h>

#include "sim/diagnosis/layers.h"
#include "sim/diagnosis/summary.h"

enum { MANY_BYTES = 2500, MANY_SELECTIONS = 50 };
#define LONG_BUSY_NS (100 * NS_PER_MS)

void judge_cost(const inspection_t *at) {
    const chip_record_t *record = at->record;
    waste_t waste = {0};
    waste_add_chip(&waste, record);
    if (waste.total > MANY_BYTES && 2 * waste.total > record->data_bytes) {
        finding_t *finding = report(at, &RULES[RULE_WASTED_BYTES], at->record->last_message.start,
                                    "%.0f%% of the data bytes changed nothing: ",
                                    100.0 * (double)waste.total / (double)record->data_bytes);
        waste_describe(&waste, finding->message, sizeof finding->message);
    }
    if (record->needless_selections > MANY_SELECTIONS &&
        4 * record->needless_selections > record->data_bytes) {
        report(at, &RULES[RULE_PAGE_OVERHEAD], record->selected,
               "the page already selected was selected again %" PRIu64 " times, for %" PRIu64
               " data bytes",
               record->needless_selections, record->data_bytes);
    }
}

void judge_bus_cost(diagnosis_t *diagnosis) {
    const span_t *run = &diagnosis->bus.longest_run;
    const span_t *stall = &diagnosis->bus.stall;
    const bool is_stalled = stall->ns > 0 && stall->start.time_ns - run->start.time_ns < run->ns;
    if (run->ns > LONG_BUSY_NS && !is_stalled &&
        diagnosis->evidence.input.times == BASIS_RECORDED) {
        report_on_bus(diagnosis, RULE_LONG_BUSY, NO_ADDRESS, run->start,
                      "from here, LED driver traffic kept the bus busy for %s without a pause",
                      phrase_duration(run->ns).text);
    }
}
