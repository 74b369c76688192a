// A looping GIF. Its times are in hundredths of a second, so each frame shows the board at the
// hundredth where it begins, and no rounding adds up.
#include <stdlib.h>
#include <string.h>

#include "frontends/picture/light_cache.h"
#include "frontends/picture/render/formats.h"
#include "frontends/picture/render/gif_file.h"
#include "frontends/picture/render/palette.h"
#include "sim/light/colour.h"
#include "system/terminal.h"

// Browsers slow a shorter frame down.
enum { DEFAULT_RATE = 25, HUNDREDTHS = 100, LEAST_DELAY = 2, MAX_SECONDS = 600 };
#define NS_PER_HUNDREDTH (NS_PER_S / HUNDREDTHS)

typedef struct {
    FILE *out;
    gif_file_t *gif;
    reducer_t *reducer;
    canvas_t shown;
    uint8_t *indices;
    uint8_t palette[PALETTE_SIZE][3];
    moment_t to;
    uint64_t frames, held_since; // the last frame is held until its length is known
    light_cache_t light_cache;
} movie_t;

static bool start_movie(movie_t *movie, const canvas_t *picture) {
    movie->reducer = reducer_new(picture->width);
    movie->indices = malloc((size_t)picture->width * (size_t)picture->height);
    movie->gif = gif_file_begin(movie->out, picture->width, picture->height);
    return movie->reducer != NULL && movie->indices != NULL && movie->gif != NULL &&
           canvas_resize(&movie->shown, picture->width, picture->height);
}

static bool release_frame(movie_t *movie, uint64_t until) {
    const gif_frame_t frame = {.palette = movie->palette[0],
                               .indices = movie->indices,
                               .is_first = movie->frames == 1,
                               .hundredths = (uint16_t)(until - movie->held_since)};
    movie->held_since = until;
    return gif_file_add(movie->gif, &frame);
}

static bool add_frame(movie_t *movie, const canvas_t *picture, uint64_t at) {
    const size_t size = (size_t)picture->width * (size_t)picture->height * sizeof(ink_t);
    if (movie->frames > 0 && memcmp(picture->pixels, movie->shown.pixels, size) == 0) {
        return true;
    }
    if (!(movie->frames == 0 ? start_movie(movie, picture) : release_frame(movie, at))) {
        return false;
    }
    reduce(movie->reducer, picture, movie->frames++ > 0 ? movie->shown.pixels : NULL,
           movie->palette, movie->indices);
    canvas_copy(&movie->shown, 0, 0, picture);
    return true;
}

// NEVER while it depends on an end of the input that is not known yet.
static uint64_t time_of(const session_t *session, moment_t moment) {
    uint64_t end_ns;
    const bool ended = session_ended(session, &end_ns);
    return !moment.from_end ? moment.ns : ended ? end_ns + moment.ns : NEVER;
}

// In hundredths, or NEVER.
static uint64_t length_of(uint64_t from_ns, uint64_t to_ns) {
    return to_ns == NEVER
               ? NEVER
               : (to_ns - min_u64(from_ns, to_ns) + NS_PER_HUNDREDTH / 2) / NS_PER_HUNDREDTH;
}

// Reading a file costs little beside drawing it, so its end, or its mistake, is found first.
static bool find_end(const session_t *session, const render_settings_t *settings, moment_t *to,
                     problem_t *problem) {
    *to = settings->to;
    if (!to->from_end || session_input(session)->is_pipe ||
        strcmp(session_settings(session)->path, "-") == 0) {
        return true;
    }
    const session_settings_t quiet = session_settings_quiet(session_settings(session));
    session_t *preview = session_open(&quiet, problem);
    const bool valid = preview != NULL && session_run(preview, *to, problem);
    if (valid) {
        *to = (moment_t){.given = true, .ns = session_sim(preview)->now_ns};
    }
    session_close(preview);
    return valid;
}

static void show_progress(uint64_t done, uint64_t length) {
    if (terminal_obeys_sequences(stderr)) {
        fprintf(stderr, length != NEVER ? "\rrendered %.1f s of %.1f s" : "\rrendered %.1f s",
                (double)done / (double)HUNDREDTHS, (double)length / (double)HUNDREDTHS);
        fputs(done >= length ? "\033[K\n" : "", stderr);
        fflush(stderr);
    }
}

static bool add_frames(movie_t *movie, session_t *session, scene_t *scene,
                       const render_settings_t *settings, problem_t *problem) {
    const sim_t *sim = session_sim(session);
    const uint64_t from_ns = sim->now_ns;
    const uint64_t rate = settings->frame_rate != 0 ? settings->frame_rate : DEFAULT_RATE;
    for (uint64_t frame = 0;; frame++) {
        const uint64_t at = (frame * HUNDREDTHS + rate / 2) / rate;
        if (!session_run(session, (moment_t){.ns = from_ns + at * NS_PER_HUNDREDTH}, problem)) {
            return false;
        }
        const uint64_t length = length_of(from_ns, time_of(session, movie->to));
        if ((length != NEVER ? length : at) > MAX_SECONDS * HUNDREDTHS) {
            return problem_set(problem,
                               "is31sim: a GIF can last %d s; choose a part with --from and --to",
                               MAX_SECONDS);
        }
        if (frame > 0 && at + LEAST_DELAY > length) {
            show_progress(length, length);
            if (movie->frames == 1) {
                session_tell(session, "nothing moves in this span%s",
                             settings->to.given ? ""
                                                : "; to go past the input's end, give --to end+4s");
            }
            return release_frame(movie, length < LEAST_DELAY + movie->held_since
                                            ? LEAST_DELAY + movie->held_since
                                            : length) ||
                   problem_set(problem, OUT_OF_MEMORY);
        }
        const bool changed =
            light_cache_update(&movie->light_cache, sim, 0, ghosts_show(settings->exposure));
        if ((scene_set_keys(scene, &sim->keys_down) || changed || frame == 0) &&
            !add_frame(movie, scene_draw(scene, movie->light_cache.lights, settings->exposure),
                       at)) {
            return problem_set(problem, OUT_OF_MEMORY);
        }
        show_progress(at, length > at ? length : NEVER);
    }
}

bool write_gif(FILE *out, session_t *session, scene_t *scene, const render_settings_t *settings,
               problem_t *problem) {
    static movie_t movie;
    movie.out = out;
    if (!find_end(session, settings, &movie.to, problem) ||
        !session_run(session, settings->from, problem)) {
        return false;
    }
    if ((settings->from.given || settings->to.given) &&
        time_of(session, movie.to) <= session_sim(session)->now_ns) {
        return problem_set(
            problem,
            "is31sim: --to, which is the input's end unless given, must be later than --from");
    }
    bool written = add_frames(&movie, session, scene, settings, problem);
    if (movie.gif != NULL && !gif_file_end(movie.gif) && written) {
        written = problem_set(problem, OUT_OF_MEMORY);
    }
    free(movie.reducer);
    free(movie.indices);
    canvas_free(&movie.shown);
    return written || ferror(out);
}
