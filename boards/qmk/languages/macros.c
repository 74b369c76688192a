#include "boards/qmk/languages/macros.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_ARGUMENTS = 256, MAX_NESTING = 128, MAX_WORK = 16 << 20 };

// C never expands a macro's name within that macro's own expansion. An argument is scanned twice,
// first alone and then as part of the macro's body. In the first scan, this character is put in
// front of any such name, so that the second scan does not expand it either.
enum { NO_EXPAND_MARK = '\1' };

typedef struct macro {
    struct macro *next;
    char name[WORD_SIZE];
    bool expanding; // set during the macro's expansion, to prevent recursion
    // The text after the opening bracket of the parameter list, or null if the macro has no
    // parameter list.
    const char *parameters;
    const char *body;
    char text[];
} macro_t;

static size_t bucket_of(const char *name) {
    size_t hash = 0;
    for (; *name != '\0'; name++) {
        hash = (hash * 31 + (unsigned char)*name) % MACRO_BUCKETS;
    }
    return hash;
}

static macro_t *find_macro(const macros_t *macros, const char *name) {
    macro_t *macro = macros->buckets[bucket_of(name)];
    while (macro != NULL && strcmp(macro->name, name) != 0) {
        macro = macro->next;
    }
    return macro;
}

static void undefine(macros_t *macros, macro_t *macro) {
    macro_t **link = &macros->buckets[bucket_of(macro->name)];
    while (*link != macro) {
        link = &(*link)->next;
    }
    *link = macro->next;
    free(macro);
}

void macros_free(macros_t *macros) {
    for (size_t bucket = 0; bucket < MACRO_BUCKETS; bucket++) {
        while (macros->buckets[bucket] != NULL) {
            macro_t *next = macros->buckets[bucket]->next;
            free(macros->buckets[bucket]);
            macros->buckets[bucket] = next;
        }
    }
}

// Defines a macro, or undefines it if `text` is null. The old definition is freed last, because
// `text` may point into it.
static macro_t *define(macros_t *macros, const char *name, const char *text) {
    macro_t *old = find_macro(macros, name);
    macro_t *macro = text != NULL ? calloc(1, sizeof *macro + strlen(text) + 1) : NULL;
    macros->exhausted = macros->exhausted || (text != NULL && macro == NULL);
    if (macro != NULL) {
        snprintf(macro->name, WORD_SIZE, "%s", name);
        macro->body = memcpy(macro->text, text, strlen(text) + 1);
        macro->next = macros->buckets[bucket_of(macro->name)];
        macros->buckets[bucket_of(macro->name)] = macro;
    }
    if (old != NULL) {
        undefine(macros, old);
    }
    return macro;
}

void macro_define(macros_t *macros, const char *name, const char *text) {
    define(macros, name, text);
}

void macro_define_from(macros_t *macros, const char *definition) {
    char name[WORD_SIZE];
    macro_t *macro = take_word(&definition, name) ? define(macros, name, definition) : NULL;
    if (macro != NULL && macro->text[0] == '(' && strchr(macro->text, ')') != NULL) {
        macro->parameters = macro->text + 1;
        macro->body = strchr(macro->text, ')') + 1;
    }
}

const char *macro_text(const macros_t *macros, const char *name) {
    const macro_t *macro = find_macro(macros, name);
    return macro != NULL ? macro->body : NULL;
}

static bool add_work(macros_t *macros, size_t work) {
    macros->work += work;
    macros->exhausted = macros->exhausted || macros->work > MAX_WORK;
    return !macros->exhausted;
}

// The start of each item of a bracketed list. One extra entry marks the end of the last item.
typedef struct {
    size_t count;
    const char *starts[MAX_ARGUMENTS + 1];
} bracketed_list_t;

// Splits a list at its commas. `text` points just after the opening bracket. Returns false if the
// list is not closed, or is too long.
static bool split_list(macros_t *macros, const char *text, bracketed_list_t *list) {
    list->count = 0;
    list->starts[0] = text;
    while (list->count < MAX_ARGUMENTS) {
        const size_t length = item_length(text);
        const char ending = text[length];
        if (!add_work(macros, length + 1) || (ending != ',' && ending != ')')) {
            return false;
        }
        list->starts[++list->count] = text += length + 1;
        if (ending == ')') {
            return true;
        }
    }
    return false;
}

static bool is_variadic(const bracketed_list_t *parameters) {
    const char *last = parameters->starts[parameters->count - 1];
    return take_symbol(&last, "...");
}

// Returns the index of the parameter named `word`, or the number of parameters if none has that
// name.
static size_t find_parameter(const bracketed_list_t *parameters, const char *word) {
    if (strcmp(word, "__VA_ARGS__") == 0 && is_variadic(parameters)) {
        return parameters->count - 1;
    }
    size_t index = 0;
    for (; index < parameters->count; index++) {
        const char *at = parameters->starts[index];
        if (take_symbol(&at, word) && !is_identifier_character(*at)) {
            break;
        }
    }
    return index;
}

static void expand(macros_t *macros, const char *text, growing_text_t *out, unsigned depth);

typedef struct {
    const macro_t *macro;
    bracketed_list_t parameters, arguments;
    unsigned depth;
} call_t;

// Writes one argument into the macro's body. The argument's own macros are expanded first, unless
// `pasted` says that it is an operand of ##.
static void put_argument(macros_t *macros, const call_t *call, size_t index, bool pasted,
                         growing_text_t *out) {
    if (index == call->arguments.count) { // the call has no argument for `...`
        return;
    }
    const bool takes_rest = index + 1 == call->parameters.count;
    const char *start = call->arguments.starts[index];
    const char *end = call->arguments.starts[takes_rest ? call->arguments.count : index + 1] - 1;
    take_symbol(&start, "");
    while (end > start && strchr(" \t\r\n", end[-1]) != NULL) {
        end--;
    }
    char *text = add_work(macros, (size_t)(end - start))
                     ? copy_of_bytes(start, (size_t)(end - start))
                     : NULL;
    if (text == NULL) {
        macros->exhausted = true;
    } else if (pasted) {
        grow_by_text(out, text);
    } else {
        macros->open_arguments++;
        expand(macros, text, out, call->depth + 1);
        macros->open_arguments--;
    }
    free(text);
}

static void substitute(macros_t *macros, const call_t *call, growing_text_t *out) {
    bool follows_paste = false;
    for (const char *at = call->macro->body; *at != '\0' && add_work(macros, 1);) {
        if (!is_identifier_character(*at)) {
            grow_by_character(out, *at++);
            continue;
        }
        char word[WORD_SIZE];
        take_word(&at, word);
        const char *next = at;
        const bool is_pasted = take_symbol(&next, "##") && take_symbol(&next, "");
        at = is_pasted ? next : at;
        const size_t index = find_parameter(&call->parameters, word);
        if (add_work(macros, index) && index < call->parameters.count) {
            put_argument(macros, call, index, follows_paste || is_pasted, out);
        } else {
            grow_by_text(out, word);
        }
        follows_paste = is_pasted;
    }
}

static void expand_body(macros_t *macros, macro_t *macro, const char *body, growing_text_t *out,
                        unsigned depth) {
    macro->expanding = true;
    grow_by_character(out, ' ');
    if (add_work(macros, strlen(body) + 2)) {
        expand(macros, body, out, depth + 1);
    }
    grow_by_character(out, ' ');
    macro->expanding = false;
}

// Expands a call of a macro that has parameters, and advances `*text` past the arguments. Returns
// false if no argument list follows, or if the number of arguments is wrong.
static bool expand_call(macros_t *macros, macro_t *macro, const char **text, growing_text_t *out,
                        unsigned depth) {
    call_t call = {.macro = macro, .depth = depth};
    const char *rest = *text;
    if (!take_symbol(&rest, "(") || !split_list(macros, rest, &call.arguments) ||
        !split_list(macros, macro->parameters, &call.parameters) ||
        call.arguments.count + is_variadic(&call.parameters) < call.parameters.count ||
        (call.arguments.count > call.parameters.count && !is_variadic(&call.parameters))) {
        return false;
    }
    growing_text_t substituted = {0};
    substitute(macros, &call, &substituted);
    char *body = growing_text_finish(&substituted);
    if (body != NULL) {
        expand_body(macros, macro, body, out, depth);
    } else {
        macros->exhausted = true;
    }
    free(body);
    *text = call.arguments.starts[call.arguments.count];
    return true;
}

// If a macro's body is just the name of another macro, this returns that other macro. The other
// macro may have parameters, in which case it must receive the arguments that follow the alias.
static macro_t *follow_aliases(macros_t *macros, macro_t *macro) {
    for (unsigned step = 0; step < MAX_NESTING && macro->parameters == NULL; step++) {
        char word[WORD_SIZE];
        const char *rest = macro->body;
        take_word(&rest, word);
        take_symbol(&rest, "");
        macro_t *other = *rest == '\0' ? find_macro(macros, word) : NULL;
        if (!add_work(macros, (size_t)(rest - macro->body)) || other == NULL || other == macro) {
            break;
        }
        macro = other;
    }
    return macro;
}

// Reads the `NAME` or `(NAME)` that follows `defined`, and writes 1 if it is a macro, or 0 if it is
// not.
static bool answer_defined(const macros_t *macros, const char **text, growing_text_t *out) {
    char name[WORD_SIZE];
    const char *rest = *text;
    const bool is_bracketed = take_symbol(&rest, "(");
    if (!take_word(&rest, name) || (is_bracketed && !take_symbol(&rest, ")"))) {
        return false;
    }
    grow_by_text(out, find_macro(macros, name) != NULL ? " 1 " : " 0 ");
    *text = rest;
    return true;
}

// Copies text to the output, up to the next word that is outside quotes. Returns whether that word
// has NO_EXPAND_MARK in front of it.
static bool copy_to_word(const char **text, growing_text_t *out) {
    const char *start = *text;
    while (**text != '\0' && !is_identifier_character(**text)) {
        const size_t quoted = literal_length(*text);
        *text += quoted > 0 ? quoted : 1;
    }
    const bool is_marked = *text > start && (*text)[-1] == NO_EXPAND_MARK;
    grow_by_bytes(out, start, (size_t)(*text - start) - is_marked);
    return is_marked;
}

static void expand(macros_t *macros, const char *text, growing_text_t *out, unsigned depth) {
    macros->exhausted = macros->exhausted || depth > MAX_NESTING;
    while (*text != '\0') {
        const bool is_marked = copy_to_word(&text, out);
        char word[WORD_SIZE];
        take_word(&text, word);
        if (macros->in_condition && strcmp(word, "defined") == 0 &&
            answer_defined(macros, &text, out)) {
            continue;
        }
        macro_t *macro = !macros->exhausted ? find_macro(macros, word) : NULL;
        macro = macro != NULL ? follow_aliases(macros, macro) : NULL;
        const bool must_not_expand = is_marked || (macro != NULL && macro->expanding);
        const bool applies = macro != NULL && !must_not_expand;
        if (must_not_expand && macros->open_arguments > 0) {
            grow_by_character(out, NO_EXPAND_MARK);
        }
        if (applies && macro->parameters == NULL) {
            expand_body(macros, macro, macro->body, out, depth);
        } else if (!applies || !expand_call(macros, macro, &text, out, depth)) {
            grow_by_text(out, word);
        }
    }
}

void macros_expand(macros_t *macros, const char *text, growing_text_t *out) {
    expand(macros, text, out, 0);
}

char *macros_expanded(macros_t *macros, const char *text) {
    growing_text_t out = {0};
    macros_expand(macros, text, &out);
    char *result = growing_text_finish(&out);
    macros->exhausted = macros->exhausted || result == NULL;
    if (macros->exhausted) {
        free(result);
        return NULL;
    }
    return result;
}

char *macros_expanded_condition(macros_t *macros, const char *text) {
    macros->in_condition = true;
    char *result = macros_expanded(macros, text);
    macros->in_condition = false;
    return result;
}
