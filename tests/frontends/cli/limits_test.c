// Tests that the commands hold up under stress: inputs at the documented limits, too little memory,
// control characters in the input, and output that cannot be written.
#include <stdio.h>

#include "tests/support/replay.h"

// WITHIN goes before a shell command, and limits its memory and its time. AddressSanitizer reserves
// terabytes of address space, so in that build only the time is limited.
#ifdef __SANITIZE_ADDRESS__
#define WITHIN(mib) "timeout 100 "
#else
#define WITHIN(mib) "ulimit -v $((" #mib " * 1024)); timeout 20 "
#endif

#define SCRIPTS SUITE_DIR "/scripts/"
#define VCD_BUS "$var wire 1 c scl $end $var wire 1 d sda $end $enddefinitions $end #5 0d"
#define ENDLESS "(echo chip 3733 0x50; yes 'w2@0x50 0xFE 0xC5') 2>/dev/null | "
#define BOARD_WITH(more)                                                                           \
    "{\"version\": 1, \"chips\": [{\"part\": \"3733\", \"address\": 80}]" more "}"

typedef struct {
    const char *preparation, *command;
    int status;
    const char *text; // Text that must be on standard output, or with status 2 on standard error.
} limit_case_t;

static void run_limit_case(const limit_case_t *limit) {
    shell("%s", limit->preparation);
    const outcome_t outcome = shell_unchecked(WITHIN(64) "is31sim %s", limit->command);
    ck_assert_msg(outcome.status == limit->status, "%s: status %d: %.500s", limit->preparation,
                  outcome.status, outcome.err);
    assert_contains(limit->status == 2 ? outcome.err : outcome.out, limit->text);
}

START_TEST(input_at_each_limit_works_and_beyond_it_fails) {
    const limit_case_t cases[] = {
        {"printf 'w0@0x50 %1048000s\\n' '' >t", "decode --raw t", 0, "S 50 W"},
        {"printf 'w0@0x50 %2000000s\\n' '' >t", "decode --raw t", 2, "limit of 1 MiB"},
        {"echo 'w65535@0x50 0= r65535' >t", "check t --chip 3733@0x50", 0, "1 transfer"},
        {"echo 'w65536@0x50 0=' >t", "replay t", 2, "at most 65535"},
        {"echo 'at 3155760000s' >t", "replay t", 0, "At 3155760000.000000 s"},
        {"echo 'wait 1ns' >>t", "replay t", 2, "100 years"},
        {"true", "replay " SOURCE_DIR "/traces/examples/frames.trace --at 3155760000s", 0,
         "At 3155760000."},
        {"true", "check " SOURCE_DIR "/traces/examples/breath.trace --at end+3155760000s", 0,
         "transfers"},
        {"(seq -f 'chip 3733 %g' 80 95; seq -f 'chip 3731 %g' 116 119) >t", "replay t --json", 0,
         "0x77"},
        {"printf '%s%4194000s' '" BOARD_WITH("") "' '' >b", "replay t --board b", 0,
         ": 0 LEDs lit"},
        {"printf '%1000s' '' >>b", "replay t --board b", 2, "limit of 4 MiB"},
        {"head -c 4000000 /dev/zero | tr '\\0' '[' >b", "replay t --board b", 2, "b:1:"},
        {"printf '$var wire 1 %s x%s $end\\n' $(seq 200000) >t; echo '" VCD_BUS "' >>t", "replay t",
         0, "At 0."},
        {"head -c 100M /dev/zero | tr '\\0' ' ' | (echo w0@0x50; cat) | gzip -1 >t", "replay t", 2,
         "limit of 1 MiB"},
        {"for i in $(seq 257); do ln -s " SOURCE_DIR
         "/traces/examples/beat.wav $i.wav; echo audio $i.wav; done >t",
         "replay t", 2, "t:257:7"},
        {"sed -i 257d t", "replay t", 0, "At 0."},
        {"true", "replay /dev/zero", 2, "not in*format"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        run_limit_case(&cases[i]);
    }
    shell(WITHIN(400) "is31sim render " SOURCE_DIR
                      "/traces/examples/demo.trace --size 4096x4096 -o p.png");
}
END_TEST

START_TEST(huge_shapes_cost_no_more_than_the_picture) {
    write_file("b.json",
               BOARD_WITH(", \"pixels\": [{\"at\": [0, 0], \"led\": 0, \"shape\": \"key\", "
                          "\"size\": [20, 20]}, {\"at\": [9999, 0], \"led\": 1}]"));
    write_file("t", ALL_LIT);
    shell(WITHIN(64) "is31sim render t --board b.json -o p.png");
}
END_TEST

START_TEST(too_little_memory_gives_a_message) {
#ifndef __SANITIZE_ADDRESS__
    const char *commands[] = {"check $t --json", "render $t --size 1500x1500 -o p.png",
                              "render $t --size 900x900 --to 100ms -o p.gif",
                              "convert $t -o p.trace", "diff $t $t"};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        // Each run must either succeed or exit with status 2, and at least one must succeed.
        const outcome_t outcome = shell("t=" SOURCE_DIR "/traces/examples/demo.trace; " SCRIPTS
                                        "statuses_with_little_memory.sh %s",
                                        commands[i]);
        ck_assert_msg(strcmp(outcome.out, "0\n") == 0 || strcmp(outcome.out, "0\n2\n") == 0,
                      "%s: %s", commands[i], outcome.out);
        // No temporary file, such as p.png.Ab12Cd, may be left behind.
        ck_assert_str_eq(shell("find . -name 'p.*.*'").out, "");
    }
#endif
}
END_TEST

START_TEST(a_failed_write_stops_an_endless_input) {
    outcome_t outcome = shell_exits(2, ENDLESS "timeout 20 is31sim decode - >/dev/full");
    assert_contains(outcome.err, "standard output");
    outcome =
        shell_unchecked(ENDLESS "timeout 20 is31sim decode - | head -1 || exit ${PIPESTATUS[1]}");
    ck_assert(outcome.status == 141 || outcome.status == 2);
    shell_exits(2, "trap '' PIPE; " ENDLESS
                   "timeout 20 is31sim convert - -o - | head -1 || exit ${PIPESTATUS[1]}");
    outcome = shell_exits(2, "ulimit -f 100; " ENDLESS "timeout 20 is31sim convert - -o out.trace");
    assert_contains(outcome.err, "out.trace:*written");
    ck_assert_str_eq(shell("ls").out, "");
}
END_TEST

START_TEST(interrupt_leaves_the_old_file_alone) {
    write_file("old.gif", "old");
    const char *commands[] = {"convert -", "render - --size 16x16 --from 3000000s"};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        shell(SCRIPTS "interrupt_while_writing.sh old.gif %s", commands[i]);
        ck_assert_str_eq(shell("ls; cat old.gif").out, "old.gif\nold");
    }
}
END_TEST

START_TEST(no_control_character_gets_through) {
// These are a terminal escape sequence, a bell, and the control character CSI both in UTF-8 and as
// a single byte.
#define NASTY "\x1B[2J\x07\xC2\x9B\x9B"
    write_file(
        "b" NASTY ".json",
        BOARD_WITH(", \"title\": \"\\u001b[2J\", \"pixels\": [{\"at\": [0, 0], \"led\": 0}]"));
    write_file("t" NASTY, "board b" NASTY ".json\nw2@0x50 0xFD 1\nexpect led SW1-CS1 9\n");
    write_file("u1", "w2@0x50 " NASTY "\n");
    write_file("u2", "chip 3733 0x50 " NASTY "=1\n");
    write_file("u3", "chip 3733 0x50\nexpect led " NASTY " 1\n");
    write_file("u4", "$var wire 1 a " NASTY " $end $enddefinitions $end #1 0a\n");
    write_file("u5", "board k.json\n");
    write_file("k.json", BOARD_WITH(", \"\\u001b[2J\": 1"));
    shell(SCRIPTS "run_every_text_command.sh " SOURCE_DIR "/traces/examples/demo.trace t* u* >log");
    // The file's name must be in the output, with its control characters replaced.
    shell("grep -q 't?.2J' log");
    // grep exits with status 1 if it finds no control character.
    shell_exits(1, "LC_ALL=C grep -aP '[\\x00-\\x08\\x0B-\\x1F\\x7F\\x9B]' log | cat -v");
}
END_TEST

int main(void) {
    return RUN_TESTS(input_at_each_limit_works_and_beyond_it_fails,
                     huge_shapes_cost_no_more_than_the_picture, too_little_memory_gives_a_message,
                     a_failed_write_stops_an_endless_input, interrupt_leaves_the_old_file_alone,
                     no_control_character_gets_through);
}
