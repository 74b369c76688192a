// What the chip does by itself: the three auto breath curves, or the 3731's frames.
#include "frontends/picture/colour.h"
#include "frontends/viewer/widgets.h"
#include "model/ramp.h"

enum { PLOT_HEIGHT = 76, FRAMES_ACROSS = 3 };

static uint32_t steps_before(const breath_t *breath, breath_phase_t end) {
    uint32_t steps = 0;
    for (breath_phase_t phase = PHASE_T1; phase < end; phase++) {
        steps += breath->settings.units[phase] * breath->unit_steps;
    }
    return steps;
}

static uint8_t level_in_loop(breath_t breath, uint32_t step) {
    for (breath.phase = PHASE_T1; step >= steps_before(&breath, breath.phase + 1);) {
        breath.phase++;
    }
    breath.elapsed = step - steps_before(&breath, breath.phase);
    return breath_level(&breath);
}

static float height_of(rect_t plot, unsigned level) {
    return (float)plot.y + (float)plot.height * (1 - (float)level / FULL_LEVEL);
}

static void draw_curve(viewer_t *viewer, rect_t plot, const breath_t *breath, ink_t ink,
                       bool running) {
    canvas_t *canvas = &viewer->canvas;
    const int unit = viewer->unit;
    const uint64_t loop = steps_before(breath, PHASE_ENDED);
    canvas_fill(canvas, plot, INK_WELL);
    plot = rect_inset(plot, 6 * unit, 7 * unit);
    float last = 0;
    for (int x = 0; x < plot.width; x++) {
        const float y = height_of(
            plot, level_in_loop(*breath, (uint32_t)(loop * (unsigned)x / (unsigned)plot.width)));
        canvas_fill(canvas, (rect_t){plot.x + x, (int)y, 1, plot.y + plot.height - (int)y},
                    mix(INK_WELL, ink, 36));
        if (x > 0) {
            canvas_line(canvas, (float)(plot.x + x - 1), last, (float)(plot.x + x), y,
                        1.4F * (float)unit, ink);
        }
        last = y;
    }
    if (running && breath->phase != PHASE_ENDED && loop > 0) {
        const int x =
            plot.x + (int)((uint64_t)(steps_before(breath, breath->phase) + breath->elapsed) *
                           (unsigned)plot.width / loop);
        const int y = (int)height_of(plot, breath_level(breath));
        canvas_fill(canvas, (rect_t){x, plot.y - 7 * unit, unit, plot.height + 14 * unit}, INK_DIM);
        canvas_box(canvas, (rect_t){x - 4 * unit, y - 4 * unit, 9 * unit, 9 * unit}, 4 * unit, 0,
                   INK_TEXT);
    }
}

static void draw_machine(pen_t *pen, const chip_t *chip, int machine) {
    static const ink_t INKS[ABM_COUNT] = {INK_ACCENT, INK_GOOD, INK_INTERRUPT};
    viewer_t *viewer = pen->viewer;
    const breath_t *breath = &chip->paged.breath[machine];
    const bool running = paged_config(&chip->paged, CONFIG_B_EN);
    unsigned leds = 0;
    for (unsigned led = 0; led < MAX_LEDS; led++) {
        leds += (chip->paged.reg.abm[led] & ABMS_MASK) == machine + 1;
    }
    const ink_t ink = running && leds > 0 ? INKS[machine] : INK_FAINT;
    pen_print(pen, ink, "ABM-%d  ", machine + 1);
    pen_print(pen, INK_DIM, "%u LEDs, ", leds);
    if (breath->settings.loops == 0) {
        pen_print(pen, INK_DIM, "endless");
    } else {
        pen_print(pen, INK_DIM, "%u of %u loops done", breath->loops_done, breath->settings.loops);
    }
    if (running) {
        pen_print(pen, INK_TEXT, breath->phase == PHASE_ENDED ? "  ended, at %u" : "  duty %u",
                  breath_level(breath));
    }
    pen_line(pen);
    const int height = PLOT_HEIGHT * viewer->unit;
    draw_curve(viewer, (rect_t){pen->x, pen->y + 3 * viewer->unit, pen->area.width, height}, breath,
               ink, running);
    pen->y += height + 6 * viewer->unit;
    const double scan_ns =
        (double)scan_length(&chip->scan) * chip_rate(chip)->t_scan_ns / PWM_TICKS;
    for (breath_phase_t phase = PHASE_T1; phase < PHASE_ENDED; phase++) {
        char length[32];
        format_duration(scan_ns * breath->settings.units[phase] * breath->unit_steps, length);
        pen_print(pen, running && phase == breath->phase ? INK_TEXT : INK_FAINT, "T%u %-10s",
                  phase + 1, length);
    }
    pen_line(pen);
    pen_gap(pen);
    pen_gap(pen);
}

// A frame as the board would show it, without blink or fade.
static void draw_frame(viewer_t *viewer, rect_t area, const charlie_t *chip, unsigned frame) {
    const board_t *board = viewer_sim(viewer)->board;
    canvas_fill(&viewer->canvas, area, INK_WELL);
    area = rect_inset(area, 5 * viewer->unit, 5 * viewer->unit);
    const float across = (float)area.width / board->width;
    const float down = (float)area.height / board->height;
    const int scale = clamp((int)(across < down ? across : down), 1, 12 * viewer->unit);
    area = rect_inset(area, (area.width - (int)board->width * scale) / 2,
                      (area.height - (int)board->height * scale) / 2);
    for (const pixel_t *pixel = board->pixels; pixel < board->pixels + board->pixel_count;
         pixel++) {
        unsigned levels[3] = {0};
        for (size_t i = 0; i < 3; i++) {
            const led_ref_t led = pixel->channels[i % pixel->channel_count];
            if (led.chip == viewer->chip && led_bit(chip->frames[frame], led.led)) {
                levels[i] = chip->frames[charlie_pwm_frame(chip, frame)][FRAME_PWM + led.led];
            }
            levels[i] = 28 + 227U * encode_light((float)levels[i] / FULL_LEVEL) / 255;
        }
        const int side = scale > 2 ? scale - viewer->unit : scale;
        canvas_fill(&viewer->canvas,
                    (rect_t){area.x + (int)((pixel->centre_x - 0.5F) * (float)scale),
                             area.y + (int)((pixel->centre_y - 0.5F) * (float)scale), side, side},
                    rgb(levels[0], levels[1], levels[2]));
    }
}

static void describe_player(pen_t *pen, const charlie_t *chip) {
    static const char *const MODES[] = {"Picture mode", "Auto frame play", "Audio frame play"};
    static const char *const STAGES[] = {"steady", "fading in", "showing", "fading out", "dark"};
    pen_print(pen, INK_ACCENT, "%s  ", MODES[charlie_mode(chip)]);
    pen_print(pen, INK_TEXT, "frame %u, %s", charlie_frame_shown(chip), STAGES[chip->player.stage]);
    pen_line(pen);
    pen_print(pen, INK_DIM, "breath %s, blink %s",
              charlie_bit(chip, FN_BREATH_2, BREATH_B_EN) ? "on" : "off",
              charlie_blink_ticks(chip) == 0 ? "off"
              : charlie_blink_dark(chip)     ? "on (dark)"
                                             : "on (lit)");
    if (charlie_listens(chip)) {
        pen_print(pen, INK_DIM, ", IN at %d mV", chip->audio.in_mv);
    }
    pen_line(pen);
    pen_gap(pen);
}

static void draw_frames(pen_t *pen, const charlie_t *chip) {
    viewer_t *viewer = pen->viewer;
    const int unit = viewer->unit;
    const int width = (pen->area.width + 8 * unit) / FRAMES_ACROSS;
    const int height = width * 5 / 8;
    const int pitch = height + viewer->font.height + 14 * unit;
    describe_player(pen, chip);
    for (unsigned frame = 0; frame < FRAME_COUNT; frame++) {
        const rect_t area = {pen->x + (int)frame % FRAMES_ACROSS * width,
                             pen->y + (int)frame / FRAMES_ACROSS * pitch, width - 8 * unit, height};
        const bool shown = frame == charlie_frame_shown(chip);
        draw_frame(viewer, area, chip, frame);
        pen_t label = pen_in(viewer, (rect_t){area.x, area.y + height + 5 * unit, 0, 0});
        pen_print(&label, shown ? INK_ACCENT : INK_FAINT, "frame %u", frame);
        if (shown) {
            const uint32_t ticks = chip->player.stage == STAGE_STEADY
                                       ? 0
                                       : charlie_stage_ticks(chip, chip->player.stage);
            const int done =
                ticks > 0 ? (int)((uint64_t)chip->player.elapsed * (unsigned)area.width / ticks)
                          : 0;
            canvas_box(&viewer->canvas, area, 0, unit, INK_ACCENT);
            canvas_fill(&viewer->canvas, (rect_t){area.x, area.y + height, done, 3 * unit},
                        INK_ACCENT);
        }
    }
    pen->y += (FRAME_COUNT + FRAMES_ACROSS - 1) / FRAMES_ACROSS * pitch;
}

void draw_effects(pen_t *pen) {
    const chip_t *chip = &viewer_sim(pen->viewer)->devices[pen->viewer->chip].chip;
    if (chip->engine == ENGINE_CHARLIE) {
        draw_frames(pen, &chip->charlie);
        return;
    }
    for (int machine = 0; machine < ABM_COUNT; machine++) {
        draw_machine(pen, chip, machine);
    }
    if (!paged_config(&chip->paged, CONFIG_B_EN)) {
        pen_wrap(pen, INK_DIM, "Auto breath is off (B_EN is 0).");
    }
}
