// The commands that exist only in the web page. `catalogue` and `sort` print JSON, whose structure
// is declared in script/messages.ts.
#ifndef FRONTENDS_VIEWER_WEB_COMMANDS_H
#define FRONTENDS_VIEWER_WEB_COMMANDS_H

#include "frontends/common/command/command.h"

extern const option_group_t NO_OPTIONS; // for a command that has none

extern const command_t page_view_command; // host.c: opens the viewer, and returns at once
extern const command_t catalogue_command; // catalogue.c: lists the parts, boards and formats
extern const command_t sort_command;      // sort.c: sorts dropped files into inputs and boards

#endif
