// Runs an is31sim command on behalf of the web page. `check`, `why` and `replay` are the command
// line's own code, so the page shows exactly the text that a terminal would.
#include "frontends/viewer/web/commands.h"

#include <stdlib.h>
#include <string.h>

#include "frontends/common/command/messages.h"
#include "frontends/common/command/output.h"
#include "frontends/viewer/web/exports.h"

extern const command_t check_command, why_command, replay_command;

static const command_t *const COMMANDS[] = {&check_command,     &why_command,       &replay_command,
                                            &page_view_command, &catalogue_command, &sort_command};
enum { COMMAND_COUNT = sizeof COMMANDS / sizeof COMMANDS[0], MAX_WORDS = 256 };

static char *words[MAX_WORDS + 1];
static size_t word_count;
static bool lost_a_word;

void page_add_word(const char *word) {
    lost_a_word =
        lost_a_word || word_count == MAX_WORDS || (words[word_count++] = strdup(word)) == NULL;
}

static int start(const command_t *command) {
    static options_t options; // static, because the viewer keeps pointers into the options
    problem_t problem;
    if (!options_parse(&options, words, 1, command->groups, &problem)) {
        return refuse_with("%s: %s", command->name, problem.message);
    }
    if (options.help) {
        options_print_help(stderr, command->groups);
        return STATUS_BAD_INPUT;
    }
    if (options.operands.count < command->min_operands ||
        options.operands.count > command->max_operands) {
        return refuse_with("\"More options\" has a word that is neither an option nor an option's "
                           "value; enter --help there to list the options");
    }
    return command->run(&options);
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
