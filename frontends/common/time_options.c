#include "frontends/common/time_options.h"

#include <string.h>

#include "base/units.h"
#include "sim/event.h"

static bool set_moment(void *field, const char *value) {
    moment_t *moment = field;
    const text_t text = text_of(value);
    *moment =
        (moment_t){.given = true, .from_end = text_is(text, "end") || text_starts(text, "end+")};
    return text_is(text, "end") ||
           parse_duration(text_after(text, moment->from_end ? strlen("end+") : 0), &moment->ns);
}

static void default_to_end(void *values) {
    *(moment_t *)values = END_OF_INPUT;
}

static const option_t AT[] = {
    {"--at", "TIME", "run to this time, with its unit: 1.5s, end or end+630ms", .set = set_moment},
};
const option_group_t AT_OPTION = {OPTION_TABLE(moment_t, AT), .set_defaults = default_to_end};

static void default_to_whole_run(void *values) {
    span_options_t *span = values;
    span->to = END_OF_INPUT;
}

static const option_t SPAN[] = {
    {"--from", "TIME", "start the output at this time, such as 250ms",
     PARSED_FIELD(span_options_t, from, set_moment)},
    {"--to", "TIME", "end the output at this time, such as 2s or end+1s",
     PARSED_FIELD(span_options_t, to, set_moment)},
};
const option_group_t SPAN_OPTIONS = {OPTION_TABLE(span_options_t, SPAN),
                                     .set_defaults = default_to_whole_run};

bool span_includes(const span_options_t *span, uint64_t time_ns) {
    return time_ns >= span->from.ns && (span->to.from_end || time_ns <= span->to.ns);
}

bool option_set_frequency(void *field, const char *value) {
    return parse_frequency(text_of(value), field) && *(uint64_t *)field <= MAX_BUS_HZ;
}
