#include "frontends/cli/report/report.h"

static void judge(report_t *report, const event_t *event) {
    if (event->line != report->expect_line) {
        report->expect_line = event->line;
        report->expect_failed = false;
        report->expects++;
    }
    failure_t failure = {.line = event->line, .time_ns = event->time_ns};
    if (report->expect_failed ||
        expect_holds(report->sim, &report->bus, &event->expect, &failure.problem)) {
        return;
    }
    report->expect_failed = true;
    if (report->failure_count < MAX_FAILURES) {
        report->failures[report->failure_count] = failure;
        problem_set(&failure.problem, "%s:%u:%u: %s", report->input->name, event->line,
                    event->expect.column, failure.problem.message);
        fprintf(stderr, "%s\n", failure.problem.message);
    }
    report->failure_count++;
}

static void on_event(void *context, const sim_t *sim, const event_t *event,
                     const effect_t *effect) {
    report_t *report = context;
    audit_event(&report->audit, sim, event, effect);
    expect_observe(&report->bus, event, effect);
    if (event->kind == EVENT_EXPECT) {
        judge(report, event);
    }
}

static void on_intb(void *context, const sim_t *sim, size_t chip, bool level) {
    report_t *report = context;
    if (report->edge_count < MAX_EDGES) {
        report->edges[report->edge_count] =
            (edge_t){sim->now_ns, sim->board->chips[chip].address, level};
    }
    report->edge_count++;
}

static void on_settled(void *context, const sim_t *sim) {
    report_t *report = context;
    check_settled(&report->audit.checker, sim);
}

bool disable_rules(audit_t *audit, const options_t *options, problem_t *problem) {
    for (size_t i = 0; i < options->disabled.count; i++) {
        if (!audit_disable(audit, options->disabled.items[i], problem)) {
            return problem_set(problem, "is31sim: %s", problem->message);
        }
    }
    return true;
}

bool report_run(report_t *report, session_t *session, const options_t *options,
                problem_t *problem) {
    checker_t *checker = &report->audit.checker;
    report->sim = session_sim(session);
    report->input = session_input(session);
    checker->thorough = options->groups & TAKES_RULES;
    checker->recorded = !report->input->is_script;
    report->listener = (listener_t){.context = report,
                                    .on_event = on_event,
                                    .on_intb = on_intb,
                                    .on_settled = checker->thorough ? on_settled : NULL};
    sim_listen(session_sim(session), &report->listener);
    if (!disable_rules(&report->audit, options, problem) ||
        !session_run(session, options->at, problem)) {
        return false;
    }
    look_board(report->sim, options->json, report->lights);
    audit_end(&report->audit, report->sim, &report->input->timing);
    return true;
}

statistics_t report_statistics(const report_t *report) {
    const traffic_t *traffic = &report->audit.checker.traffic;
    const double ns = report->sim->now_ns > 0 ? (double)report->sim->now_ns : 1;
    statistics_t figures = {(double)traffic->pictures * NS_PER_S / ns,
                            (double)traffic->busy_ns / ns, 0, 0};
    for (size_t chip = 0; chip < report->sim->board->chip_count; chip++) {
        figures.data_bytes += report->audit.checker.tallies[chip].data_bytes;
        figures.wasted_bytes += report->audit.checker.tallies[chip].unchanged_bytes;
    }
    return figures;
}
