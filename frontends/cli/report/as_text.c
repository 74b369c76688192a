#include <inttypes.h>

#include "frontends/cli/command.h"
#include "frontends/cli/report/registers.h"
#include "frontends/cli/report/report.h"
#include "frontends/cli/terminal/picture.h"

enum { EDGES_SHOWN = 10 };

static void print_time(FILE *out, uint64_t ns) {
    fprintf(out, "%" PRIu64 ".%06" PRIu64 " s", ns / NS_PER_S, ns % NS_PER_S / NS_PER_US);
}

static void print_chip(const report_t *report, FILE *out, size_t index) {
    const chip_config_t *config = &report->sim->board->chips[index];
    const light_t *light = &report->lights[index];
    unsigned lit = 0;
    for (unsigned led = 0; led < MAX_LEDS; led++) {
        lit += light->duty[led] > 0;
    }
    fprintf(out, "%s@0x%02X: %u lit, %.4g mA from the supply (peak %.4g), INTB %s\n",
            part_get(config->part)->name, config->address, lit, light->supply_ma,
            report->audit.peaks.chips[index].supply_ma,
            report->sim->devices[index].intb ? "high" : "low");
}

static void print_edges(const report_t *report, FILE *out) {
    for (size_t i = 0; i < sooner(report->edge_count, EDGES_SHOWN); i++) {
        fprintf(out, "INTB of 0x%02X %s at ", report->edges[i].address,
                report->edges[i].level ? "rose" : "fell");
        print_time(out, report->edges[i].time_ns);
        fputc('\n', out);
    }
    if (report->edge_count > EDGES_SHOWN) {
        fprintf(out, "and %" PRIu64 " more edges; see --json\n", report->edge_count - EDGES_SHOWN);
    }
}

void report_print_findings(const report_t *report, FILE *out, severity_t least) {
    const checker_t *checker = &report->audit.checker;
    for (const finding_t *one = checker->findings;
         one < checker->findings + checker->count && one->rule->severity <= least; one++) {
        problem_t line;
        problem_set(&line, "%s:%u: %s: 0x%02X: %s [%s]", report->input->name, one->line,
                    severity_name(one->rule->severity), one->address, one->message, one->rule->id);
        fprintf(out, one->count > 1 ? "%s (%" PRIu64 " times)\n" : "%s\n", line.message,
                one->count);
        if (checker->thorough) {
            fprintf(out, "    %s\n    Fix: %s (%s)\n", one->rule->effect, one->rule->fix,
                    one->rule->source);
        }
    }
}

void report_print_text(const report_t *report, FILE *out, bool registers) {
    const board_t *board = report->sim->board;
    fputs("At ", out);
    print_time(out, report->sim->now_ns);
    fprintf(out, "%s%s\n\n", board->has_layout ? ", on " : "",
            board->has_layout ? board->name : "");
    if (wants_colour(out)) {
        picture_in_colour(out, board, report->lights, 0, terminal_columns(out));
    } else {
        picture_in_text(out, board, report->lights);
    }
    fputc('\n', out);
    for (size_t chip = 0; chip < board->chip_count; chip++) {
        print_chip(report, out, chip);
    }
    for (size_t chip = 0; registers && chip < board->chip_count; chip++) {
        registers_print(out, report->sim, chip);
    }
    print_edges(report, out);
    report_print_findings(report, out, SEVERITY_NOTE);
    if (report->expects > 0) {
        fprintf(out, "%" PRIu64 " of %" PRIu64 " expectations hold\n",
                report->expects - report->failure_count, report->expects);
    }
}

void report_print_check(const report_t *report, FILE *out) {
    const statistics_t figures = report_statistics(report);
    report_print_findings(report, out, SEVERITY_NOTE);
    fprintf(out,
            "%s%" PRIu64 " transfers, %.3g new pictures a second, bus load %.0f%%, %" PRIu64
            " of %" PRIu64 " data bytes changed nothing\n",
            report->audit.checker.count > 0 ? "\n" : "No findings.\n",
            report->audit.checker.traffic.transfers, figures.frame_rate, 100 * figures.bus_load,
            figures.wasted_bytes, figures.data_bytes);
    for (size_t chip = 0; chip < report->sim->board->chip_count; chip++) {
        print_chip(report, out, chip);
    }
}
