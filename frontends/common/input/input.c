#include "frontends/common/input/input.h"

#include <time.h>

#include "base/system/terminal.h"
#include "frontends/common/command/messages.h"

static void print_warning(void *context, const char *message) {
    (void)context;
    print_to_stderr(printable("%s", message).text);
}

static void print_message(const char *message) {
    tell_user("%s", message);
}

// Stops the run once the output cannot be written. Otherwise a command that reads an endless pipe
// would never end.
static bool check_output(uint64_t time_ns, problem_t *problem) {
    (void)time_ns;
    return output_check(problem);
}

// Flushes standard output if it is a terminal, so that the user sees what has been printed while
// the program waits for more input from a pipe.
static void flush_for_terminal(void) {
    static bool has_asked;
    static bool is_shown;
    if (!has_asked) {
        is_shown = is_terminal(stdout);
        has_asked = true;
    }
    if (is_shown) {
        fflush(stdout);
    }
}

// Shows how much of the input has been read, about once per second, if standard error is a
// terminal. The cursor returns to the start of the line, so that the next output overwrites the
// message.
static bool show_progress(uint64_t time_ns, problem_t *problem) {
    static time_t shown;
    const time_t now = time(NULL);
    flush_for_terminal();
    shown = shown == 0 ? now : shown;
    if (now > shown + 1 && is_terminal(stderr)) {
        shown = now - 1;
        fprintf(stderr, "read %.0f s\r", (double)time_ns / NS_PER_S);
        fflush(stderr);
    }
    return output_check(problem);
}

session_settings_t input_settings(const options_t *options) {
    const bool plays = options->groups & TAKES_PLAYER;
    session_settings_t settings = {
        .path = options->operands.items[0],
        .reading = options->reading,
        .board = options->board,
        .sim = options->sim,
        .warm = options->warm,
        .board_may_grow = !(options->groups & (TAKES_PLAYER | TAKES_PICTURE)) &&
                          !((options->groups & TAKES_OUTPUT) && (options->groups & TAKES_SPAN)),
        .bus_only = options->raw,
        .tell = options->raw ? NULL : print_message,
        .on_progress = plays ? check_output : show_progress};
    settings.design = options->design;
    if (options->groups & TAKES_PICTURE_LIST) {
        settings.pictures = options->operands.items;
        settings.picture_count = options->operands.count;
    }
    settings.reading.measure_timing =
        (options->groups & (TAKES_RULES | TAKES_PLAYER)) || options->snapshot != NULL;
    settings.reading.live = plays;
    settings.reading.on_warning = print_warning;
    return settings;
}

static const char *named_path(const void *context, size_t index) {
    const trace_info_t *info = trace_info(context);
    if (index < info->declaration_count) {
        return info->declarations[index].is_board ? info->declarations[index].text : "";
    }
    return trace_clip_path(context, (uint32_t)(index - info->declaration_count));
}

named_files_t input_named_files(const session_t *session) {
    return (named_files_t){named_path, session_trace(session)};
}

int with_session(const options_t *options, int (*use)(session_t *, const options_t *)) {
    problem_t problem;
    const session_settings_t settings = input_settings(options);
    session_t *session = session_open(&settings, &problem);
    const int status = session != NULL ? use(session, options) : refuse(&problem);
    session_close(session);
    return status;
}
