#include "frontends/sdk/shims/sketch/set_up.h"

#include <stdlib.h>

#include "base/numbers.h"
#include "base/text.h"
#include "frontends/common/command/output.h"
#include "frontends/common/snapshot_file.h"
#include "frontends/sdk/shims/shim_parts.h"

enum { DEFAULT_SECONDS = 10, DEFAULT_INTB_PIN = 2 };

// Parses the value of --sdb or --intb. If `text` is null, `*pin` keeps its default.
static bool read_pin(const char *text, uint32_t *pin, problem_t *problem) {
    if (text == NULL) {
        return true;
    }
    const bool is_analogue = text[0] == 'A';
    uint64_t number;
    if (parse_number(text_after(text_of(text), is_analogue), UINT8_MAX, &number)) {
        const int found =
            is_analogue ? is31sim_arduino_analogue_pin((unsigned)number) : (int)number;
        *pin = (uint32_t)found;
        return found >= 0 || problem_set(problem,
                                         "%s: the shim does not know this pin name on an ESP32; "
                                         "use the pin's GPIO number",
                                         text);
    }
    *pin = NO_PIN;
    return text_is(text_of(text), "none") ||
           problem_set(problem,
                       "%s: this is not a pin name; for --sdb and --intb, use the sketch's number "
                       "for the pin, such as 4 or A0, or none",
                       text);
}

static bool read_options(char **argv, sketch_plan_t *plan, problem_t *problem) {
    options_t *options = &plan->options;
    if (!options_parse(options, argv, 1, SKETCH_GROUPS, problem)) {
        return false;
    }
    if (options->help) {
        printf("usage: %s [OPTION...]\n\nRuns this sketch against simulated chips, for %d s unless "
               "--at is given.\n\noptions:\n",
               argv[0], DEFAULT_SECONDS);
        options_print_help(stdout, SKETCH_GROUPS);
        exit(EXIT_SUCCESS);
    }
    if (options->operands.count > 0) {
        return problem_set(problem, "%s: this is not an option; use --help to list the options",
                           options->operands.items[0]);
    }
    if (options->board.name == NULL && options->board.chips.count == 0) {
        return problem_set(problem, "no chip is named; use --board NAME or --chip PART@ADDR to say "
                                    "which chips the sketch drives");
    }
    if (options->at.given && options->at.from_end) {
        return problem_set(problem, "--at: a sketch runs for ever, so 'end' cannot be used; use a "
                                    "time such as 1.5s or 200ms");
    }
    // List the program itself as an input, so that no output file may overwrite it.
    options->operands.items[options->operands.count++] = argv[0];
    plan->limit_ns = options->at.given ? options->at.ns
                     : options->window ? UINT64_MAX
                                       : DEFAULT_SECONDS * IS31SIM_S;
    plan->intb_pin = DEFAULT_INTB_PIN;
    plan->sdb_pin = NO_PIN;
    return read_pin(options->intb_pin, &plan->intb_pin, problem) &&
           read_pin(options->sdb_pin, &plan->sdb_pin, problem);
}

typedef is31sim_status apply_t(is31sim_board *board, const char *value);

static bool apply_each(is31sim_board *board, apply_t *apply, const char *option,
                       const word_list_t *values, problem_t *problem) {
    for (size_t i = 0; i < values->count; i++) {
        if (apply(board, values->items[i]) != IS31SIM_OK) {
            return problem_set(problem, "%s: %s", option, is31sim_error(board));
        }
    }
    return true;
}

static bool make_board(is31sim_board *board, const options_t *options, problem_t *problem) {
    const word_list_t names = {options->board.name != NULL, {options->board.name}};
    const uint32_t seed = options->sim.noise_seed;
    return apply_each(board, is31sim_load_board, "--board", &names, problem) &&
           apply_each(board, is31sim_add_chip, "--chip", &options->board.chips, problem) &&
           apply_each(board, is31sim_disable_rules, "--disable", &options->disabled, problem) &&
           apply_each(board, is31sim_deny_rules, "--deny", &options->denied, problem) &&
           (seed == DEFAULT_NOISE_SEED ||
            is31sim_set_power_on(board, seed != 0, seed != 0 ? user_seed_of(seed) : 0) ==
                IS31SIM_OK ||
            problem_set(problem, "--power-on: %s", is31sim_error(board)));
}

static bool check_snapshot(const options_t *options, problem_t *problem) {
    if (options->update) {
        return snapshot_file_may_be_replaced(options->snapshot, problem);
    }
    FILE *file = snapshot_file_open(options->snapshot, problem);
    return file != NULL && fclose(file) == 0;
}

bool sketch_set_up(char **argv, is31sim_board *board, sketch_plan_t *plan, problem_t *problem) {
    const options_t *options = &plan->options;
    if (!read_options(argv, plan, problem) || !make_board(board, options, problem)) {
        return problem_set(problem, "is31sim: %s", problem->message);
    }
    is31sim_keep_history(board, options->snapshot != NULL ? SIZE_MAX : 0, plan->limit_ns);
    output_guard_inputs(options, (named_files_t){0});
    return output_check_paths(options, problem) &&
           (options->snapshot == NULL || check_snapshot(options, problem));
}
