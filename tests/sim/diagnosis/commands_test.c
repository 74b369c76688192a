// Tests of the text that `why`, `check`, `decode` and `diff` print, and of their exit statuses.
#include "tests/sim/diagnosis/trace_command.h"
#include "tests/support/replay.h"

#define MISTAKES SOURCE_DIR "/traces/mistakes/"

START_TEST(why_leads_with_the_cause) {
    const char *cases[][3] = {
        {LIT_3733, "SW1-CS1", "lit*duty 255*3.268 mA"},
        {"chip 3733 0x50\nw0@0x51\n", "SW1-CS1", "no transfer*address"},
        {LIT_3733 "pin sdb 0\n", "SW1-CS1", "SDB*low*(line 11,"},
        {LIT_3733 "w2 0 0\n", "SW1-CS1", "(SSD) is 0 (line 11,"},
        {LIT_3733 "w2 1 0\n", "SW1-CS1", "(GCC) is 0"},
        {LIT_3733 "w2 0 0x81\n", "SW1-CS1", "SYNC slave"},
        {LIT_3733 "w3 0xE0 1 2\n", "SW1-CS1", "test mode"},
        {LIT_3733 "power cycle\n", "SW1-CS1", "power loss*line 11"},
        {LIT_3733 "w3 3 0x08 0x30\nw2 0 3\nw2 0x0E 0\n" PAGE(2) "w2 0 1\n", "SW1-CS1",
         "auto breath"},
        {LIT_3733 "fault open SW1-CS1\n", "SW1-CS1", "open-circuit*(line 11,"},
        {"chip 3733 0x50 vcc=2.7 vf=5\n" ALL_LIT, "SW1-CS1", "no headroom"},
        {"board is31fl3733-rgb\n" ALL_LIT PAGE(0) "w2 0 0xFB\n", "2,0",
         "2,0 is cyan*red 0*green 255*blue 255"},
        {LIT_3731 FRAME(0) "w2 0x24 0\n", "C1-1", "(PWM) is 0"},
        {LIT_3731 "w2 5 9\n" FRAME(0) "w2 0x12 1\nwait 200ms\n", "C1-1", "is blinking"},
        {"chip 3731 0x74\n" FRAME(0) "w2 0 1\n" FUNCTIONS "w2 0x0A 1\n", "C1-1", "lit*by chance"},
        {"chip 3731 0x74\nw2@0x74 0x0A 1\n" FILL(0, 9), "C1-1", "line 2 sent 01h"},
        {LIT_3731 "w2 6 1\n", "C1-1", "audio modulation"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_file("t.trace", cases[i][0]);
        assert_contains(shell("is31sim why t.trace %s | sed -n 1p", cases[i][1]).out, cases[i][2]);
    }
    on_exits(2, LIT_3733, "why t.trace SW13-CS1");
}
END_TEST

START_TEST(why_reports_a_write_that_the_lock_misdirected) {
    assert_contains(shell("is31sim why " MISTAKES "page-locked.trace SW1-CS1").out,
                    "line 11 sent 55h*page 0*line 10*ignored");
    assert_contains(shell("is31sim why " MISTAKES "never-lit.trace").out,
                    "192 LEDs*SW1-CS1*software shutdown");
}
END_TEST

START_TEST(whys_cure_lights_the_led) {
    on("chip 3736 0x50\npin sdb 0\nw0@0x50\n",
       "why t.trace SW7-CS6 | grep -E '^(w2|pin)' >cure.trace");
    write_file("expect.trace", "expect led SW7-CS6 255\n");
    const outcome_t outcome =
        shell("cat t.trace cure.trace expect.trace | is31sim replay - --json");
    ck_assert_double_eq(number_at(json_of(outcome), "expects/passed"), 1);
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
    assert_contains(outcome.out, "Advice:*[ghosts]*--all");
    const cJSON *report = json_of(shell("is31sim check " MISTAKES "ghosts.trace --json"));
    ck_assert(cJSON_IsTrue(json_at(report, "findings/rule=ghosts/advice")));
    assert_contains(text_at(report, "findings/rule=ghosts/message"), "stray current");
    outcome = shell("is31sim check " MISTAKES "ghosts.trace --all");
    assert_contains(outcome.out, "Fix:*resistors on");
    assert_lacks(outcome.out, "Advice:");
    // If the user sets the capacitances, ghosts are reported as a note and not just as advice.
    assert_contains(shell("is31sim check " MISTAKES "ghosts.trace --chip 3733@0x50,cs_pf=100").out,
                    ": note: *stray current*[ghosts]");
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
        on(traces[i], "waves t.trace -o t.vcd");
        shell("is31sim check t.vcd --deny i2c-timing");
        shell("cmp <(is31sim decode --raw t.vcd) <(is31sim decode --raw t.trace)");
    }
    on("speed 500k\n" LIT_3731, "waves t.trace -o t.vcd");
    shell_exits(1, "is31sim check t.vcd --deny i2c-timing");
}
END_TEST

START_TEST(a_wrong_unlock_key_is_named_in_the_fix) {
    const char *trace = "chip 3733 0x50\nw2@0x50 0xFE 0x5C\nw2 0xFD 3\n";
    assert_contains(on_exits(1, trace, "check t.trace").out, "FEh instead of 5Ch");
}
END_TEST

START_TEST(why_says_which_pixels_the_board_has) {
    assert_contains(on_exits(2, LIT_3733, "why t.trace 40,2").err, "first*0,0*last*15,11");
}
END_TEST

START_TEST(a_capture_with_no_set_up_gets_both_explanations) {
    shell("is31sim waves " SUITE_DIR "/inputs/no-begin-called-late.trace -o t.vcd");
    const outcome_t outcome = shell("is31sim why t.vcd C1-1");
    assert_contains(outcome.out, "Either*began late");
    assert_contains(outcome.out, "(SSD)*never written");
}
END_TEST

START_TEST(check_prints_picture_rate_bus_load_and_wasted_bytes) {
    // The traffic is 2,255 bits of 2.5 us each, in a run of 0.1 s. Only the last of the 220 data
    // bytes repeats a value.
    const outcome_t outcome =
        on(LIT_3733 PAGE(1) "at 50ms\nw3 0 1 255\nat 100ms\n", "check t.trace");
    assert_contains(outcome.out, "12 transfers*2 new pictures*(20 *6%");
    assert_contains(outcome.out, "1 of 220 *: 1 to PWM");
    const cJSON *statistics = json_at(json_of(shell("is31sim check t.trace --json")), "statistics");
    ck_assert_double_eq(number_at(statistics, "transfers"), 12);
    ck_assert_double_eq_tol(number_at(statistics, "bus_load"), 2255 * 2.5e-6 / 0.1, 0.002);
    ck_assert_double_eq(number_at(statistics, "data_bytes"), 220);
    ck_assert_double_eq(number_at(statistics, "wasted_bytes"), 1);
}
END_TEST

// The write that wakes the chip is followed at once by another setting, which leaves the light as
// it is. The picture then stays for 100 ms, so `check` must count it as exactly one new picture.
START_TEST(a_picture_counts_although_a_setting_follows_at_once) {
    const char *trace = LIT_3733 "w2 0 0x05\nwait 50ms\nw2 0 0x01\nwait 50ms\n";
    assert_contains(on(trace, "check t.trace").out, ", 1 new picture,");
}
END_TEST

START_TEST(why_names_the_write_behind_a_hidden_frame_or_a_lost_clock) {
    assert_contains(shell("is31sim why " MISTAKES "frame-not-shown.trace C1-1").out,
                    "frame 1*frame 0 is displayed");
    assert_contains(shell("is31sim why " SUITE_DIR "/inputs/master-lost.trace").out,
                    "stopped*0x50*master");
}
END_TEST

START_TEST(decode_uses_the_datasheets_words) {
    const char *trace = LIT_3733 "w2 6 0x42\nw2 0xFD 1\nw1 1 r1\nw0@0x51\n";
    const char *out = on(trace, "decode t.trace").out;
    assert_contains(out, "00h PWM*SW1-CS1 to SW12-CS16*192 bytes*FFh");
    assert_contains(out, "Configuration: SYNC=0, PFS=0, OSD=0, B_EN=0, SSD=1");
    assert_contains(out, "ABM-2*T1=836 ms, T2=209 ms");
    assert_contains(out, "page 1*[ignored:*locked*C5h to FEh");
    assert_contains(out, "[ignored:*write-only]");
    assert_contains(out, "not simulated");
    cJSON *json = cJSON_Parse(shell("is31sim decode t.trace --json").out);
    ck_assert_double_eq(number_at(json, "accesses/5/count"), 192);
    cJSON_Delete(json);
    assert_contains(on(LIT_3731 "w2 3 23\n", "decode t.trace").out, "FDT=253 ms");
}
END_TEST

START_TEST(messages_give_the_pixels_colour_and_the_parts_pages) {
    assert_contains(on("chip 3733 0x50 led=red\n" ALL_LIT, "why t.trace 0,0").out,
                    "0,0 is red*duty 255");
    assert_contains(on_exits(1, LIT_3731 FRAME(9) "w2 0x24 1\n", "check t.trace").out,
                    "0 to 7, and 11");
}
END_TEST

START_TEST(diff_sees_pictures_not_bytes) {
    write_file("a.trace", "chip 3733 0x50\nw0@0x50\nwait 5ms\n" ALL_LIT PAGE(
                              1) "wait 1s\nw2 0 255\nwait 2ms\nw2 0 1\nw2 1 2\n");
    outcome_t outcome = on(LIT_3733 PAGE(1) "wait 1ms\nw3 0 1 2\n", "diff a.trace t.trace");
    assert_contains(outcome.out, "same 2 ");
    outcome = on_exits(1, LIT_3733 PAGE(1) "wait 1ms\nw3 0 1 3\n", "diff a.trace t.trace");
    assert_contains(outcome.out, "Picture 2 of 0x50*1 LED:");
    assert_contains(outcome.out, "SW1-CS2");
    on_exits(1, LIT_3733 "wait 2s\n", "diff a.trace t.trace");
    on(LIT_3733 PAGE(1) "w3 0 1 2\n", "diff a.trace t.trace");
}
END_TEST

START_TEST(places_in_a_waveform_are_transfers_and_not_lines) {
    // Each case has a trace in traces/mistakes, a command, and a text that the command must print.
    const struct {
        const char *trace, *command;
        int status;
        const char *text;
    } cases[] = {{"page-locked", "check t.vcd", 1, "result*transfer 8:"},
                 {"page-locked", "check t.vcd", 1, "(from transfer 1)"},
                 {"page-locked", "why t.vcd SW1-CS1", 0, "cause*transfer 7:"},
                 {"page-locked", "why t.vcd SW1-CS1", 0, "transfer 8 sent 55h"},
                 {"page-after-reset", "check t.vcd", 0, "reset (transfer 3)"},
                 {"wrong-page", "check t.vcd", 0, "selected at transfer "},
                 {"held-dark", "check t.vcd", 0, "(SSD) is 0 (transfer "},
                 {"ghosts", "why t.vcd SW1-CS1", 0, ", since transfer "}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        shell("is31sim waves " MISTAKES "%s.trace -o t.vcd", cases[i].trace);
        const outcome_t outcome = shell_exits(cases[i].status, "is31sim %s", cases[i].command);
        assert_contains(outcome.out, cases[i].text);
        assert_lacks(outcome.out, "line ");
    }
    assert_contains(shell("is31sim check " MISTAKES "page-after-reset.trace").out,
                    "reset (line 5)");
}
END_TEST

int main(void) {
    return RUN_TESTS(
        a_picture_counts_although_a_setting_follows_at_once,
        why_names_the_write_behind_a_hidden_frame_or_a_lost_clock,
        places_in_a_waveform_are_transfers_and_not_lines,
        messages_give_the_pixels_colour_and_the_parts_pages, why_leads_with_the_cause,
        why_reports_a_write_that_the_lock_misdirected, whys_cure_lights_the_led,
        check_fails_on_errors_and_when_strict_on_warnings,
        check_prints_picture_rate_bus_load_and_wasted_bytes, decode_uses_the_datasheets_words,
        diff_sees_pictures_not_bytes, a_denied_rule_fails_whatever_its_severity,
        advice_takes_one_line_unless_all_is_given, why_cures_test_mode_that_was_left_locked,
        our_own_waveform_keeps_the_timing_of_its_trace, a_wrong_unlock_key_is_named_in_the_fix,
        why_says_which_pixels_the_board_has, a_capture_with_no_set_up_gets_both_explanations);
}
