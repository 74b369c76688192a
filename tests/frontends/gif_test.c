// `render` to a GIF, read back by ImageMagick.
#include <stdlib.h>

#include "tests/support/replay.h"

#define BREATH SOURCE_DIR "/traces/examples/breath.trace --size 200x150 "

START_TEST(delays_add_up_to_the_span) {
    shell("is31sim render " BREATH "--from 1s --to 2s --fps 30 -o a.gif");
    ck_assert_str_eq(
        shell("identify -format '%%T\\n' a.gif | awk '{ sum += $1 } END { print NR, sum }'").out,
        "30 100\n");
    assert_contains(shell("identify -verbose 'a.gif[0]'").out, "Iterations: 0");
    write_file("t.trace", LIT_3733 "at 995ms\nw2 1 0\nat 3s\n");
    shell("is31sim render t.trace --from 200ms -o b.gif");
    ck_assert_str_eq(shell("identify -format '%%T ' b.gif").out, "80 200 ");
}
END_TEST

START_TEST(frames_of_a_fade_match_the_png) {
    shell("is31sim render " BREATH "--to 2s -o a.gif && convert a.gif -coalesce f%%d.png");
    for (int frame = 5; frame < 50; frame += 11) {
        // Blurred as the eye blurs a dither, no point may be further off than four levels.
        const outcome_t outcome =
            shell("is31sim render " BREATH
                  "--at %dms -o p.png && convert p.png f%d.png -alpha off -blur 0x1 -compose "
                  "difference -composite -format '%%[fx:255 * maxima]' info:",
                  40 * frame, frame);
        ck_assert_double_le(strtod(outcome.out, NULL), 4);
    }
}
END_TEST

START_TEST(failure_spares_the_old_file) {
    write_file("old.gif", "old");
    write_file("bad.trace", LIT_3733 "at 1s\nw193 0 0=\nat 2s\nnonsense\n");
    const char *cases[][2] = {
        {"ulimit -f 20; is31sim render " BREATH "--to 3s", "cannot be written"},
        {"echo at 1000s | cat " SOURCE_DIR
         "/traces/examples/breath.trace - >.long; timeout 20 is31sim render .long",
         "can last 600 s"},
        {"is31sim render bad.trace", "bad.trace:14:1"},
        {"is31sim render " BREATH "--to 601s", "can last 600 s"},
        {"is31sim render " BREATH "--from 2s --to 1s", "later than"},
        {"is31sim render " BREATH "--at 1s", "a GIF shows a span"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const outcome_t outcome = shell_exits(2, "%s -o old.gif", cases[i][0]);
        assert_contains(outcome.err, cases[i][1]);
        ck_assert_str_eq(shell("ls; cat old.gif").out, "bad.trace\nold.gif\nold");
    }
}
END_TEST

START_TEST(gallery_has_no_mistakes) {
    shell("for trace in " SOURCE_DIR
          "/traces/examples/*.trace; do is31sim check --strict $trace || exit; done");
}
END_TEST

int main(void) {
    return RUN_TESTS(delays_add_up_to_the_span, frames_of_a_fade_match_the_png,
                     failure_spares_the_old_file, gallery_has_no_mistakes);
}
