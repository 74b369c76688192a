#include "frontends/picture/text/colour_picture.h"

#include <math.h>

#include "frontends/picture/text/text_picture.h"
#include "sim/light/colour.h"

#define UNLIT 0.014F

static void paint(FILE *out, const pixel_t *pixel, rgb_t light) {
    fprintf(out, "\033[38;2;%u;%u;%um%s", encode_light(UNLIT + light.r),
            encode_light(UNLIT + light.g), encode_light(UNLIT + light.b),
            pixel->shape == SHAPE_KEY ? "■" : "●");
}

unsigned picture_in_colour(FILE *out, const board_t *board, const light_t *lights, double stops,
                           unsigned columns) {
    const text_layout_t layout =
        text_lay_out(board, board->width * 3 + 3 <= (float)columns ? 3 : 2, columns);
    for (int line = 0; line < layout.lines; line++) {
        const pixel_t *starts[MAX_TEXT_WIDTH];
        const int end = text_fill_line(&layout, line, starts);
        fputs("\033[48;2;8;9;12m ", out);
        for (int column = 0; column < end; column++) {
            if (starts[column] == NULL) {
                fputc(' ', out);
                continue;
            }
            paint(out, starts[column], pixel_light(board, lights, starts[column], stops));
        }
        const int padding = (int)lroundf((board->width - 1) * layout.across) + 2 - end;
        fprintf(out, "%*s\033[0m\n", padding > 0 ? padding : 1, "");
    }
    return (unsigned)layout.lines;
}

void pixel_in_colour(FILE *out, const board_t *board, const light_t *lights, const pixel_t *pixel) {
    paint(out, pixel, pixel_light(board, lights, pixel, 0));
    fputs("\033[0m", out);
}
