#include "boards/qmk/languages/make_text.h"

#include <string.h>

enum { MAX_NESTING = 8 };

typedef struct {
    const macros_t *variables;
    const folders_t *folders;
    unsigned depth;
} make_scope_t;

static void expand(make_scope_t scope, const char *text, const char *end, make_text_t *out);

void make_text_add(make_text_t *out, const char *text, size_t length) {
    const size_t room = MAKE_TEXT_SIZE - 1 - out->length;
    const size_t kept = length < room ? length : room;
    memcpy(out->text + out->length, text, kept);
    out->length += kept;
    out->text[out->length] = '\0';
}

bool make_text_has_call(const make_text_t *expanded) {
    return strchr(expanded->text, '$') != NULL;
}

// Returns whether a word matches any of the space-separated patterns. A % in a pattern matches any
// text.
static bool matches_any(const char *patterns, const char *word) {
    char pattern[LIST_ITEM_SIZE];
    while (take_list_item(&patterns, pattern)) {
        const size_t head = strcspn(pattern, "%");
        const char *tail = pattern + head + (pattern[head] == '%');
        const size_t least = head + strlen(tail);
        const bool fits = pattern[head] == '%' ? strlen(word) >= least : strlen(word) == least;
        if (fits && strncmp(word, pattern, head) == 0 &&
            strcmp(word + strlen(word) - strlen(tail), tail) == 0) {
            return true;
        }
    }
    return false;
}

// Appends the words that match one of the patterns or, if `matching` is false, the words that match
// none. They are separated by single spaces.
static void add_words(make_text_t *out, const char *words, const char *patterns, bool matching) {
    const size_t start = out->length;
    char word[LIST_ITEM_SIZE];
    while (take_list_item(&words, word)) {
        if (matches_any(patterns, word) == matching) {
            make_text_add(out, " ", out->length > start);
            make_text_add(out, word, strlen(word));
        }
    }
}

// Appends the result of one of make's functions. If the function is not supported, this appends
// nothing and returns false.
static bool call(make_scope_t scope, const char *name, const char *first, const char *second,
                 make_text_t *out) {
    char path[PATH_MAX];
    if (strcmp(name, "strip") == 0) {
        add_words(out, first, "%", true);
    } else if (strcmp(name, "filter") == 0 || strcmp(name, "filter-out") == 0) {
        add_words(out, second, first, strcmp(name, "filter") == 0);
    } else if (strcmp(name, "findstring") == 0) {
        make_text_add(out, first, strstr(second, first) != NULL ? strlen(first) : 0);
    } else if (strcmp(name, "wildcard") == 0 && strpbrk(first, "*?[ ") == NULL) {
        make_text_add(out, first,
                      folders_find_in_tree(scope.folders, first, path) ? strlen(first) : 0);
    } else {
        return false;
    }
    return true;
}

// Expands the text between the brackets of $(...). If that is not possible, this appends nothing
// and returns false.
static bool expand_reference(make_scope_t scope, const char *text, const char *end,
                             make_text_t *out) {
    make_text_t first = {0};
    make_text_t second = {0};
    const size_t name_length = strcspn(text, " \t$)}");
    const size_t blanks = strspn(text + name_length, " \t");
    if (blanks == 0 || text + name_length + blanks == end) { // a variable, not a function call
        expand(scope, text, end, &first);
        const char *value = macro_text(scope.variables, first.text);
        if (value != NULL) {
            make_text_add(out, value, strlen(value));
        }
        return strpbrk(first.text, "$:") == NULL;
    }
    char name[LIST_ITEM_SIZE];
    take_list_item(&text, name);
    take_symbol(&text, "");
    const char *comma = strcmp(name, "strip") == 0 ? end : text + item_length(text);
    expand(scope, text, comma, &first);
    if (comma < end) {
        expand(scope, comma + 1, end, &second);
    }
    return !make_text_has_call(&first) && !make_text_has_call(&second) &&
           call(scope, name, first.text, second.text, out);
}

// Returns the closing bracket of the list that `text` is at the start of, or the end of the text if
// the list is not closed.
static const char *closing_bracket(const char *text) {
    text += item_length(text);
    while (*text == ',') {
        text += 1 + item_length(text + 1);
    }
    return text;
}

static void expand(make_scope_t scope, const char *text, const char *end, make_text_t *out) {
    scope.depth++;
    while (text < end) {
        const bool is_reference = text[0] == '$' && (text[1] == '(' || text[1] == '{');
        const char *last = is_reference ? closing_bracket(text + 2) : text;
        if (last >= end) {
            make_text_add(out, text, (size_t)(end - text));
        } else if (!is_reference || scope.depth > MAX_NESTING ||
                   !expand_reference(scope, text + 2, last, out)) {
            make_text_add(out, text, (size_t)(last + 1 - text));
        }
        text = last < end ? last + 1 : end;
    }
}

void make_text_expand(make_text_t *out, const macros_t *variables, const folders_t *folders,
                      const char *text, size_t length) {
    expand((make_scope_t){variables, folders, 0}, text, text + length, out);
}
