// Tests which channels of a waveform are chosen as SCL and SDA, and checks that the fast and the
// slow ways of decoding give the same events.
#include <stdio.h>

#include "tests/traces/reading.h"

#define DRIVER "S 50 W A FE A C5 A P\nS 50 W A FD A 01 A P\nS 50 W A 00 A C8 A P\n"
#define POLL "S 68 W A 3B A Sr 68 R A 12 A 34 N P\n"
#define SENSOR POLL POLL POLL POLL POLL
#define UNNAMED "D0 D1 D2 D3 D4 D5"

static test_wave_t signal;
static reading_t reading, plain;
static uint64_t seed = 16;

static const char *transfers(const char *names) {
    signal_save(&signal, "t.sr", names, "4 MHz", 1);
    read_input(&reading, "t.sr", (trace_options_t){0});
    return reading.transfers;
}

static void set_level(size_t at, unsigned channel, bool level) {
    signal.samples[at] = (signal.samples[at] & ~(1 << channel)) | level << channel;
}

// Draws SPI traffic, with the clock on channel 2, the data on channel 3 and the chip select on
// channel 4.
static void draw_spi(size_t bytes, bool clock_idles_high, bool is_constant) {
    const size_t frame = 16 * bytes + 8;
    bool data = true;
    for (size_t at = 0; at < signal.count; at++) {
        const size_t place = at % frame;
        const bool clocks = place >= 4 && place < frame - 4;
        data = clocks && place % 2 == 0
                   ? (is_constant ? place / 2 % 7 == 3 : random_below(&seed, 2))
               : clocks ? data
                        : place < 2 || place >= frame - 2;
        set_level(at, 2, clocks ? place % 2 : clock_idles_high);
        set_level(at, 3, data);
        set_level(at, 4, place < 2 || place >= frame - 2);
    }
}

// SPI frames of 8, 17 and 26 bytes are the hardest cases, because they have as many clocks as a
// valid I2C message.
START_TEST(spi_channels_are_not_mistaken_for_the_bus) {
    const size_t lengths[] = {1, 2, 8, 16, 17, 26};
    for (size_t i = 0; i < 4 * COUNT_OF(lengths); i++) {
        signal_clear(&signal, 60000);
        draw_spi(lengths[i / 4], i & 1, i & 2);
        signal_draw(&signal, 50000, 1, 0, 3, DRIVER);
        ck_assert_str_eq(transfers(i % 3 == 0 ? "D0 D1 SCL SDA CS" : UNNAMED), DRIVER);
        assert_contains(reading.messages, "'D1' as SCL*'D0' as SDA");
    }
    signal_clear(&signal, 60000);
    draw_spi(8, true, false);
    transfers(UNNAMED);
    assert_contains(reading.messages, "behave like");
}
END_TEST

START_TEST(working_bus_beats_idle_channels_named_scl_and_sda) {
    signal_clear(&signal, 9000);
    signal_draw(&signal, 10, 2, 3, 3, POLL);
    ck_assert_str_eq(transfers("SCLK SDATA D2 D3"), POLL);
    ck_assert_str_eq(transfers("SCL SDA D2 D3"), POLL);
    assert_contains(reading.messages, "how they behave");
    ck_assert_str_eq(transfers("D0 D1 i2c_scl PB1/SDA"), POLL);
    ck_assert_str_eq(reading.messages, "");
}
END_TEST

START_TEST(one_message_is_a_bus_only_if_chance_cannot_explain_it) {
    signal_clear(&signal, 9000);
    signal_draw(&signal, 10, 2, 3, 3, "S 07 R N P");
    ck_assert_str_eq(transfers(UNNAMED), "S 07 R N P\n");
    set_level(8000, 5, false);
    ck_assert_str_eq(transfers(UNNAMED), "");
    signal_draw(&signal, 10, 2, 3, 3, "S 50 W N P");
    ck_assert_str_eq(transfers(UNNAMED), "S 50 W N P\n");
    signal_draw(&signal, 10, 2, 3, 3, "S 00 W A 07 A Sr 00 R A 27 N P");
    ck_assert_str_eq(transfers(UNNAMED), "S 00 W A 07 A Sr 00 R A 27 N P\n");
}
END_TEST

START_TEST(bus_with_an_led_driver_is_chosen_over_others) {
    signal_clear(&signal, 400000);
    for (size_t at = 0; at < 380000;) {
        at = signal_draw(&signal, at, 0, 1, 2, SENSOR);
    }
    signal_draw(&signal, 390000, 2, 3, 3, DRIVER);
    ck_assert_str_eq(transfers("SCL SDA D2 D3"), DRIVER);
    assert_contains(reading.messages, "another*ignored*--scl 'SCL' --sda 'SDA'");
    read_input(&reading, "t.sr", (trace_options_t){.scl = "SCL", .sda = "SDA"});
    assert_contains(reading.transfers, SENSOR);
    signal_draw(&signal, 391000, 4, 5, 3, "S 74 W A FD A 0B A P");
    transfers(UNNAMED);
    assert_contains(reading.messages, "another*LED driver*ignored");
}
END_TEST

START_TEST(wires_that_float_at_first_are_still_found) {
    signal_clear(&signal, 100000);
    for (size_t at = 0; at < 80000; at++) {
        signal.samples[at] = random_below(&seed, 256);
    }
    signal_draw(&signal, 90000, 4, 2, 3, DRIVER);
    assert_contains(transfers(UNNAMED), "50 W A FE A C5 A P\nS 50 W A FD A 01 A P\n");
    assert_contains(reading.messages, "'D4' as SCL*'D2' as SDA");
}
END_TEST

static void draw_at_random(void) {
    signal_clear(&signal, 20000 + random_below(&seed, 64));
    for (size_t at = random_below(&seed, 12000); at < signal.count;) {
        const size_t end = signal_draw(&signal, at, 5, 6, 1 + random_below(&seed, 4),
                                       random_below(&seed, 2) ? DRIVER : POLL);
        const size_t length =
            random_below(&seed, 8) == 0 ? random_below(&seed, 5000) : random_below(&seed, 3);
        const uint8_t flipped = random_below(&seed, 256);
        for (size_t i = at + random_below(&seed, end - at), left = length;
             left > 0 && i < signal.count; i++, left--) {
            signal.samples[i] = length > 2 ? flipped : signal.samples[i] ^ flipped;
        }
        at = end + length + random_below(&seed, 200);
    }
}

static void require_as_plain(const char *path, trace_options_t options) {
    read_input(&reading, path, options);
    ck_assert(strcmp(reading.transfers, plain.transfers) == 0);
    ck_assert(strcmp(reading.events, plain.events) == 0);
    ck_assert_uint_eq(reading.evidence.broken_bytes.count, plain.evidence.broken_bytes.count);
    ck_assert_mem_eq(&reading.evidence.longest_hold, &plain.evidence.longest_hold, sizeof(wires_t));
    ck_assert_mem_eq(&reading.evidence.ending, &plain.evidence.ending, sizeof(wires_t));
}

// Saves the signal as a VCD. `style` varies the separators and the timescale, from 1 fs to 1 ns, so
// that both short and long time stamps are tested.
static void save_dump(uint64_t sample_ns, size_t style) {
    static const char *const UNITS[] = {"1 ns", "10 ps", "1 fs"};
    const unsigned long long ticks = sample_ns * (style % 3 == 0   ? 1
                                                  : style % 3 == 1 ? 100
                                                                   : 1000000);
    const char *blank = (const char *[]){" ", "\n", "\r\n", "\t"}[style % 4];
    FILE *out = fopen("t.vcd", "wb");
    fprintf(
        out,
        "$timescale %s $end $var wire 1 3 SDB $end $var wire 1 5 SCL $end $var wire 1 6 SDA $end "
        "$var wire 1 7 D7 $end $enddefinitions $end\n",
        UNITS[style % 3]);
    for (size_t at = 0; at < signal.count; at++) {
        const unsigned changed = at == 0 ? 0xFF : signal.samples[at] ^ signal.samples[at - 1];
        if (changed != 0) {
            fprintf(out, "#%llu%s", at * ticks, blank);
        }
        for (unsigned channel = 0; changed >> channel != 0; channel++) {
            if (changed >> channel & 1) {
                fprintf(out, "%d%u%s", signal.samples[at] >> channel & 1, channel, blank);
            }
        }
    }
    fprintf(out, "#%llu\n", signal.count * ticks);
    fclose(out);
}

// Samples of three bytes are always decoded one at a time, so they give the reference result for
// the fast path, which decodes many at once. At a period of 40 ns, a pulse of one sample is under
// 50 ns, and so is filtered out as a spike.
START_TEST(bit_planes_give_what_single_samples_do) {
    const uint64_t periods_ns[] = {1000, 250, 50, 40, 20000};
    const char *names = "D0 D1 D2 SDB D4 SCL SDA D7";
    size_t holds = 0;
    for (size_t round = 0; round < 120; round++) {
        const uint64_t sample_ns = periods_ns[round % COUNT_OF(periods_ns)];
        const trace_options_t options = {.scl = round % 7 ? NULL : "SCL",
                                         .sda = round % 7 ? NULL : "SDA"};
        char rate[24];
        snprintf(rate, sizeof rate, "%llu", (unsigned long long)(NS_PER_S / sample_ns));
        draw_at_random();
        signal_save(&signal, "t.sr", names, rate, 3);
        read_input(&plain, "t.sr", options);
        ck_assert(!plain.failed && strlen(plain.transfers) > 0);
        holds += plain.evidence.longest_hold.state != WIRES_UNSEEN;
        signal_save(&signal, "t.sr", names, rate, 1U << round % 4);
        require_as_plain("t.sr", options);
        save_dump(sample_ns, round);
        require_as_plain("t.vcd", options);
    }
    ck_assert_uint_gt(holds, 10);
}
END_TEST

int main(void) {
    return RUN_TESTS(one_message_is_a_bus_only_if_chance_cannot_explain_it,
                     spi_channels_are_not_mistaken_for_the_bus,
                     working_bus_beats_idle_channels_named_scl_and_sda,
                     bus_with_an_led_driver_is_chosen_over_others,
                     wires_that_float_at_first_are_still_found,
                     bit_planes_give_what_single_samples_do);
}
