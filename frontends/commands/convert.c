#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "frontends/cli/command.h"
#include "frontends/cli/output.h"
#include "frontends/cli/session.h"
#include "traces/native/writer.h"

typedef struct {
    session_t *session;
    writer_t writer;
} converter_t;

// The new trace may lie in another folder, so it names files by their whole paths.
static const char *whole_path(const char *name, char path[PATH_MAX]) {
    return realpath(name, path) != NULL ? path : name;
}

static void on_event(void *context, const sim_t *sim, const event_t *event,
                     const effect_t *effect) {
    (void)sim, (void)effect;
    converter_t *converter = context;
    char path[PATH_MAX];
    writer_add(
        &converter->writer, event,
        event->kind == EVENT_AUDIO
            ? whole_path(trace_clip_path(session_trace(converter->session), event->clip), path)
            : NULL);
}

static void declare(FILE *out, bool is_board, const char *text) {
    char path[PATH_MAX];
    fputs(is_board ? "board " : "chip ", out);
    for (const char *at = is_board ? whole_path(text, path) : text; *at != '\0'; at++) {
        fputc(!is_board && (*at == '@' || *at == ',') ? ' ' : *at, out);
    }
    fputc('\n', out);
}

static void declare_board(FILE *out, const trace_info_t *input, const options_t *options) {
    if (options->board != NULL) {
        declare(out, true, options->board);
    }
    for (size_t i = 0; i < options->chips.count; i++) {
        declare(out, false, options->chips.items[i]);
    }
    const bool replaced = options->board != NULL || options->chips.count > 0;
    for (size_t i = 0; !replaced && i < input->declaration_count; i++) {
        declare(out, input->declarations[i].is_board, input->declarations[i].text);
    }
}

static int convert(session_t *session, const options_t *options) {
    static converter_t converter;
    static listener_t listener = {.context = &converter, .on_event = on_event};
    problem_t problem;
    output_t output;
    if (!output_open(&output, options->output, &problem)) {
        return refuse(&problem);
    }
    converter.session = session;
    converter.writer.out = output.file;
    fputs("# An is31sim trace.\n", output.file);
    declare_board(output.file, session_input(session), options);
    sim_listen(session_sim(session), &listener);
    const bool valid = session_run(session, END_OF_INPUT, &problem);
    const char *failure = writer_finish(&converter.writer);
    if (!valid || failure != NULL) {
        output_abandon(&output);
        return valid ? refuse_with("%s", failure) : refuse(&problem);
    }
    return output_commit(&output, &problem) ? STATUS_DONE : refuse(&problem);
}

static int run(const options_t *options) {
    return options->output != NULL
               ? with_session(options, convert)
               : refuse_with("convert needs -o NAME.trace, or -o - for standard output");
}

const command_t convert_command = {.name = "convert",
                                   .operands = "FILE -o OUT.trace",
                                   .summary =
                                       "Writes any input as a trace that can be read and edited.",
                                   .example = "is31sim convert capture.sr -o capture.trace",
                                   .groups = TAKES_BOARD | TAKES_INPUT | TAKES_OUTPUT,
                                   .min_operands = 1,
                                   .max_operands = 1,
                                   .run = run};
