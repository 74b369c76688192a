#include "sim/board/qmk/c_source.h"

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

bool is_word_letter(char c) {
    return isalnum((unsigned char)c) || c == '_';
}

bool take_word(const char **text, char word[WORD_SIZE]) {
    const char *start = *text += strspn(*text, BLANKS);
    while (is_word_letter(**text)) {
        ++*text;
    }
    snprintf(word, WORD_SIZE, "%.*s", (int)(*text - start), start);
    return *text > start;
}

void blank_comments(char *text) {
    bool in_string = false;
    while (*text != '\0') {
        size_t length = 0;
        if (*text == '\\' && (text[1] == '\n' || (text[1] == '\r' && text[2] == '\n'))) {
            length = text[1] == '\n' ? 2 : 3;
        } else if (in_string) {
            in_string = *text != '"' && *text != '\n';
            text += *text == '\\' && text[1] != '\0';
        } else if (text[0] == '/' && text[1] == '/') {
            length = strcspn(text, "\n");
        } else if (text[0] == '/' && text[1] == '*') {
            const char *end = strstr(text + 2, "*/");
            length = end != NULL ? (size_t)(end - text) + 2 : strlen(text);
        } else {
            in_string = *text == '"';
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
        const bool is_whole = !is_word_letter(*end) && (at == text || !is_word_letter(at[-1]));
        if (is_whole && initialiser_after(end) != NULL) {
            return initialiser_after(end);
        }
    }
    return NULL;
}

bool conditional_obey(conditionals_t *open, const char *directive, bool holds) {
    const bool opens = strncmp(directive, "if", 2) == 0;
    if (opens) {
        *open = (conditionals_t){open->skipping << 1, open->taken << 1};
    }
    if (opens || strncmp(directive, "elif", 4) == 0 || strcmp(directive, "else") == 0) {
        const bool chosen = !(open->taken & 1) && holds;
        open->skipping = (open->skipping & ~UINT64_C(1)) | !chosen;
        open->taken |= chosen;
        return true;
    }
    if (strcmp(directive, "endif") == 0) {
        *open = (conditionals_t){open->skipping >> 1, open->taken >> 1};
        return true;
    }
    return false;
}
