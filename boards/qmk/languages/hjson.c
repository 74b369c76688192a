#include "boards/qmk/languages/hjson.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "base/text_file.h"
#include "boards/qmk/languages/c_number.h"
#include "boards/qmk/languages/c_source.h"

static const char TRIPLE_QUOTE[] = "'''";

typedef struct {
    const char *at;
    char *string; // the last string that was read, in a buffer as large as the whole file
    unsigned depth;
    const char *mistake; // after a failure, describes what is wrong at `at`
} reader_t;

static cJSON *read_value(reader_t *reader);

static bool fail(reader_t *reader, const char *mistake) {
    reader->mistake = mistake;
    return false;
}

static bool begins_comment(const char *at) {
    return at[0] == '#' || (at[0] == '/' && (at[1] == '/' || at[1] == '*'));
}

// Skips white space and comments, and returns the next character without consuming it.
static char peek(reader_t *reader) {
    for (take_symbol(&reader->at, ""); begins_comment(reader->at); take_symbol(&reader->at, "")) {
        if (reader->at[0] == '/' && reader->at[1] == '*') {
            const char *end = strstr(reader->at + 2, "*/");
            reader->at = end != NULL ? end + 2 : reader->at + strlen(reader->at);
        } else {
            reader->at += strcspn(reader->at, "\n");
        }
    }
    return *reader->at;
}

static bool take(reader_t *reader, char wanted) {
    const bool found = peek(reader) == wanted;
    reader->at += found && wanted != '\0';
    return found;
}

// ---- Strings.

static void keep_string(reader_t *reader, size_t length) {
    memcpy(reader->string, reader->at, length);
    reader->at += length;
    while (length > 0 && isspace((unsigned char)reader->string[length - 1])) {
        length--;
    }
    reader->string[length] = '\0';
}

// Reads the part of an escape that follows the backslash. A \u escape for a character outside ASCII
// becomes U+FFFD, because none of the settings that we use needs such characters.
static bool read_escape(reader_t *reader, char **out) {
    static const char LETTERS[] = "\"'\\/bfnrt";
    static const char MEANINGS[] = "\"'\\/\b\f\n\r\t";
    static const char REPLACEMENT[] = {'\xEF', '\xBF', '\xBD'};
    const char *letter = *reader->at != '\0' ? strchr(LETTERS, *reader->at) : NULL;
    if (letter != NULL) {
        *(*out)++ = MEANINGS[letter - LETTERS];
        reader->at++;
        return true;
    }
    char digits[5] = "";
    if (*reader->at == 'u') {
        snprintf(digits, sizeof digits, "%.4s", reader->at + 1);
    }
    if (strspn(digits, "0123456789abcdefABCDEF") != sizeof digits - 1) {
        return fail(reader, "this is not a valid escape sequence; write \\\\ for a backslash");
    }
    const unsigned long code = strtoul(digits, NULL, 16);
    if (code > 0 && code <= INT8_MAX) {
        *(*out)++ = (char)code;
    } else {
        memcpy(*out, REPLACEMENT, sizeof REPLACEMENT);
        *out += sizeof REPLACEMENT;
    }
    reader->at += sizeof digits;
    return true;
}

static bool read_quoted(reader_t *reader) {
    const char *opening = reader->at++;
    char *out = reader->string;
    while (*reader->at != *opening) {
        if (*reader->at == '\0' || *reader->at == '\n') {
            reader->at = opening;
            return fail(reader, "this string is not closed on its line; add the missing quote");
        }
        const char next = *reader->at++;
        if (next != '\\') {
            *out++ = next;
        } else if (!read_escape(reader, &out)) {
            return false;
        }
    }
    reader->at++;
    *out = '\0';
    return true;
}

// Reads a string in triple quotes. Hjson removes the indentation of its later lines, but this
// function leaves it in, because keyboards use such strings only for descriptions.
static bool read_multiline(reader_t *reader) {
    const char *end = strstr(reader->at + strlen(TRIPLE_QUOTE), TRIPLE_QUOTE);
    if (end == NULL) {
        return fail(reader, "this string is never closed; add the missing '''");
    }
    reader->at += strlen(TRIPLE_QUOTE);
    take_symbol(&reader->at, "");
    keep_string(reader, (size_t)(end - reader->at));
    reader->at += strlen(TRIPLE_QUOTE);
    return true;
}

static bool read_key(reader_t *reader) {
    if (peek(reader) == '"' || peek(reader) == '\'') {
        return read_quoted(reader);
    }
    const size_t length = strcspn(reader->at, "{}[],: \t\r\n");
    keep_string(reader, length);
    return length > 0 ||
           fail(reader, "a key is expected here; look for an extra comma or a mismatched bracket");
}

// ---- Values without quotes.

static bool ends_value(const char *at) {
    at += strspn(at, " \t");
    return *at == '\0' || strchr(",}]\r\n", *at) != NULL || begins_comment(at);
}

// Reads a number, true, false or null. Returns a null pointer if the value is none of these, or if
// more text follows, because Hjson then treats it as an unquoted string.
static cJSON *read_literal(reader_t *reader) {
    const char *end = reader->at;
    const bool is_negative = *end == '-';
    end += is_negative;
    double number = 0;
    char word[WORD_SIZE] = "";
    const bool is_number = isdigit((unsigned char)*end) && take_decimal(&end, &number);
    if ((!is_number && (is_negative || !take_word(&end, word))) || !ends_value(end)) {
        return NULL;
    }
    cJSON *value = is_number                    ? cJSON_CreateNumber(is_negative ? -number : number)
                   : strcmp(word, "true") == 0  ? cJSON_CreateTrue()
                   : strcmp(word, "false") == 0 ? cJSON_CreateFalse()
                   : strcmp(word, "null") == 0  ? cJSON_CreateNull()
                                                : NULL;
    reader->at = value != NULL ? end : reader->at;
    return value;
}

// ---- Lists and objects.

// Reads one member of an object, which already has `count` members. If the key is repeated, the
// later value replaces the earlier one. That search would take quadratic time in a huge object, so
// it is skipped once the object is far larger than any in a real keyboard.
static bool read_member(reader_t *reader, cJSON *object, size_t count) {
    enum { MOST_SEARCHED = 256 };
    if (!read_key(reader) ||
        !(take(reader, ':') || fail(reader, "a colon is expected here, after the key"))) {
        return false;
    }
    char *key = strdup(reader->string);
    cJSON *value = key != NULL ? read_value(reader) : NULL;
    if (value != NULL && count < MOST_SEARCHED) {
        cJSON_DeleteItemFromObjectCaseSensitive(object, key);
    }
    const bool is_added = value != NULL && cJSON_AddItemToObject(object, key, value);
    if (!is_added) {
        cJSON_Delete(value);
    }
    free(key);
    return is_added;
}

// Reads a list or an object, up to its closing bracket. Hjson allows the outermost object to have
// no braces; `closing` is then the null at the end of the text.
static cJSON *read_items(reader_t *reader, char closing) {
    const char *opening = reader->at;
    reader->at += closing != '\0';
    cJSON *items = closing == ']' ? cJSON_CreateArray() : cJSON_CreateObject();
    bool valid = ++reader->depth <= CJSON_NESTING_LIMIT ||
                 fail(reader, "lists and objects are nested too deeply here");
    for (size_t count = 0; valid && !take(reader, closing); count++) {
        if (peek(reader) == '\0') {
            reader->at = opening;
            valid = fail(reader, "this bracket is never closed");
        } else {
            valid = closing == ']' ? cJSON_AddItemToArray(items, read_value(reader))
                                   : read_member(reader, items, count);
        }
        if (valid) {
            take(reader, ',');
        }
    }
    reader->depth--;
    if (!valid) {
        cJSON_Delete(items);
    }
    return valid ? items : NULL;
}

static cJSON *read_value(reader_t *reader) {
    const char first = peek(reader);
    if (first == '{' || first == '[') {
        return read_items(reader, first == '{' ? '}' : ']');
    }
    if (first == '\0' || strchr("}],:", first) != NULL) {
        fail(reader, "a value is expected here; look for an extra comma or a mismatched bracket");
        return NULL;
    }
    if (first == '"' || first == '\'') {
        const bool is_multiline = strncmp(reader->at, TRIPLE_QUOTE, strlen(TRIPLE_QUOTE)) == 0;
        const bool valid = is_multiline ? read_multiline(reader) : read_quoted(reader);
        return valid ? cJSON_CreateString(reader->string) : NULL;
    }
    cJSON *literal = read_literal(reader);
    if (literal != NULL) {
        return literal;
    }
    keep_string(reader, strcspn(reader->at, "\n"));
    return cJSON_CreateString(reader->string);
}

static cJSON *read_root(reader_t *reader) {
    const char first = peek(reader);
    cJSON *root = first == '{' || first == '[' ? read_value(reader) : read_items(reader, '\0');
    if (root != NULL && peek(reader) != '\0') {
        fail(reader, "the outermost bracket has already been closed, but the file goes on; look "
                     "for an extra closing bracket");
        cJSON_Delete(root);
        return NULL;
    }
    return root;
}

cJSON *hjson_read(const char *path, problem_t *problem) {
    char *text = read_text_file(path, problem);
    if (text == NULL) {
        return NULL;
    }
    reader_t reader = {.at = text, .string = malloc(strlen(text) + 1), .mistake = "out of memory"};
    cJSON *root = reader.string != NULL ? read_root(&reader) : NULL;
    if (root == NULL) {
        problem_set(problem, "%s", reader.mistake);
        place_problem(problem, path, text, reader.at);
    }
    free(reader.string);
    free(text);
    return root;
}

double hjson_number(const cJSON *item) {
    const char *text = cJSON_GetStringValue(item);
    if (text == NULL) {
        return cJSON_GetNumberValue(item);
    }
    const bool is_negative = take_symbol(&text, "-");
    number_t number;
    const bool valid = take_constant(&text, &number) && take_symbol(&text, "") && *text == '\0';
    return !valid ? NAN : is_negative ? -number_value(number) : number_value(number);
}
