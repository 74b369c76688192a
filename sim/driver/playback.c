// Decides how `compose` gets the pictures to the LEDs: as a movie that the chips store and play by
// themselves, or by having the firmware send the pictures one by one.
#include <math.h>

#include "sim/driver/composer.h"

static unsigned frames_of(const composer_t *composer, size_t chip) {
    return family_frame_count(family_driver(&composer->drivers[chip].wanted));
}

// Returns the board's first chip that can store only one picture, or null if every chip has frames.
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

// Returns how many of a movie's frames each picture needs. A picture that lasts longer than the
// chip's longest frame time is repeated in several frames. That is not done with a breath, because
// the chip would also fade between the repeats.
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

// Returns true if the chips can play the pictures as a movie. If not, `obstacle` gets the reason.
static bool can_be_movie(const composer_t *composer, problem_t *obstacle) {
    const size_t count = composer->animation->count;
    const chip_t *frameless = chip_without_frames(composer);
    if (frameless != NULL) {
        return problem_set(obstacle, "the %s can store only one picture",
                           chip_part(frameless)->name);
    }
    if (count > frames_of(composer, 0)) {
        return problem_set(obstacle,
                           "the chip can store only %u pictures, and the animation has %zu",
                           frames_of(composer, 0), count);
    }
    if (!are_equally_long(composer)) {
        return problem_set(obstacle, "the pictures have different durations, and a movie has one "
                                     "frame time (set it with --movie frame=TIME or --fps)");
    }
    return true;
}

static bool reject_movie(const problem_t *obstacle, problem_t *problem) {
    return problem_set(problem,
                       "--movie asks the chip to play the pictures by itself, but %s; remove "
                       "--movie to have the firmware send them one by one",
                       obstacle->message);
}

// If a movie's frame time would differ from the requested time by more than this fraction, the
// pictures are sent one by one instead.
#define TOLERATED_TIME_ERROR 0.15

// Returns the reason why a movie would not reproduce the animation faithfully, or null if it would.
// This is asked only when the user has not chosen for or against a movie.
static const char *movie_drawback(const composer_t *composer) {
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
        return "they last too long to fit in the chip's frames as a movie";
    }
    if (fabs((double)nearest_ns - (double)asked_ns) > TOLERATED_TIME_ERROR * (double)asked_ns) {
        return "the chip has no movie frame time close to their duration";
    }
    if (loops > knob_find(wanted, KNOB_LOOPS, 0)->highest_code) {
        return "the chip cannot count that many loops of a movie";
    }
    if (loops > 1 && frames == frames_of(composer, 0)) {
        return "a movie that fills all the chip's frames would end on its first picture";
    }
    return composer->board->chip_count > 1
               ? "each chip would time a movie with its own clock, and the chips would drift apart"
               : NULL;
}

static bool is_movie_better(composer_t *composer) {
    const char *fault = movie_drawback(composer);
    if (fault != NULL) {
        composer_note(composer,
                      "the firmware will send the pictures one by one, because %s; add --movie to "
                      "make the chip play them by itself anyway",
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
        return reject_movie(&obstacle, problem);
    }
    // A chip with frames fades only when it moves from one frame to the next. So on such a chip,
    // even a single picture must be played as a movie in order to breathe.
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

// The pictures alternate between frames 0 and 1, so that each is drawn while hidden. If their
// number is odd, the last and the first picture would share frame 0, and the first would be drawn
// while that frame is displayed. In that case the last picture uses frame 2.
unsigned frame_for_picture(const composer_t *composer, size_t chip, size_t picture) {
    const size_t count = composer->animation->count;
    if (frames_of(composer, chip) == 1 || count <= 1) {
        return 0;
    }
    return count % 2 == 1 && picture == count - 1 ? 2 : (unsigned)(picture % 2);
}
