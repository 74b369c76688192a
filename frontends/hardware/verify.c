// `verify`: runs each experiment on the model and on the real chip, and prints the two side by
// side.
#include <string.h>

#include "frontends/hardware/answers.h"
#include "frontends/hardware/commands.h"
#include "frontends/hardware/terminal.h"
#include "frontends/session/command.h"

typedef struct {
    const options_t *options;
    board_t board;
    real_bus_t bus;
    experiment_t experiment;
    answers_t model, chip;
    unsigned agreeing, differing, untried;
} verification_t;

// ---- Choosing the experiments.

static bool list_has(const word_list_t *lists, const char *assumption) {
    for (size_t i = 0; i < lists->count; i++) {
        for (text_t rest = text_of(lists->items[i]); rest.length > 0;) {
            if (text_is(text_split(&rest, ','), assumption)) {
                return true;
            }
        }
    }
    return false;
}

// Reads the file as the present experiment, and says whether that is one for the chip.
static bool load_experiment(verification_t *run, const experiment_file_t *file, bool *is_for_chip,
                            problem_t *problem) {
    const bool is_read = experiment_read(&run->experiment, file, problem);
    *is_for_chip =
        is_read && experiment_is_for(&run->experiment, file, part_get(run->board.chips[0].part));
    return is_read;
}

// Reads every file before the bus is touched, and holds --only against their names.
static bool check_experiments(verification_t *run, problem_t *problem) {
    char names[768] = "";
    for (const experiment_file_t *file = EXPERIMENT_FILES; file->text != NULL; file++) {
        bool is_for_chip;
        if (!load_experiment(run, file, &is_for_chip, problem)) {
            return false;
        }
        if (is_for_chip) {
            APPEND(names, " %s", file->assumption);
        }
    }
    const word_list_t *only = &run->options->only;
    for (size_t i = 0; i < only->count; i++) {
        text_t rest = text_of(only->items[i]);
        do {
            const text_t name = text_split(&rest, ',');
            if (!is_any_of(name, names + 1)) {
                return problem_set(problem,
                                   "is31sim: --only: this part has no experiment '%.*s'; it has%s",
                                   TEXT_ARGS(name), names);
            }
        } while (rest.length > 0);
    }
    return true;
}

static bool has_empty_places(const chip_config_t *config) {
    const part_t *part = part_get(config->part);
    for (unsigned led = 0; led < part_led_slots(part); led++) {
        if (part_has_led(part, led) && !config->fitted[led]) {
            return true;
        }
    }
    return false;
}

// Why the present experiment cannot be tried at all, or null.
static const char *find_obstacle(const verification_t *run) {
    if (run->experiment.needs_empty_places && !has_empty_places(&run->board.chips[0])) {
        return "it needs a --board that has places with no LED";
    }
    if (experiment_needs_a_person(&run->experiment) &&
        (run->options->yes || !terminal_is_there())) {
        return "it needs a person at a terminal, without --yes";
    }
    return NULL;
}

// ---- The table.

static void print_row(const char *assumption, const char *question, const char *model,
                      const char *chip, const char *result) {
    printf("%-18s %-52s %-15s %-15s %s\n", assumption, question, model, chip, result);
}

static bool is_result(const step_t *step) {
    return step->mark == MARK_ANSWER || step->mark == MARK_TIME || step->mark == MARK_WATCH;
}

static void print_results(verification_t *run) {
    const experiment_t *experiment = &run->experiment;
    const char *assumption = experiment->assumption;
    bool differs = false;
    bool is_complete = true;
    for (size_t i = 0; i < experiment->step_count; i++) {
        const step_t *step = &experiment->steps[i];
        const answer_t *model = &run->model.steps[i];
        const answer_t *chip = &run->chip.steps[i];
        if (!is_result(step) && !chip->is_refused) {
            continue;
        }
        const bool agrees = chip->is_known && answers_agree(step, model, chip);
        char question[128];
        if (is_result(step)) {
            snprintf(question, sizeof question, "%.*s", (int)step->label.length, step->label.at);
        } else {
            snprintf(question, sizeof question,
                     "A transfer to register %02Xh, which prepares the question", step->out[0]);
        }
        print_row(assumption, question, answer_in_words(step, model).text,
                  chip->is_known ? answer_in_words(step, chip).text : "-",
                  !chip->is_known ? "not tried"
                  : agrees        ? "same"
                                  : "DIFFERS");
        assumption = "";
        differs = differs || (chip->is_known && !agrees);
        is_complete = is_complete && chip->is_known;
    }
    if (!is_complete) {
        printf("%-18s (%s)\n", "", run->chip.obstacle);
    }
    fflush(stdout);
    run->differing += differs;
    run->agreeing += !differs && is_complete;
    run->untried += !differs && !is_complete;
}

static void print_summary(const verification_t *run) {
    printf("\n%s: %u the same as the model, %u different, %u not tried. Times may be %.0f%% out.\n",
           phrase_count(run->agreeing + run->differing + run->untried, "experiment").text,
           run->agreeing, run->differing, run->untried, 100 * TIME_TOLERANCE);
    printf("Whatever the result, please send the project this table, the marking on the chip, and "
           "%s.\n",
           run->options->output != NULL ? run->options->output : "the trace that -o keeps");
}

// ---- The run.

static bool run_experiment(verification_t *run, problem_t *problem) {
    const char *obstacle = find_obstacle(run);
    ask_model(&run->experiment, &run->board, &run->model);
    if (obstacle != NULL) {
        memset(&run->chip, 0, sizeof run->chip);
        APPEND(run->chip.obstacle, "%s", obstacle);
    } else if (!ask_chip(&run->experiment, &run->bus, &run->model, &run->chip, problem)) {
        return problem_set(problem, "is31sim: in the experiment %s, %s", run->experiment.assumption,
                           problem->message);
    }
    if (!real_bus_must_stop(&run->bus)) {
        print_results(run);
    }
    return true;
}

// Those that need a person come last, so that the person need not wait between questions, and so
// that a pin left in the wrong state spoils no other.
static bool run_experiments(verification_t *run, problem_t *problem) {
    const word_list_t *only = &run->options->only;
    print_row("Assumption", "Question", "The model", "The chip", "Result");
    for (int needs_person = 0; needs_person <= 1; needs_person++) {
        for (const experiment_file_t *file = EXPERIMENT_FILES;
             file->text != NULL && !real_bus_must_stop(&run->bus); file++) {
            bool is_for_chip;
            if (!load_experiment(run, file, &is_for_chip, problem)) {
                return false;
            }
            if (is_for_chip && experiment_needs_a_person(&run->experiment) == needs_person &&
                (only->count == 0 || list_has(only, file->assumption)) &&
                !run_experiment(run, problem)) {
                return false;
            }
        }
    }
    return true;
}

static bool choose_chip(verification_t *run, problem_t *problem) {
    if (!board_from_choice(&run->board, &run->options->board, problem)) {
        return false;
    }
    return run->board.chip_count == 1 ||
           problem_set(problem,
                       "is31sim: verify tests one chip at a time; name it, as in --chip 3733@0x50");
}

int run_verify(const options_t *options) {
    static verification_t run;
    problem_t problem;
    run.options = options;
    output_guard_inputs(options, (named_files_t){0});
    if (options->output != NULL && strcmp(options->output, "-") == 0) {
        return refuse_with("the table goes to standard output, so give -o a file's name");
    }
    if (!choose_chip(&run, &problem) || !check_experiments(&run, &problem) ||
        !real_bus_open(&run.bus, options, &run.board, &options->board, options->output, &problem)) {
        return refuse(&problem);
    }
    const bool is_sound = run_experiments(&run, &problem);
    const bool is_shut_down = real_bus_shut_down(&run.bus);
    if (!is_sound) {
        print_to_stderr(problem.message);
    }
    if (!real_bus_close(&run.bus, &problem)) {
        return refuse(&problem);
    }
    if (!is_sound || !is_shut_down) {
        return STATUS_BAD_INPUT;
    }
    if (caught_signal() != 0) {
        tell_user("the chip is shut down");
        return STATUS_OF_SIGNAL + caught_signal();
    }
    print_summary(&run);
    if (run.agreeing + run.differing == 0) {
        return refuse_with("no experiment could be tried");
    }
    return run.differing > 0 ? STATUS_FAILED : STATUS_DONE;
}
