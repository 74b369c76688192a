// Names the kinds of file that people bring and that no reader takes, with what to do instead.
#ifndef TRACES_UNREADABLE_H
#define TRACES_UNREADABLE_H

#include "traces/text.h"

// A sentence about the file that starts so. If a reader may yet take it, only a file with another
// format's signature gets one, and any other null.
const char *unreadable_kind(text_t prefix, bool has_reader);

// Whether it is a table of messages that an instrument decoded, with an address and data in a row.
bool is_decode_table(text_t prefix);

#endif
