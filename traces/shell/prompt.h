// Recognises shell prompts in text that was copied from a terminal. The prompts distinguish the
// commands from their output.
#ifndef TRACES_SHELL_PROMPT_H
#define TRACES_SHELL_PROMPT_H

#include "base/text.h"

// Removes a prompt such as "$ ", "pi@raspberrypi:~ $ ", "[root@pi ~]# " or "/ # " from the front of
// a line, and returns whether there was one. A lone "# " is not removed, because it may start a
// comment.
bool take_prompt(text_t *line);

// Removes a lone "# ", which is root's prompt, from the front of a line. Returns whether there was
// one.
bool take_root_prompt(text_t *line);

// Returns true if the line's first command is i2cset, i2cget or i2ctransfer, with arguments.
bool starts_with_tool(text_t line);

#endif
