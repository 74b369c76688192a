// The commands that only the page has. Those that list something print JSON, whose shapes are in
// script/messages.ts.
#ifndef FRONTENDS_VIEWER_WEB_COMMANDS_H
#define FRONTENDS_VIEWER_WEB_COMMANDS_H

#include "frontends/session/command.h"

extern const command_t page_view_command; // host.c: opens the viewer, and returns at once
extern const command_t catalogue_command; // catalogue.c: the parts, boards and formats
extern const command_t sort_command;      // sort.c: which files are inputs, and which are boards

#endif
