// No output takes the place of an input, and one that replaces a file keeps its links and mode.
#include "tests/support/replay.h"

#define BOARD "{\"version\": 1, \"chips\": [{\"part\": \"3733\", \"address\": 80}]}"

START_TEST(input_is_kept_by_any_path_or_link) {
    write_file("t.trace", LIT_3733);
    write_file("b.json", BOARD);
    write_file("on-board.trace", "board ./b.json\n" ALL_LIT);
    write_file("sound.trace", "chip 3731 0x74\nw2@0x74 0 0\nwait 1ms\naudio a.wav\n");
    shell("cp " SOURCE_DIR "/traces/examples/beat.wav a.wav; mkdir export; ln -s "
          "t.trace soft.png; ln t.trace hard.vcd\n"
          "for n in 0 1; do (printf '<SALEAE>'; head -c 36 /dev/zero) "
          ">export/digital_$n.bin; done\n"
          "cksum *.* export/* >sums");
    const char *commands[] = {"convert t.trace -o t.trace",
                              "convert t.trace -o ./export/../t.trace",
                              "convert soft.png -o t.trace",
                              "render t.trace -o soft.png",
                              "waves t.trace -o hard.vcd",
                              "convert - -o t.trace <t.trace",
                              "convert t.trace -o - >>t.trace",
                              "convert t.trace --board b.json -o b.json",
                              "convert on-board.trace -o b.json",
                              "convert sound.trace -o a.wav",
                              "convert export --scl 0 --sda 1 -o export/digital_1.bin",
                              "run --record t.trace -- cat t.trace",
                              "run --board b.json --report b.json -- true"};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        const outcome_t outcome = shell_unchecked("is31sim %s", commands[i]);
        ck_assert_msg(outcome.status == 2 && strstr(outcome.err, "is an input") != NULL, "%s: %s",
                      commands[i], outcome.err);
        shell("cksum *.* export/* | cmp - sums");
    }
    shell("for i in 1 2; do is31sim convert export --scl 0 --sda 1 -o "
          "export/out.trace || exit; done");
}
END_TEST

START_TEST(link_is_written_through_and_mode_is_kept) {
    write_file("t.trace", LIT_3733);
    const outcome_t outcome =
        shell("set -e; mkdir d; echo old >d/old; chmod 600 d/old; ln -s old d/link; ln -s d/new "
              "dangling\n"
              "is31sim convert t.trace -o d/link; is31sim convert t.trace -o dangling\n"
              "cmp d/old d/new; stat -c %%a d/old; readlink d/link dangling; ls d");
    ck_assert_str_eq(outcome.out, "600\nold\nd/new\nlink\nnew\nold\n");
}
END_TEST

START_TEST(converted_trace_finds_a_board_of_any_name) {
    write_file("t.trace", ALL_LIT "expect led SW1-CS1 255\n");
    write_file("b#1 \"x\".json", BOARD);
    write_file("b#1.json", BOARD);
    shell("for b in b#*; do is31sim convert t.trace --board \"./$b\" -o u.trace && "
          "is31sim replay u.trace || exit; done");
}
END_TEST

int main(void) {
    return RUN_TESTS(input_is_kept_by_any_path_or_link, link_is_written_through_and_mode_is_kept,
                     converted_trace_finds_a_board_of_any_name);
}
