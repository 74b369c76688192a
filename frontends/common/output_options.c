#include "frontends/common/output_options.h"

#include "base/arrays.h"
#include "base/text.h"
#include "frontends/common/command/output.h"

static const option_t JSON[] = {
    {"--json", NULL, "print the result as one JSON document", .set = option_set_flag},
};
const option_group_t JSON_OPTION = {OPTION_TABLE(bool, JSON)};

static const option_t OUTPUT[] = {
    {"-o", "OUT", "the file to write, or - for standard output", .set = option_set_text},
};
const option_group_t OUTPUT_OPTION = {OPTION_TABLE(const char *, OUTPUT)};

static const option_t DIFFERENCE_PNG[] = {
    {"-o", "OUT.png", "draw the first picture that differs in this PNG file",
     .set = option_set_text},
};
const option_group_t DIFFERENCE_PNG_OPTION = {OPTION_TABLE(const char *, DIFFERENCE_PNG)};

bool result_files_check(const result_files_t *files, problem_t *problem) {
    if (files->difference_png != NULL && !text_ends(text_of(files->difference_png), ".png")) {
        return problem_set(
            problem,
            "is31sim: -o draws the difference as a PNG, so its file name must end in .png");
    }
    const char *const paths[] = {files->record, files->report, files->difference_png,
                                 files->snapshot};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        for (size_t other = 0; paths[i] != NULL && other < i; other++) {
            if (paths[other] != NULL && outputs_are_same_file(paths[i], paths[other])) {
                return problem_set(problem,
                                   "is31sim: %s is named by two of --record, --report, --snapshot "
                                   "and -o; use a different file for each",
                                   paths[i]);
            }
        }
        const bool is_only_read = paths[i] == files->snapshot && !files->updates_snapshot;
        if (paths[i] != NULL && !is_only_read && !output_can_be_written(paths[i], problem)) {
            return false;
        }
    }
    return true;
}
