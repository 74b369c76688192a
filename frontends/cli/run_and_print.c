#include "frontends/cli/run_and_print.h"

#include "frontends/session/command.h"

const report_t *report_run_and_print(session_t *session, const options_t *options,
                                     void (*print_text)(const report_t *, const options_t *)) {
    static report_t report;
    problem_t problem;
    if (!report_run(&report, session, options,
                    options->groups & TAKES_RULES ? DEPTH_CHECK : DEPTH_REPLAY, &problem) ||
        (options->json && !report_print_json(&report, stdout, &problem))) {
        refuse(&problem);
        return NULL;
    }
    if (!options->json) {
        print_text(&report, options);
    }
    return &report;
}
