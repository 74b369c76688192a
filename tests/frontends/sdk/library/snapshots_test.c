// Tests the library's calls for snapshots, whole pictures and reports as text, through the public
// headers only.
#include <is31sim_companions.h>
#include <stdlib.h>

#include "tests/frontends/sdk/library/library_board.h"
#include "tests/support/shell.h"
#include "tests/support/suite.h"

static void make(const char *name) {
    is31sim_free(board);
    board = is31sim_new();
    assert_ok(is31sim_load_board(board, name));
}

static void show(uint8_t duty) {
    set(0x02, duty);
    assert_ok(is31sim_advance(board, 200 * IS31SIM_MS));
}

static int match(const char *tolerances, bool update) {
    FILE *out = fopen("out", "w");
    const int status = is31sim_match_snapshot(board, "a.snapshot", tolerances, update, out);
    fclose(out);
    return status;
}

START_TEST(one_call_writes_or_compares_a_snapshot) {
    make("is31fl3733");
    is31sim_companion *recorder;
    assert_ok(is31sim_record(board, "t.trace", &recorder));
    wake();
    show(10);
    show(20);
    assert_ok(is31sim_finish(recorder));
    ck_assert_int_eq(match(NULL, false), 2);
    assert_contains(shell("cat out").out, "--update");
    ck_assert_int_eq(match(NULL, true), 0);
    ck_assert_int_eq(match("time=1%", false), 0);
    ck_assert_int_eq(match("time", false), 2);
    shell("is31sim replay t.trace --snapshot b.snapshot --update && cmp a.snapshot b.snapshot");

    make("is31fl3733");
    wake();
    show(10);
    show(21);
    ck_assert_int_eq(match(NULL, false), 1);
    assert_contains(shell("cat out").out, "SW1-CS3*duty  20*duty  21 (transfer 11)");
    write_file("a.snapshot", "");
    ck_assert_int_eq(match(NULL, false), 2);
    is31sim_free(board);
}
END_TEST

START_TEST(a_snapshot_follows_a_restore_or_says_that_it_cannot) {
    make("is31fl3733");
    wake();
    show(10);
    is31sim_snapshot *early;
    is31sim_snapshot *late;
    assert_ok(is31sim_take_snapshot(board, &early));
    show(20);
    assert_ok(is31sim_take_snapshot(board, &late));
    ck_assert_int_eq(match(NULL, true), 0);
    assert_ok(is31sim_restore(board, early));
    show(30);
    ck_assert_int_eq(match(NULL, false), 1);
    assert_ok(is31sim_restore(board, late));
    ck_assert_int_eq(match(NULL, false), 2);
    assert_ok(is31sim_restore(board, early));
    show(20);
    ck_assert_int_eq(match(NULL, false), 0);
    is31sim_free_snapshot(early);
    is31sim_free_snapshot(late);

    make("is31fl3733");
    assert_ok(is31sim_keep_history(board, 100, UINT64_MAX));
    wake();
    show(10);
    ck_assert_int_eq(match(NULL, true), 2);
    assert_contains(shell("cat out").out, "is31sim_keep_history");
    is31sim_free(board);
}
END_TEST

START_TEST(the_picture_and_its_explanation_each_take_one_call) {
    make("is31fl3733-rgb");
    wake();
    show(77);
    is31sim_placed_pixel pixels[64];
    size_t count;
    assert_ok(is31sim_get_picture(board, NULL, 0, &count));
    ck_assert_uint_eq(count, 64);
    assert_ok(is31sim_get_picture(board, pixels, COUNT_OF(pixels), &count));
    for (size_t i = 0; i < count; i++) {
        ck_assert_uint_eq(pixels[i].light.channels[0].duty,
                          pixels[i].x == 2 && pixels[i].y == 0 ? 77 : 0);
    }
    const char *text;
    assert_ok(is31sim_get_text(board, IS31SIM_TEXT_PICTURE, &text));
    assert_contains(text, " ...... ...... 4D0000 ......");
    assert_ok(is31sim_why_pixel(board, 2, 0, &text));
    assert_contains(text, "2,0 is red");
    set(0xFD, 3);
    set(0x00, 0x01);
    assert_ok(is31sim_why(board, "SW1-CS9", &text));
    assert_contains(text, "SW1-CS9 is dark");
    assert_ok(is31sim_why(board, NULL, &text));
    assert_contains(text, "[page-locked]");
    assert_ok(is31sim_get_text(board, IS31SIM_TEXT_WARNINGS, &text));
    assert_contains(text, "transfer 11, at 0.200");
    ck_assert(is31sim_fails(board, false));
    ck_assert_int_eq(is31sim_why(board, "SW99-CS1", &text), IS31SIM_NOT_FOUND);
    ck_assert_int_eq(is31sim_why_pixel(board, 99, 0, &text), IS31SIM_NOT_FOUND);
    ck_assert_int_eq(is31sim_get_text(board, (is31sim_text_kind)99, &text), IS31SIM_BAD_ARGUMENT);
    is31sim_free(board);
}
END_TEST

int main(void) {
    return RUN_TESTS(one_call_writes_or_compares_a_snapshot,
                     a_snapshot_follows_a_restore_or_says_that_it_cannot,
                     the_picture_and_its_explanation_each_take_one_call);
}
