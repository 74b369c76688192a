// Finds a board by its name or path.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "sim/board/parts.h"

// Each part comes bare, and as RGB pixels on three rows each; the files follow.
enum { GENERATED = 2 * PART_COUNT };

bool board_builtin(size_t index, char name[BOARD_NAME_SIZE]) {
    if (index < GENERATED) {
        snprintf(name, BOARD_NAME_SIZE, "%s%s", part_get((part_id_t)(index / 2))->name,
                 index % 2 == 1 ? "-rgb" : "");
        return true;
    }
    for (size_t file = 0; BUILTIN_BOARDS[file].name != NULL; file++) {
        if (file + GENERATED == index) {
            snprintf(name, BOARD_NAME_SIZE, "%s", BUILTIN_BOARDS[file].name);
            return true;
        }
    }
    return false;
}

static bool load_builtin(board_t *board, size_t index, problem_t *problem) {
    if (index >= GENERATED) {
        const char *json = (const char *)BUILTIN_BOARDS[index - GENERATED].json;
        return board_parse(board, board->name, json, problem);
    }
    const part_t *part = part_get((part_id_t)(index / 2));
    const bool rgb = index % 2 == 1;
    char pixels[128] = "";
    if (rgb) {
        snprintf(pixels, sizeof pixels,
                 ", \"pixels\": [{\"at\": [0, 0], \"count\": [%u, %u], \"rgb\": [0, %u, %u]}]",
                 part_column_count(part), part->rows / 3U, part->slot_columns,
                 2U * part->slot_columns);
    }
    char json[512];
    snprintf(
        json, sizeof json,
        "{\"version\": 1, \"title\": \"%s\", \"chips\": [{\"part\": \"%s\", \"address\": %u}]%s}",
        rgb ? "Red, green and blue on three successive rows" : "The bare chip", part->name,
        part->base_address, pixels);
    return board_parse(board, board->name, json, problem);
}

bool board_load(board_t *board, const char *name_or_path, problem_t *problem) {
    memset(board, 0, offsetof(board_t, pixels));
    for (size_t index = 0; board_builtin(index, board->name); index++) {
        if (strcasecmp(board->name, name_or_path) == 0) {
            return load_builtin(board, index, problem);
        }
    }
    const char *slash = strrchr(name_or_path, '/');
    snprintf(board->name, sizeof board->name, "%s", slash && slash[1] ? slash + 1 : name_or_path);
    make_printable(board->name);
    struct stat status;
    if (stat(name_or_path, &status) != 0) {
        return problem_set(
            problem, "%s: there is no such file or built-in board; `is31sim boards` lists them",
            name_or_path);
    }
    if (S_ISDIR(status.st_mode)) {
        return board_read_qmk(board, name_or_path, problem);
    }
    char *json = read_text_file(name_or_path, problem);
    const bool valid = json != NULL && board_parse(board, name_or_path, json, problem);
    free(json);
    return valid;
}
