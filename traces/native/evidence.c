// Parses the `evidence` and `shortest` lines of a trace. native/evidence.h lists their keywords.
#include "traces/native/evidence.h"

#include "base/arrays.h"
#include "base/numbers.h"
#include "base/units.h"
#include "traces/native/parser.h"

// Returns the index of `word` in `words`, or `count` if it is not there.
static size_t index_of(text_t word, const char *const *words, size_t count) {
    size_t index = 0;
    while (index < count && !text_is(word, words[index])) {
        index++;
    }
    return index;
}

// Parses a state of SCL and SDA and the time for which it lasted, such as "sda-low@1.5s..2s".
static bool parse_wires(trace_parser_t *parser, text_t value, wires_t *wires) {
    text_t rest = value;
    const size_t state = index_of(text_split(&rest, '@'), WIRES, COUNT_OF(WIRES));
    const text_t since = text_split_at(&rest, "..");
    wires->state = state < COUNT_OF(WIRES) ? (wires_state_t)state : WIRES_UNSEEN;
    wires->line = parser->master.line;
    return (state < COUNT_OF(WIRES) && parse_duration(since, &wires->since_ns) &&
            parse_duration(rest, &wires->until_ns) && wires->since_ns <= wires->until_ns) ||
           parser_expected(parser, value,
                           "idle, scl-low, sda-low or both-low followed by a range of times, as in "
                           "sda-low@1.5s..2s");
}

static bool parse_value(trace_parser_t *parser, evidence_value_kind_t kind, text_t value,
                        void *field) {
    if (kind == VALUE_BASIS) {
        const size_t basis = index_of(value, BASES, COUNT_OF(BASES));
        *(basis_t *)field = basis < COUNT_OF(BASES) ? (basis_t)basis : BASIS_ASSUMED;
        return basis < COUNT_OF(BASES) ||
               parser_expected(parser, value, "recorded, approximate or assumed");
    }
    if (kind == VALUE_START) {
        const size_t start = index_of(value, STARTS, COUNT_OF(STARTS));
        *(bool *)field = start == 1;
        return start < COUNT_OF(STARTS) || parser_expected(parser, value, "power-on or unknown");
    }
    if (kind == VALUE_COUNT) {
        uint64_t count = 0;
        const bool valid = parse_number(value, UINT32_MAX, &count);
        *(occurrences_t *)field =
            (occurrences_t){(uint32_t)count, count > 0 ? parser->master.line : 0};
        return valid || parser_expected(parser, value, "a count");
    }
    return parse_wires(parser, value, field);
}

bool parse_evidence(trace_parser_t *parser) {
    char *evidence = (char *)&trace_describe(parser->master.trace)->evidence;
    parser->states_evidence = true;
    text_t value = parser_word(parser);
    do {
        const text_t name = text_split(&value, '=');
        const evidence_key_t *key = KEYS;
        while (key < KEYS + COUNT_OF(KEYS) && !text_is(name, key->name)) {
            key++;
        }
        if (key == KEYS + COUNT_OF(KEYS)) {
            return parser_expected(
                parser, name,
                "one of the keys start, times, speed, ends, acks, sdb, unread-lines, broken-bytes, "
                "longest-hold or ending, as in times=assumed");
        }
        if (!parse_value(parser, key->kind, value, evidence + key->offset)) {
            return false;
        }
    } while ((value = parser_word(parser)).length > 0);
    return true;
}

bool parse_shortest(trace_parser_t *parser) {
    bus_timing_t *timing = &trace_describe(parser->master.trace)->timing;
    *timing = (bus_timing_t){0};
    parser->states_timing = true;
    for (text_t value = parser_word(parser); value.length > 0; value = parser_word(parser)) {
        const text_t name = text_split(&value, '=');
        const size_t kind = index_of(name, INTERVALS, COUNT_OF(INTERVALS));
        if (kind == COUNT_OF(INTERVALS)) {
            return parser_expected(parser, name,
                                   "one of the keys period, low, high, bus-free, start-hold, "
                                   "setup, data-setup or resolution, as in low=1300ns");
        }
        if (!parse_duration(value, kind < TIMING_COUNT ? &timing->shortest_ns[kind]
                                                       : &timing->resolution_ns)) {
            return parser_expected(parser, value, "a time, such as 1300ns");
        }
        if (kind < TIMING_COUNT) {
            timing->line[kind] = parser->master.line;
        }
    }
    return true;
}
