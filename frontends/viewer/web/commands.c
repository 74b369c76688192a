// Runs an is31sim command on behalf of the web page. `check`, `why` and `replay` are the command
// line's own code, so the page shows exactly the text that a terminal would.
#include "frontends/viewer/web/commands.h"

#include <stdlib.h>
#include <string.h>

#include "base/arrays.h"
#include "frontends/common/command/messages.h"
#include "frontends/common/command/output.h"
#include "frontends/viewer/web/exports.h"

extern const command_t check_command, why_command, replay_command;

static const command_t *const COMMANDS[] = {&check_command,     &why_command,       &replay_command,
                                            &page_view_command, &catalogue_command, &sort_command};
enum { COMMAND_COUNT = COUNT_OF(COMMANDS), MAX_WORDS = 256 };

const option_group_t NO_OPTIONS = {0};

// The words are never freed, because the viewer keeps pointers into them.
static char *words[MAX_WORDS + 1];
static size_t word_count;
static bool lost_a_word;

void page_add_word(const char *word) {
    lost_a_word =
        lost_a_word || word_count == MAX_WORDS || (words[word_count++] = strdup(word)) == NULL;
}

static int run_parsed(const command_t *command, const command_line_t *line, const void *values) {
    if (line->help) {
        options_print_help(stderr, command->options);
        return STATUS_BAD_INPUT;
    }
    if (!command_accepts_operands(command, line)) {
        return refuse_with("\"More options\" has a word that is neither an option nor an option's "
                           "value; enter --help there to list the options");
    }
    return command->run(line, values);
}

static int start(const command_t *command) {
    static command_line_t line;
    problem_t problem;
    void *values = command_parse(command, words, 1, &line, &problem);
    if (values == NULL) {
        return refuse_with("%s: %s", command->name, problem.message);
    }
    const int status = run_parsed(command, &line, values);
    free(values);
    return status;
}

int page_run(void) {
    if (lost_a_word) {
        return refuse_with("there are too many files or options; open fewer files at a time");
    }
    for (size_t i = 0; word_count > 0 && i < COMMAND_COUNT; i++) {
        if (strcmp(words[0], COMMANDS[i]->name) == 0) {
            return finish_output(start(COMMANDS[i]));
        }
    }
    return refuse_with("the web page does not support this command");
}
