#include "frontends/common/snapshot_options.h"

#include "sim/snapshot/tolerances.h"

static bool set_tolerances(void *field, const char *value) {
    tolerances_t tolerances;
    return option_set_text(field, value) && tolerances_parse(value, &tolerances);
}

// Rejects --update, --tolerance and -o when there is no --snapshot. They would do nothing, and the
// user might think that a snapshot test had passed.
static bool check_snapshot_is_named(const void *values, problem_t *problem) {
    const snapshot_options_t *options = values;
    const char *needs_snapshot = NULL;
    if (options->update) {
        needs_snapshot = "--update";
    } else if (options->tolerances != NULL) {
        needs_snapshot = "--tolerance";
    } else if (options->difference_png != NULL) {
        needs_snapshot = "-o";
    }
    return options->path != NULL || needs_snapshot == NULL ||
           problem_set(problem,
                       "%s needs --snapshot FILE, because it has no effect without a snapshot",
                       needs_snapshot);
}

static const option_t SNAPSHOT[] = {
    {"--snapshot", "FILE", "compare the run with this snapshot file, and fail if they differ",
     TEXT_FIELD(snapshot_options_t, path)},
    {"--update", NULL, "write the --snapshot file from this run, instead of comparing",
     FLAG_FIELD(snapshot_options_t, update)},
    {"--tolerance", "KEY=PERCENT[,...]",
     "how far the run may differ from the snapshot, such as " TOLERANCES_EXAMPLE,
     PARSED_FIELD(snapshot_options_t, tolerances, set_tolerances)},
    GROUP_FIELD(snapshot_options_t, difference_png, DIFFERENCE_PNG_OPTION),
};
const option_group_t SNAPSHOT_OPTIONS = {OPTION_TABLE(snapshot_options_t, SNAPSHOT),
                                         .check = check_snapshot_is_named};

result_files_t snapshot_result_files(const snapshot_options_t *options) {
    return (result_files_t){.difference_png = options->difference_png,
                            .snapshot = options->path,
                            .updates_snapshot = options->update};
}
