#include "frontends/cli/command.h"
#include "frontends/cli/session.h"
#include "frontends/report/report.h"
#include "traces/text.h"

static bool disable_rules(checker_t *checker, const word_list_t *lists, problem_t *problem) {
    for (size_t i = 0; i < lists->count; i++) {
        for (text_t rest = text_of(lists->items[i]); rest.length > 0;) {
            const text_t id = text_split(&rest, ',');
            size_t rule = 0;
            while (rule < RULE_COUNT && !text_is(id, RULES[rule].id)) {
                rule++;
            }
            if (rule == RULE_COUNT) {
                return problem_set(problem,
                                   "is31sim: there is no rule '%.*s'; docs/checks.md lists them",
                                   TEXT_ARGS(id));
            }
            checker->disabled[rule] = true;
        }
    }
    return true;
}

static int check(session_t *session, const options_t *options) {
    static report_t report;
    problem_t problem;
    report.checker.thorough = true;
    report.checker.recorded = !session_input(session)->is_script;
    report_begin(&report, session_sim(session), session_input(session));
    if (!disable_rules(&report.checker, &options->disabled, &problem) ||
        !session_run(session, options->at, &problem)) {
        return refuse(&problem);
    }
    report_end(&report, options->json);
    if (!options->json) {
        report_print_check(&report, stdout);
    } else if (!report_print_json(&report, stdout, &problem)) {
        return refuse(&problem);
    }
    const severity_t failing = options->strict ? SEVERITY_WARNING : SEVERITY_ERROR;
    const bool failed =
        report.checker.count > 0 && report.checker.findings[0].rule->severity <= failing;
    return failed || report.failure_count > 0 ? STATUS_FAILED : STATUS_DONE;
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
