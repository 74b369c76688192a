#include <inttypes.h>

#include "frontends/session/command.h"
#include "frontends/session/report/registers.h"
#include "frontends/session/report/report.h"
#include "frontends/session/terminal/picture.h"
#include "sim/diagnosis/summary.h"
#include "sim/phrase.h"
#include "sim/pictures/programme.h"
#include "sim/report/findings.h"
#include "sim/report/text_picture.h"

enum { EDGES_SHOWN = 10 };

static void print_time(FILE *out, uint64_t ns) {
    fprintf(out, "%" PRIu64 ".%06" PRIu64 " s", ns / NS_PER_S, ns % NS_PER_S / NS_PER_US);
}

static void print_effects(FILE *out, const chip_t *chip) {
    programme_t programme;
    programme_of(chip, &programme);
    for (size_t effect = 0; effect < MAX_EFFECTS; effect++) {
        fprintf(out, programme.effects[effect][0] != '\0' ? "  Effect on some LEDs: %s.\n" : "%s",
                programme.effects[effect]);
    }
    fprintf(out, programme.playback[0] != '\0' ? "  It is set to %s.\n" : "%s", programme.playback);
}

void line_numbers_explain(FILE *out, const trace_info_t *input) {
    if (input->is_waveform) {
        fputs("In a waveform, a line is a transfer: `is31sim decode` lists them.\n", out);
    }
}

static void print_chip(const report_t *report, FILE *out, size_t index) {
    const chip_t *chip = &report->sim->devices[index].chip;
    const part_t *part = chip_part(chip);
    const light_t *light = &report->lights[index];
    const double scan_hz = look_scan_hz(report->sim, index);
    unsigned lit = 0;
    for (unsigned led = 0; led < MAX_LEDS; led++) {
        lit += light->duty[led] > 0;
    }
    fprintf(out, "%s@0x%02X: %u lit, %.4g mA from the supply (peak %.4g%s)", part->name,
            chip->address, lit, light->supply_ma, report->diagnosis.peaks.chips[index].supply_ma,
            part_assumes(part, FIGURE_CURRENT) ? "; assumed" : "");
    if (scan_hz > 0) {
        fprintf(out, ", scanning at %.0f Hz%s", scan_hz,
                part_assumes(part, FIGURE_SCAN_TIME) ? " (assumed)" : "");
    }
    if (chip_has_intb(chip)) {
        fprintf(out, ", INTB %s", report->sim->devices[index].intb ? "high" : "low");
    }
    fputc('\n', out);
    print_effects(out, chip);
}

static void print_chips(const report_t *report, FILE *out) {
    for (size_t chip = 0; chip < report->sim->board->chip_count; chip++) {
        print_chip(report, out, chip);
    }
    if (report->sim->board->chip_count > 1) {
        fprintf(out, "In all: %.4g mA%s from the supply (peak %.4g)\n", report_supply_ma(report),
                board_current_mark(report->sim->board), report->diagnosis.peaks.board.supply_ma);
    }
}

static void print_edges(const report_t *report, FILE *out) {
    for (size_t i = 0; i < min_u64(report->edge_count, EDGES_SHOWN); i++) {
        fprintf(out, "INTB of 0x%02X %s at ", report->edges[i].address,
                report->edges[i].level ? "rose" : "fell");
        print_time(out, report->edges[i].time_ns);
        fputc('\n', out);
    }
    if (report->edge_count > EDGES_SHOWN) {
        fprintf(out, "and %" PRIu64 " more edges; see --json\n", report->edge_count - EDGES_SHOWN);
    }
}

static detail_t detail_of(const report_t *report) {
    return report->prints_advice ? SHOW_ADVICE : SHOW_NOTES;
}

static void print_advice(const report_t *report, FILE *out) {
    if (!report->prints_advice) {
        advice_print(out, &report->diagnosis.findings);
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
    print_chips(report, out);
    for (size_t chip = 0; registers && chip < board->chip_count; chip++) {
        registers_print(out, report->sim, chip);
    }
    print_edges(report, out);
    findings_print(out, &report->diagnosis, report->input->name, detail_of(report));
    print_advice(report, out);
    if (report->expects > 0) {
        fprintf(out, "%" PRIu64 " of %" PRIu64 " expectations hold\n",
                report->expects - report->failure_count, report->expects);
    }
}

static void print_summary(FILE *out, const summary_t *summary) {
    fputs(phrase_count(summary->transfers, "transfer").text, out);
    if (summary->has_times && summary->longest_run.ns > 0) {
        fprintf(out,
                ", %.3g new pictures a second, bus load %.0f%%, longest blocking run %s (line %u)",
                summary->frame_rate, 100 * summary->bus_load,
                phrase_duration(summary->longest_run.ns).text, summary->longest_run.start.line);
        if (summary->longest_picture_run.ns > 0) {
            fprintf(out, ", and %s once drawing",
                    phrase_duration(summary->longest_picture_run.ns).text);
        }
    }
    fputc('\n', out);
    if (summary->data_bytes > 0) {
        char places[256] = "";
        waste_describe(&summary->waste, places, sizeof places);
        fprintf(out, "%" PRIu64 " of %" PRIu64 " data bytes changed nothing%s%s\n",
                summary->waste.total, summary->data_bytes, places[0] != '\0' ? ": " : "", places);
    }
}

// The author of a typed trace knows that it has no real chip's answers. Where a capture begins
// matters only to findings about what was never set.
static unsigned topics_that_matter(const diagnosis_t *diagnosis) {
    unsigned topics = TOPIC_TIMES | TOPIC_MESSAGES | (diagnosis->evidence.warm ? TOPIC_START : 0);
    for (size_t i = 0; i < diagnosis->findings.count; i++) {
        topics |= diagnosis->findings.items[i].rule->layer == LAYER_GATES ? TOPIC_START : 0;
    }
    return diagnosis->evidence.input.from_power_on ? topics : topics | TOPIC_ACKS | TOPIC_SDB;
}

void report_print_check(const report_t *report, FILE *out) {
    const diagnosis_t *diagnosis = &report->diagnosis;
    const summary_t summary = summary_of(diagnosis, report->sim);
    const size_t printed = findings_print(out, diagnosis, report->input->name, detail_of(report));
    if (printed > 0) {
        line_numbers_explain(out, report->input);
    }
    fputs(printed > 0 ? "\n" : "No findings.\n", out);
    print_summary(out, &summary);
    print_chips(report, out);
    print_advice(report, out);
    if (summary.data_bytes > 0) {
        evidence_print(out, &diagnosis->evidence, topics_that_matter(diagnosis), "Assumed:");
    }
}
