// Tests the measurement of a waveform's bus timing. Above all, the fast path that handles 64
// instants at once (bit planes) must measure the same as the code that handles one change at a
// time.
#include <stdio.h>

#include "tests/traces/reading.h"

static test_wave_t signal;
static uint64_t seed = 400;

enum { SCL = 1, SDA = 2, SDB = 4 };

// The timing of a simulated I2C master, in samples. Now and then one of the waits is shortened, to
// create a new shortest interval.
typedef struct {
    size_t hold, setup, high, start_hold, stop_setup, free;
    size_t grain;  // Every wait is a multiple of this many samples, unless it is shortened.
    size_t rarity; // On average, one wait in this many is shortened.
} master_timing_t;

static void hold_for(const master_timing_t *master, uint8_t levels, size_t wait) {
    size_t count =
        master->grain * (wait + (random_below(&seed, 3) == 0 ? random_below(&seed, 3) : 0));
    if (random_below(&seed, master->rarity) == 0) {
        count -= random_below(&seed, count + 1);
    }
    for (; count > 0 && signal.count < MAX_SAMPLES; count--) {
        signal.samples[signal.count++] = levels;
    }
}

static uint8_t draw_clock(const master_timing_t *master, uint8_t before, uint8_t after,
                          size_t high) {
    hold_for(master, before & ~SCL, master->hold);
    // Sometimes release SDA briefly, as happens before an acknowledge.
    if (random_below(&seed, 16) == 0) {
        hold_for(master, (before & ~SCL) | SDA, 1);
    }
    hold_for(master, after & ~SCL, master->setup);
    hold_for(master, after, high);
    return after;
}

static void draw_traffic(void) {
    const size_t scale = 1 + random_below(&seed, 4) * random_below(&seed, 8);
    const master_timing_t master = {.hold = random_below(&seed, 1 + scale),
                                    .setup = random_below(&seed, 3 * scale),
                                    .high = 1 + random_below(&seed, 3 * scale),
                                    .start_hold = 1 + random_below(&seed, 3 * scale),
                                    .stop_setup = 1 + random_below(&seed, 3 * scale),
                                    .free = 1 + random_below(&seed, 20 * scale),
                                    .grain = 1 + random_below(&seed, 4),
                                    .rarity = 20 << random_below(&seed, 8)};
    uint8_t levels = SCL | SDA | SDB;
    signal.count = 0;
    hold_for(&master, levels, 10);
    for (size_t message = 0; message < 40; message++) {
        levels &= ~SDA;
        hold_for(&master, levels, master.start_hold);
        for (size_t bits = 9 * (1 + random_below(&seed, 4)); bits > 0; bits--) {
            const bool bit = bits % 9 != 1 && random_below(&seed, 2);
            levels = draw_clock(&master, levels, (levels & ~SDA) | (bit ? SDA : 0), master.high);
        }
        const bool repeats = random_below(&seed, 4) == 0;
        levels =
            draw_clock(&master, levels, (levels & ~SDA) | (repeats ? SDA : 0), master.stop_setup);
        if (!repeats) {
            levels = (levels | SDA) ^ (random_below(&seed, 10) == 0 ? SDB : 0);
            hold_for(&master, levels, master.free);
        }
        // Sometimes add a clock pulse between transfers, which must not be measured.
        if (!repeats && random_below(&seed, 8) == 0) {
            hold_for(&master, levels & ~SCL, 1);
            hold_for(&master, levels, 1);
        }
    }
}

// Saves the signal as a VCD. The reader's fast path, which handles 64 instants at once, works only
// if the signals' identifiers have one character. So a non-empty `prefix` forces the slow path.
static void save_dump(uint64_t rate_hz, const char *prefix) {
    FILE *out = fopen("t.vcd", "wb");
    fprintf(out,
            "$timescale 1 ns $end $var wire 1 %s0 SCL $end $var wire 1 %s1 SDA $end "
            "$var wire 1 %s2 SDB $end $enddefinitions $end\n",
            prefix, prefix, prefix);
    for (size_t at = 0; at < signal.count; at++) {
        const unsigned changed =
            at == 0 ? SCL | SDA | SDB : signal.samples[at] ^ signal.samples[at - 1];
        if (changed != 0) {
            fprintf(out, "#%llu\n", (unsigned long long)(at * NS_PER_S / rate_hz));
        }
        for (unsigned channel = 0; changed >> channel != 0; channel++) {
            if (changed >> channel & 1) {
                fprintf(out, "%d%s%u\n", signal.samples[at] >> channel & 1, prefix, channel);
            }
        }
    }
    fclose(out);
}

static bus_timing_t timing_of(const char *path) {
    trace_t *trace =
        trace_open(path, &(trace_options_t){.scl = "SCL", .sda = "SDA", .measure_timing = true});
    const event_t *events;
    while (trace_read(trace, &events) > 0) {
    }
    ck_assert_ptr_null(trace_error(trace));
    const bus_timing_t timing = trace_info(trace)->timing;
    trace_close(trace);
    return timing;
}

static void assert_same(const bus_timing_t *found, const bus_timing_t *wanted, size_t round) {
    ck_assert_msg(found->resolution_ns == wanted->resolution_ns,
                  "round %zu: the resolution differs", round);
    for (timing_kind_t kind = 0; kind < TIMING_COUNT; kind++) {
        ck_assert_msg(found->shortest_ns[kind] == wanted->shortest_ns[kind] &&
                          found->line[kind] == wanted->line[kind],
                      "round %zu: the shortest interval of kind %d differs", round, kind);
    }
}

// Samples of three bytes are always decoded one change at a time, so they give the reference result
// for the fast path. The rates include 3, 12 and 16 MHz, whose periods are not whole numbers of ns,
// and 24 MHz, at which a pulse of one sample is under 50 ns, and so is filtered out as a spike.
START_TEST(bit_planes_measure_what_single_changes_do) {
    const uint64_t rates_hz[] = {1000000, 3000000, 4000000, 12000000, 16000000, 20000000, 24000000};
    size_t late_records[TIMING_COUNT] = {0};
    for (size_t round = 0; round < 420; round++) {
        const uint64_t rate_hz = rates_hz[round % COUNT_OF(rates_hz)];
        char rate[24];
        snprintf(rate, sizeof rate, "%llu", (unsigned long long)rate_hz);
        draw_traffic();
        signal_save(&signal, "t.sr", "SCL SDA SDB", rate, 3);
        bus_timing_t plain = timing_of("t.sr");
        signal_save(&signal, "t.sr", "SCL SDA SDB", rate, 1U << round % 4);
        bus_timing_t planes = timing_of("t.sr");
        assert_same(&planes, &plain, round);
        save_dump(rate_hz, "c");
        plain = timing_of("t.vcd");
        save_dump(rate_hz, "");
        planes = timing_of("t.vcd");
        assert_same(&planes, &plain, round);
        for (timing_kind_t kind = 0; kind < TIMING_COUNT; kind++) {
            late_records[kind] += plain.line[kind] > 10;
        }
    }
    for (timing_kind_t kind = 0; kind < TIMING_COUNT; kind++) {
        ck_assert_uint_gt(late_records[kind], 20);
    }
}
END_TEST

// signal_draw holds SCL low for two thirds of a bit and high for one third, and changes SDA as SCL
// falls. A third of a bit is 5 samples of 250 ns here, except in the 20th of the 30 transfers,
// where it is 4.
START_TEST(one_fast_transfer_among_many_is_found) {
    signal_clear(&signal, 20000);
    for (size_t number = 1, at = 100; number <= 30; number++) {
        at = signal_draw(&signal, at, 0, 1, number == 20 ? 4 : 5, "S 50 W A FE A C5 A P");
    }
    signal_save(&signal, "t.sr", "SCL SDA", "4 MHz", 1);
    const bus_timing_t wanted = {.resolution_ns = 250,
                                 .shortest_ns = {[TIMING_PERIOD] = 3000,
                                                 [TIMING_LOW] = 2000,
                                                 [TIMING_HIGH] = 1000,
                                                 [TIMING_BUF] = 2250,
                                                 [TIMING_HD_STA] = 1000,
                                                 [TIMING_SETUP] = 1000,
                                                 [TIMING_SU_DAT] = 2000},
                                 .line = {20, 20, 20, 20, 20, 20, 20}};
    const bus_timing_t found = timing_of("t.sr");
    assert_same(&found, &wanted, 0);
}
END_TEST

int main(void) {
    return RUN_TESTS(bit_planes_measure_what_single_changes_do,
                     one_fast_transfer_among_many_is_found);
}
