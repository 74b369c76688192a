// Tests the GIFs that `render` writes, by reading them back with ImageMagick.
#include <stdlib.h>

#include "tests/support/replay.h"

#define BREATH SOURCE_DIR "/traces/examples/breath.trace --size 200x150 "

START_TEST(frame_delays_add_up_to_the_rendered_span) {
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
        // Blur both images to hide the dithering, as the eye does. They must then match within four
        // levels at every point.
        shell("is31sim render " BREATH "--at %dms -o p.png", 40 * frame);
        const outcome_t outcome = shell("convert p.png f%d.png -alpha off -blur 0x1 -compose "
                                        "difference -composite -format '%%[fx:255 * maxima]' info:",
                                        frame);
        ck_assert_double_le(strtod(outcome.out, NULL), 4);
    }
}
END_TEST

START_TEST(a_failed_render_leaves_the_existing_file_unchanged) {
    write_file("old.gif", "old");
    write_file("bad.trace", LIT_3733 "at 1s\nw193 0 0=\nat 2s\nnonsense\n");
    shell("echo at 1000s | cat " SOURCE_DIR "/traces/examples/breath.trace - >.long");
    const char *cases[][2] = {
        {"ulimit -f 20; is31sim render " BREATH "--to 3s", "cannot be written"},
        {"timeout 20 is31sim render .long", "at most 600 s"},
        {"is31sim render bad.trace", "bad.trace:14:1"},
        {"is31sim render " BREATH "--to 601s", "at most 600 s"},
        {"is31sim render " BREATH "--from 2s --to 1s", "later than"},
        {"is31sim render " BREATH "--at 1s", "only for*GIF"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const outcome_t outcome = shell_exits(2, "%s -o old.gif", cases[i][0]);
        assert_contains(outcome.err, cases[i][1]);
        ck_assert_str_eq(shell("ls; cat old.gif").out, "bad.trace\nold.gif\nold");
    }
}
END_TEST

START_TEST(gallery_has_no_mistakes) {
    shell("for trace in " SOURCE_DIR
          "/traces/examples/*.trace; do is31sim check --strict $trace; done");
}
END_TEST

int main(void) {
    return RUN_TESTS(frame_delays_add_up_to_the_rendered_span, frames_of_a_fade_match_the_png,
                     a_failed_render_leaves_the_existing_file_unchanged, gallery_has_no_mistakes);
}
