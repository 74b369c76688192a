// Decides how the pictures reach the LEDs: as a movie that the chips play, or one by one.
#include <math.h>

#include "sim/driver/composer.h"

static unsigned frames_of(const composer_t *composer, size_t chip) {
    return family_frame_count(family_driver(&composer->drivers[chip].wanted));
}

// The first chip that holds only one picture, or null.
static const chip_t *chip_without_frames(const composer_t *composer) {
    for (size_t chip = 0; chip < composer->board->chip_count; chip++) {
        if (frames_of(composer, chip) == 1) {
            return &composer->drivers[chip].wanted;
        }
    }
    return NULL;
}

static bool are_equally_long(const composer_t *composer) {
    for (size_t picture = 1; picture < composer->animation->count; picture++) {
        if (composer_picture_ns(composer, picture) != composer_picture_ns(composer, 0)) {
            return false;
        }
    }
    return true;
}

// A picture that stands longer than a frame can takes several frames. With fades it cannot, as the
// chip would fade between those too.
static uint64_t frames_per_picture(const composer_t *composer) {
    const chip_t *wanted = &composer->drivers[0].wanted;
    const knob_t *hold = knob_find(wanted, KNOB_HOLD, 0);
    const uint64_t longest_ns =
        knob_ns(wanted, hold, knob_nearest_code(wanted, hold, 60 * NS_PER_S));
    const uint64_t picture_ns = composer_picture_ns(composer, 0);
    if (composer->design->breath_count > 0 || picture_ns <= longest_ns) {
        return 1;
    }
    return (picture_ns + longest_ns - 1) / longest_ns;
}

// Says why the chips cannot play the pictures by themselves, if that is so.
static bool can_be_movie(const composer_t *composer, problem_t *obstacle) {
    const size_t count = composer->animation->count;
    const chip_t *frameless = chip_without_frames(composer);
    if (frameless != NULL) {
        return problem_set(obstacle, "the %s holds only one picture", chip_part(frameless)->name);
    }
    if (count > frames_of(composer, 0)) {
        return problem_set(obstacle, "the chip holds %u pictures, and there are %zu",
                           frames_of(composer, 0), count);
    }
    if (!are_equally_long(composer)) {
        return problem_set(obstacle, "the pictures are not equally long; give frame=TIME or --fps");
    }
    return true;
}

static bool refuse_movie(const problem_t *obstacle, problem_t *problem) {
    return problem_set(problem,
                       "--movie asks the chip to play the pictures by itself, but %s; without "
                       "--movie they are sent one by one",
                       obstacle->message);
}

// A frame time may be rounded by this share before the pictures are rather sent one by one.
#define TOLERATED_TIME_ERROR 0.15

// When the user has left the way open: how a movie would differ from the animation, or null.
static const char *fault_of_movie(const composer_t *composer) {
    const chip_t *wanted = &composer->drivers[0].wanted;
    const knob_t *hold = knob_find(wanted, KNOB_HOLD, 0);
    const uint64_t frames = composer->animation->count * frames_per_picture(composer);
    const uint64_t asked_ns = composer_picture_ns(composer, 0) / frames_per_picture(composer);
    const uint64_t nearest_ns = knob_ns(wanted, hold, knob_nearest_code(wanted, hold, asked_ns));
    const unsigned loops = composer->result->loops;
    if (composer->design->breath_count > 0) {
        return NULL;
    }
    if (frames > frames_of(composer, 0)) {
        return "they stand too long to fit the chip's frames";
    }
    if (fabs((double)nearest_ns - (double)asked_ns) > TOLERATED_TIME_ERROR * (double)asked_ns) {
        return "the chip has no frame time near theirs";
    }
    if (loops > knob_find(wanted, KNOB_LOOPS, 0)->highest_code) {
        return "the chip cannot count so many loops";
    }
    if (loops > 1 && frames == frames_of(composer, 0)) {
        return "a movie that fills all the chip's frames ends on its first picture";
    }
    return composer->board->chip_count > 1
               ? "each chip would play a movie by its own clock, and they would drift apart"
               : NULL;
}

static bool is_movie_better(composer_t *composer) {
    const char *fault = fault_of_movie(composer);
    if (fault != NULL) {
        composer_note(composer,
                      "the pictures are sent one by one, because %s; --movie asks the chip "
                      "to play them all the same",
                      fault);
    }
    return fault == NULL;
}

bool choose_playback(composer_t *composer, problem_t *problem) {
    const design_t *design = composer->design;
    const size_t count = composer->animation->count;
    composition_t *result = composer->result;
    problem_t obstacle;
    const bool is_possible = can_be_movie(composer, &obstacle);
    if (design->wants_movie && !is_possible) {
        return refuse_movie(&obstacle, problem);
    }
    // A chip with frames fades only from one frame to the next, so its breath is always a movie.
    const bool fades = design->breath_count > 0 && chip_without_frames(composer) == NULL;
    if (count <= 1 && !fades) {
        result->playback = PLAYBACK_STILL;
        return !design->wants_movie ||
               problem_set(problem, "--movie needs a GIF or several PNGs to play");
    }
    if (is_possible && !(design->forbids_movie && count > 1) &&
        (design->wants_movie || is_movie_better(composer))) {
        result->playback = PLAYBACK_MOVIE;
        composer->frames_per_picture = (unsigned)min_u64(
            frames_per_picture(composer), frames_of(composer, 0) / (count > 0 ? count : 1));
    } else {
        result->playback =
            chip_without_frames(composer) == NULL ? PLAYBACK_DOUBLE_BUFFERED : PLAYBACK_CHANGES;
    }
    return true;
}

// Two frames take turns. After an odd number of pictures the first would be drawn in while it is on
// display, so then the last picture has a third frame.
unsigned frame_for_picture(const composer_t *composer, size_t chip, size_t picture) {
    const size_t count = composer->animation->count;
    if (frames_of(composer, chip) == 1 || count <= 1) {
        return 0;
    }
    return count % 2 == 1 && picture == count - 1 ? 2 : (unsigned)(picture % 2);
}
