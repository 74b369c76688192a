// The `decode` command. With --raw it prints the bytes of each transfer, which this file does.
// Without --raw it explains each register access, which transcript.c does.
#include "frontends/cli/commands/decode/transcript.h"
#include "frontends/common/command/command.h"
#include "frontends/common/command/messages.h"

typedef struct {
    const options_t *options;
    bool is_printing_transfer;
} raw_printer_t;

static bool in_span(const options_t *options, uint64_t time_ns) {
    return time_ns >= options->from.ns && (options->to.from_end || time_ns <= options->to.ns);
}

static void print_event(raw_printer_t *printer, const event_t *event) {
    const byte_event_t *byte = &event->byte;
    if (event->kind == EVENT_ADDRESS && !byte->repeated) {
        printer->is_printing_transfer = in_span(printer->options, byte->start_ns);
    }
    if (!is_bus_event(event->kind) || !printer->is_printing_transfer) {
        return;
    }
    if (event->kind == EVENT_STOP) {
        puts(" P");
        printer->is_printing_transfer = false;
        return;
    }
    if (event->kind == EVENT_ADDRESS) {
        printf("%s %02X %c", byte->repeated ? " Sr" : "S", byte->value >> 1,
               byte->value & 1 ? 'R' : 'W');
    } else {
        printf(" %02X", byte->value);
    }
    if (byte->ack != ACK_CUT_OFF) {
        fputs(byte->ack == ACK_REFUSED ? " N" : " A", stdout);
    }
}

// Prints an event. If the input did not record the value of a byte that was read, as in a
// hand-written trace, the simulated chip's answer is printed.
static void print_answered(void *context, const sim_t *sim, const event_t *event,
                           const effect_t *effect) {
    (void)sim;
    event_t answered = *event;
    if (event->kind == EVENT_READ && !event->byte.captured) {
        answered.byte.value = effect->access.value;
    }
    print_event(context, &answered);
}

static int decode(session_t *session, const options_t *options) {
    problem_t problem;
    raw_printer_t printer = {.options = options};
    listener_t listener = {.context = &printer, .on_event = print_answered};
    sim_listen(session_sim(session), &listener);
    const bool valid = session_run(session, END_OF_INPUT, &problem);
    if (printer.is_printing_transfer) {
        putchar('\n');
    }
    return valid ? STATUS_DONE : refuse(&problem);
}

static int run(const options_t *options) {
    if (options->raw && options->json) {
        return refuse_with("--raw cannot be combined with --json; use only one of them");
    }
    if (options->from.from_end) {
        return refuse_with("--from cannot be 'end' or later, because no transfer starts there; use "
                           "a time such as 1.5s");
    }
    return with_session(options, options->raw ? decode : print_transcript);
}

const command_t decode_command = {
    .name = "decode",
    .operands = "FILE",
    .summary = "Explains each register access, or with --raw lists the bytes on the bus.",
    .example = "is31sim decode --raw capture.sr",
    .groups = TAKES_BOARD | TAKES_INPUT | TAKES_SPAN | TAKES_RAW | TAKES_JSON | TAKES_WARM,
    .min_operands = 1,
    .max_operands = 1,
    .run = run};
