#include "frontends/cli/report/json.h"
#include "frontends/cli/report/registers.h"
#include "frontends/cli/report/report.h"

static void add_chip(cJSON *chips, const report_t *report, size_t index) {
    const chip_config_t *config = &report->sim->board->chips[index];
    const light_t *light = &report->lights[index];
    cJSON *chip = json_append(chips);
    cJSON_AddStringToObject(chip, "part", part_get(config->part)->name);
    json_add_address(chip, config->address);
    json_add_integer(chip, "intb", report->sim->devices[index].intb);
    json_add_real(chip, "supply_ma", light->supply_ma);
    json_add_real(chip, "power_mw", light->power_mw);
    json_add_real(chip, "junction_c", light->junction_c);
    const peak_t *most = &report->audit.peaks.chips[index];
    cJSON *peak = cJSON_AddObjectToObject(chip, "peak");
    json_add_real(peak, "supply_ma", most->supply_ma);
    json_add_real(peak, "power_mw", most->power_mw);
    json_add_real(peak, "junction_c", most->junction_c);
    json_add_integer(peak, "time_ns", most->time_ns);
    cJSON *leds = cJSON_AddObjectToObject(chip, "leds");
    for (unsigned led = 0; led < MAX_LEDS; led++) {
        if (light->current_ma[led] > 0 || light->ghost_ma[led] > 0) {
            char name[LED_NAME_SIZE];
            led_name(part_get(config->part), led, name);
            cJSON *entry = cJSON_AddObjectToObject(leds, name);
            json_add_integer(entry, "duty", light->duty[led]);
            json_add_real(entry, "current_ma", light->current_ma[led]);
            json_add_real(entry, "ghost_ma", light->ghost_ma[led]);
        }
    }
    registers_add_json(chip, report->sim, index);
}

static void add_pixels(cJSON *pixels, const report_t *report) {
    const board_t *board = report->sim->board;
    for (const pixel_t *pixel = board->pixels; pixel < board->pixels + board->pixel_count;
         pixel++) {
        cJSON *entry = json_append(pixels);
        cJSON_AddNumberToObject(entry, "x", pixel->x);
        cJSON_AddNumberToObject(entry, "y", pixel->y);
        cJSON *leds = cJSON_AddArrayToObject(entry, "leds");
        cJSON *colours = cJSON_AddArrayToObject(entry, "colours");
        cJSON *duties = cJSON_AddArrayToObject(entry, "duties");
        for (size_t channel = 0; channel < pixel->channel_count; channel++) {
            const led_ref_t led = pixel->channels[channel];
            char name[LED_NAME_SIZE];
            board_led_name(board, led, name);
            cJSON_AddItemToArray(leds, cJSON_CreateString(name));
            cJSON_AddItemToArray(
                colours, cJSON_CreateString(colour_name(board->chips[led.chip].colour[led.led])));
            cJSON_AddItemToArray(duties,
                                 cJSON_CreateNumber(report->lights[led.chip].duty[led.led]));
        }
    }
}

static void add_events(cJSON *root, const report_t *report) {
    cJSON *events = cJSON_AddArrayToObject(root, "events");
    for (size_t i = 0; i < sooner(report->edge_count, MAX_EDGES); i++) {
        cJSON *event = json_append(events);
        json_add_integer(event, "time_ns", report->edges[i].time_ns);
        json_add_address(event, report->edges[i].address);
        cJSON_AddStringToObject(event, "kind", "intb");
        json_add_integer(event, "value", report->edges[i].level);
    }
    json_add_integer(root, "event_count", report->edge_count);
}

static void add_findings(cJSON *findings, const checker_t *checker) {
    for (const finding_t *one = checker->findings; one < checker->findings + checker->count;
         one++) {
        cJSON *finding = json_append(findings);
        cJSON_AddStringToObject(finding, "rule", one->rule->id);
        cJSON_AddStringToObject(finding, "severity", severity_name(one->rule->severity));
        json_add_integer(finding, "line", one->line);
        json_add_integer(finding, "time_ns", one->time_ns);
        json_add_address(finding, one->address);
        json_add_integer(finding, "count", one->count);
        json_add_text(finding, "message", one->message);
        json_add_text(finding, "effect", one->rule->effect);
        json_add_text(finding, "fix", one->rule->fix);
        json_add_text(finding, "source", one->rule->source);
    }
}

static void add_expects(cJSON *expects, const report_t *report) {
    json_add_integer(expects, "passed", report->expects - report->failure_count);
    json_add_integer(expects, "failed", report->failure_count);
    cJSON *failures = cJSON_AddArrayToObject(expects, "failures");
    for (size_t i = 0; i < sooner(report->failure_count, MAX_FAILURES); i++) {
        cJSON *failure = json_append(failures);
        json_add_integer(failure, "line", report->failures[i].line);
        json_add_integer(failure, "time_ns", report->failures[i].time_ns);
        json_add_text(failure, "message", report->failures[i].problem.message);
    }
}

bool report_print_json(const report_t *report, FILE *out, problem_t *problem) {
    cJSON *root = cJSON_CreateObject();
    json_add_integer(root, "time_ns", report->sim->now_ns);
    cJSON *chips = cJSON_AddArrayToObject(root, "chips");
    for (size_t chip = 0; chip < report->sim->board->chip_count; chip++) {
        add_chip(chips, report, chip);
    }
    if (report->sim->board->has_layout) {
        add_pixels(cJSON_AddArrayToObject(root, "pixels"), report);
    }
    add_events(root, report);
    add_findings(cJSON_AddArrayToObject(root, "findings"), &report->audit.checker);
    if (report->audit.checker.thorough) {
        const statistics_t figures = report_statistics(report);
        cJSON *entry = cJSON_AddObjectToObject(root, "statistics");
        json_add_integer(entry, "transfers", report->audit.checker.traffic.transfers);
        json_add_real(entry, "frame_rate", figures.frame_rate);
        json_add_real(entry, "bus_load", figures.bus_load);
        json_add_integer(entry, "data_bytes", figures.data_bytes);
        json_add_integer(entry, "wasted_bytes", figures.wasted_bytes);
    }
    add_expects(cJSON_AddObjectToObject(root, "expects"), report);
    const bool printed = json_print(out, root, problem);
    cJSON_Delete(root);
    return printed;
}
