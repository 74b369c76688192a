#include "frontends/session/session.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "frontends/session/board_choice.h"
#include "frontends/cli/command.h"
#include "frontends/cli/output.h"
#include "sim/diagnosis/expect.h"
#include "sim/diagnosis/guess.h"
#include "sim/diagnosis/warm.h"

// The chips are guessed from this many events: some 250 whole pictures.
enum { GUESS_EVENTS = 1 << 16 };

typedef enum { TELL_NOTHING, TELL_WARNINGS, TELL_GUESS } telling_t;

struct session {
    const options_t *options;
    trace_t *trace;
    event_t *prefix; // read for the guess
    const event_t *pending;
    size_t pending_count;
    bool ended, paused;
    uint64_t end_ns;
    board_t board;
    sim_t sim;
};

static void print_warning(void *context, const char *message) {
    (void)context;
    problem_t printable;
    problem_set(&printable, "%s", message);
    fprintf(stderr, "%s\n", printable.message);
}

static trace_t *open_input(const options_t *options, telling_t telling, problem_t *problem) {
    const trace_options_t reading = {.scl = options->scl,
                                     .sda = options->sda,
                                     .name = options->input_name,
                                     .address_bits = options->address_bits,
                                     .measure_timing =
                                         options->groups & (TAKES_RULES | TAKES_PLAYER),
                                     .live = options->groups & TAKES_PLAYER,
                                     .on_warning = telling >= TELL_WARNINGS ? print_warning : NULL};
    trace_t *trace = trace_open(options->operands.items[0], &reading);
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

static void tell_guess(const board_t *board) {
    if (board->chip_count == 0) {
        tell("no LED driver's paging pattern is in the start of the input, so no chip is "
             "simulated; name yours with --chip, such as --chip is31fl3733@0x50"
             ", and give --warm if the capture missed the initialisation");
    }
    for (size_t chip = 0; chip < board->chip_count; chip++) {
        const chip_config_t *config = &board->chips[chip];
        tell("guessed %s@0x%02X from the traffic%s", part_get(config->part)->name, config->address,
             config->part == PART_3733 ? "; for a 3736 or 3737, which look alike, give --chip"
                                       : "");
    }
}

// A live writer is waited for only until it has shown a chip, and has then paused.
static bool has_shown_enough(session_t *session, unsigned *pauses) {
    enum { LONG_PAUSE_MS = 300, MAX_PAUSES = 20 };
    if (!(session->options->groups & TAKES_PLAYER) || !trace_pauses(session->trace, 0)) {
        return false;
    }
    board_t *guess = &session->board;
    guess_chips(guess, session->pending, session->pending_count, session->options->warm);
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
    if (trace_error(session->trace) != NULL && !session->options->raw) {
        return problem_set(problem, "%s", trace_error(session->trace));
    }
    return true;
}

static bool find_board(session_t *session, telling_t telling, problem_t *problem) {
    const options_t *options = session->options;
    const trace_info_t *info = trace_info(session->trace);
    const bool in_options = options_have_board(options);
    const bool must_guess = !in_options && info->declaration_count == 0;
    if ((must_guess || options->warm) && !read_prefix(session, problem)) {
        return false;
    }
    if (!must_guess) {
        return in_options ? board_from_options(&session->board, options, problem)
                          : board_from_file(&session->board, info, problem);
    }
    guess_chips(&session->board, session->pending, session->pending_count, options->warm);
    if (telling >= TELL_GUESS) {
        tell_guess(&session->board);
    }
    return true;
}

static bool start(session_t *session, telling_t telling, problem_t *problem) {
    const options_t *options = session->options;
    if ((session->trace = open_input(options, telling, problem)) == NULL) {
        return false;
    }
    const bool found = find_board(session, telling, problem);
    sim_init(&session->sim, &session->board,
             (sim_options_t){.tick = options->tick, .noise_seed = options->noise_seed});
    for (size_t chip = 0; found && options->warm && chip < session->board.chip_count; chip++) {
        problem_t assumed;
        warm_up(&session->sim, chip, session->pending, session->pending_count, &assumed);
        if (telling >= TELL_GUESS) {
            tell("--warm assumes of 0x%02X: %s", session->board.chips[chip].address,
                 assumed.message);
        }
    }
    return found;
}

session_t *session_open(const options_t *options, problem_t *problem) {
    session_t *session = calloc(1, sizeof *session);
    if (session == NULL) {
        problem_set(problem, "is31sim: out of memory");
        return NULL;
    }
    session->options = options;
    const telling_t telling = options->quiet ? TELL_NOTHING
                              : options->raw ? TELL_WARNINGS
                                             : TELL_GUESS;
    if (!start(session, telling, problem)) {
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

int with_session(const options_t *options, int (*use)(session_t *, const options_t *)) {
    problem_t problem;
    session_t *session = session_open(options, &problem);
    const int status = session != NULL ? use(session, options) : refuse(&problem);
    session_close(session);
    return status;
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

// Once a second, on a terminal. It leaves the cursor at the line's start, for the next text.
static void show_progress(const session_t *session, time_t *shown) {
    if (time(NULL) > *shown + 1 && !session->options->quiet &&
        !(session->options->groups & TAKES_PLAYER) && isatty(STDERR_FILENO)) {
        *shown = time(NULL) - 1;
        fprintf(stderr, "read %.0f s\r", (double)session->end_ns / NS_PER_S);
    }
}

bool session_run(session_t *session, moment_t until, problem_t *problem) {
    const uint64_t limit_ns = until.from_end ? NEVER : until.ns;
    time_t shown = time(NULL);
    session->paused = false;
    while (!session->ended && !session->paused) {
        if (session->pending_count == 0) {
            if (!output_check(problem)) { // or an endless input would be read for nobody
                return false;
            }
            show_progress(session, &shown);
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
        if (event->kind == EVENT_AUDIO) {
            sim_advance_to(&session->sim, event->time_ns);
            sim_play_audio(&session->sim, trace_clip(session->trace, event->clip));
        }
        sim_apply(&session->sim, event);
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
