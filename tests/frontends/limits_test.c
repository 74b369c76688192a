// The stated limits with little memory, hostile text, and output that goes nowhere.
#include <stdio.h>

#include "tests/support/replay.h"

// ASan reserves terabytes of address space, so there only the time is limited.
#ifdef __SANITIZE_ADDRESS__
#define WITHIN(mib) "timeout 100 "
#else
#define WITHIN(mib) "ulimit -v $((" #mib " * 1024)); timeout 20 "
#endif

#define ENDLESS "(echo chip 3733 0x50; yes 'w2@0x50 0xFE 0xC5') 2>/dev/null | "
#define BOARD_WITH(more)                                                                           \
    "{\"version\": 1, \"chips\": [{\"part\": \"3733\", \"address\": 80}]" more "}"

typedef struct {
    const char *making, *command;
    int status;
    const char *text; // in the output, or with status 2 in the message
} trial_t;

static void run_trial(const trial_t *trial) {
    shell("%s", trial->making);
    const outcome_t outcome = shell_unchecked(WITHIN(64) "is31sim %s", trial->command);
    ck_assert_msg(outcome.status == trial->status, "%s: status %d: %.500s", trial->making,
                  outcome.status, outcome.err);
    assert_contains(trial->status == 2 ? outcome.err : outcome.out, trial->text);
}

START_TEST(each_limit_is_reached_and_then_refused) {
    const trial_t trials[] = {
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
        {"printf '%s%4194000s' '" BOARD_WITH("") "' '' >b", "replay t --board b", 0, "0 lit"},
        {"printf '%1000s' '' >>b", "replay t --board b", 2, "limit of 4 MiB"},
        {"head -c 4000000 /dev/zero | tr '\\0' '[' >b", "replay t --board b", 2, "b:1:"},
        {"(printf '$var wire 1 %s x%s $end\\n' $(seq 200000); echo '$var wire 1 c scl $end $var "
         "wire 1 d sda $end $enddefinitions $end #5 0d') >t",
         "replay t", 0, "At 0."},
        {"head -c 300M /dev/zero | tr '\\0' ' ' | (echo w0@0x50; cat) | gzip -1 >t", "replay t", 2,
         "limit of 1 MiB"},
        {"for i in $(seq 257); do ln -s " SOURCE_DIR
         "/traces/examples/beat.wav $i.wav; echo audio $i.wav; done >t",
         "replay t", 2, "t:257:7"},
        {"sed -i 257d t", "replay t", 0, "At 0."},
        {"true", "replay /dev/zero", 2, "no format"}};
    for (size_t i = 0; i < COUNT_OF(trials); i++) {
        run_trial(&trials[i]);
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
        // Below some size, the system cannot load the program, or the helper, which gives 127.
        const outcome_t outcome =
            shell("t=" SOURCE_DIR "/traces/examples/demo.trace\nfor mib in $(seq 14 3 62); do "
                  "(ulimit -v $((mib * 1024)); is31sim --version >/dev/null 2>&1 || exit 127; "
                  "is31sim %s >/dev/null 2>&1); echo $?; done | sort -u | grep -vx '2\\|127'; "
                  "ls | grep 'p\\..*\\.'",
                  commands[i]);
        ck_assert_msg(strcmp(outcome.out, "0\n") == 0, "%s: %s", commands[i], outcome.out);
    }
#endif
}
END_TEST

START_TEST(lost_output_ends_an_endless_input) {
    outcome_t outcome = shell_exits(2, ENDLESS "timeout 20 is31sim decode - >/dev/full");
    assert_contains(outcome.err, "standard output");
    outcome =
        shell_unchecked(ENDLESS "timeout 20 is31sim decode - | head -1; exit ${PIPESTATUS[1]}");
    ck_assert(outcome.status == 141 || outcome.status == 2);
    outcome = shell_exits(2, "trap '' PIPE; " ENDLESS
                             "timeout 20 is31sim convert - -o - | head -1; exit ${PIPESTATUS[1]}");
    outcome = shell_exits(2, "ulimit -f 100; " ENDLESS "timeout 20 is31sim convert - -o out.trace");
    assert_contains(outcome.err, "out.trace: cannot be written");
    ck_assert_str_eq(shell("ls").out, "");
}
END_TEST

START_TEST(interrupt_leaves_the_old_file_alone) {
    write_file("old.gif", "old");
    const char *commands[] = {"convert -", "render - --size 16x16 --from 3000000s"};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        const outcome_t outcome =
            shell("set -m; " ENDLESS "is31sim %s -o old.gif &\nuntil ls old.gif.* >/dev/null 2>&1; "
                  "do sleep 0.02; done; kill -INT $!; wait; ls; cat old.gif",
                  commands[i]);
        ck_assert_str_eq(outcome.out, "old.gif\nold");
    }
}
END_TEST

START_TEST(no_control_character_gets_through) {
// ESC, BEL, and CSI both as UTF-8 and as a bare byte.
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
    const outcome_t outcome = shell(
        "for file in t* u*; do for command in replay 'replay --json' check 'check --json' decode "
        "'decode --json' why 'waves -o -' 'view --terminal'; do is31sim $command "
        "\"$file\"; done; is31sim why \"$file\" \"$file\"; is31sim diff \"$file\" " SOURCE_DIR
        "/traces/examples/demo.trace; done >log 2>&1\ngrep -c 't?.2J' log; LC_ALL=C grep -aP "
        "'[\\x00-\\x08\\x0B-\\x1F\\x7F\\x9B]' log | cat -v");
    ck_assert_msg(outcome.out[0] != '0' && strchr(outcome.out, '\n')[1] == '\0', "%s", outcome.out);
}
END_TEST

int main(void) {
    return RUN_TESTS(each_limit_is_reached_and_then_refused,
                     huge_shapes_cost_no_more_than_the_picture, too_little_memory_gives_a_message,
                     lost_output_ends_an_endless_input, interrupt_leaves_the_old_file_alone,
                     no_control_character_gets_through);
}
