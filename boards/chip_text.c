// Adds a chip to a board from the text of --chip or of a trace's `chip` line.
#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "boards/boards.h"
#include "boards/reading/chip_keys.h"
#include "sim/layout.h"

// Splits the text in place at the first separator, and drops the spaces on both sides of the
// separator. Returns the text after the separator, or null if there is no separator.
static char *cut_at(char *text, char separator) {
    char *found = strchr(text, separator);
    char *end = found != NULL ? found : text + strlen(text);
    while (end > text && end[-1] == ' ') {
        end--;
    }
    *end = '\0';
    return found != NULL ? found + 1 + strspn(found + 1, " ") : NULL;
}

// Replaces decimal commas, as in "vcc=3,3", by points. Commas also separate the chip keys, but no
// key starts with a digit, so a comma between two digits must be part of a number.
static bool replace_decimal_commas(char *spec, problem_t *problem) {
    for (char *at = strchr(spec, '='); at != NULL && *at != '\0'; at++) {
        const size_t digits =
            *at == ',' && isdigit((unsigned char)at[-1]) ? strspn(at + 1, "0123456789") : 0;
        if (digits == 3) {
            return problem_set(
                problem,
                "the comma before %.3s is ambiguous, because it could separate thousands or be a "
                "decimal comma; remove it, or write a decimal point",
                at + 1);
        }
        *at = digits > 0 ? '.' : *at;
    }
    return true;
}

// Returns whether two parts are the same, or differ only in that one is the B version of the other.
// --chip may swap such parts, because they have the same pins and a keyboard's files may not show
// which one is fitted.
static bool is_same_ignoring_b_version(part_id_t a, part_id_t b) {
    const char *first = part_get(a)->name;
    const char *second = part_get(b)->name;
    const size_t length = strcspn(first, "b");
    return length == strcspn(second, "b") && strncmp(first, second, length) == 0;
}

bool board_add_chip(board_t *board, const char *spec, problem_t *problem) {
    char part[512];
    snprintf(part, sizeof part, "%s", spec + strspn(spec, " "));
    if (!replace_decimal_commas(part, problem)) {
        return false;
    }
    char *key = cut_at(part, ',');
    const char *address = cut_at(part, '@');
    if (address == NULL) {
        return problem_set(problem,
                           "the chip has no address; write PART@ADDRESS, such as is31fl3733@0x50");
    }
    chip_config_t fresh;
    if (!chip_config_init(&fresh, part, address, problem)) {
        return false;
    }
    const int existing = board->name[0] != '\0' ? board_chip_at(board, fresh.address) : -1;
    if (existing >= 0 && is_same_ignoring_b_version(board->chips[existing].part, fresh.part)) {
        board->chips[existing].part = fresh.part;
    }
    char generated[GENERATED_BOARD_SIZE];
    if (board->has_layout && existing < 0 && board->chips[0].part == fresh.part &&
        board_builtin_file(board->name, generated) != NULL) {
        return problem_set(problem,
                           "the board %s has no %s at 0x%02X; to move the board's chip to that "
                           "address, use --board %s@0x%02X",
                           board->name, part, fresh.address, board->name, fresh.address);
    }
    if (board->has_layout && (existing < 0 || board->chips[existing].part != fresh.part)) {
        return problem_set(problem,
                           "the board %s has no %s at 0x%02X; to use other chips, write your own "
                           "board file (see docs/boards.md)",
                           board->name, part, fresh.address);
    }
    chip_config_t *config = &fresh;
    if (existing >= 0 && board->chips[existing].part == fresh.part) {
        config = &board->chips[existing];
    }
    while (key != NULL) {
        char *next = cut_at(key, ',');
        const char *value = cut_at(key, '=');
        if (!chip_set_key(config, key, value != NULL ? value : "", problem)) {
            return false;
        }
        key = next;
    }
    if (config == &fresh && !board_append_chip(board, &fresh, problem)) {
        return false;
    }
    if (!board->has_layout) {
        board_lay_out_bare(board);
    }
    return true;
}
