// What `why` says of the chosen LED.
#include <stdlib.h>
#include <string.h>

#include "frontends/viewer/widgets.h"
#include "sim/diagnosis/explanation.h"

// The words are the command's, which go to a stream.
typedef struct {
    FILE *stream;
    char *text;
    size_t size;
} words_t;

static void set_words(pen_t *pen, ink_t ink, words_t *words) {
    fputc('\0', words->stream);
    fflush(words->stream);
    pen_wrap(pen, ink, words->text);
    rewind(words->stream);
}

static void draw_explanation(pen_t *pen, led_ref_t led, words_t *words) {
    viewer_t *viewer = pen->viewer;
    const sim_t *sim = viewer_sim(viewer);
    const light_t *light = &viewer->why_cache.lights[led.chip];
    explanation_t explanation;
    light_cache_update_chip(&viewer->why_cache, sim, led.chip, 0, viewer->paused);
    explain_led(sim, &viewer->head->traffic.history, led, light, &explanation);
    print_verdict(words->stream, sim, led, light, &explanation);
    set_words(pen, INK_TEXT, words);
    pen_gap(pen);
    for (const gate_t *gate = explanation.gates; gate < explanation.gates + explanation.count;
         gate++) {
        if (!viewer->paused && strcmp(gate->name, "ghost") == 0) { // too slow for every frame
            continue;
        }
        const int side = viewer->font.height / 2;
        canvas_box(&viewer->canvas, (rect_t){pen->x, pen->y + side / 2, side, side}, side / 2, 0,
                   gate->cause != NULL ? INK_ERROR : INK_GOOD);
        pen_print(pen, gate->cause != NULL ? INK_ERROR : INK_TEXT, "  %s", gate->name);
        pen_line(pen);
        pen_print(pen, INK_DIM, "  ");
        print_gate(words->stream, gate);
        set_words(pen, INK_DIM, words);
        pen->y += 3 * viewer->unit;
    }
}

void draw_why(pen_t *pen) {
    const viewer_t *viewer = pen->viewer;
    const pixel_t *pixel = viewer->selected;
    if (pixel == NULL) {
        pen_wrap(
            pen, INK_DIM,
            "Click an LED to see why it is lit or dark, and which line of the input made it so.");
        return;
    }
    const size_t chosen = viewer->channel < pixel->channel_count ? viewer->channel : 0;
    if (pixel->channel_count > 1) {
        for (size_t channel = 0; channel < pixel->channel_count; channel++) {
            const led_ref_t led = pixel->channels[channel];
            pen_button(pen, colour_name(viewer_sim(viewer)->board->chips[led.chip].colour[led.led]),
                       channel == chosen, DO_CHANNEL, (int64_t)channel);
        }
        pen_end_row(pen);
    }
    words_t words = {0};
    if ((words.stream = open_memstream(&words.text, &words.size)) != NULL) {
        draw_explanation(pen, pixel->channels[chosen], &words);
        fclose(words.stream);
        free(words.text);
    }
}
