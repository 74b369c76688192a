#include "frontends/report/report.h"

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
    check_event(&report->checker, sim, event, effect);
    peaks_observe(&report->peaks, sim, event, effect);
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
    check_settled(&report->checker, sim);
}

void report_begin(report_t *report, sim_t *sim, const trace_info_t *input) {
    report->sim = sim;
    report->input = input;
    report->listener = (listener_t){.context = report,
                                    .on_event = on_event,
                                    .on_intb = on_intb,
                                    .on_settled = report->checker.thorough ? on_settled : NULL};
    sim_listen(sim, &report->listener);
}

void report_end(report_t *report, bool ghosts) {
    look_board(report->sim, ghosts, report->lights);
    for (size_t chip = 0; chip < report->sim->board->chip_count; chip++) {
        peaks_sample(&report->peaks, report->sim, chip, report->checker.transfer_line);
    }
    if (report->checker.thorough) {
        check_run(&report->checker, report->sim, &report->peaks, &report->input->timing);
    }
    check_picture(&report->checker, report->sim);
    check_board(&report->checker, report->sim, &report->peaks);
    sort_findings(&report->checker);
}

statistics_t report_statistics(const report_t *report) {
    const traffic_t *traffic = &report->checker.traffic;
    const double ns = report->sim->now_ns > 0 ? (double)report->sim->now_ns : 1;
    statistics_t figures = {(double)traffic->pictures * NS_PER_S / ns,
                            (double)traffic->busy_ns / ns, 0, 0};
    for (size_t chip = 0; chip < report->sim->board->chip_count; chip++) {
        figures.data_bytes += report->checker.tallies[chip].data_bytes;
        figures.wasted_bytes += report->checker.tallies[chip].unchanged_bytes;
    }
    return figures;
}
