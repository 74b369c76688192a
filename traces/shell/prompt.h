// The prompts in a terminal's text, which tell commands from their output.
#ifndef TRACES_SHELL_PROMPT_H
#define TRACES_SHELL_PROMPT_H

#include "traces/text.h"

// Takes "$ ", "pi@raspberrypi:~ $ ", "[root@pi ~]# " or "/ # " off the front. A lone "# " is left,
// as it may start a comment.
bool take_prompt(text_t *line);

// The same for a lone "# ".
bool take_root_prompt(text_t *line);

// Whether the line's first command is i2cset, i2cget or i2ctransfer, with arguments.
bool starts_with_tool(text_t line);

#endif
