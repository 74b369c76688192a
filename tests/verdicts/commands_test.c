// What `why`, `check`, `decode` and `diff` print.
#include "tests/support/replay.h"

#define MISTAKES SOURCE_DIR "/traces/mistakes/"

static outcome_t on(const char *trace, const char *command) {
    write_file("t.trace", trace);
    return shell("is31sim %s", command);
}

START_TEST(why_leads_with_the_cause) {
    const char *cases[][3] = {
        {LIT_3733, "SW1-CS1", "lit, at duty 255 and 3.268 mA"},
        {"chip 3733 0x50\nw0@0x51\n", "SW1-CS1", "no transfer ever went to the chip's address"},
        {LIT_3733 "pin sdb 0\n", "SW1-CS1", "SDB pin is low, which is hardware shutdown (line 11,"},
        {LIT_3733 "w2 0 0\n", "SW1-CS1", "(SSD) is 0 (line 11,"},
        {LIT_3733 "w2 1 0\n", "SW1-CS1", "(GCC) is 0"},
        {LIT_3733 "w2 0 0x81\n", "SW1-CS1", "SYNC slave"},
        {LIT_3733 "w3 0xE0 1 2\n", "SW1-CS1", "test mode"},
        {LIT_3733 "power cycle\n", "SW1-CS1", "power loss of line 11"},
        {LIT_3733 "w3 3 0x08 0x30\nw2 0 3\nw2 0x0E 0\n" PAGE(2) "w2 0 1\n", "SW1-CS1",
         "auto breath"},
        {LIT_3733 "fault open SW1-CS1\n", "SW1-CS1", "open (a fault) (line 11,"},
        {"chip 3733 0x50 vcc=2.7 vf=5\n" ALL_LIT, "SW1-CS1", "no headroom"},
        {"board is31fl3733-rgb\n" ALL_LIT PAGE(0) "w2 0 0xFB\n", "2,0",
         "Pixel 2,0 is cyan (red 0, green 255, blue 255)."},
        {LIT_3731 FRAME(0) "w2 0x24 0\n", "C1-1", "its duty (PWM) is 0"},
        {LIT_3731 "w2 5 9\n" FRAME(0) "w2 0x12 1\nwait 200ms\n", "C1-1", "blinks"},
        {"chip 3731 0x74\n" FRAME(0) "w2 0 1\n" FUNCTIONS "w2 0x0A 1\n", "C1-1",
         "lit only by chance"},
        {"chip 3731 0x74\nw2@0x74 0x0A 1\n" FILL(0, 9), "C1-1", "line 2 wrote 01h to that address"},
        {LIT_3731 "w2 6 1\n", "C1-1", "audio modulation"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_file("t.trace", cases[i][0]);
        assert_contains(shell("is31sim why t.trace %s | head -n 1", cases[i][1]).out, cases[i][2]);
    }
    ck_assert_int_eq(on(LIT_3733, "why t.trace SW13-CS1").status, 2);
}
END_TEST

START_TEST(why_knows_a_write_that_the_lock_sent_astray) {
    assert_contains(
        shell("is31sim why " MISTAKES "page-locked.trace SW1-CS1").out,
        "line 11 wrote 55h to that address: it landed on page 0, because line 10's page change");
    assert_contains(shell("is31sim why " MISTAKES "never-lit.trace").out,
                    "192 dark, such as SW1-CS1, because the chip is in software shutdown");
}
END_TEST

START_TEST(whys_cure_lights_the_led) {
    const outcome_t outcome = on("chip 3736 0x50\npin sdb 0\nw0@0x50\n",
                                 "why t.trace SW7-CS6 | grep -E '^(w2|pin)' | cat t.trace - <(echo "
                                 "expect led SW7-CS6 255) | is31sim replay -");
    assert_status(outcome, 0);
    assert_contains(outcome.out, "1 of 1");
}
END_TEST

START_TEST(check_fails_on_errors_and_when_strict_on_warnings) {
    shell_exits(1, "is31sim check " MISTAKES "page-locked.trace");
    shell("is31sim check " MISTAKES "page-locked.trace --disable ghosts,page-locked");
    shell("is31sim check " MISTAKES "never-lit.trace");
    shell_exits(1, "is31sim check " MISTAKES "never-lit.trace --strict");
    shell("is31sim check " MISTAKES "ghosts.trace --strict");
    shell_exits(2, "is31sim check " MISTAKES "ghosts.trace --disable nope");
}
END_TEST

START_TEST(a_denied_rule_fails_whatever_its_severity) {
    const outcome_t outcome =
        shell_exits(1, "is31sim check " MISTAKES "ghosts.trace --deny ghosts");
    assert_contains(outcome.out, "note: 0x50: ");
    assert_contains(outcome.out, "[ghosts] (denied)");
    shell("is31sim check " MISTAKES "ghosts.trace --deny long-busy,headroom");
    shell("is31sim check " MISTAKES "ghosts.trace --deny ghosts --disable ghosts");
    shell_exits(2, "is31sim check " MISTAKES "ghosts.trace --deny nope");
}
END_TEST

START_TEST(advice_takes_one_line_unless_all_is_given) {
    outcome_t outcome = shell("is31sim check " MISTAKES "ghosts.trace");
    assert_contains(outcome.out, "No findings.");
    assert_contains(outcome.out, "Advice: dark LEDs may glow faintly [ghosts]. --all");
    assert_contains(shell("is31sim check " MISTAKES "ghosts.trace --json").out, "stray current");
    outcome = shell("is31sim check " MISTAKES "ghosts.trace --all");
    assert_contains(outcome.out, "Fix: Give the lines pull resistors");
    assert_lacks(outcome.out, "Advice:");
    // A user who states the capacitances wants to know.
    assert_contains(shell("is31sim check " MISTAKES "ghosts.trace --chip 3733@0x50,cs_pf=100").out,
                    "stray current");
    outcome = shell("is31sim check " SOURCE_DIR "/traces/examples/demo.trace");
    assert_contains(outcome.out, "No findings.");
}
END_TEST

START_TEST(why_cures_test_mode_that_was_left_locked) {
    const outcome_t outcome = on(LIT_3733 "w3 0xE0 1 2\nw2 0xE0 0\n", "why t.trace SW1-CS1");
    assert_contains(outcome.out, "[test-mode]");
    assert_contains(outcome.out, "w2@0x50 0xE0 0x01\nw2@0x50 0xE1 0x00\nw2@0x50 0xE0 0x00\n");
}
END_TEST

START_TEST(our_own_waveform_keeps_the_timing_of_its_trace) {
    const char *traces[] = {"chip 3731 0x74\n" FILL(0, 9) FUNCTIONS "w2 0x0A 1\nw1 7 r1\nw1 7 r1\n",
                            "speed 1M\n" LIT_3733 "w1 0xF1 r1 w1 0xFE r1\nw2 1 9\n"};
    for (size_t i = 0; i < COUNT_OF(traces); i++) {
        assert_status(on(traces[i], "waves t.trace -o t.vcd"), 0);
        shell("is31sim check t.vcd --deny i2c-timing");
        shell("cmp <(is31sim decode --raw t.vcd) <(is31sim decode --raw t.trace)");
    }
    assert_status(on("speed 500k\n" LIT_3731, "waves t.trace -o t.vcd"), 0);
    shell_exits(1, "is31sim check t.vcd --deny i2c-timing");
}
END_TEST

START_TEST(a_capture_with_no_set_up_gets_both_readings) {
    shell("is31sim waves " SOURCE_DIR "/tests/verdicts/inputs/no-begin-called-late.trace -o t.vcd");
    const outcome_t outcome = shell("is31sim why t.vcd C1-1");
    assert_contains(outcome.out, "Either the capture began late");
    assert_contains(outcome.out, "the run bit (SSD) is never written");
    assert_lacks(outcome.out, "only in the model");
}
END_TEST

START_TEST(check_gives_the_rate_the_load_and_the_waste) {
    // 2,255 bits at 2.5 us, in 0.1 s; of 220 data bytes, the last changes nothing.
    const outcome_t outcome =
        on(LIT_3733 PAGE(1) "at 50ms\nw3 0 1 255\nat 100ms\n", "check t.trace");
    assert_contains(outcome.out, "12 transfers, 20 new pictures a second, bus load 6%");
    assert_contains(outcome.out, "1 of 220 data bytes changed nothing: 1 to PWM registers");
}
END_TEST

START_TEST(decode_uses_the_datasheets_words) {
    const char *trace = LIT_3733 "w2 6 0x42\nw2 0xFD 1\nw1 1 r1\nw0@0x51\n";
    const char *out = on(trace, "decode t.trace").out;
    assert_contains(out, "00h PWM of SW1-CS1 to SW12-CS16: 192 bytes, all FFh");
    assert_contains(out, "Configuration: SYNC=0, PFS=0, OSD=0, B_EN=0, SSD=1");
    assert_contains(out, "ABM-2 rise and hold: T1=836 ms, T2=209 ms");
    assert_contains(out, "select page 1  [ignored: locked]");
    assert_contains(out, "[ignored: write-only]");
    assert_contains(out, "no answer");
    cJSON *json = cJSON_Parse(shell("is31sim decode t.trace --json").out);
    ck_assert_double_eq(number_at(json, "accesses/5/count"), 192);
    cJSON_Delete(json);
    assert_contains(on(LIT_3731 "w2 3 23\n", "decode t.trace").out, "FDT=253 ms");
}
END_TEST

START_TEST(messages_give_the_pixels_colour_and_the_parts_pages) {
    assert_contains(on("chip 3733 0x50 led=red\n" ALL_LIT, "why t.trace 0,0").out,
                    "Pixel 0,0 is red (duty 255).");
    assert_contains(on(LIT_3731 FRAME(9) "w2 0x24 1\n", "check t.trace").out,
                    "00h to 07h, and 0Bh");
}
END_TEST

START_TEST(diff_sees_pictures_not_bytes) {
    write_file("a.trace", "chip 3733 0x50\nw0@0x50\nwait 5ms\n" ALL_LIT PAGE(
                              1) "wait 1s\nw2 0 255\nwait 2ms\nw2 0 1\nw2 1 2\n");
    outcome_t outcome = on(LIT_3733 PAGE(1) "wait 1ms\nw3 0 1 2\n", "diff a.trace t.trace");
    assert_status(outcome, 0);
    assert_contains(outcome.out, "the same 2 settled pictures");
    outcome = on(LIT_3733 PAGE(1) "wait 1ms\nw3 0 1 3\n", "diff a.trace t.trace");
    assert_status(outcome, 1);
    assert_contains(outcome.out, "Picture 2 of 0x50 differs, in 1 LED:");
    assert_contains(outcome.out, "SW1-CS2");
    ck_assert_int_eq(on(LIT_3733 "wait 2s\n", "diff a.trace t.trace").status, 1);
    ck_assert_int_eq(on(LIT_3733 PAGE(1) "w3 0 1 2\n", "diff a.trace t.trace").status, 0);
}
END_TEST

int main(void) {
    return RUN_TESTS(messages_give_the_pixels_colour_and_the_parts_pages, why_leads_with_the_cause,
                     why_knows_a_write_that_the_lock_sent_astray, whys_cure_lights_the_led,
                     check_fails_on_errors_and_when_strict_on_warnings,
                     check_gives_the_rate_the_load_and_the_waste, decode_uses_the_datasheets_words,
                     diff_sees_pictures_not_bytes, a_denied_rule_fails_whatever_its_severity,
                     advice_takes_one_line_unless_all_is_given,
                     why_cures_test_mode_that_was_left_locked,
                     our_own_waveform_keeps_the_timing_of_its_trace,
                     a_capture_with_no_set_up_gets_both_readings);
}
