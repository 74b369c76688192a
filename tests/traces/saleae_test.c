// Tests the reader of Saleae's .sal files, on files that this test builds. faults_test.sh covers
// files that Logic itself saved.
#include <stdio.h>

#include "tests/traces/reading.h"

#define TRAFFIC "S 50 W A FE A C5 A P\nS 50 W A 11 A Sr 50 R A 00 N P\n"

enum { SAMPLES = 40000, FIRST_SAMPLE = 7, START = 20000, CHUNK = 300 };

typedef struct {
    size_t size;
    uint8_t bytes[1 << 15];
} file_t;

static test_wave_t signal;
static reading_t reading;
static file_t files[3];

static void put(file_t *file, uint64_t value, size_t size) {
    for (size_t i = 0; i < size; i++) {
        file->bytes[file->size++] = (uint8_t)(value >> 8 * i);
    }
}

static void put_run(file_t *runs, uint64_t length) {
    const uint64_t value = length - 1;
    int shift = 0;
    while (value >> shift > 0x3F) {
        shift += 7;
    }
    put(runs, value >> shift | (shift > 0 ? 0x40 : 0), 1);
    while ((shift -= 7) >= 0) {
        put(runs, (value >> shift & 0x7F) | (shift > 0 ? 0x80 : 0), 1);
    }
}

static void put_chunk(file_t *file, unsigned version, unsigned channel, size_t first, size_t end) {
    static file_t runs;
    const bool level = signal.samples[first] >> channel & 1;
    runs.size = 0;
    for (size_t start = first, at = first + 1; at <= end; at++) {
        if (at == end || (signal.samples[at] ^ signal.samples[start]) >> channel & 1) {
            put_run(&runs, at - start);
            start = at;
        }
    }
    const uint64_t before[2][5] = {{first, end, end - first, 1000000, 1}, {first, end, level}};
    for (size_t i = 0; i < (version == 1 ? 5U : 3U); i++) {
        put(file, before[version > 1][i], version > 1 && i == 2 ? 2 : 8);
    }
    put(file, runs.size, 8);
    memcpy(file->bytes + file->size, runs.bytes, runs.size);
    file->size += runs.size;
    if (version == 1) {
        put(file, 1, 8), put(file, 0, 8), put(file, 0, 8), put(file, level, 4);
    }
}

// Builds the file that holds one channel inside the .sal archive, sampled at 1 MHz. Its first chunk
// of samples is long and idle, and the traffic spans several short chunks after it.
static void put_channel(unsigned version, unsigned channel, bool is_trimmed, size_t hole) {
    file_t *file = &files[channel];
    memcpy(file->bytes, "<SALEAE>", file->size = 8);
    put(file, version, 4), put(file, 100, 4), put(file, channel < 2, 1);
    if (channel == 2) {
        return;
    }
    put(file, UINT64_C(0x412E848000000000), 8), put(file, 0, 8), put(file, 0, 8);
    put(file, is_trimmed, 1), put(file, START + CHUNK, is_trimmed ? 8 : 0), put(file, 0, 1);
    put(file, 6, 8);
    put_chunk(file, version, channel, FIRST_SAMPLE, START - hole);
    for (size_t i = 0; i < 5; i++) {
        put_chunk(file, version, channel, START + i * CHUNK,
                  i < 4 ? START + (i + 1) * CHUNK : SAMPLES);
    }
}

static void make_channels(unsigned version, bool is_trimmed, size_t hole) {
    signal_clear(&signal, SAMPLES);
    signal_draw(&signal, START, 1, 0, 3, TRAFFIC);
    for (unsigned channel = 0; channel < 3; channel++) {
        put_channel(version, channel, is_trimmed, hole);
    }
}

static void read_save(const char *settings, trace_options_t options) {
    const member_t members[] = {{"digital-2.bin", files[2].bytes, files[2].size},
                                {"digital-1.bin", files[1].bytes, files[1].size},
                                {"meta.json", settings, strlen(settings)},
                                {"digital-0.bin", files[0].bytes, files[0].size}};
    write_archive("t.sal", members, COUNT_OF(members));
    read_input(&reading, "t.sal", options);
}

#define ROW(name, number)                                                                          \
    "{\"name\": \"" name "\", \"channel\": {\"type\": \"Digital\", \"deviceChannel\": " #number "}}"
#define SETTING(title, number) "{\"title\": \"" title "\", \"setting\": {\"value\": " #number "}}"
#define ANALYSER(scl, sda)                                                                         \
    "{\"data\": {\"analyzers\": [{\"settings\": [" SETTING("SCL", scl) "," SETTING("SDA",          \
                                                                                   sda) "]}]}}"

START_TEST(each_version_gives_the_transfers_at_their_times) {
    for (unsigned version = 1; version <= 4; version++) {
        make_channels(version, version % 2 == 0, 0);
        read_save(ANALYSER(1, 0), (trace_options_t){0});
        ck_assert_str_eq(reading.transfers, TRAFFIC);
        assert_contains(reading.events, " 20003000 ");
        ck_assert_uint_eq(reading.evidence.ending.until_ns, SAMPLES * NS_PER_US);
        ck_assert_uint_eq(reading.evidence.gaps.count, 0);
        ck_assert(version % 2 == 0 ? strstr(reading.messages, "trimmed") != NULL
                                   : reading.messages[0] == '\0');
    }
    ck_assert_str_eq(shell("cat t.sal | is31sim decode --raw -").out, TRAFFIC);
    make_channels(2, false, 100);
    read_save("", (trace_options_t){0});
    ck_assert_str_eq(reading.transfers, TRAFFIC);
    ck_assert_uint_eq(reading.evidence.gaps.count, 1);
}
END_TEST

START_TEST(channel_names_are_used_and_analyser_settings_are_only_hints) {
    make_channels(2, false, 0);
    read_save(ANALYSER(0, 1), (trace_options_t){0});
    ck_assert_str_eq(reading.transfers, TRAFFIC);
    assert_contains(reading.messages, "using 'Channel 1' as SCL");
    read_save("{\"data\": {\"rowsSettings\": [" ROW("data", 0) "," ROW("clock", 1) "]}}",
              (trace_options_t){.scl = "clock", .sda = "0"});
    ck_assert_str_eq(reading.transfers, TRAFFIC);
    ck_assert_str_eq(reading.messages, "");
}
END_TEST

START_TEST(file_that_does_not_parse_to_its_last_byte_is_refused) {
    for (unsigned fault = 0; fault < 8; fault++) {
        make_channels(1 + fault % 2, false, 0);
        if (fault < 4) {
            files[0].size += fault < 2 ? 1 : -1;
        } else if (fault < 6) {
            // Swap the version number between 1 and 2, so that it does not match the layout.
            files[0].bytes[8] = 3 - files[0].bytes[8];
        } else {
            // Corrupt the number of the sample at which the first chunk ends.
            files[0].bytes[51 + 8]++;
        }
        read_save("{}", (trace_options_t){0});
        ck_assert(reading.failed);
        assert_contains(reading.messages, "Export Raw Data");
    }
}
END_TEST

int main(void) {
    return RUN_TESTS(each_version_gives_the_transfers_at_their_times,
                     channel_names_are_used_and_analyser_settings_are_only_hints,
                     file_that_does_not_parse_to_its_last_byte_is_refused);
}
