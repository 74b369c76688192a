// sigrok sessions and VCD. sigrok-cli writes the sessions, and the VCD is written here.
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#include "tests/support/replay.h"

#define TRAFFIC                                                                                    \
    "S 50 W A FE A C5 A P\nS 50 W A FD A 03 A P\nS 50 W A 11 A Sr 50 R A 00 N P\nS 51 W N P\n"
#define NAMED "$var wire 1 ! SCL $end $var wire 1 \" SDA $end"
#define UNNAMED "$var wire 1 # D0 $end $var wire 1 \" D1 $end $var wire 1 ! D2 $end"

// Windows cannot open a shell's pipe by its name, so there it is made standard input.
#ifdef _WIN32
#define PIPED "- < "
#else
#define PIPED ""
#endif

static FILE *vcd;
static unsigned now;

// A third signal toggles all the while.
static void levels(int scl, int sda) {
    fprintf(vcd, "#%u %d! %c\" %u#\n", now, scl, sda ? '1' : '0', now / 3 % 2);
    now++;
}

// SDA moves in the very sample in which SCL falls.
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

// Writes t.vcd from text in the form of `decode --raw`.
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

// Rewrites t.sr as u.sr, with wider samples in chunks of a given size.
static void repack(int unit, int chunk, const char *compression, int idle_samples) {

    shell("python3 -c \"import zipfile as z\n"
          "a = z.ZipFile('t.sr'); d = b''.join(a.read(n) for n in a.namelist() if 'logic' in "
          "n); u = %d; c = u * %d\n"
          "d = d[:1].ljust(u, b'x') * %d + b''.join(bytes([s]).ljust(u, b'x') for s in d)\n"
          "with z.ZipFile('u.sr', 'w', z.ZIP_%s) as b:\n"
          " b.writestr('metadata', a.read('metadata').decode().replace('unitsize=1', "
          "f'unitsize={u}'))\n"
          " for i in reversed(range(0, len(d), c)): b.writestr(f'logic-1-{i // c + 1}', d[i:i "
          "+ c])\"",
          unit, chunk, idle_samples, compression);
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
    repack(3, 5000000, "DEFLATED", 3000000); // too large to inflate at once
    ck_assert_str_eq(shell("is31sim decode --raw u.sr").out, TRAFFIC);
}
END_TEST

START_TEST(unnamed_or_swapped_lines_are_found_by_behaviour) {
    write_vcd(UNNAMED, TRAFFIC);
    outcome_t outcome = shell("is31sim decode --raw t.vcd");
    ck_assert_str_eq(outcome.out, TRAFFIC);
    assert_contains(outcome.err, "SCL is taken to be 'tb.D2' and SDA 'tb.D1'");
    ck_assert_str_eq(shell("is31sim decode --raw t.vcd --scl d2 --sda tb.D1").err, "");
    outcome = shell_exits(2, "is31sim decode --raw t.vcd --scl clk");
    assert_contains(outcome.err, "tb.D0, tb.D1, tb.D2");
    write_vcd("$var wire 1 ! SDA $end $var wire 1 \" SCL $end", TRAFFIC);
    ck_assert_str_eq(shell("is31sim decode --raw t.vcd").out, TRAFFIC);
    write_vcd(UNNAMED, "");
    assert_contains(shell("is31sim decode --raw t.vcd").err, "behave like an I2C bus");
}
END_TEST

START_TEST(hdl_dumps_have_decoys_vectors_and_released_lines) {
    write_vcd("$var reg 1 # scl $end $var reg 8 % sda [7:0] $end $scope module dut $end $var tri1 "
              "1 ! i2c_scl $end $var tri1 1 \" i2c_sda $end $upscope $end",
              TRAFFIC);
    const outcome_t outcome =
        shell("sed 's/1\"/z\"/g; s/ 0!/ b0 ! b101 %% r1.5 r/; s/!/!a/g' t.vcd | "
              "awk 'NR == 2 { for (i = 0; i < 99; i++) print \"$var wire 1 x\" i, \"other $end\" } "
              "1' | is31sim decode --raw -");
    ck_assert_str_eq(outcome.out, TRAFFIC);
}
END_TEST

START_TEST(capture_may_start_and_end_inside_a_transfer) {
    write_vcd(NAMED, "12 A 34 A P S 50 W A 01 A 02");
    const outcome_t outcome = shell("is31sim decode --raw t.vcd");
    ck_assert_str_eq(outcome.out, "S 50 W A 01 A 02\n");
    assert_contains(outcome.err, "ends inside transfer 1");
}
END_TEST

START_TEST(write_that_the_real_chip_refused_has_no_effect) {
    write_vcd(NAMED, "S 50 W A 00 A 11 A 22 N P S 50 W N 02 A 33 A P");
    assert_contains(shell("is31sim replay t.vcd --chip 3733@0x50 --registers").out,
                    "00: 11  00. 00. 00.");
}
END_TEST

START_TEST(damage_gets_its_cause) {
    write_vcd(NAMED, TRAFFIC);
    write_session();
    repack(1, 100, "STORED", 0);
    const char *cases[][2] = {
        {"head -c 300 t.sr", "cut short or damaged"},
        {"LC_ALL=C sed 's/\\x03\\x02/\\x03\\x03/' u.sr", "is damaged (CRC error)"},
        {"LC_ALL=C sed 's/logic-1-2/logic-9-2/g' u.sr", "chunk 2 of its samples is missing"},
        {"LC_ALL=C sed 's/metadata/elsewise/g' u.sr", "no sigrok session"},
        {"head -c 60 t.vcd", "<stdin>:2:40: the file is cut short"},
        {"sed 's/1 us/1 yr/' t.vcd", "expected a timescale"},
        {"sed 's/^#7 /#2 /' t.vcd", "<stdin>:11:1: expected a whole-number time"},
        {"sed 's/^#7 /#7 ?? /' t.vcd", "<stdin>:11:4: expected a time"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const outcome_t outcome = shell_exits(2, "%s | is31sim replay -", cases[i][0]);
        assert_contains(outcome.err, cases[i][1]);
    }
}
END_TEST

START_TEST(spikes_are_ignored) {
    write_vcd(NAMED, TRAFFIC);
    const outcome_t outcome =
        shell("awk '/timescale/ { $3 = \"ns\" } /^#/ { t = substr($1, 2) * 1000; $1 = \"#\" t } { "
              "print } "
              "$2 == \"1!\" && NR %% 2 { print \"#\" t + 300, \"0!\"; print \"#\" t + 320, \"1!\" "
              "}' t.vcd | is31sim decode --raw - --scl SCL --sda SDA");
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
                    "'reset' is no change of a signal");
}
END_TEST

START_TEST(captured_sdb_is_used) {
    write_vcd(NAMED " $var wire 1 s LED_SDB $end", "S 50 W A FE A C5 A P");
    ck_assert_str_eq(shell("sed 's/^#0 /#0 0s /; s/^#90 /#90 1s /; $s/$/ 1s/' t.vcd | is31sim "
                           "convert - -o - | grep pin")
                         .out,
                     "pin sdb 0\npin sdb 1\n");
}
END_TEST

START_TEST(name_that_could_be_a_pins_is_used_or_warned_of) {
    const char *cases[][4] = {
        {"$scope module u_sdb_ctl $end $var wire 1 s busy $end $upscope $end", "", "", ""},
        {"$var wire 1 s sdb_next $end", "", "", "'tb.sdb_next' is not taken for SDB"},
        {"$var wire 1 s LED_SDB $end", "", "pin sdb 0\n", "SDB is taken to be 'tb.LED_SDB'"},
        {"$var wire 1 s SDB $end", "--sdb none", "", ""},
        {"$var wire 1 s D5 $end", "--sdb d5", "pin sdb 0\n", ""},
        {"$var wire 1 s D5 $end", "--intb d5", "pin intb 0\n", ""},
        {"$var wire 1 s ledsdb $end", "", "pin sdb 0\n", "SDB is taken to be 'tb.ledsdb'"},
        {"$var wire 1 s drviicrst $end", "", "pin iicrst 0\n", "IICRST is taken to be"},
        {"$var wire 1 s printb_intb $end", "", "pin intb 0\n", "INTB is taken to be"},
        {"$var wire 1 s printb $end", "", "", "'tb.printb' is not taken for INTB"},
        {"$var wire 1 s fsdb $end", "", "", "'tb.fsdb' is not taken for SDB"},
        {"$var wire 1 s SHDN_N $end", "", "", "'tb.SHDN_N' is not taken for SDB"},
        {"$var wire 1 s sd_busy $end", "", "", ""},
        {"$var wire 1 s SDB(3.3V) $end", "", "", "'tb.SDB(3.3V)' is not taken for SDB"},
        {"$var wire 2 s sdb [1:0] $end", "", "", "'tb.sdb [1:0]' is not taken for SDB, as it"},
        {"$var wire 1 s SDB $end $var wire 1 t sdb_right $end", "", "pin sdb 0\n",
         "'tb.sdb_right' is left out"},
        {"$var wire 1 s sdb1 $end $var wire 1 t sdb2 $end", "", "",
         "'tb.sdb1' and 'tb.sdb2' are named like SDB, so none of them is used"},
        {"$var wire 1 s SDB $end $var wire 1 t sdb2 $end", "--sdb sdb", "pin sdb 0\n", ""},
        {"", "--sdb scl", "", "'tb.SCL' is not taken for SDB"},
        {"$var wire 1 s D5 $end", "--sdb d6", "", "no channel is named 'd6'; give --sdb"},
        {"MANY $var wire 1 s sdb $end", "", "pin sdb 0\n", ""}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char variables[256];
        snprintf(variables, sizeof variables, NAMED " %s", cases[i][0]);
        write_vcd(variables, "S 50 W A FE A C5 A P");
        const outcome_t outcome = shell("sed \"s/^#0 /#0 0s /; s/MANY/$(seq -f '$var wire 1 x%%g x "
                                        "$end' 70 | xargs)/\" t.vcd | "
                                        "is31sim convert - -o - --chip 3733@0x50 %s | grep ^pin",
                                        cases[i][1]);
        ck_assert_str_eq(outcome.out, cases[i][2]);
        assert_contains(outcome.err, cases[i][3]);
        ck_assert_msg(cases[i][3][0] != '\0' || outcome.err[0] == '\0', "%s", outcome.err);
    }
}
END_TEST

// The STOP of the first transfer is at 86 us.
START_TEST(evidence_tells_what_the_wires_did) {
    const char *cases[][2] = {
        {"#5000", "ending=idle@0.000086000s..0.005000000s"},
        {"#99 0! #5000", "ending=scl-low@0.000099000s..0.005000000s"},
        {"#99 0\" #200 0! #201 1! #4999 0! #5000", "ending=sda-low@0.000099000s"},
        {"#99 0! 0\" #5000", "ending=both-low@0.000099000s"},
        {"#99 0! #3099 1! #5000", "longest-hold=scl-low@0.000099000s..0.003099000s"},
        {"#99 $dumpoff x! x\" $end #200 $dumpon 1! 1\" $end #300", "at 0.000099000s\ngap\n"}};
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
        "at 1.000000000s\ngap\n");
}
END_TEST

START_TEST(table_with_no_unit_of_time_says_which_it_took) {
    write_vcd(NAMED, TRAFFIC);
    const char *cases[][3] = {{"Time", "1000", "nanoseconds"},
                              {"Time", "1", "microseconds"},
                              {"Time", "1e-6", "as seconds"},
                              {"time_ns", "1000", ""},
                              {"Time (ms)", "1e-3", ""}};
    char end[32];
    snprintf(end, sizeof end, "%u000,", now - 1);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const outcome_t outcome =
            shell("awk 'BEGIN { print \"%s,SCL,SDA\" } NF == 4 && /^#/ { print substr($1, 2) * %s "
                  "\",\" ($2 + 0) \",\" ($3 + 0 ? \"z\" : 0) }' "
                  "t.vcd | is31sim replay - --json --chip 3733@0x50",
                  cases[i][0], cases[i][1]);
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
    ck_assert_str_eq(shell("awk 'BEGIN { print \"Time [s];Channel 0;Channel 1\" } NF == 4 && /^#/ "
                           "{ printf \"-0,%%06d;%%d;%%d\\n\", 9000 - substr($1, 2), $3, $2 }' "
                           "t.vcd | is31sim decode --raw -")
                         .out,
                     TRAFFIC);
}
END_TEST

// The clock is low for two units and high for one; a 3733 needs 500 and 260 ns.
START_TEST(timing_is_judged_with_a_sample_of_doubt) {
    write_vcd(NAMED, TRAFFIC);
    assert_contains(shell("sed 's/1 us/200 ns/' t.vcd | is31sim check -").out,
                    "clock period is as short as 600 ns");
    assert_contains(
        shell("sed 's/1 us/200 ns/' t.vcd | is31sim convert - -o - | is31sim check -").out,
        "clock period is as short as 600 ns");
    assert_lacks(shell("sed 's/1 us/260 ns/' t.vcd | is31sim check -").out, "i2c-timing");
}
END_TEST

int main(void) {
    return RUN_TESTS(
        name_that_could_be_a_pins_is_used_or_warned_of, evidence_tells_what_the_wires_did,
        table_with_no_unit_of_time_says_which_it_took, timing_is_judged_with_a_sample_of_doubt,
        spikes_are_ignored, a_stray_line_in_a_dump_changes_no_transfer, captured_sdb_is_used,
        tables_of_levels_read_the_same, both_formats_give_the_transfers_and_their_times,
        any_sample_width_and_chunking_reads_the_same,
        unnamed_or_swapped_lines_are_found_by_behaviour,
        hdl_dumps_have_decoys_vectors_and_released_lines,
        capture_may_start_and_end_inside_a_transfer, write_that_the_real_chip_refused_has_no_effect,
        damage_gets_its_cause);
}
