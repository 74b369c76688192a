// `is31sim check`: plays an input, and lists the mistakes that the diagnosis finds in it.
#include "frontends/cli/commands/run_and_print.h"
#include "frontends/common/command/command.h"
#include "frontends/common/command/messages.h"
#include "frontends/common/input/input.h"
#include "sim/diagnosis/verdict.h"

static void print_text(const report_t *report, const options_t *options) {
    (void)options;
    report_print_check(report, stdout);
    snapshot_run_print(&report->snapshot, stdout);
}

static int check(session_t *session, const options_t *options) {
    const report_t *report = report_run_and_print(session, options, print_text);
    if (report == NULL) {
        return STATUS_BAD_INPUT;
    }
    return verdict_fails(&report->diagnosis.findings, options->strict) ||
                   report->failure_count > 0 || snapshot_run_fails(&report->snapshot)
               ? STATUS_FAILED
               : STATUS_DONE;
}

static int run(const options_t *options) {
    return with_session(options, check);
}

const command_t check_command = {
    .name = "check",
    .operands = "FILE",
    .summary = "Lists the firmware's mistakes, each with its effect on the chip and how to fix it.",
    .example = "is31sim check capture.sr --strict --disable ghosts",
    .groups = TAKES_BOARD | TAKES_INPUT | TAKES_WARM | TAKES_AT | TAKES_JSON | TAKES_RULES |
              TAKES_SNAPSHOT,
    .min_operands = 1,
    .max_operands = 1,
    .run = run};
