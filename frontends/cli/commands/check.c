#include "frontends/cli/command.h"
#include "frontends/session/session.h"
#include "frontends/cli/report/report.h"

static int check(session_t *session, const options_t *options) {
    static report_t report;
    problem_t problem;
    if (!report_run(&report, session, options, &problem)) {
        return refuse(&problem);
    }
    if (!options->json) {
        report_print_check(&report, stdout);
    } else if (!report_print_json(&report, stdout, &problem)) {
        return refuse(&problem);
    }
    return audit_fails(&report.audit, options->strict) || report.failure_count > 0 ? STATUS_FAILED
                                                                                   : STATUS_DONE;
}

static int run(const options_t *options) {
    return with_session(options, check);
}

const command_t check_command = {
    .name = "check",
    .operands = "FILE",
    .summary = "Lists the firmware's mistakes, with what the chip did and the fix.",
    .example = "is31sim check capture.sr --strict --disable ghosts",
    .groups = TAKES_BOARD | TAKES_INPUT | TAKES_WARM | TAKES_AT | TAKES_JSON | TAKES_RULES,
    .min_operands = 1,
    .max_operands = 1,
    .run = run};
