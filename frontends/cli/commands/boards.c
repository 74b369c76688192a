// The `boards` command, which lists the built-in boards or prints one of them as a board file.
#include <cJSON.h>
#include <stdlib.h>

#include "boards/boards.h"
#include "frontends/common/command/command.h"
#include "frontends/common/command/messages.h"
#include "frontends/common/output_options.h"
#include "frontends/common/printing/json.h"

typedef struct {
    bool json;
} boards_options_t;

static const option_t TABLE[] = {
    GROUP_FIELD(boards_options_t, json, JSON_OPTION),
};
static const option_group_t OPTIONS = {OPTION_TABLE(boards_options_t, TABLE)};

static void print_board(const board_t *board) {
    char chip[32];
    snprintf(chip, sizeof chip, "%s@0x%02X", part_get(board->chips[0].part)->name,
             board->chips[0].address);
    printf("%-24s %-17s %3zu %-4s %s\n", board->name, chip, board->pixel_count,
           board->pixels[0].channel_count == 3 ? "RGB" : "LEDs", board->title);
}

static void add_board(cJSON *list, const board_t *board) {
    cJSON *entry = json_append(list);
    cJSON_AddStringToObject(entry, "name", board->name);
    cJSON_AddStringToObject(entry, "title", board->title);
    cJSON_AddStringToObject(entry, "part", part_get(board->chips[0].part)->name);
    json_add_address(entry, board->chips[0].address);
    json_add_integer(entry, "pixels", board->pixel_count);
}

static int print_board_file(const char *name) {
    char generated[GENERATED_BOARD_SIZE];
    const char *file = board_builtin_file(name, generated);
    if (file != NULL) {
        fputs(file, stdout);
        return STATUS_DONE;
    }
    return refuse_with(
        "there is no built-in board named '%.60s'; run `is31sim boards` to list them", name);
}

static int run(const command_line_t *line, const void *values) {
    const boards_options_t *options = values;
    if (line->operands.count > 0) {
        return print_board_file(line->operands.items[0]);
    }
    static board_t board;
    problem_t problem;
    char name[BOARD_NAME_SIZE];
    cJSON *root = cJSON_CreateObject();
    cJSON *list = cJSON_AddArrayToObject(root, "boards");
    bool valid = true;
    for (size_t index = 0; valid && board_builtin(index, name); index++) {
        valid = board_load(&board, name, &problem);
        if (valid && options->json) {
            add_board(list, &board);
        } else if (valid) {
            print_board(&board);
        }
    }
    valid = valid && (!options->json || json_print(stdout, root, &problem));
    cJSON_Delete(root);
    return valid ? STATUS_DONE : refuse(&problem);
}

const command_t boards_command = {
    .name = "boards",
    .operands = "[NAME]",
    .summary = "Lists the built-in boards that --board accepts, or prints one as a board file.",
    .example = "is31sim boards",
    .options = &OPTIONS,
    .max_operands = 1,
    .run = run};
