// The main() for an Arduino sketch. It builds the board from the command line, runs setup() and
// loop(), and reports the findings. The linker uses this file only if the program has no main() of
// its own.
#include <errno.h>
#include <is31sim_companions.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

#include "base/system/process.h"
#include "frontends/common/command/messages.h"
#include "frontends/sdk/shims/shim_parts.h"
#include "frontends/sdk/shims/sketch/handover.h"
#include "frontends/sdk/shims/sketch/set_up.h"

void setup(void);
void loop(void);

enum { LOOP_US = 10, STALL_SECONDS = 2 };

static is31sim_board *board;
static is31sim_companion *recorder, *window;
static sketch_plan_t plan;
static const harness_options_t *const options = &plan.options.harness;
static bool saw_traffic;
static volatile sig_atomic_t caught_signal;

static void on_event(void *context, const is31sim_event *event) {
    (void)context;
    saw_traffic = saw_traffic || event->kind == IS31SIM_EVENT_ADDRESS;
}

static void print_text(is31sim_text_kind kind) {
    const char *text;
    is31sim_get_text(board, kind, &text);
    fputs(text, stderr);
}

// Prints the findings, compares or updates the snapshot, and returns the exit status.
static int report_results(void) {
    print_text(options->rules.all ? IS31SIM_TEXT_FINDINGS : IS31SIM_TEXT_WARNINGS);
    print_text(IS31SIM_TEXT_SUMMARY);
    const bool fails = is31sim_fails(board, options->rules.strict) ||
                       (options->rules.strict && is31sim_shim_has_warned());
    int status = STATUS_DONE;
    if (options->snapshot.update && caught_signal != 0) {
        tell_user("the snapshot %s was not updated, because the sketch was interrupted",
                  options->snapshot.path);
    } else if (options->snapshot.path != NULL) {
        status = is31sim_match_snapshot(board, options->snapshot.path, options->snapshot.tolerances,
                                        options->snapshot.update, stderr);
    }
    return status == STATUS_DONE && fails ? STATUS_FAILED : status;
}

static void end(void) {
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){{0, 0}, {0, 0}}, NULL);
    fflush(stdout);
    if (!saw_traffic) {
        is31sim_shim_warn("the sketch sent nothing on its I2C bus in %.6f s; if it "
                          "starts slowly, use --at to run it for longer",
                          (double)is31sim_now(board) / IS31SIM_S);
    }
    if (is31sim_finish(recorder) != IS31SIM_OK) {
        is31sim_shim_refuse("cannot write the --record file", strerror(errno));
    }
    int status = report_results();
    problem_t problem;
    if (status != STATUS_BAD_INPUT && !handover_end(board, options, plan.limit_ns, &problem)) {
        status = refuse(&problem);
    }
    is31sim_finish(window);
    is31sim_free(board);
    exit(caught_signal != 0 && status != STATUS_BAD_INPUT ? STATUS_OF_SIGNAL + caught_signal
                                                          : status);
}

static void on_signal(int number) {
    caught_signal = number;
    // This call is safe in a signal handler, because it only stores its arguments.
    is31sim_shim_stop_at(0, end); // NOLINT(bugprone-signal-handler)
}

// Runs after every STALL_SECONDS of CPU time, and ends the program if simulated time has not
// advanced. Interrupts are delivered only during calls to the shim, so a loop that makes no such
// call would wait for ever.
static void on_cpu_timer(int number) {
    static const char MESSAGE[] = "is31sim: the sketch is stuck in a loop that never lets "
                                  "simulated time advance; if the loop waits "
                                  "for an interrupt, call yield() in it\n";
    static uint64_t before_ns = UINT64_MAX;
    (void)number;
    // is31sim_now is safe in a signal handler, because it only reads the time.
    if (is31sim_now(board) == before_ns) { // NOLINT(bugprone-signal-handler)
        _exit(write(STDERR_FILENO, MESSAGE, sizeof MESSAGE - 1) < 0 ? 3 : SHIM_BAD_INPUT);
    }
    before_ns = is31sim_now(board); // NOLINT(bugprone-signal-handler)
}

static void catch_signals(void) {
    const struct sigaction ending = {.sa_handler = on_signal, .sa_flags = (int)SA_RESETHAND};
    sigaction(SIGINT, &ending, NULL);
    sigaction(SIGTERM, &ending, NULL);
    if (options->record != NULL || options->report != NULL || options->snapshot.update) {
        survive_closed_pipes();
    }
    sigaction(SIGVTALRM, &(struct sigaction){.sa_handler = on_cpu_timer, .sa_flags = SA_RESTART},
              NULL);
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){{STALL_SECONDS, 0}, {STALL_SECONDS, 0}}, NULL);
}

// Starts the window and the recordings. --record comes last, so that no file is left behind if an
// earlier step fails.
static void start_companions(void) {
    problem_t problem;
    if (!handover_begin(board, options, &problem)) {
        exit(refuse(&problem));
    }
    if (options->window && is31sim_show(board, &window) != IS31SIM_OK) {
        is31sim_shim_refuse("--window", "the window could not be opened; it needs a display, and "
                                        "the is31sim command on the PATH");
    }
    if (options->record != NULL &&
        is31sim_record(board, options->record, &recorder) != IS31SIM_OK) {
        is31sim_shim_refuse("cannot write the --record file", strerror(errno));
    }
}

IS31SIM_API int main(int argc, char **argv) {
    (void)argc;
    setvbuf(stdout, NULL, _IOLBF, 0);
    board = is31sim_new();
    problem_t problem;
    if (!sketch_set_up(argv, board, &plan, &problem)) {
        return refuse(&problem);
    }
    start_companions();
    is31sim_listen(board, on_event, NULL);
    is31sim_shim_attach(board);
    if (plan.intb_pin != NO_PIN) {
        is31sim_shim_wire(plan.intb_pin, IS31SIM_WIRE_INTB, IS31SIM_ALL_CHIPS);
    }
    if (plan.sdb_pin != NO_PIN) {
        is31sim_shim_wire(plan.sdb_pin, IS31SIM_WIRE_SDB, IS31SIM_ALL_CHIPS);
    }
    is31sim_shim_stop_at(plan.limit_ns, end);
    catch_signals();
    setup();
    while (window == NULL || is31sim_is_open(window)) {
        loop();
        is31sim_shim_wait(LOOP_US * IS31SIM_US);
    }
    end();
}
