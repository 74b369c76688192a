// The page's `catalogue` command. It prints the parts, the built-in boards and the input formats as
// JSON, for the page's menus. They come from the same tables as the command line uses.
#include "boards/boards.h"
#include "frontends/common/command/messages.h"
#include "frontends/common/printing/json.h"
#include "frontends/viewer/web/commands.h"
#include "traces/trace.h"

enum { ADDRESS_COUNT = 128 };

static void add_part(cJSON *parts, const part_t *part) {
    cJSON *entry = json_append(parts);
    cJSON_AddStringToObject(entry, "name", part->name);
    cJSON *addresses = cJSON_AddArrayToObject(entry, "addresses");
    for (unsigned address = 0; address < ADDRESS_COUNT; address++) {
        if (part_answers_at(part, (uint8_t)address)) {
            json_add_address(json_append(addresses), (uint8_t)address);
        }
    }
}

static int run(const command_line_t *line, const void *values) {
    (void)line, (void)values;
    cJSON *root = cJSON_CreateObject();
    cJSON *parts = cJSON_AddArrayToObject(root, "parts");
    for (int id = 0; id < PART_COUNT; id++) {
        add_part(parts, part_get((part_id_t)id));
    }
    cJSON *boards = cJSON_AddArrayToObject(root, "boards");
    char name[BOARD_NAME_SIZE];
    for (size_t index = 0; board_builtin(index, name); index++) {
        cJSON_AddItemToArray(boards, cJSON_CreateString(name));
    }
    cJSON *formats = cJSON_AddArrayToObject(root, "formats");
    for (size_t index = 0; trace_format_name(index) != NULL; index++) {
        cJSON_AddItemToArray(formats, cJSON_CreateString(trace_format_name(index)));
    }
    problem_t problem;
    const bool printed = json_print(stdout, root, &problem);
    cJSON_Delete(root);
    return printed ? STATUS_DONE : refuse(&problem);
}

const command_t catalogue_command = {.name = "catalogue", .options = &NO_OPTIONS, .run = run};
