// `is31sim replay`: plays an input and prints the final picture. It fails only if an `expect` line
// fails, or if the run does not match its snapshot.
#include "frontends/cli/commands/run_and_print.h"
#include "frontends/common/command/command.h"
#include "frontends/common/command/messages.h"
#include "frontends/common/input/input.h"

static void print_text(const report_t *report, const options_t *options) {
    if (options->snapshot == NULL || options->registers) {
        report_print_text(report, stdout, options->registers);
    }
    snapshot_run_print(&report->snapshot, stdout);
}

static int replay(session_t *session, const options_t *options) {
    const report_t *report = report_run_and_print(session, options, print_text);
    if (report == NULL) {
        return STATUS_BAD_INPUT;
    }
    uint64_t end_ns;
    if (!session_ended(session, &end_ns) && session_input(session)->is_script) {
        tell_user("the trace continues after the time given with --at, so its later lines were not "
                  "run and their expectations were not checked");
    }
    return report->failure_count > 0 || snapshot_run_fails(&report->snapshot) ? STATUS_FAILED
                                                                              : STATUS_DONE;
}

static int run(const options_t *options) {
    return with_session(options, replay);
}

const command_t replay_command = {.name = "replay",
                                  .operands = "FILE",
                                  .summary = "Plays a trace or capture, prints the final picture, "
                                             "and checks any expect lines or snapshot.",
                                  .example = "is31sim replay capture.sr --at 1.5s --registers",
                                  .groups = TAKES_BOARD | TAKES_INPUT | TAKES_WARM | TAKES_AT |
                                            TAKES_JSON | TAKES_REGISTERS | TAKES_SNAPSHOT,
                                  .min_operands = 1,
                                  .max_operands = 1,
                                  .run = run};
