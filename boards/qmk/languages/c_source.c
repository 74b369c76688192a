#include "boards/qmk/languages/c_source.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

static const char BLANKS[] = " \t\r\n";

bool take_symbol(const char **text, const char *symbol) {
    *text += strspn(*text, BLANKS);
    const bool found = strncmp(*text, symbol, strlen(symbol)) == 0;
    *text += found ? strlen(symbol) : 0;
    return found;
}

bool is_identifier_character(char c) {
    return isalnum((unsigned char)c) || c == '_';
}

bool take_word(const char **text, char word[WORD_SIZE]) {
    const char *start = *text += strspn(*text, BLANKS);
    while (is_identifier_character(**text)) {
        ++*text;
    }
    const size_t length = *text - start < WORD_SIZE ? (size_t)(*text - start) : WORD_SIZE - 1;
    memcpy(word, start, length);
    word[length] = '\0';
    return *text > start;
}

bool take_list_item(const char **text, char item[LIST_ITEM_SIZE]) {
    *text += strspn(*text, BLANKS);
    const size_t length = strcspn(*text, BLANKS);
    snprintf(item, LIST_ITEM_SIZE, "%.*s", length < LIST_ITEM_SIZE ? (int)length : LIST_ITEM_SIZE,
             *text);
    *text += length;
    return length > 0;
}

// If the text begins with a backslash and a line ending, this returns their length. Otherwise it
// returns 0.
static size_t continuation_length(const char *text) {
    const size_t returns = text[0] == '\\' && text[1] == '\r';
    return text[0] == '\\' && text[1 + returns] == '\n' ? 2 + returns : 0;
}

size_t literal_length(const char *text) {
    // The limit stops a long line of unclosed quotes from taking quadratic time.
    enum { LONGEST_LITERAL = 4096 };
    if (*text != '"' && *text != '\'') {
        return 0;
    }
    size_t length = 1;
    while (text[length] != *text) {
        if (text[length] == '\0' || text[length] == '\n' || length > LONGEST_LITERAL) {
            return 0;
        }
        length += text[length] == '\\' && text[length + 1] != '\0' ? 2 : 1;
    }
    return length + 1;
}

// Returns the length of the comment at the start of the text, or 0 if no comment starts there.
static size_t comment_length(const char *text) {
    if (text[0] == '/' && text[1] == '*') {
        const char *end = strstr(text + 2, "*/");
        return end != NULL ? (size_t)(end - text) + 2 : strlen(text);
    }
    size_t length = 0;
    while (text[0] == '/' && text[1] == '/' && text[length] != '\0' && text[length] != '\n') {
        const size_t continuation = continuation_length(text + length);
        length += continuation > 0 ? continuation : 1;
    }
    return length;
}

void blank_comments(char *text) {
    const char *literal_end = text;
    while (*text != '\0') {
        size_t length = continuation_length(text);
        if (length == 0 && text >= literal_end) {
            length = comment_length(text);
            literal_end = text + literal_length(text);
        }
        memset(text, ' ', length);
        text += length > 0 ? length : 1;
    }
}

size_t item_length(const char *text) {
    size_t length = 0;
    for (int depth = 0; text[length] != '\0' && (depth > 0 || strchr(",)}", text[length]) == NULL);
         length++) {
        depth += (strchr("({", text[length]) != NULL) - (strchr(")}", text[length]) != NULL);
    }
    return length;
}

void upper_case(char word[WORD_SIZE], const char *first, const char *second) {
    snprintf(word, WORD_SIZE, "%s%s", first, second);
    for (char *at = word; *at != '\0'; at++) {
        *at = (char)toupper((unsigned char)*at);
    }
}

const char *initialiser_after(const char *name_end) {
    const char *rest = name_end + strcspn(name_end, "=;{");
    return take_symbol(&rest, "=") && take_symbol(&rest, "{") ? rest : NULL;
}

const char *find_initialiser(const char *text, const char *name) {
    for (const char *at = strstr(text, name); at != NULL; at = strstr(at + 1, name)) {
        const char *end = at + strlen(name);
        const bool is_whole =
            !is_identifier_character(*end) && (at == text || !is_identifier_character(at[-1]));
        if (is_whole && initialiser_after(end) != NULL) {
            return initialiser_after(end);
        }
    }
    return NULL;
}
