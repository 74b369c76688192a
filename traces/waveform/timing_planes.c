// The fast path of the timing measurement in timing.h, which handles 64 instants at once as bit
// planes (see decoder.h).
//
// The shortest intervals, or records, are mostly found early in a capture and seldom beaten later.
// So this code measures nothing. It only proves that the 64 instants set no new record, and
// otherwise leaves them to stopwatch_feed. When the instants are evenly spaced samples, the
// distance between two bits is proportional to time, so a few shifts can rule out most edges
// without calculating their times.
#include "traces/waveform/timing.h"

// The largest floating-point error in the difference between two samples' times, before the times
// are truncated to whole ns.
#define ROUNDING_NS 0.25

typedef struct {
    uint64_t least_ns, most_ns;
} span_range_t;

// Returns the range of possible time differences between two samples that are `count` samples
// apart.
static span_range_t range_of(unsigned count, double sample_ns) {
    const double span_ns = count * sample_ns;
    if (sample_ns == (double)(uint64_t)sample_ns) {
        return (span_range_t){(uint64_t)span_ns, (uint64_t)span_ns};
    }
    return (span_range_t){span_ns > ROUNDING_NS ? (uint64_t)(span_ns - ROUNDING_NS) : 0,
                          (uint64_t)(span_ns + ROUNDING_NS) + 1};
}

static bool keeps_resolution(uint64_t resolution_ns, span_range_t range) {
    for (uint64_t span_ns = range.least_ns; span_ns <= range.most_ns; span_ns++) {
        if (refined_resolution(resolution_ns, span_ns) != resolution_ns) {
            return false;
        }
    }
    return true;
}

// Returns a mask with every Nth bit set, where each bit stands for one sample. N is the smallest
// spacing for which no interval between two of those samples would change the estimate of the
// capture's resolution.
static uint64_t find_grid(uint64_t resolution_ns, double sample_ns) {
    for (unsigned step = 1; step < PLANE_SAMPLES; step++) {
        uint64_t grid = 1;
        unsigned count = step;
        while (count < PLANE_SAMPLES &&
               keeps_resolution(resolution_ns, range_of(count, sample_ns))) {
            grid |= UINT64_C(1) << count;
            count += step;
        }
        if (count >= PLANE_SAMPLES) {
            return grid;
        }
    }
    return 1;
}

static void make_filter(record_filter_t *filter, const bus_timing_t *timing,
                        const planes_t *planes) {
    *filter = (record_filter_t){.is_ready = true, .resolution_ns = timing->resolution_ns};
    for (timing_kind_t kind = 0; kind < TIMING_COUNT; kind++) {
        filter->limit_ns[kind] = timing->line[kind] != 0 ? timing->shortest_ns[kind] : UINT64_MAX;
        while (planes->changes == NULL && filter->reach[kind] < PLANE_SAMPLES &&
               range_of(filter->reach[kind], planes->sample_ns).least_ns < filter->limit_ns[kind]) {
            filter->reach[kind]++;
        }
    }
    if (planes->changes == NULL) {
        filter->grid = find_grid(timing->resolution_ns, planes->sample_ns);
    }
}

// The state of one pass over 64 instants. A set of instants is a word with one bit per instant.
typedef struct {
    bool has_samples; // The instants are evenly spaced samples, and not a list of changes.
    planes_t planes;
    record_filter_t *filter;
    uint64_t rises, falls, datas;
    edge_times_t last;
} plane_pass_t;

// The functions below are always inlined, so that the compiler makes one version for samples and
// one for lists of changes.
#define FOR_EACH_KIND static inline __attribute__((always_inline))

FOR_EACH_KIND uint64_t time_of(const plane_pass_t *pass, unsigned index) {
    return pass->has_samples ? plane_sample_time(&pass->planes, index)
                             : pass->planes.changes[index].time_ns;
}

FOR_EACH_KIND uint64_t first_time(const plane_pass_t *pass, uint64_t instants) {
    return time_of(pass, (unsigned)__builtin_ctzll(instants));
}

// Returns the time of the latest instant in the set, or `otherwise_ns` if the set is empty.
FOR_EACH_KIND uint64_t last_time(const plane_pass_t *pass, uint64_t instants,
                                 uint64_t otherwise_ns) {
    return instants != 0 ? time_of(pass, 63 ^ (unsigned)__builtin_clzll(instants)) : otherwise_ns;
}

// Returns true if the interval from `from_ns` to `to_ns` is shorter than the shortest of its kind
// so far. `from_ns` is 0 for an edge that has not been seen. The result may then be true in error,
// which is harmless: the caller just measures these instants one at a time.
FOR_EACH_KIND bool is_record(const plane_pass_t *pass, timing_kind_t kind, uint64_t from_ns,
                             uint64_t to_ns) {
    return to_ns - from_ns < pass->filter->limit_ns[kind];
}

FOR_EACH_KIND bool rise_sets_record(const plane_pass_t *pass, uint64_t data_ns, uint64_t time_ns) {
    return is_record(pass, TIMING_PERIOD, pass->last.rise_ns, time_ns) ||
           is_record(pass, TIMING_LOW, pass->last.fall_ns, time_ns) ||
           is_record(pass, TIMING_SU_DAT, data_ns, time_ns);
}

FOR_EACH_KIND bool fall_sets_record(const plane_pass_t *pass, uint64_t time_ns) {
    return is_record(pass, TIMING_HIGH, pass->last.rise_ns, time_ns) ||
           is_record(pass, TIMING_HD_STA, pass->last.start_ns, time_ns);
}

// Returns the mask `from` with each set bit extended upwards to a run of `reach` bits. For example,
// 00010 with a `reach` of 3 gives 01110. An edge on one of those bits is less than `reach` samples
// after an edge in `from`.
FOR_EACH_KIND uint64_t within_reach(uint64_t from, unsigned reach) {
    unsigned covered = 1;
    for (; 2 * covered < reach; covered *= 2) {
        from |= from << covered;
    }
    return reach > 0 ? from | from << (reach - covered) : 0;
}

// A faster form of within_reach, which extends each set bit of `from` to a run of `reach` bits with
// one subtraction. The result is correct only up to the first place where two of those runs
// overlap. That is enough for the edges of SCL, because an overlap means that an edge came too
// soon, and the caller finds that edge before the overlap.
FOR_EACH_KIND uint64_t within_first_reaches(uint64_t from, unsigned reach) {
    return (reach < PLANE_SAMPLES ? from << reach : 0) - from;
}

// Returns true if any two edges are so few samples apart that the interval between them might be
// the shortest of its kind so far. Only the samples in the mask `span` are examined.
FOR_EACH_KIND bool has_close_edges(const plane_pass_t *pass, uint64_t span) {
    const unsigned *reach = pass->filter->reach;
    const uint64_t rises = pass->rises & span;
    const uint64_t falls = pass->falls & span;
    const uint64_t early_rises =
        within_first_reaches(rises << 1, reach[TIMING_PERIOD] - (reach[TIMING_PERIOD] > 0)) |
        within_first_reaches(falls, reach[TIMING_LOW]) |
        within_reach(pass->datas & span, reach[TIMING_SU_DAT]);
    return ((rises & early_rises) | (falls & within_first_reaches(rises, reach[TIMING_HIGH]))) != 0;
}

// The next three functions check the edges of SCL at the instants in the mask `span`, which must be
// inside a message and include no START or STOP. They return false if an interval that ends at one
// of those edges might be the shortest of its kind so far.

// Use this when has_close_edges is false. No interval between two edges within the mask `span` can
// then be the shortest so far. An interval that began before `span` still could, so the first rise
// and the first fall of SCL are checked.
FOR_EACH_KIND bool take_distant_clocks(plane_pass_t *pass, uint64_t span) {
    const uint64_t rises = pass->rises & span;
    const uint64_t falls = pass->falls & span;
    if ((rises != 0 && rise_sets_record(pass, pass->last.data_ns, first_time(pass, rises))) ||
        (falls != 0 && fall_sets_record(pass, first_time(pass, falls)))) {
        return false;
    }
    pass->last.rise_ns = last_time(pass, rises, pass->last.rise_ns);
    pass->last.fall_ns = last_time(pass, falls, pass->last.fall_ns);
    return true;
}

FOR_EACH_KIND bool take_each_clock(plane_pass_t *pass, uint64_t span) {
    for (uint64_t edges = (pass->rises | pass->falls) & span; edges != 0; edges &= edges - 1) {
        const uint64_t time_ns = first_time(pass, edges);
        if ((pass->rises & edges & -edges) != 0) {
            const uint64_t datas_so_far = pass->datas & span & (edges ^ (edges - 1));
            if (rise_sets_record(pass, last_time(pass, datas_so_far, pass->last.data_ns),
                                 time_ns)) {
                return false;
            }
            pass->last.rise_ns = time_ns;
        } else {
            if (fall_sets_record(pass, time_ns)) {
                return false;
            }
            pass->last.fall_ns = time_ns;
        }
    }
    return true;
}

FOR_EACH_KIND bool take_clocks(plane_pass_t *pass, uint64_t span) {
    if (pass->has_samples && !has_close_edges(pass, span)) {
        return take_distant_clocks(pass, span);
    }
    return take_each_clock(pass, span);
}

// Processes a START or STOP. Returns false if its set-up time or the bus-free time before it is the
// shortest so far.
FOR_EACH_KIND bool take_condition(plane_pass_t *pass, uint64_t instant, bool in_message) {
    const uint64_t time_ns = first_time(pass, instant);
    const bool is_stop = (pass->planes.sda & instant) != 0;
    const edge_times_t before = pass->last;
    pass->last = edges_after_condition(time_ns, is_stop);
    if (in_message) {
        return !is_record(pass, TIMING_SETUP, before.rise_ns, time_ns);
    }
    return is_stop || !is_record(pass, TIMING_BUF, before.stop_ns, time_ns);
}

// Splits the changes into groups at each START or STOP, and processes the groups in order. Returns
// false if any interval might be the shortest of its kind so far.
FOR_EACH_KIND bool take_spans(plane_pass_t *pass, uint64_t changes, uint64_t conditions,
                              bool in_message) {
    for (;; conditions &= conditions - 1) {
        // The earliest remaining START or STOP, or 0.
        const uint64_t condition = conditions & -conditions;
        const uint64_t span = changes & (condition - 1);
        if (in_message && !take_clocks(pass, span)) {
            return false;
        }
        pass->last.data_ns = last_time(pass, pass->datas & span, pass->last.data_ns);
        if (condition == 0) {
            return true;
        }
        if (!take_condition(pass, condition, in_message)) {
            return false;
        }
        in_message = (pass->planes.sda & condition) == 0;
        changes &= ~(span | condition);
    }
}

// Returns true if the interval would change the estimated resolution. Intervals that do not are
// cached, because a bus has few distinct intervals, and a look-up is faster than a division.
FOR_EACH_KIND bool refines(record_filter_t *filter, uint64_t interval_ns) {
    const uint32_t hash = (uint32_t)interval_ns * UINT32_C(0x9E3779B1);
    uint64_t *known_ns = &filter->known_ns[hash >> (32 - KNOWN_INTERVAL_BITS)];
    if (*known_ns != interval_ns) {
        if (refined_resolution(filter->resolution_ns, interval_ns) != filter->resolution_ns) {
            return true;
        }
        *known_ns = interval_ns;
    }
    return false;
}

FOR_EACH_KIND bool any_refines(const plane_pass_t *pass, uint64_t changes) {
    if (pass->has_samples && (changes & ~(pass->filter->grid << __builtin_ctzll(changes))) == 0) {
        changes &= -changes;
    }
    for (uint64_t before_ns = pass->last.change_ns; changes != 0; changes &= changes - 1) {
        const uint64_t time_ns = first_time(pass, changes);
        if (refines(pass->filter, time_ns - before_ns)) {
            return true;
        }
        before_ns = time_ns;
    }
    return false;
}

FOR_EACH_KIND bool take_planes(stopwatch_t *watch, const i2c_decoder_t *decoder,
                               const planes_t *planes, bool has_samples) {
    const uint64_t scl_changes = planes->scl ^ (planes->scl << 1 | decoder->scl);
    const uint64_t sda_changes = planes->sda ^ (planes->sda << 1 | decoder->sda);
    const uint64_t changes = scl_changes | sda_changes;
    const uint64_t conditions = sda_changes & planes->scl & ~scl_changes;
    plane_pass_t pass = {.has_samples = has_samples,
                         .planes = *planes,
                         .filter = &watch->filter,
                         .rises = scl_changes & planes->scl,
                         .falls = scl_changes & ~planes->scl,
                         .datas = sda_changes & ~conditions,
                         .last = watch->last};
    if (changes != 0 && any_refines(&pass, changes)) {
        return false;
    }
    if (!take_spans(&pass, changes, conditions, decoder->in_message)) {
        return false;
    }
    pass.last.change_ns = last_time(&pass, changes, pass.last.change_ns);
    watch->last = pass.last;
    return true;
}

bool stopwatch_feed_planes(stopwatch_t *watch, const i2c_decoder_t *decoder,
                           const planes_t *planes) {
    if (!watch->filter.is_ready) {
        make_filter(&watch->filter, &trace_describe(decoder->trace)->timing, planes);
    }
    if (planes->changes != NULL) {
        return take_planes(watch, decoder, planes, false);
    }
    return take_planes(watch, decoder, planes, true);
}
