// Reading GIFs and PNGs, and putting them on a board.
#include <math.h>
#include <stdlib.h>

#include "tests/compose/gif_writer.h"
#include "tests/support/replay.h"

#define MATRIX " --board adafruit-16x9"
#define RGB_MATRIX " --board adafruit-13x9"

// Composes the pictures, and replays them with these `expect` lines at the end.
static void composed_holds(const char *arguments, const char *expects) {
    write_file("expects", expects);
    shell("is31sim compose %s -o t.trace && cat expects >>t.trace && is31sim replay t.trace >&2",
          arguments);
}

static void is_refused_with(const char *arguments, const char *message) {
    const outcome_t outcome = shell_exits(
        2, "is31sim compose %s -o no.trace; status=$?; ls no.trace* 2>/dev/null; exit $status",
        arguments);
    assert_contains(outcome.err, message);
    ck_assert_str_eq(outcome.out, "");
}

// ImageMagick paints the frames of the GIF onto whole pictures, which must give the same traffic.
START_TEST(disposal_transparency_and_interlace_are_as_imagemagick_has_them) {
    enum { FRAMES = 12, WIDTH = 13, HEIGHT = 9 };
    uint64_t seed = 89;
    for (int round = 0; round < 6; round++) {
        uint8_t indices[FRAMES][WIDTH * HEIGHT];
        gif_frame_t frames[FRAMES];
        GifColorType palette[256];
        for (size_t i = 0; i < COUNT_OF(palette); i++) {
            palette[i] = (GifColorType){random_below(&seed, 256), random_below(&seed, 256),
                                        random_below(&seed, 256)};
        }
        for (size_t i = 0; i < FRAMES; i++) {
            const int left = (int)random_below(&seed, WIDTH / 2);
            const int top = (int)random_below(&seed, HEIGHT / 3);
            frames[i] = (gif_frame_t){left,
                                      top,
                                      1 + (int)random_below(&seed, WIDTH - left),
                                      1 + (int)random_below(&seed, HEIGHT - top),
                                      10,
                                      (int)random_below(&seed, 4),
                                      true,
                                      random_below(&seed, 2),
                                      indices[i]};
            for (size_t point = 0; point < sizeof indices[i]; point++) {
                indices[i][point] = random_below(&seed, 3) == 0 ? 0 : random_below(&seed, 256);
            }
        }
        write_gif_file("in.gif", WIDTH, HEIGHT, palette, 0, frames, FRAMES);
        shell("convert in.gif -background none -coalesce PNG32:f%%02d.png && "
              "is31sim compose in.gif" RGB_MATRIX " -o gif.trace && "
              "is31sim compose f*.png --fps 10" RGB_MATRIX " -o png.trace && "
              "tail -n +2 gif.trace >a && tail -n +2 png.trace | cmp - a");
    }
}
END_TEST

// sRGB 128 is 21.6% of the light, which is duty 55.
START_TEST(every_kind_of_png_gives_the_same_grey) {
    static const char *const KINDS[] = {
        "PNG8:",  "PNG24:",           "PNG32:",          "PNG48:",
        "PNG64:", "-type Grayscale ", "-interlace PNG ", "-define png:exclude-chunks=all PNG48:"};
    for (size_t i = 0; i < COUNT_OF(KINDS); i++) {
        shell("convert -size 16x9 'xc:#808080' %sgrey.png", KINDS[i]);
        composed_holds("grey.png" MATRIX, "expect pixel 0,0 55\nexpect pixel 15,8 55\n");
    }
    shell("convert -size 16x9 xc:black -fill '#80808080' -alpha set -draw 'color 1,0 point' "
          "-fill white -draw 'point 2,1' -interlace PNG PNG64:passes.png");
    composed_holds("passes.png" MATRIX, "expect pixel 0,0 0\nexpect pixel 1,0 27..28\n"
                                        "expect pixel 2,1 255\nexpect pixel 2,0 0\n");
    shell("convert -size 16x9 'xc:#FFFFFF33' fifth.png");
    composed_holds("fifth.png" MATRIX, "expect pixel 3,3 51\n");
}
END_TEST

// A fine chequerboard has half of white's light, though its mean sRGB value is that of duty 55.
START_TEST(scaling_averages_light_and_can_keep_the_shape) {
    shell("convert -size 64x36 pattern:gray50 fine.png && "
          "convert -size 9x9 xc:white square.png && "
          "convert -size 16x27 xc:black -fill white -draw 'rectangle 0,9 15,17' band.png && "
          "convert -size 1x1 xc:red xc:blue +append two.png");
    composed_holds("fine.png" MATRIX, "expect pixel 5,5 127..128\n");
    composed_holds("square.png" MATRIX, "expect pixel 0,0 255\n");
    composed_holds("square.png --scale pad" MATRIX,
                   "expect pixel 2,0 0\nexpect pixel 3,0 127..128\nexpect pixel 4,0 255\n");
    composed_holds("band.png" MATRIX, "expect pixel 0,2 0\nexpect pixel 0,3 255\n");
    composed_holds("band.png --scale crop" MATRIX, "expect pixel 0,0 255\nexpect pixel 15,8 255\n");
    composed_holds("two.png" RGB_MATRIX, "expect pixel 0,4 255 0 0\nexpect pixel 6,4 127..128 0 "
                                         "127..128\nexpect pixel 12,4 0 0 255\n");
    composed_holds("two.png --board makerdiary-m60",
                   "expect pixel 0,0 255 0 0\nexpect pixel 222,64 0 0 255\n");
}
END_TEST

// `render` draws 3.25 mA as white. At its full current, the 13x9 board would give five times that.
START_TEST(the_current_makes_white_as_bright_as_render_draws_it) {
    shell("convert -size 13x9 xc:'#808080' grey.png && convert grey.png -threshold 0 white.png");
    const char *const path = "chips/0/leds/SW1-CS1/current_ma";
    const outcome_t plain = shell("is31sim compose grey.png" RGB_MATRIX " -o -");
    ck_assert_double_eq_tol(number_at(replay_json(plain.out, ""), path), 3.25 * 0.216, 0.02);
    const outcome_t dimmed = shell("is31sim compose grey.png --brightness 50%%" RGB_MATRIX " -o -");
    ck_assert_double_eq_tol(number_at(replay_json(dimmed.out, ""), path), 3.25 * 0.108, 0.02);
    composed_holds("white.png --brightness 20%" MATRIX, "expect pixel 0,0 51\n");

    write_file("small.json", "{\"version\": 1, \"supply_budget_ma\": 40, \"chips\": [{\"part\": "
                             "\"3731\", \"address\": 116}]}");
    const outcome_t small = shell("is31sim compose white.png --board small.json -o -");
    ck_assert_double_eq_tol(number_at(replay_json(small.out, ""), "peak_supply_ma"), 38, 2);

    // 189 LEDs at 3.25 mA would pass the keyboard's budget of 500 mA.
    const outcome_t keyboard = shell("is31sim compose white.png --board makerdiary-m60 -o -");
    assert_contains(keyboard.err, "supply budget of 500 mA");
    ck_assert_double_eq_tol(number_at(replay_json(keyboard.out, ""), "peak_supply_ma"), 490, 10);
    assert_contains(
        shell("is31sim compose white.png --board makerdiary-m60 --brightness 100%% -o -").err,
        "over the board's supply budget");
}
END_TEST

// One changed pixel is an address, a register and a duty. The first picture is dark, and undoes the
// last one's pixel.
START_TEST(only_what_changed_is_sent_and_its_cost_is_told) {
    uint8_t indices[2][16 * 12] = {[1][20] = 255};
    const gif_frame_t frames[] = {{0, 0, 16, 12, 5, .indices = indices[0]},
                                  {0, 0, 16, 12, 5, .indices = indices[1]}};
    write_gif_file("dot.gif", 16, 12, grey_palette(), 0, frames, 2);
    const outcome_t outcome =
        shell("is31sim compose dot.gif --chip 3733@0x50 --speed 100k -o t.trace");
    assert_contains(outcome.out, "and 12 for each loop"); // with the page's selection
    assert_contains(outcome.out, "takes 870 us, which allows 1149 frames"); // 3 writes of 29 bits
    assert_contains(outcome.out, "Peak current: 5 mA"); // 2 mA, and 3.3 mA for the LED
    const outcome_t slow = shell("is31sim compose dot.gif --chip 3733@0x50 --speed 1k -o t.trace");
    assert_contains(slow.err,
                    "too slow for 1 of the 2 pictures, so they take 137 ms in all and not 100 ms");
}
END_TEST

START_TEST(what_may_surprise_is_told) {
    shell("convert -size 4x4 xc:red xc:blue -set delay 0 fast.gif && convert "
          "fast.gif f%%d.png && "
          "cp f0.png f10.png && mv f1.png f2.png && head -c -1 fast.gif >open.gif && "
          "convert -size 4x4 xc:black black.png");
    const outcome_t fast = shell("is31sim compose fast.gif" RGB_MATRIX " -o t.trace");
    assert_contains(fast.err, "shown for 100 ms");
    assert_contains(fast.out, "One loop takes 200 ms");
    const outcome_t files = shell("is31sim compose f0.png f10.png f2.png" RGB_MATRIX " -o t.trace");
    assert_contains(files.err, "f10.png comes before f2.png");
    assert_contains(files.err, "10 pictures a second");
    is_refused_with("open.gif" MATRIX, "cut short at frame 3");
    assert_contains(shell("is31sim compose black.png" MATRIX " -o t.trace").err, "light no LED");
    const outcome_t timed =
        shell("is31sim compose - --fps 12.5" RGB_MATRIX " -o t.trace <fast.gif");
    assert_contains(timed.out, "One loop takes 160 ms");
    ck_assert_str_eq(timed.err, "");
}
END_TEST

START_TEST(a_damaged_or_huge_picture_is_refused) {
    shell("convert -size 64x64 plasma: plasma: ok.gif && convert 'ok.gif[0]' ok.png && "
          "head -c 2000 ok.gif >cut.gif && head -c 2000 ok.png >cut.png && convert ok.png "
          "ok.jpg && "
          "printf GIF89a >bare.gif && : >empty.gif");
    is_refused_with("cut.gif" MATRIX, "cut.gif: the GIF is cut short at frame 1");
    is_refused_with("bare.gif" MATRIX, "bare.gif: the GIF is cut short");
    is_refused_with("ok.png cut.png" MATRIX, "cut.png: the PNG is damaged");
    is_refused_with("ok.jpg" MATRIX, "ok.jpg: this is neither a GIF nor a PNG");
    is_refused_with("empty.gif" MATRIX, "the file is empty");
    is_refused_with("none.gif" MATRIX, "none.gif: cannot be opened");
    is_refused_with("ok.gif", "needs --board");

    static gif_frame_t dots[10001];
    for (size_t i = 0; i < COUNT_OF(dots); i++) {
        dots[i] = (gif_frame_t){0, 0, 1, 1, 2, .indices = (const uint8_t *)"\1"};
    }
    write_gif_file("wide.gif", 8193, 1, grey_palette(), 0, dots, 1);
    is_refused_with("wide.gif" MATRIX, "8193x1, and the limit is 8192");
    write_gif_file("long.gif", 1, 1, grey_palette(), 0, dots, COUNT_OF(dots));
    is_refused_with("long.gif --board pimoroni-keybow-2040", "limit of 10,000 pictures");

    const outcome_t kept =
        shell("cp ok.gif in.h && is31sim compose in.h" MATRIX " -o in.h; cmp ok.gif in.h");
    assert_contains(kept.err, "is an input of this command");
}
END_TEST

START_TEST(every_command_takes_a_picture_as_its_input) {
    shell("convert -size 13x9 xc:red xc:lime -set delay 50 two.gif && "
          "is31sim compose two.gif" RGB_MATRIX " -o t.trace && "
          "is31sim diff two.gif t.trace --strict" RGB_MATRIX " && "
          "is31sim check two.gif --strict" RGB_MATRIX " && "
          "is31sim view --terminal two.gif two.gif --fps 4" RGB_MATRIX);
    const outcome_t drawn = shell("is31sim render two.gif --at 750ms -o p.png" RGB_MATRIX " && "
                                  "convert p.png -format '%%[fx:mean.g > 2 * mean.r]' info:");
    ck_assert_str_eq(drawn.out, "1");
    const outcome_t loop =
        shell("is31sim render two.gif -o p.gif" RGB_MATRIX " && identify -format '%%T ' p.gif");
    ck_assert_str_eq(loop.out, "52 48 "); // at 25 frames a second, and with no dark set-up in front
    const outcome_t boardless = shell_exits(2, "is31sim check two.gif");
    assert_contains(boardless.err, "name a board");
    shell_exits(2, "is31sim view --terminal t.trace --fps 5");
    shell_exits(2, "is31sim view --terminal t.trace t.trace");
}
END_TEST

int main(void) {
    return RUN_TESTS(
        disposal_transparency_and_interlace_are_as_imagemagick_has_them,
        every_kind_of_png_gives_the_same_grey, scaling_averages_light_and_can_keep_the_shape,
        the_current_makes_white_as_bright_as_render_draws_it,
        only_what_changed_is_sent_and_its_cost_is_told, what_may_surprise_is_told,
        a_damaged_or_huge_picture_is_refused, every_command_takes_a_picture_as_its_input);
}
