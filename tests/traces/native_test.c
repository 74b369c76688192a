// Tests the reader and the writer of is31sim's own trace format, and the handling of encodings,
// pipes and hex lines.
#include <stdio.h>

#include "tests/support/replay.h"

static const char *raw(const char *trace) {
    write_file("t.trace", trace);
    const outcome_t outcome = shell("is31sim decode --raw t.trace");
    return outcome.out;
}

START_TEST(messages_are_written_as_for_i2ctransfer) {
    ck_assert_str_eq(raw("# i2c-1: Address write: 50\nw0@0x50\n"), "S 50 W A P\n");
    ck_assert_str_eq(raw("w3@0x50 0x1f 31 037\nW0@81\nw1@0x50 0xFE r2 w1@0x20 1\n"),
                     "S 50 W A 1F A 1F A 1F A P\nS 51 W A P\nS 50 W A FE A Sr 50 R A FF A FF N Sr "
                     "20 W A 01 A P\n");
    ck_assert_str_eq(raw("w3@1 7=\nw3 0xFE+\nw3 1-\nw3 0p"),
                     "S 01 W A 07 A 07 A 07 A P\nS 01 W A FE A FF A 00 A P\nS 01 W A 01 A 00 A FF "
                     "A P\nS 01 W A 00 A 50 A B0 A P\n");
}
END_TEST

START_TEST(unambiguous_variants_of_the_syntax_are_accepted) {
    const char *lines[] = {"w2@0x50 FE C5",
                           "w2@50h FEh 0C5h",
                           "w2@0x50, 0xFE,0xC5,",
                           "w2@0x50 254 c5",
                           "wait 1ms\nsudo i2ctransfer -y 1 w2@0x50 0xFE 0xC5",
                           "chip 3733 0x50\ni2cset -y 1 0x50 0xFE 0xC5"};
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        ck_assert_str_eq(raw(lines[i]), "S 50 W A FE A C5 A P\n");
    }
    ck_assert_double_eq(
        number_at(replay_json("wait 1,5s\nwait 0,250ms\n", "--at end+0,5us"), "time_ns"),
        1500250500);
    is_refused("w2@0x50 FE C5\nw2 00 10\n", "", "2:7: '10'*decimal or hex*line 1");
    is_refused("w2@0x50 10 FF\n", "", "1:12: 'FF'*without 0x");
    is_refused("wait 1,500ms\n", "", "thousands*decimal comma");
    is_refused("wait 1s\n", "--at 1,500ms", "thousands*decimal comma");
    write_file("t.trace",
               "chip 3733 0x50\ni2ctransfer -y 1 w2@0x50 0xFE 0xC5\nexpect led SW1-CS1 255\n");
    shell_exits(1, "is31sim replay t.trace");
}
END_TEST

START_TEST(keys_gaps_marks_and_evidence_survive_convert) {
    write_file("t.trace",
               "evidence start=unknown times=approximate ends=assumed acks=approximate\n"
               "key 4,9 down\nw2@0x50 1 2:nack\ngap\nseen w1@0x50:? 1 r1 5:nack\nkey 4,9 up\n"
               "evidence unread-lines=3 broken-bytes=2 longest-hold=scl-low@1ms..3ms "
               "ending=sda-low@1s..2s\n"
               "shortest period=2500ns low=1us resolution=40ns\n");
    const outcome_t outcome = shell("is31sim convert t.trace -o - | is31sim convert - -o -");
    const char *parts[] = {
        "start=unknown times=approximate speed=recorded ends=assumed acks=approximate",
        "key 4,9 down\n",
        "\nw2@0x50 0x01 0x02:nack\n",
        "\ngap\n",
        "seen w1@0x50:? 0x01 r1@0x50 0x05:nack\n",
        "key 4,9 up\n",
        "unread-lines=3 broken-bytes=2 longest-hold=scl-low@0.001000000s..0.003000000s",
        "ending=sda-low@1.000000000s..2.000000000s",
        "shortest period=2500ns low=1000ns resolution=40ns"};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        assert_contains(outcome.out, parts[i]);
    }
    assert_contains(shell("echo w0@0x50 | is31sim convert - -o -").out, "start=power-on");
    assert_contains(shell("echo seen w0@0x50 | is31sim convert - -o -").out, "start=unknown");
}
END_TEST

START_TEST(transfers_take_their_time_on_the_bus) {
    ck_assert_double_eq(number_at(replay_json("w2@0x50 0 0\n", ""), "time_ns"), 29 * 2500);
    ck_assert_double_eq(
        number_at(replay_json("speed 3M\nw1@0x50 0 r1\nw0\nw0\nw0\n", ""), "time_ns"),
        (39 + 33) * 1000.0 / 3);
    ck_assert_double_eq(
        number_at(replay_json("wait 1.5ms\nwait 2 us\nwait 3ns\n", "--at end+1s"), "time_ns"),
        1001502003);
}
END_TEST

START_TEST(mistakes_get_line_column_and_what_was_expected) {
    const char *cases[][2] = {
        {"w2@0x50 0xFE\n", "t.trace:1:13:*byte 2 of 2"},
        {"# c\nw2@0x50 0xFE 0x100\n", "t.trace:2:14:*byte 2 of 2"},
        {"w1@0x50 1 2\n", "1:11:*another message"},
        {"w1@0xA0 1\n", "1:4:*7-bit"},
        {"w1 1\n", "1:1:*7-bit"},
        {"w99999@0x50 1=\n", "1:2:*length"},
        {"wiat 1ms\nwait 1ms\n", "1:1:*a transfer"},
        {"wait 10\n", "1:6:*a time"},
        {"wait 99999999999999999999s\n", "1:6:*a time"},
        {"wait 3000000000s\nwait 3000000000s\n", "2:1:*limit"},
        {"wait 2s\nat 1s\n", "2:4:*earlier than 2.0*not-before"},
        {"not-before 5\n", "1:12:*unit"},
        {"speed 0\n", "1:7:*speed"},
        {"pin sdb 2\n", "1:9:*level"},
        {"pin sdb 1 0\n", "1:11:*the end"},
        {"chip 3733 0x50\npin 0x51:sdb 1\n", "2:5:*no chip*0x51"},
        {"key 4 down\n", "1:5:*row and column"},
        {"evidence times=good\n", "1:16:*recorded*approximate*assumed"},
        {"power off\n", "1:7: expected 'cycle'"},
        {"wait 1s\nchip 3733 0x50\n", "2:1: chip*board"},
        {"chip 3733 0xA0\n", "1:6:*'0xA0'*0x50 to 0x5F*8-bit"},
        {"chip 3736 0x50\nfault open SW1-CS9\n", "2:12:*no LED 'SW1-CS9'"},
        {"chip 3733 0x50\nexpect led SW1-CS1 9..3\n", "2:20:*duty"},
        {"chip 3733 0x50\nexpect reg 4 0 0\n", "2:12:*no register"},
        {"chip 3733 0x50\nchip 3733 0x51\nexpect intb 1\n", "3:8:*several chips"},
        {"board is31fl3733-rgb\nexpect pixel 0,0 1\n", "2:14:*three LEDs"},
        {"expect read 1\n", "1:8: 'expect read'*no earlier"},
        {"expect nack\n", "1:8: 'expect nack'*no earlier"},
        {"w1@0x50 \033[2J\n", "found '?[2J'"},
        {"Dear diary\n", "not in*format"},
        {"", "is empty"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        is_refused(cases[i][0], "", cases[i][1]);
    }
}
END_TEST

START_TEST(every_kind_of_expectation_can_fail) {
    const char *lines[] = {"read 0xC5", "read 0 0",        "nack",
                           "intb 0",    "led SW1-CS1 254", "led SW1-CS1 0..254",
                           "dark",      "reg 3 1 0",       "pixel 0,0 255 255 0"};
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        char trace[512];
        snprintf(trace, sizeof trace, "board is31fl3733-rgb\n" ALL_LIT "w1 0xFE r1\nexpect %s\n",
                 lines[i]);
        write_file("t.trace", trace);
        const outcome_t outcome = shell_exits(1, "is31sim replay t.trace");
        assert_contains(outcome.err, "t.trace:12:");
        assert_contains(outcome.out, "0 of 1 ");
    }
    write_file("t.trace", "chip 3733 0x50\nw0@0x51\nexpect ack\n");
    shell_exits(1, "is31sim replay t.trace");
}
END_TEST

START_TEST(encodings_line_ends_gzip_and_pipes_change_nothing) {
    write_file("t.trace", "# 5 µs\nw2@0x50 1 2\n\n\tw1 3 # end");
    const char *filters[] = {"cat",
                             "sed 's/$/\\r/'",
                             "tr '\\n' '\\r'",
                             "sed '1s/^/\\xEF\\xBB\\xBF/'",
                             "iconv -f UTF-8 -t UTF-16",
                             "iconv -f UTF-8 -t UTF-16BE",
                             "iconv -f UTF-8 -t LATIN1",
                             "gzip",
                             "sed 's/ 1/\\xC2\\xA01/; 1i```'"};
    for (size_t i = 0; i < COUNT_OF(filters); i++) {
        ck_assert_str_eq(shell("<t.trace %s | is31sim decode --raw -", filters[i]).out,
                         "S 50 W A 01 A 02 A P\nS 50 W A 03 A P\n");
    }
    shell("gzip <t.trace >t.gz");
    assert_contains(shell_exits(2, "head -c 30 t.gz | is31sim replay -").err, "gzip*truncated");
}
END_TEST

START_TEST(long_inputs_stream_and_long_lines_are_refused) {
    shell("printf 'w1@0x50 1\\r\\n%%.0s' {1..200000} >long.trace; echo oops >>long.trace");
    assert_contains(shell_exits(2, "cat long.trace | is31sim replay -").err, "<stdin>:200001:1:");
    shell("echo wait 1s >wide.trace; head -c 3000000 /dev/zero | tr '\\0' x >>wide.trace");
    assert_contains(shell_exits(2, "cat wide.trace | is31sim replay -").err, "<stdin>:2:1:*longer");
}
END_TEST

START_TEST(hex_lines_are_writes_with_either_width_of_address) {
    ck_assert_str_eq(raw("# log\n74 FD 0b # page\n\n74 08\n"),
                     "S 74 W A FD A 0B A P\nS 74 W A 08 A P\n");
    ck_assert_str_eq(raw("0xE8, 0xFD, 0x0B\n"), "S 74 W A FD A 0B A P\n");
    ck_assert_str_eq(raw("E8 FD 0B"), "S 74 W A FD A 0B A P\n");
    write_file("t.txt", "60 FE C5\n");
    ck_assert_str_eq(shell("is31sim decode --raw t.txt").out, "S 30 W A FE A C5 A P\n");
    assert_contains(shell("is31sim decode --raw t.txt").err, "--address-bits 7");
    write_file("t.txt", "3C 00\n");
    assert_contains(shell("is31sim decode --raw t.txt").err, "--address-bits 8");
    ck_assert_str_eq(shell("is31sim decode --raw t.txt --address-bits 8").out, "S 1E W A 00 A P\n");
    write_file("t.txt", "74 FD 0B\n74 0G\n");
    assert_contains(shell("is31sim decode --raw t.txt").err,
                    "t.txt:2: warning:*skipped*not understood");
}
END_TEST

START_TEST(a_path_that_was_written_on_windows_is_found) {
    shell("mkdir boards && is31sim boards adafruit-16x9 >boards/my.json");
    write_file("t.trace", "board boards\\my.json\nw1@0x74 0xFD\nexpect ack\n");
    ck_assert_double_eq(
        number_at(json_of(shell("is31sim replay t.trace --json")), "expects/passed"), 1);
}
END_TEST

START_TEST(not_before_waits_only_for_a_time_that_is_still_to_come) {
    ck_assert_double_eq(
        number_at(replay_json("chip 3733 0x50\nnot-before 2s\nwait 1s\n", ""), "time_ns"), 3e9);
    ck_assert_double_eq(
        number_at(replay_json("chip 3733 0x50\nwait 2s\nnot-before 1s\nwait 1s\n", ""), "time_ns"),
        3e9);
}
END_TEST

START_TEST(not_before_marks_a_file_as_a_trace) {
    write_file("t.txt", "not-before 2s\n");
    ck_assert_double_eq(
        number_at(json_of(shell("is31sim replay t.txt --chip 3733@0x50 --json")), "time_ns"), 2e9);
    write_file("t.txt", "not-before 2s\ni2cset -y 1 0x50 0xFE 0xC5\nnot-before 3s\n");
    ck_assert_double_eq(
        number_at(json_of(shell("is31sim replay t.txt --chip 3733@0x50 --json")), "time_ns"), 3e9);
}
END_TEST

// The log's transfers are 100 us apart, and each takes 72.5 us, so an inserted one does not fit
// between two of them. The pause before the last transfer then absorbs the delay.
START_TEST(a_line_can_be_inserted_into_a_converted_capture) {
    write_file("log.txt",
               "[  7.000000] 50: FE C5\n[  7.000100] 50: FD 03\n[  7.000200] 50: 01 80\n"
               "[  7.000300] 50: FD 01\n[  7.000400] 50: 05 40\n[  8.000000] 50: 06 41\n");
    shell("is31sim convert log.txt --chip 3733@0x50 -o t.trace");
    const double end_ns = number_at(json_of(shell("is31sim replay t.trace --json")), "time_ns");
    shell(
        "sed -i '/0xFD 0x01/i w2@0x50 0xFE 0xC5' t.trace && echo 'expect reg 1 5 0x40' >>t.trace");
    const cJSON *json = json_of(shell("is31sim replay t.trace --json"));
    ck_assert_double_eq(number_at(json, "expects/passed"), 1);
    ck_assert_double_eq(number_at(json, "time_ns"), end_ns);
    shell_exits(2, "sed 's/^not-before/at/' t.trace >at.trace && is31sim replay at.trace");
}
END_TEST

int main(void) {
    return RUN_TESTS(
        not_before_waits_only_for_a_time_that_is_still_to_come, not_before_marks_a_file_as_a_trace,
        a_line_can_be_inserted_into_a_converted_capture,
        a_path_that_was_written_on_windows_is_found,
        unambiguous_variants_of_the_syntax_are_accepted,
        keys_gaps_marks_and_evidence_survive_convert, messages_are_written_as_for_i2ctransfer,
        transfers_take_their_time_on_the_bus, mistakes_get_line_column_and_what_was_expected,
        every_kind_of_expectation_can_fail, encodings_line_ends_gzip_and_pipes_change_nothing,
        long_inputs_stream_and_long_lines_are_refused,
        hex_lines_are_writes_with_either_width_of_address);
}
