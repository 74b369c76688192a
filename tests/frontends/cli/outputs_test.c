// Tests that no output file overwrites an input, and that replacing a file preserves symbolic links
// to it and its permissions.
#include "tests/support/replay.h"

#define BOARD "{\"version\": 1, \"chips\": [{\"part\": \"3733\", \"address\": 80}]}"

START_TEST(no_path_or_link_lets_an_output_overwrite_an_input) {
    write_file("t.trace", LIT_3733);
    write_file("b.json", BOARD);
    write_file("on-board.trace", "board ./b.json\n" ALL_LIT);
    write_file("sound.trace", "chip 3731 0x74\nw2@0x74 0 0\nwait 1ms\naudio a.wav\n");
    shell("cp " SOURCE_DIR "/traces/examples/beat.wav a.wav");
    shell("ln -s t.trace soft.png; ln t.trace hard.vcd; mkdir export");
    shell(
        "for n in 0 1; do (printf '<SALEAE>'; head -c 36 /dev/zero) >export/digital_$n.bin; done");
    shell("cksum *.* export/* >sums");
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
    // A file in an input folder may be overwritten if it is not one that is read.
    shell("for i in 1 2; do is31sim convert export --scl 0 --sda 1 -o export/out.trace; done");
}
END_TEST

START_TEST(link_is_written_through_and_mode_is_kept) {
    write_file("t.trace", LIT_3733);
    shell("mkdir d; echo old >d/old; chmod 600 d/old; ln -s old d/link; ln -s d/new dangling");
    shell("is31sim convert t.trace -o d/link; is31sim convert t.trace -o dangling");
    const outcome_t outcome =
        shell("cmp d/old d/new; stat -c %%a d/old; readlink d/link dangling; ls d");
    ck_assert_str_eq(outcome.out, "600\nold\nd/new\nlink\nnew\nold\n");
}
END_TEST

START_TEST(converted_trace_finds_a_board_of_any_name) {
    write_file("t.trace", ALL_LIT "expect led SW1-CS1 255\n");
    write_file("b#1 \"x\".json", BOARD);
    write_file("b#1.json", BOARD);
    shell("for b in b#*; do is31sim convert t.trace --board \"./$b\" -o u.trace; is31sim replay "
          "u.trace; done");
}
END_TEST

int main(void) {
    return RUN_TESTS(no_path_or_link_lets_an_output_overwrite_an_input,
                     link_is_written_through_and_mode_is_kept,
                     converted_trace_finds_a_board_of_any_name);
}
