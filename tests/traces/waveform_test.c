// Tests the readers of VCD files, sigrok sessions and tables of levels. The tests write a VCD, and
// convert it to the other formats with sigrok-cli or a script.
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#include "tests/support/replay.h"

#define SCRIPTS SUITE_DIR "/scripts/"
#define TRAFFIC                                                                                    \
    "S 50 W A FE A C5 A P\nS 50 W A FD A 03 A P\nS 50 W A 11 A Sr 50 R A 00 N P\nS 51 W N P\n"
#define NAMED "$var wire 1 ! SCL $end $var wire 1 \" SDA $end"
#define UNNAMED "$var wire 1 # D0 $end $var wire 1 \" D1 $end $var wire 1 ! D2 $end"

// A Windows program cannot open the path that bash's <(...) produces, so there the pipe is
// redirected to standard input.
#ifdef _WIN32
#define PIPED "- < "
#else
#define PIPED ""
#endif

static FILE *vcd;
static unsigned now;

// Writes one sample of SCL and SDA, and of a third, unrelated signal that keeps toggling.
static void levels(int scl, int sda) {
    fprintf(vcd, "#%u %d! %c\" %u#\n", now, scl, sda ? '1' : '0', now / 3 % 2);
    now++;
}

// Writes one bit. SDA changes in the same sample as SCL falls, which must not be decoded as a START
// or STOP.
static void clock_bit(int sda) {
    levels(0, sda);
    levels(0, sda);
    levels(1, sda);
}

static void clock_byte(unsigned value) {
    for (int bit = 7; bit >= 0; bit--) {
        clock_bit((value >> bit) & 1);
    }
}

// Writes t.vcd with the given traffic, which is in the form that `decode --raw` prints.
static void write_vcd(const char *variables, const char *traffic) {
    vcd = fopen("t.vcd", "wb");
    ck_assert_ptr_nonnull(vcd);
    fprintf(vcd,
            "$timescale 1 us $end\n$scope module tb $end %s $upscope $end\n$enddefinitions $end\n",
            variables);
    now = 0;
    levels(1, 1);
    char words[512];
    snprintf(words, sizeof words, "%s", traffic);
    bool is_address = false;
    for (const char *word = strtok(words, " \n"); word != NULL; word = strtok(NULL, " \n")) {
        if (word[0] == 'S' || word[0] == 'P') {
            is_address = word[0] == 'S';
            if (strcmp(word, "S") != 0) {
                clock_bit(is_address);
            }
            levels(1, !is_address);
        } else if (word[1] == '\0') {
            clock_bit(word[0] == 'N');
        } else {
            const unsigned value = strtoul(word, NULL, 16);
            clock_byte(is_address ? value << 1 | (*strtok(NULL, " ") == 'R') : value);
            is_address = false;
        }
    }
    fprintf(vcd, "#%u\n", now + 5);
    fclose(vcd);
}

static void write_session(void) {
    shell("sigrok-cli -I vcd -i t.vcd -o t.sr");
}

// Copies t.sr to u.sr, with `unit` bytes per sample and `chunk` samples per chunk.
static void repack(int unit, int chunk, const char *compression, int idle_samples) {
    shell("python3 " SCRIPTS "repack_session.py %d %d %s %d", unit, chunk, compression,
          idle_samples);
}

START_TEST(both_formats_give_the_transfers_and_their_times) {
    write_vcd(NAMED, TRAFFIC);
    write_session();
    ck_assert_str_eq(shell("sigrok-cli -i t.sr -P i2c -A i2c=data-write | cut -c 20- | xargs").out,
                     "FE C5 FD 03 11\n");
    char end[32];
    snprintf(end, sizeof end, "%u000,", now + 5);
    const char *inputs[] = {"t.vcd",
                            "t.sr",
                            "- <t.sr",
                            PIPED "<(cat t.sr)",
                            PIPED "<(gzip <t.sr)",
                            PIPED "<(gzip <t.vcd)"};
    for (size_t i = 0; i < COUNT_OF(inputs); i++) {
        ck_assert_str_eq(shell("is31sim decode --raw %s", inputs[i]).out, TRAFFIC);
        const outcome_t outcome = shell("is31sim replay --json %s", inputs[i]);
        assert_contains(outcome.out, end);
        assert_contains(outcome.err, "guessed is31fl3733@0x50");
    }
    ck_assert_str_eq(shell("is31sim decode --raw t.vcd --from 50us --to 100us").out,
                     "S 50 W A FD A 03 A P\n");
}
END_TEST

START_TEST(any_sample_width_and_chunking_reads_the_same) {
    write_vcd(NAMED, TRAFFIC);
    write_session();
    const int units[] = {1, 2, 3, 4, 8, 12};
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        repack(units[i], 37, i % 2 ? "STORED" : "DEFLATED", 0);
        ck_assert_str_eq(shell("is31sim decode --raw u.sr").out, TRAFFIC);
    }
    repack(3, 5000000, "DEFLATED", 3000000); // This chunk is too large to decompress all at once.
    ck_assert_str_eq(shell("is31sim decode --raw u.sr").out, TRAFFIC);
}
END_TEST

START_TEST(unnamed_or_swapped_channels_are_found_by_behaviour) {
    write_vcd(UNNAMED, TRAFFIC);
    outcome_t outcome = shell("is31sim decode --raw t.vcd");
    ck_assert_str_eq(outcome.out, TRAFFIC);
    assert_contains(outcome.err, "'tb.D2' as SCL*'tb.D1' as SDA");
    ck_assert_str_eq(shell("is31sim decode --raw t.vcd --scl d2 --sda tb.D1").err, "");
    outcome = shell_exits(2, "is31sim decode --raw t.vcd --scl clk");
    assert_contains(outcome.err, "tb.D0, tb.D1, tb.D2");
    write_vcd("$var wire 1 ! SDA $end $var wire 1 \" SCL $end", TRAFFIC);
    ck_assert_str_eq(shell("is31sim decode --raw t.vcd").out, TRAFFIC);
    write_vcd(UNNAMED, "");
    assert_contains(shell_exits(2, "is31sim decode --raw t.vcd").err, "behave like");
}
END_TEST

START_TEST(hdl_dump_with_misleading_names_vectors_and_z_is_read) {
    write_vcd("$var reg 1 # scl $end $var reg 8 % sda [7:0] $end $scope module dut $end $var tri1 "
              "1 ! i2c_scl $end $var tri1 1 \" i2c_sda $end $upscope $end",
              TRAFFIC);
    shell("sed -f " SCRIPTS "to_hdl_style.sed t.vcd >u.vcd");
    const outcome_t outcome =
        shell("awk -v count=99 -f " SCRIPTS "add_signals.awk u.vcd | is31sim decode --raw -");
    ck_assert_str_eq(outcome.out, TRAFFIC);
}
END_TEST

START_TEST(capture_may_start_and_end_inside_a_transfer) {
    write_vcd(NAMED, "12 A 34 A P S 50 W A 01 A 02");
    const outcome_t outcome = shell("is31sim decode --raw t.vcd");
    ck_assert_str_eq(outcome.out, "S 50 W A 01 A 02\n");
    assert_contains(outcome.err, "middle of transfer 1");
}
END_TEST

START_TEST(write_that_the_real_chip_did_not_acknowledge_has_no_effect) {
    write_vcd(NAMED, "S 50 W A 00 A 11 A 22 N P S 50 W N 02 A 33 A P");
    assert_contains(shell("is31sim replay t.vcd --chip 3733@0x50 --registers").out,
                    "00: 11  00. 00. 00.");
}
END_TEST

START_TEST(damaged_file_gets_an_error_that_names_the_cause) {
    write_vcd(NAMED, TRAFFIC);
    write_session();
    repack(1, 100, "STORED", 0);
    const char *cases[][2] = {{"head -c 300 t.sr", "truncated or damaged"},
                              {"LC_ALL=C sed 's/\\x03\\x02/\\x03\\x03/' u.sr", "damaged*CRC"},
                              {"LC_ALL=C sed 's/logic-1-2/logic-9-2/g' u.sr", "chunk 2*missing"},
                              {"LC_ALL=C sed 's/metadata/elsewise/g' u.sr", "not*sigrok session"},
                              {"head -c 60 t.vcd", "<stdin>:2:40:*$end*ends"},
                              {"sed 's/1 us/1 yr/' t.vcd", "expected a timescale"},
                              {"sed 's/^#7 /#2 /' t.vcd", "<stdin>:11:1:*whole-number"},
                              {"sed 's/^#7 /#7 ?? /' t.vcd", "<stdin>:11:4:*a time"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const outcome_t outcome = shell_exits(2, "%s | is31sim replay -", cases[i][0]);
        assert_contains(outcome.err, cases[i][1]);
    }
}
END_TEST

START_TEST(spikes_are_ignored) {
    write_vcd(NAMED, TRAFFIC);
    shell("awk -f " SCRIPTS "add_spikes.awk t.vcd >u.vcd");
    const outcome_t outcome = shell("cat u.vcd | is31sim decode --raw - --scl SCL --sda SDA");
    ck_assert_str_eq(outcome.out, TRAFFIC);
}
END_TEST

START_TEST(a_stray_line_in_a_dump_changes_no_transfer) {
    write_vcd(NAMED, TRAFFIC);
    const char *words[] = {"reset", "boot", "started", "bus error", "hello"};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        const outcome_t outcome = shell("sed '/^#/i %s' t.vcd | is31sim decode --raw -", words[i]);
        ck_assert_str_eq(outcome.out, TRAFFIC);
    }
    assert_contains(shell("sed '/^#90 /i reset' t.vcd | is31sim decode --raw -").err,
                    "'reset'*not a valid");
}
END_TEST

START_TEST(captured_sdb_is_used) {
    write_vcd(NAMED " $var wire 1 s LED_SDB $end", "S 50 W A FE A C5 A P");
    shell("sed 's/^#0 /#0 0s /; s/^#90 /#90 1s /; $s/$/ 1s/' t.vcd >u.vcd");
    ck_assert_str_eq(shell("is31sim convert u.vcd -o - | grep pin").out, "pin sdb 0\npin sdb 1\n");
}
END_TEST

// Converts a VCD on standard input, with the options in the argument, and prints only its `pin`
// lines.
#define CONVERT_PINS "is31sim convert - -o - --chip 3733@0x50 %s | sed -n '/^pin/p'"

START_TEST(channel_named_like_a_pin_is_used_or_gets_a_warning) {
    const char *cases[][4] = {
        {"$scope module u_sdb_ctl $end $var wire 1 s busy $end $upscope $end", "", "", ""},
        {"$var wire 1 s sdb_next $end", "", "", "'tb.sdb_next'*not clearly*as SDB"},
        {"$var wire 1 s LED_SDB $end", "", "pin sdb 0\n", "using 'tb.LED_SDB' as SDB"},
        {"$var wire 1 s SDB $end", "--sdb none", "", ""},
        {"$var wire 1 s D5 $end", "--sdb d5", "pin sdb 0\n", ""},
        {"$var wire 1 s D5 $end", "--intb d5", "pin intb 0\n", ""},
        {"$var wire 1 s ledsdb $end", "", "pin sdb 0\n", "using 'tb.ledsdb' as SDB"},
        {"$var wire 1 s drviicrst $end", "", "pin iicrst 0\n", "using 'tb.drviicrst' as IICRST"},
        {"$var wire 1 s printb_intb $end", "", "pin intb 0\n", "using 'tb.printb_intb' as INTB"},
        {"$var wire 1 s printb $end", "", "", "'tb.printb'*not clearly*as INTB"},
        {"$var wire 1 s fsdb $end", "", "", "'tb.fsdb'*not clearly*as SDB"},
        {"$var wire 1 s SHDN_N $end", "", "", "'tb.SHDN_N'*not clearly*as SDB"},
        {"$var wire 1 s sd_busy $end", "", "", ""},
        {"$var wire 1 s SDB(3.3V) $end", "", "", "'tb.SDB(3.3V)'*not clearly*as SDB"},
        {"$var wire 2 s sdb [1:0] $end", "", "", "'tb.sdb [1:0]'*not used*SDB"},
        {"$var wire 1 s SDB $end $var wire 1 t sdb_right $end", "", "pin sdb 0\n",
         "'tb.sdb_right'*SDB*ignored"},
        {"$var wire 1 s sdb1 $end $var wire 1 t sdb2 $end", "", "",
         "'tb.sdb1' and 'tb.sdb2'*SDB*no single"},
        {"$var wire 1 s SDB $end $var wire 1 t sdb2 $end", "--sdb sdb", "pin sdb 0\n", ""},
        {"", "--sdb scl", "", "'tb.SCL'*not clearly*as SDB"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char variables[256];
        snprintf(variables, sizeof variables, NAMED " %s", cases[i][0]);
        write_vcd(variables, "S 50 W A FE A C5 A P");
        const outcome_t outcome = shell("sed 's/^#0 /#0 0s /' t.vcd | " CONVERT_PINS, cases[i][1]);
        ck_assert_str_eq(outcome.out, cases[i][2]);
        assert_contains(outcome.err, cases[i][3]);
        ck_assert_msg(cases[i][3][0] != '\0' || outcome.err[0] == '\0', "%s", outcome.err);
    }
}
END_TEST

START_TEST(pin_option_must_name_an_existing_channel) {
    write_vcd(NAMED " $var wire 1 s D5 $end", "S 50 W A FE A C5 A P");
    const outcome_t outcome = shell_exits(2, "cat t.vcd | " CONVERT_PINS, "--sdb d6");
    ck_assert_str_eq(outcome.out, "");
    assert_contains(outcome.err, "no channel*'d6'*--sdb");
}
END_TEST

START_TEST(pin_is_found_among_more_signals_than_channels) {
    write_vcd(NAMED " $var wire 1 s sdb $end", "S 50 W A FE A C5 A P");
    shell("awk -v count=70 -f " SCRIPTS "add_signals.awk t.vcd >u.vcd");
    const outcome_t outcome = shell("sed 's/^#0 /#0 0s /' u.vcd | " CONVERT_PINS, "");
    ck_assert_str_eq(outcome.out, "pin sdb 0\n");
    ck_assert_str_eq(outcome.err, "");
}
END_TEST

// Each case appends changes after the only transfer, whose STOP is at 86 us.
START_TEST(evidence_records_stuck_wires_and_gaps) {
    const char *cases[][2] = {
        {"#5000", "ending=idle@0.000086000s..0.005000000s"},
        {"#99 0! #5000", "ending=scl-low@0.000099000s..0.005000000s"},
        {"#99 0\" #200 0! #201 1! #4999 0! #5000", "ending=sda-low@0.000099000s"},
        {"#99 0! 0\" #5000", "ending=both-low@0.000099000s"},
        {"#99 0! #3099 1! #5000", "longest-hold=scl-low@0.000099000s..0.003099000s"},
        {"#99 $dumpoff x! x\" $end #200 $dumpon 1! 1\" $end #300",
         "not-before 0.000099000s\ngap\n"}};
    write_vcd(NAMED, "S 50 W A FE A C5 A P");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_contains(
            shell("(sed '$d' t.vcd; echo '%s') | is31sim convert - -o -", cases[i][0]).out,
            cases[i][1]);
    }
    assert_lacks(
        shell("(cat t.vcd; echo '#99 $dumpoff x! $end #200') | is31sim convert - -o -").out, "gap");
    assert_contains(
        shell("printf 'Time [s],SCL,SDA\\n0,1,1\\n1,X,X\\n2,1,1\\n' | is31sim convert - -o -").out,
        "not-before 1.000000000s\ngap\n");
}
END_TEST

START_TEST(table_with_no_unit_of_time_gets_a_warning_with_the_guess) {
    write_vcd(NAMED, TRAFFIC);
    const char *cases[][3] = {{"Time", "1000", "nanoseconds"},
                              {"Time", "1", "microseconds"},
                              {"Time", "1e-6", "as seconds"},
                              {"time_ns", "1000", ""},
                              {"Time (ms)", "1e-3", ""}};
    char end[32];
    snprintf(end, sizeof end, "%u000,", now - 1);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        shell("awk -v title='%s' -v scale=%s -f " SCRIPTS "to_table.awk t.vcd >t.csv", cases[i][0],
              cases[i][1]);
        const outcome_t outcome = shell("cat t.csv | is31sim replay - --json --chip 3733@0x50");
        assert_contains(outcome.out, end);
        assert_contains(outcome.err, cases[i][2]);
        ck_assert(cases[i][2][0] != '\0' || outcome.err[0] == '\0');
    }
}
END_TEST

START_TEST(tables_of_levels_read_the_same) {
    write_vcd(NAMED, TRAFFIC);
    write_session();
    const char *options[] = {"", ":time=true", ":time=true:dedup=true:label=channel",
                             ":header=false:label=off"};
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        ck_assert_str_eq(
            shell("sigrok-cli -i t.sr -O csv%s | is31sim decode --raw -", options[i]).out, TRAFFIC);
    }
    shell("awk -f " SCRIPTS "to_semicolon_table.awk t.vcd >t.csv");
    ck_assert_str_eq(shell("cat t.csv | is31sim decode --raw -").out, TRAFFIC);
}
END_TEST

// In the VCD, SCL is low for two time units and high for one. A 3733 needs at least 500 ns low and
// 260 ns high. An interval is reported only if it would be too short even with one more sample.
START_TEST(timing_rule_allows_one_sample_of_tolerance) {
    write_vcd(NAMED, TRAFFIC);
    assert_contains(shell("sed 's/1 us/200 ns/' t.vcd | is31sim check -").out, "period*600 ns");
    assert_contains(
        shell("sed 's/1 us/200 ns/' t.vcd | is31sim convert - -o - | is31sim check -").out,
        "period*600 ns");
    assert_lacks(shell("sed 's/1 us/260 ns/' t.vcd | is31sim check -").out, "i2c-timing");
}
END_TEST

int main(void) {
    return RUN_TESTS(
        channel_named_like_a_pin_is_used_or_gets_a_warning,
        pin_option_must_name_an_existing_channel, pin_is_found_among_more_signals_than_channels,
        evidence_records_stuck_wires_and_gaps,
        table_with_no_unit_of_time_gets_a_warning_with_the_guess,
        timing_rule_allows_one_sample_of_tolerance, spikes_are_ignored,
        a_stray_line_in_a_dump_changes_no_transfer, captured_sdb_is_used,
        tables_of_levels_read_the_same, both_formats_give_the_transfers_and_their_times,
        any_sample_width_and_chunking_reads_the_same,
        unnamed_or_swapped_channels_are_found_by_behaviour,
        hdl_dump_with_misleading_names_vectors_and_z_is_read,
        capture_may_start_and_end_inside_a_transfer,
        write_that_the_real_chip_did_not_acknowledge_has_no_effect,
        damaged_file_gets_an_error_that_names_the_cause);
}
