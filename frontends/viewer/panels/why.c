// The Why panel. It explains why the selected LED is lit or dark, in the same words as `why`.
#include <stdlib.h>
#include <string.h>

#include "frontends/viewer/widgets.h"
#include "sim/diagnosis/why/why.h"

static void draw_gates(pen_t *pen, const gates_t *gates) {
    static const ink_t INKS[] = {[GATE_OPEN] = INK_GOOD,
                                 [GATE_LEAKING] = INK_WARNING,
                                 [GATE_WAITING] = INK_ACCENT,
                                 [GATE_RANDOM] = INK_WARNING,
                                 [GATE_CLOSED] = INK_ERROR};
    viewer_t *viewer = pen->viewer;
    for (const gate_t *gate = gates->items; gate < gates->items + gates->count; gate++) {
        // Ghost currents are too slow to calculate for every frame, so they show only when paused.
        if (!viewer->paused && strcmp(gate->name, "ghost") == 0) {
            continue;
        }
        const int side = viewer->font.height / 2;
        char text[ANSWER_SIZE];
        canvas_box(&viewer->canvas, (rect_t){pen->x, pen->y + side / 2, side, side}, side / 2, 0,
                   INKS[gate->state]);
        pen_print(pen, gate->state == GATE_OPEN ? INK_TEXT : INKS[gate->state], "  %s", gate->name);
        pen_line(pen);
        pen_print(pen, INK_DIM, "  ");
        explain_gate(gate, text);
        pen_wrap(pen, INK_DIM, text);
        pen->y += 3 * viewer->unit;
    }
}

// Explaining an LED needs the final findings from diagnosis_conclude, but a diagnosis cannot go on
// after that call. So this function copies the running diagnosis into `copy`, and concludes that.
static void draw_answer(pen_t *pen, led_ref_t led, diagnosis_t *copy) {
    viewer_t *viewer = pen->viewer;
    const sim_t *sim = viewer_sim(viewer);
    evidence_t evidence = viewer->progress.evidence;
    evidence.cut_short = evidence.cut_short || sim->now_ns < viewer->progress.end_ns;
    const diagnosis_t *running = viewer->playhead->traffic.diagnosis;
    memcpy(copy, running, diagnosis_size(running, sim->board));
    diagnosis_conclude(copy, sim, &evidence, NULL);
    light_cache_update_chip(&viewer->why_cache, sim, led.chip, 0, viewer->paused);
    led_answer_t answer;
    explain_led(copy, sim, led, &viewer->why_cache.lights[led.chip], &answer);
    pen_wrap(pen, INK_TEXT, answer.headline);
    if (answer.cure[0] != '\0') {
        memcpy(viewer->editing.cure, answer.cure, sizeof answer.cure);
        pen->y += 4 * viewer->unit;
        pen_button(pen, "light it", true, DO_SEND_CURE, 0);
        tip_of_last(viewer, "Insert the trace lines that are listed below");
        pen_end_row(pen);
    }
    if (answer.cause != NULL) {
        char text[ANSWER_SIZE];
        explain_cause(answer.cause, text);
        pen_wrap(pen, INK_WARNING, text);
    }
    if (answer.remark[0] != '\0') {
        pen_wrap(pen, INK_DIM, answer.remark);
    }
    if (answer.cure[0] != '\0') {
        pen_wrap(pen, INK_DIM, CURE_HEADING);
        pen_wrap(pen, INK_TEXT, answer.cure);
    }
    pen_gap(pen);
    draw_gates(pen, &answer.gates);
}

void draw_why(pen_t *pen) {
    const viewer_t *viewer = pen->viewer;
    const pixel_t *pixel = viewer->selected;
    if (pixel == NULL) {
        pen_wrap(
            pen, INK_DIM,
            "Click an LED to see why it is lit or dark, and which write in the input caused that.");
        return;
    }
    const size_t chosen = viewer->channel < pixel->channel_count ? viewer->channel : 0;
    if (pixel->channel_count > 1) {
        char text[ANSWER_SIZE];
        explain_pixel(viewer_sim(viewer), pixel, viewer->light_cache.lights, text);
        pen_wrap(pen, INK_TEXT, text);
        pen_gap(pen);
        for (size_t channel = 0; channel < pixel->channel_count; channel++) {
            const led_ref_t led = pixel->channels[channel];
            pen_button(pen, colour_name(viewer_sim(viewer)->board->chips[led.chip].colour[led.led]),
                       channel == chosen, DO_CHANNEL, (int64_t)channel);
        }
        pen_end_row(pen);
    }
    diagnosis_t *copy = malloc(
        diagnosis_size(pen->viewer->playhead->traffic.diagnosis, viewer_sim(pen->viewer)->board));
    if (copy != NULL) {
        draw_answer(pen, pixel->channels[chosen], copy);
    }
    free(copy);
}
