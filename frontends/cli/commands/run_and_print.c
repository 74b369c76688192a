#include "frontends/cli/commands/run_and_print.h"

#include "frontends/common/command/messages.h"

const report_t *report_run_and_print(session_t *session, const options_t *options,
                                     void (*print_text)(const report_t *, const options_t *)) {
    static report_t report;
    problem_t problem;
    const bool needs_all_rules = (options->groups & TAKES_RULES) || options->snapshot != NULL;
    output_guard_inputs(options, input_named_files(session));
    if (!output_check_paths(options, &problem) ||
        !report_run(&report, session, options, needs_all_rules ? DEPTH_CHECK : DEPTH_REPLAY,
                    &problem) ||
        (options->json && !report_print_json(&report, stdout, &problem))) {
        refuse(&problem);
        return NULL;
    }
    if (!options->json) {
        print_text(&report, options);
    }
    return &report;
}
