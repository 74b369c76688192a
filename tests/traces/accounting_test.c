// Checks that no reader of a text format drops a line silently. A damaged file must either give the
// same transfers as the original, or produce a warning or an error.
#include <stdio.h>
#include <stdlib.h>

#include "base/text.h"
#include "tests/traces/reading.h"
#include "tests/traces/samples.h"

static reading_t original, damaged;

static void require_same_or_reported(const char *text) {
    // Avoid write_file, which would keep every variant as a seed for the fuzzer.
    FILE *file = fopen("t.txt", "wb");
    fputs(text, file);
    fclose(file);
    read_input(&damaged, "t.txt", (trace_options_t){0});
    ck_assert_msg(damaged.messages[0] != '\0' || strcmp(damaged.transfers, original.transfers) == 0,
                  "with no warning, these transfers\n%.600s\nwere read from\n%.900s",
                  damaged.transfers, text);
}

static void read_original(const char *text) {
    write_file("t.txt", text);
    read_input(&original, "t.txt", (trace_options_t){0});
    ck_assert_str_eq(original.messages, "");
    assert_contains(original.transfers, "S 50 W A");
}

// Replaces each character in turn by garbage. A digit is never changed into another digit, because
// no reader could notice that. A table's header is left alone, because a table may have any
// columns. A damaged heading only makes its column count as missing, which the reader records among
// the things that it had to assume.
START_TEST(garbled_lines_are_noticed) {
    uint64_t seed = 16;
    for (const sample_t *sample = SAMPLES; sample < SAMPLES + SAMPLE_COUNT; sample++) {
        read_original(sample->text);
        const size_t header = strcspn(sample->text, "\n");
        const bool has_header =
            strcspn(sample->text, "0123456789") > header && strcspn(sample->text, ",") < header;
        for (size_t at = has_header ? header + 1 : 0; sample->text[at] != '\0'; at++) {
            char *text = strdup(sample->text);
            text[at] = "~^%\x80"[random_below(&seed, 4)];
            require_same_or_reported(text);
            free(text);
        }
    }
}
END_TEST

static size_t split_lines(const char *text, text_t *lines) {
    size_t count = 0;
    for (text_t rest = text_of(text); rest.length > 0;) {
        lines[count++] = text_line(&rest);
    }
    return count;
}

static void require_of_lines(const text_t *lines, size_t count) {
    char text[2048] = "";
    for (size_t i = 0; i < count; i++) {
        snprintf(text + strlen(text), sizeof text - strlen(text), "%.*s\n", (int)lines[i].length,
                 lines[i].at);
    }
    require_same_or_reported(text);
}

// An inserted line that could be traffic or an expectation must be reported, even if the transfers
// stay the same.
START_TEST(inserted_lines_are_noticed) {
    const char *harmless[] = {"", "  ", "```"};
    const char *strange[] = {"Hello, world", "~50 ~FE ~C5", "expect dark?", "1,2,3,4,5,6,7,8,9"};
    for (const sample_t *sample = SAMPLES; sample < SAMPLES + SAMPLE_COUNT; sample++) {
        read_original(sample->text);
        text_t lines[32];
        const size_t count = split_lines(sample->text, lines + 1);
        for (size_t place = 1; place <= count; place++) {
            lines[place - 1] = lines[place];
            for (size_t i = 0; i < COUNT_OF(harmless); i++) {
                lines[place] = text_of(harmless[i]);
                require_of_lines(lines, count + 1);
                ck_assert_str_eq(damaged.transfers, original.transfers);
            }
            for (size_t i = 0; i < COUNT_OF(strange); i++) {
                lines[place] = text_of(strange[i]);
                require_of_lines(lines, count + 1);
                ck_assert_msg(damaged.messages[0] != '\0',
                              "no warning for '%s' after line %zu of\n%.900s", strange[i], place,
                              sample->text);
            }
        }
    }
}
END_TEST

START_TEST(reordered_lines_are_noticed) {
    for (const sample_t *sample = SAMPLES; sample < SAMPLES + SAMPLE_COUNT; sample++) {
        read_original(sample->text);
        text_t lines[32];
        const size_t count = split_lines(sample->text, lines);
        for (size_t one = 0; sample->shows_order && one < count; one++) {
            for (size_t other = 0; other < one; other++) {
                split_lines(sample->text, lines);
                const text_t moved = lines[one];
                lines[one] = lines[other];
                lines[other] = moved;
                require_of_lines(lines, count);
            }
        }
    }
}
END_TEST

int main(void) {
    return RUN_TESTS(garbled_lines_are_noticed, inserted_lines_are_noticed,
                     reordered_lines_are_noticed);
}
