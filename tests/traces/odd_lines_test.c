// Checks, for every text format, that inserting a line which has nothing to do with the bus never
// changes the transfers on the other lines.
#include <stdio.h>
#include <stdlib.h>

#include "base/text.h"
#include "tests/traces/reading.h"
#include "tests/traces/samples.h"

// Inputs whose radix, address width or columns the reader has to work out from the lines, so a
// stray line could mislead it.
static const char *const AMBIGUOUS_INPUTS[] = {
    "50 FE C5\n50 FD 0\n50 0 FF FF\n50\n",
    "3C 00 AE\n3C 00 D5\n",
    "A0 FE C5\nA1 07\n",
    "60 FE C5\n60 FD 03\n",
    "10 50 FE C5\n12 50 FD 03\n15 50 00 01\n",
    "80 254 197\n80 253 3\n80 0 1\n",
    "FD 0B\n0A 01\nFD 00\n24 FF\n",
    " 0x50+ 0xFE+ 0xC5+\n 0x50+ 0xF1+ 0x50+ 0x04-\n",
    "# i2cset -y 1 0x50 0xfe 0xc5\n# i2cget -y 1 0x50 0xf1\n0x00\n",
    "Time [s],Packet ID,Address,Data,Read/Write\n0.1,0,80,4,Write\n0.2,1,80,7,Write\n",
    "Time [s],Packet ID,Address,Data,Read/Write\n0.1,0,P,4,Write\n0.2,1,P,'7',Write\n",
    "i2c-1: Start\ni2c-1: Address write: 3C\ni2c-1: Data write: 00\ni2c-1: Stop\n",
    "Id,Time[ns],1:I2C: Address/Data\n1,10,Start\n2,20,Address write: E8\n3,30,NACK\n4,40,Stop\n",
    "write to 0x74 ack data: 0xFD\n0x0B\nread to 0x74 ack data: 0x2C\n",
    "I2C START BIT\nWRITE: 0xE9 ACK\nREAD: 0x2C  ACK 0x34\nNACK\nI2C STOP BIT\n"};

// Unrelated lines that each resemble the syntax of some format.
static const char *const NEAR_MISSES[] = {"85",
                                          "42",
                                          "7",
                                          "255",
                                          "A0",
                                          "0x20",
                                          "85 12",
                                          "99 12 34",
                                          "3 errors",
                                          "0x1234 is the id",
                                          "Time, date",
                                          "Setup; done",
                                          "timer: Stop",
                                          "motor: Start",
                                          "1 + 1 = 2",
                                          "a > b",
                                          "a | b",
                                          "rx len=5",
                                          "range 0x20-0x7F",
                                          "[INFO] ready",
                                          "[S] is for start",
                                          "wait for it",
                                          "power on",
                                          "try i2cset",
                                          "i2c_write: failed",
                                          "write to 0x20000 failed",
                                          "Don't panic",
                                          "I2C ready",
                                          "12:00:01.345 -> booting",
                                          "[D][sensor:093]: 0x50 TX FEC5",
                                          "one,two,three,four,five,six"};

static const char *const WORDS[] = {"boot",  "LED",  "ok",   "Error", "temp", "read",
                                    "write", "Time", "data", "I2C",   "addr", "85",
                                    "1",     "0",    "1234", "3.3V",  "-12",  "0x7F",
                                    "be",    "a",    "°C",   "wait",  "chip", "Setup"};

static const char *const SEPARATORS[] = {" ", " ", " ", ", ", ",", ": ", "=", "\t", " - ", "."};

static reading_t original, changed;

static void make_line(uint64_t *seed, char line[128]) {
    int length = snprintf(line, 128, "%s", WORDS[random_below(seed, COUNT_OF(WORDS))]);
    for (uint64_t words = random_below(seed, 6); words > 0; words--) {
        length += snprintf(line + length, (size_t)(128 - length), "%s%s",
                           SEPARATORS[random_below(seed, COUNT_OF(SEPARATORS))],
                           WORDS[random_below(seed, COUNT_OF(WORDS))]);
    }
}

// Returns true if the changed input has the original transfers. `may_add_one` allows one extra
// transfer, because a line of only numbers is a valid message in a hex log.
static bool keeps_transfers(bool may_add_one) {
    const char *kept = original.transfers;
    const char *found = changed.transfers;
    while (*kept != '\0' && strncmp(kept, found, strcspn(kept, "\n") + 1) == 0) {
        const size_t length = strcspn(kept, "\n") + (strchr(kept, '\n') != NULL);
        kept += length;
        found += length;
    }
    if (may_add_one && strcmp(kept, found) != 0 && strchr(found, '\n') != NULL) {
        found = strchr(found, '\n') + 1;
    }
    return strcmp(kept, found) == 0;
}

// Two formats may reject a stray line with an error: a trace, where it is probably a typing
// mistake, and a table of levels, where every row matters.
static bool may_refuse(void) {
    return strcmp(original.format, "is31sim trace") == 0 || original.is_waveform;
}

static void require_no_change(const char *text, size_t offset, const char *line) {
    if (strstr(original.format, "terminal text") != NULL && strncmp(line, "0x", 2) == 0 &&
        strspn(line, "0x27F ,-\t") == strlen(line)) {
        return; // In Saleae's terminal text, such a line really does continue a message.
    }
    // Avoid write_file, which would keep every variant as a seed for the fuzzer.
    FILE *file = fopen("t.txt", "wb");
    fprintf(file, "%.*s%s\n%s", (int)offset, text, line, text + offset);
    fclose(file);
    read_input(&changed, "t.txt", (trace_options_t){.only_address = 0x74});
    const bool is_hex = strcmp(original.format, "hex lines") == 0;
    ck_assert_msg(changed.failed ? may_refuse() : keeps_transfers(is_hex),
                  "%.*s>>> %s\n%s\ngives\n%.400s%.400s", (int)offset, text, line, text + offset,
                  changed.transfers, changed.messages);
}

static void try_lines_everywhere(const char *text, uint64_t *seed) {
    enum { RANDOM_LINES = 8 };
    write_file("t.txt", text);
    read_input(&original, "t.txt", (trace_options_t){.only_address = 0x74});
    ck_assert_msg(!original.failed && original.transfers[0] == 'S', "%s%s", text,
                  original.messages);
    for (size_t offset = 0; offset <= strlen(text); offset++) {
        if (offset > 0 && text[offset - 1] != '\n') {
            continue;
        }
        for (size_t i = 0; i < COUNT_OF(NEAR_MISSES); i++) {
            require_no_change(text, offset, NEAR_MISSES[i]);
        }
        for (int i = 0; i < RANDOM_LINES; i++) {
            char line[128];
            make_line(seed, line);
            require_no_change(text, offset, line);
        }
    }
}

START_TEST(unrelated_line_never_changes_the_other_transfers) {
    uint64_t seed = 24;
    for (size_t i = 0; i < SAMPLE_COUNT; i++) {
        try_lines_everywhere(SAMPLES[i].text, &seed);
    }
    for (size_t i = 0; i < COUNT_OF(AMBIGUOUS_INPUTS); i++) {
        try_lines_everywhere(AMBIGUOUS_INPUTS[i], &seed);
    }
}
END_TEST

static bool has_sample(const char *format) {
    for (size_t i = 0; i < SAMPLE_COUNT + COUNT_OF(AMBIGUOUS_INPUTS); i++) {
        write_file("t.txt",
                   i < SAMPLE_COUNT ? SAMPLES[i].text : AMBIGUOUS_INPUTS[i - SAMPLE_COUNT]);
        read_input(&original, "t.txt", (trace_options_t){0});
        if (strcmp(original.format, format) == 0) {
            return true;
        }
    }
    return false;
}

// A format with a bracket in its name, such as "sigrok session (.sr)", is not made of lines and
// needs no sample. That includes VCD, which is a stream of words.
START_TEST(every_text_format_has_a_sample) {
    for (size_t i = 0; trace_format_name(i) != NULL; i++) {
        const char *name = trace_format_name(i);
        ck_assert_msg(strchr(name, '(') != NULL || has_sample(name), "no sample of %s", name);
    }
}
END_TEST

int main(void) {
    return RUN_TESTS(unrelated_line_never_changes_the_other_transfers,
                     every_text_format_has_a_sample);
}
