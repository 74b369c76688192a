// The one reader of tables: commas, semicolons or tabs, quotes, and numbers as spreadsheets write
// them.
#ifndef TRACES_CSV_H
#define TRACES_CSV_H

#include "traces/text.h"

enum { MAX_FIELDS = 80, NO_COLUMN = MAX_FIELDS };

// The field at NO_COLUMN, like those past the row's end, is empty.
typedef struct {
    size_t count;
    text_t fields[MAX_FIELDS + 1];
} row_t;

// The commonest of the three in a header.
char csv_delimiter(text_t header);

// Returns whether any field has text. Fields are trimmed, and lose their quotes.
bool csv_split(text_t line, char delimiter, row_t *row);

// The first column whose title starts so, whatever its case, blanks and underscores.
size_t csv_column(const row_t *header, const char *title);

// A header that has been found, with the column of each of the titles that were asked for.
typedef struct {
    char delimiter; // 0: not found yet
    size_t width;   // in columns
    size_t columns[10];
} table_t;

// Takes the line as the header if it has the first `required` of the null-terminated titles.
bool csv_header(table_t *table, text_t line, const char *const *titles, size_t required);

// Whether any line of the text is such a header.
bool csv_has_header(text_t text, const char *const *titles, size_t required);

// A number with a sign, a decimal point or comma and an exponent, times ten to the `shift`.
bool parse_scaled(text_t text, int shift, int64_t *value);

enum { SECONDS_TO_NS = 9 };

#endif
