#include "frontends/session/session.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "sim/diagnosis/expect.h"
#include "sim/diagnosis/guess.h"
#include "sim/diagnosis/warm.h"

// The chips are guessed from this many events: some 250 whole pictures.
enum { GUESS_EVENTS = 1 << 16 };

struct session {
    session_settings_t settings;
    trace_t *trace;
    event_t *prefix; // read for the guess
    const event_t *pending;
    size_t pending_count;
    bool ended, paused;
    uint64_t end_ns;
    board_t board;
    sim_t sim;
};

void session_tell(const session_t *session, const char *format, ...) {
    problem_t text;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text.message, sizeof text.message, format, arguments);
    va_end(arguments);
    if (session->settings.tell != NULL) {
        session->settings.tell(text.message);
    }
}

static trace_t *open_input(const session_settings_t *settings, problem_t *problem) {
    trace_t *trace = trace_open(settings->path, &settings->reading);
    if (trace == NULL || trace_error(trace) != NULL) {
        problem_set(problem, "%s", trace != NULL ? trace_error(trace) : "is31sim: out of memory");
        trace_close(trace);
        return NULL;
    }
    return trace;
}

static bool board_from_file(board_t *board, const trace_info_t *info, problem_t *problem) {
    for (size_t i = 0; i < info->declaration_count; i++) {
        const declaration_t *line = &info->declarations[i];
        const bool valid =
            !line->is_board ? board_add_chip(board, line->text, problem)
            : i == 0        ? board_load(board, line->text, problem)
                     : problem_set(problem, "there can be one board line, before any chip line");
        if (!valid) {
            return problem_set(problem, "%s:%u:%u: %s", info->name, line->line, line->column,
                               problem->message);
        }
    }
    return true;
}

static void tell_guess(const session_t *session) {
    const board_t *board = &session->board;
    if (board->chip_count == 0) {
        session_tell(session,
                     "no LED driver's paging pattern is in the start of the input, so no chip is "
                     "simulated; name yours with --chip, such as --chip is31fl3733@0x50"
                     ", and give --warm if the capture missed the initialisation");
    }
    for (size_t chip = 0; chip < board->chip_count; chip++) {
        const chip_config_t *config = &board->chips[chip];
        session_tell(
            session, "guessed %s@0x%02X from the traffic%s", part_get(config->part)->name,
            config->address,
            config->part == PART_3733 ? "; for a 3736 or 3737, which look alike, give --chip" : "");
    }
}

// A live writer is waited for only until it has shown a chip, and has then paused.
static bool has_shown_enough(session_t *session, unsigned *pauses) {
    enum { LONG_PAUSE_MS = 300, MAX_PAUSES = 20 };
    if (!session->settings.reading.live || !trace_pauses(session->trace, 0)) {
        return false;
    }
    board_t *guess = &session->board;
    guess_chips(guess, session->pending, session->pending_count, session->settings.warm);
    const bool found = guess->chip_count > 0;
    memset(guess, 0, offsetof(board_t, pixels));
    return found && (++*pauses == MAX_PAUSES || trace_pauses(session->trace, LONG_PAUSE_MS));
}

static bool read_prefix(session_t *session, problem_t *problem) {
    const event_t *events;
    size_t count;
    size_t capacity = 0;
    unsigned pauses = 0;
    while (session->pending_count < GUESS_EVENTS && !has_shown_enough(session, &pauses) &&
           (count = trace_read(session->trace, &events)) > 0) {
        if (session->pending_count + count > capacity) {
            capacity = session->pending_count + count + 2 * GUESS_EVENTS;
            event_t *longer = realloc(session->prefix, capacity * sizeof *events);
            if (longer == NULL) {
                return problem_set(problem, "is31sim: out of memory");
            }
            session->pending = session->prefix = longer;
        }
        memcpy(session->prefix + session->pending_count, events, count * sizeof *events);
        session->pending_count += count;
    }
    if (trace_error(session->trace) != NULL && !session->settings.bus_only) {
        return problem_set(problem, "%s", trace_error(session->trace));
    }
    return true;
}

static bool find_board(session_t *session, problem_t *problem) {
    const session_settings_t *settings = &session->settings;
    const trace_info_t *info = trace_info(session->trace);
    const bool chosen = board_is_chosen(&settings->board);
    const bool must_guess = !chosen && info->declaration_count == 0;
    if ((must_guess || settings->warm) && !read_prefix(session, problem)) {
        return false;
    }
    if (!must_guess) {
        return chosen ? board_from_choice(&session->board, &settings->board, problem)
                      : board_from_file(&session->board, info, problem);
    }
    guess_chips(&session->board, session->pending, session->pending_count, settings->warm);
    tell_guess(session);
    return true;
}

static bool start(session_t *session, problem_t *problem) {
    const session_settings_t *settings = &session->settings;
    if ((session->trace = open_input(settings, problem)) == NULL) {
        return false;
    }
    const bool found = find_board(session, problem);
    for (size_t i = 0; found && i < session->board.remark_count; i++) {
        if (session->board.remarks[i].kind == REMARK_NO_POSITIONS) {
            session_tell(session, "%s", session->board.remarks[i].text);
        }
    }
    sim_init(&session->sim, &session->board, settings->sim);
    for (size_t chip = 0; found && settings->warm && chip < session->board.chip_count; chip++) {
        problem_t assumed;
        warm_up(&session->sim, chip, session->pending, session->pending_count, &assumed);
        session_tell(session, "--warm assumes of 0x%02X: %s", session->board.chips[chip].address,
                     assumed.message);
    }
    return found;
}

session_t *session_open(const session_settings_t *settings, problem_t *problem) {
    session_t *session = calloc(1, sizeof *session);
    if (session == NULL) {
        problem_set(problem, "is31sim: out of memory");
        return NULL;
    }
    session->settings = *settings;
    if (!start(session, problem)) {
        session_close(session);
        return NULL;
    }
    return session;
}

void session_close(session_t *session) {
    if (session != NULL) {
        trace_close(session->trace);
        free(session->prefix);
        free(session);
    }
}

session_settings_t session_settings_quiet(const session_settings_t *settings) {
    session_settings_t quiet = *settings;
    quiet.reading.on_warning = NULL;
    quiet.tell = NULL;
    quiet.on_progress = NULL;
    return quiet;
}

const session_settings_t *session_settings(const session_t *session) {
    return &session->settings;
}

sim_t *session_sim(session_t *session) {
    return &session->sim;
}

const board_t *session_board(const session_t *session) {
    return &session->board;
}

const trace_t *session_trace(const session_t *session) {
    return session->trace;
}

const trace_info_t *session_input(const session_t *session) {
    return trace_info(session->trace);
}

// Only the board knows which LEDs, chips and pixels a line may name.
static bool check_names(session_t *session, const event_t *event, problem_t *problem) {
    const bool valid = event->kind == EVENT_EXPECT
                           ? expect_is_valid(&session->board, &event->expect, problem)
                           : sim_check_event(&session->sim, event, problem);
    const unsigned column = event->kind == EVENT_EXPECT ? event->expect.column
                            : event->kind == EVENT_PIN  ? event->pin.column
                                                        : event->fault.column;
    return valid || problem_set(problem, "%s:%u:%u: %s", session_input(session)->name, event->line,
                                column, problem->message);
}

static const audio_clip_t *clip_of_trace(void *trace, uint32_t clip) {
    return trace_clip(trace, clip);
}

bool session_run(session_t *session, moment_t until, problem_t *problem) {
    const uint64_t limit_ns = until.from_end ? NEVER : until.ns;
    session->paused = false;
    while (!session->ended && !session->paused) {
        if (session->pending_count == 0 && session->settings.on_progress != NULL &&
            !session->settings.on_progress(session->end_ns, problem)) {
            return false;
        }
        if (session->pending_count == 0 &&
            (session->pending_count = trace_read(session->trace, &session->pending)) == 0) {
            if (trace_error(session->trace) != NULL) {
                return problem_set(problem, "%s", trace_error(session->trace));
            }
            session->ended = true;
            sim_settle(&session->sim);
            break;
        }
        const event_t *event = session->pending;
        if (event->time_ns > limit_ns) {
            break;
        }
        if (event->kind > EVENT_WAIT && !check_names(session, event, problem)) {
            return false;
        }
        sim_apply_with_audio(&session->sim, event, clip_of_trace, session->trace);
        session->end_ns = event->time_ns;
        session->pending++;
        session->pending_count--;
    }
    if (!session->paused) {
        sim_advance_to(&session->sim, until.from_end ? session->end_ns + until.ns : until.ns);
    }
    sim_catch_up(&session->sim);
    return true;
}

void session_pause(session_t *session) {
    session->paused = true;
}

bool session_ended(const session_t *session, uint64_t *end_ns) {
    *end_ns = session->end_ns;
    return session->ended;
}
