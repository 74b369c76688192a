// Tests the events that `decode` reports. The times come from the datasheets: on a 3733 a scan
// takes 12 * 136 us, the shortest breath phase is 128 scans, and INTB clears itself after 8 ms.
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "tests/support/replay.h"

enum { SCAN_NS = 1632000, LOOP_NS = 2 * 128 * SCAN_NS, TICK_NS = 500 };

// SW1-CS1 follows ABM-1, which starts at 1 s. The argument goes to the interrupt mask register.
#define BREATH(loops, mask)                                                                        \
    LIT_3733 PAGE(2) "w2 0 1\n" PAGE(3) "w2 5 " #loops "\nw2 0xF0 " #mask                          \
                                        "\nw2 0x0E 0\nat 1s\nw2 0 3\n"

static const cJSON *events_of(const char *trace, const char *options) {
    write_file("t.trace", trace);
    return json_at(json_of(shell("is31sim decode t.trace --json %s", options)), "events");
}

static const char *kinds_of(const cJSON *events) {
    static char kinds[512];
    size_t length = 0;
    kinds[0] = '\0';
    for (const cJSON *event = events->child; event != NULL; event = event->next) {
        length += snprintf(kinds + length, sizeof kinds - length, "%s ", text_at(event, "kind"));
    }
    return kinds;
}

START_TEST(loops_end_and_intb_clears_itself) {
    const cJSON *events = events_of(BREATH(2, 0x0C), "--to end+2s");
    ck_assert_str_eq(kinds_of(events), "loop-ended effect-ended intb-fell intb-released ");
    const uint64_t fell_ns = (uint64_t)number_at(events, "2/time_ns");
    ck_assert_double_eq_tol(number_at(events, "0/time_ns"), 1e9 + LOOP_NS, SCAN_NS);
    ck_assert_double_eq(fell_ns - number_at(events, "0/time_ns"), LOOP_NS);
    ck_assert_double_eq(number_at(events, "3/time_ns") - fell_ns, 8e6);
    assert_contains(text_at(events, "3/text"), "auto-clear");

    // The model's own pin changes at just that time.
    write_file("t.trace", BREATH(2, 0x0C));
    shell("echo -e 'at %" PRIu64
          "ns\\nexpect intb 1\\nwait 1ns\\nexpect intb 0' | cat t.trace - | is31sim replay -",
          fell_ns - 1);
    ck_assert_str_eq(kinds_of(events_of(BREATH(2, 0x0C), "")), "");
}
END_TEST

START_TEST(a_read_releases_intb_and_a_read_resets) {
    const cJSON *events = events_of(BREATH(1, 0x04) "at 2s\nw1 0xF1 r1\nat 3s\nw1 0x11 r1\n", "");
    ck_assert_str_eq(kinds_of(events), "effect-ended intb-fell intb-released reset ");
    assert_contains(text_at(events, "2/text"), "read");
    ck_assert_double_eq(number_at(events, "3/time_ns"), 3e9 + (1 + 18 + 1 + 18) * 2500);
    assert_contains(text_at(events, "3/text"), "192 PWM");
    assert_contains(shell("is31sim decode t.trace").out, "3.000095 s*0x50*event*reset");
}
END_TEST

// The datasheet gives a detection two scans.
START_TEST(a_detection_reports_what_it_found) {
    const cJSON *events = events_of(
        LIT_3733 "fault open SW2-CS3\nfault short SW12-CS16\nw2 1 1\nat 1s\nw2 0 5\nwait 1s\n", "");
    ck_assert_str_eq(kinds_of(events), "detection-ended ");
    ck_assert_double_eq_tol(number_at(events, "0/time_ns"), 1e9 + 28 * 2500 + 2 * SCAN_NS,
                            TICK_NS + 1);
    assert_contains(text_at(events, "0/text"), "open: SW2-CS3; short: SW12-CS16");
}
END_TEST

START_TEST(the_other_families_report_their_detections) {
    const cJSON *events = events_of("chip 3741a 0x30\nfault short SW1-CS2\nw2@0x30 0xFE 0xC5\nw2 "
                                    "0xFD 4\nw3 0 1 1\nw2 0 5\nwait 1s\n",
                                    "");
    assert_contains(text_at(events, "0/text"), "; short: SW1-CS2");
    events = events_of("chip snled27351 0x74\nfault open CB1-CA1\nw2@0x74 0xFD 0\nw2 0 1\nw2 0xFD "
                       "3\nw2 0 1\nw3 0x17 0x80 16\n",
                       "");
    ck_assert_str_eq(kinds_of(events), "detection-ended ");
    assert_contains(text_at(events, "0/text"), "open: CB1-CA1*191 LEDs");
}
END_TEST

// The movie has two loops of three frames, and each frame is shown for 10 * 11 ms.
START_TEST(a_movie_loops_and_ends) {
    const cJSON *events = events_of(LIT_3731 "w3 2 0x23 10\nat 1s\nw2 0 8\nwait 1s\n", "");
    assert_contains(kinds_of(events), "loop-ended effect-ended ");
    ck_assert_double_eq_tol(number_at(events, "0/time_ns"), 1.33e9, 2e6);
    ck_assert_double_eq_tol(number_at(events, "1/time_ns"), 1.66e9, 2e6);
}
END_TEST

START_TEST(a_day_of_loops_is_summed_up) {
    const cJSON *events = events_of(BREATH(0, 0) "wait 86400s\n", "");
    unsigned loops = 0;
    for (const cJSON *event = events->child; event != NULL; event = event->next) {
        const char *figure = strstr(text_at(event, "text"), "finished ") + strlen("finished ");
        loops += *figure == 'a' ? 1 : (unsigned)strtoul(figure, NULL, 10);
    }
    ck_assert_int_le(cJSON_GetArraySize(events), 102);
    ck_assert_uint_eq(loops, 86400 * UINT64_C(1000000000) / LOOP_NS);
}
END_TEST

int main(void) {
    return RUN_TESTS(loops_end_and_intb_clears_itself, a_read_releases_intb_and_a_read_resets,
                     a_detection_reports_what_it_found, the_other_families_report_their_detections,
                     a_movie_loops_and_ends, a_day_of_loops_is_summed_up);
}
