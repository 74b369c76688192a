// Reads a board file. docs/boards.md describes its JSON format.
#include <math.h>
#include <string.h>

#include "boards/json/board_file.h"
#include "boards/json/keyboard_file.h"
#include "boards/reading/chip_keys.h"
#include "sim/layout.h"

enum { FORMAT_VERSION = 1 };

static bool read_chip(json_reader_t *reader, const cJSON *object) {
    const cJSON *part = json_member(object, "part");
    const cJSON *address = json_member(object, "address");
    if (!cJSON_IsString(part) || address == NULL) {
        return json_expected(reader, object, "an object with a \"part\" and an \"address\"");
    }
    chip_config_t config;
    char buffer[TEXT_SIZE];
    if (!chip_config_init(&config, part->valuestring, json_text(address, buffer),
                          reader->problem)) {
        return json_blame(reader, object);
    }
    for (const cJSON *item = object->child; item != NULL; item = item->next) {
        if (!json_check_unique(reader, object, item) ||
            (item != part && item != address &&
             !chip_set_key(&config, item->string, json_text(item, buffer), reader->problem))) {
            return json_blame(reader, item);
        }
    }
    return board_append_chip(reader->board, &config, reader->problem) ||
           json_blame(reader, address);
}

// Reads an LED, which the file specifies by its name or, if the board has only one chip, by its
// number.
static bool get_led(json_reader_t *reader, const cJSON *item, led_ref_t *led) {
    if (cJSON_IsString(item)) {
        return board_find_led(reader->board, item->valuestring, led, reader->problem) ||
               json_blame(reader, item);
    }
    double index = 0;
    if (!json_get_number(reader, item, (bounds_t){0, MAX_LEDS - 1, true}, &index)) {
        return false;
    }
    *led = (led_ref_t){0, (uint16_t)index};
    return (reader->board->chip_count == 1 &&
            part_has_led(part_get(reader->board->chips[0].part), led->led)) ||
           json_expected(reader, item,
                         "the name of an LED, such as \"SW1-CS1\", or the number of an LED that "
                         "exists; numbers work only on a board with one chip");
}

static bool get_channels(json_reader_t *reader, const cJSON *entry, pixel_t *pixel) {
    const cJSON *led = json_member(entry, "led");
    const cJSON *rgb = json_member(entry, "rgb");
    if ((led == NULL) == (rgb == NULL) || (rgb != NULL && json_member(entry, "colour") != NULL)) {
        return json_expected(
            reader, entry,
            "a pixel that has either \"led\" or \"rgb\"; only \"led\" can be used with \"colour\"");
    }
    if (rgb != NULL && (!cJSON_IsArray(rgb) || cJSON_GetArraySize(rgb) != 3)) {
        return json_expected(reader, rgb, "a list of three LEDs, [red, green, blue]");
    }
    pixel->channel_count = led != NULL ? 1 : 3;
    for (int channel = 0; channel < pixel->channel_count; channel++) {
        if (!get_led(reader, led ? led : cJSON_GetArrayItem(rgb, channel),
                     &pixel->channels[channel])) {
            return false;
        }
    }
    return true;
}

static bool get_shape(json_reader_t *reader, const cJSON *item, shape_t *shape) {
    static const char *const NAMES[] = {"led", "key", "underglow"};
    char buffer[TEXT_SIZE];
    for (*shape = SHAPE_LED; *shape <= SHAPE_UNDERGLOW; ++*shape) {
        if (item == NULL || strcmp(json_text(item, buffer), NAMES[*shape]) == 0) {
            return true;
        }
    }
    return json_expected(reader, item, "\"led\", \"key\" or \"underglow\"");
}

// Moves on by `steps` LEDs, counting along a row of the chip's matrix and then into the next row.
// LED numbers that the part does not use are not counted. Returns false if the result is outside
// the matrix.
static bool step_led(const board_t *board, led_ref_t *led, long steps) {
    const part_t *part = part_get(board->chips[led->chip].part);
    const int64_t width = part_column_count(part);
    const int64_t place =
        part_row_of(part, led->led) * width + part_column_of(part, led->led) - 1 + steps;
    const int index =
        place < 0 ? -1
                  : part_led_at(part, (unsigned)(place / width + 1), (unsigned)(place % width + 1));
    led->led = (uint16_t)index;
    return index >= 0;
}

typedef struct {
    pixel_t first;
    grid_t cells;
    double led_step[2];
    const cJSON *colour;
} pixel_grid_t;

static bool add_cell(json_reader_t *reader, const pixel_grid_t *grid, int column, int row) {
    double place[2];
    if (!json_grid_place(reader, &grid->cells, column, row, place)) {
        return false;
    }
    const double x = place[0];
    const double y = place[1];
    pixel_t pixel = grid->first;
    pixel.x = (int16_t)x;
    pixel.y = (int16_t)y;
    pixel.centre_x = (float)(x / reader->unit);
    pixel.centre_y = (float)(y / reader->unit);
    pixel.width = (float)grid->cells.size[0];
    pixel.height = (float)grid->cells.size[1];
    for (size_t channel = 0; channel < pixel.channel_count; channel++) {
        if (!step_led(reader->board, &pixel.channels[channel],
                      lround(column * grid->led_step[0] + row * grid->led_step[1]))) {
            return problem_set(reader->problem,
                               "pixel %g,%g of this grid falls outside the chip's LED matrix; "
                               "check \"count\" and \"led_step\"",
                               x, y);
        }
    }
    char buffer[TEXT_SIZE];
    colour_t *colour = &reader->board->chips[pixel.channels[0].chip].colour[pixel.channels[0].led];
    return (grid->colour == NULL ||
            parse_colour(json_text(grid->colour, buffer), colour, reader->problem)) &&
           board_add_pixel(reader->board, &pixel, reader->problem);
}

static bool read_pixels(json_reader_t *reader, const cJSON *entry) {
    static const bounds_t STEP = {-MAX_COORDINATE, MAX_COORDINATE, true};
    pixel_grid_t grid = {0};
    if (!json_check_keys(reader, entry,
                         " at led rgb colour shape size count pitch led_step " SWITCH_KEYS) ||
        !get_channels(reader, entry, &grid.first)) {
        return false;
    }
    const part_t *part = part_get(reader->board->chips[grid.first.channels[0].chip].part);
    grid.led_step[0] = 1;
    grid.led_step[1] = part_column_count(part) * grid.first.channel_count;
    grid.colour = json_member(entry, "colour");
    if (!json_get_grid(reader, entry, &grid.cells) ||
        !json_get_pair(reader, json_member(entry, "led_step"), STEP, grid.led_step) ||
        !get_shape(reader, json_member(entry, "shape"), &grid.first.shape)) {
        return false;
    }
    if (json_member(entry, "shape") == NULL && json_member(entry, "matrix") != NULL) {
        grid.first.shape = SHAPE_KEY;
    }
    for (int row = 0; row < grid.cells.count[1]; row++) {
        for (int column = 0; column < grid.cells.count[0]; column++) {
            if (!add_cell(reader, &grid, column, row)) {
                return json_blame(reader, entry);
            }
        }
    }
    return json_read_switches(reader, entry, &grid.cells);
}

static bool read_board(json_reader_t *reader, const cJSON *root) {
    board_t *board = reader->board;
    const cJSON *version = json_member(root, "version");
    if (version != NULL && cJSON_GetNumberValue(version) != (double)FORMAT_VERSION) {
        return json_expected(reader, version,
                             "1; a file with a higher version needs a newer is31sim");
    }
    if (!json_check_keys(reader, root,
                         " version name title supply_budget_ma unit chips pixels " KEYBOARD_KEYS)) {
        return false;
    }
    if (version == NULL) {
        return json_expected(reader, root, "an object that has \"version\": 1");
    }
    if (json_member(root, "chips") == NULL) {
        return json_expected(reader, root, "an object that has a list of \"chips\"");
    }
    if (!json_get_text(reader, json_member(root, "name"), board->name, sizeof board->name) ||
        !json_get_text(reader, json_member(root, "title"), board->title, sizeof board->title) ||
        !json_get_number(reader, json_member(root, "unit"), (bounds_t){1, 1000, true},
                         &reader->unit) ||
        !json_get_number(reader, json_member(root, "supply_budget_ma"), (bounds_t){1, 1e5, false},
                         &board->supply_budget_ma) ||
        !json_read_list(reader, json_member(root, "chips"), read_chip) ||
        !json_read_keyboard(reader, root)) {
        return false;
    }
    if (json_member(root, "pixels") == NULL) {
        board_lay_out_bare(board);
        return true;
    }
    board_begin_layout(board);
    const bool valid = json_read_list(reader, json_member(root, "pixels"), read_pixels);
    board_end_layout(board);
    return valid;
}

bool board_parse(board_t *board, const char *origin, const char *json, problem_t *problem) {
    json_reader_t reader = {.board = board, .problem = problem, .unit = 1};
    return json_read_text(&reader, origin, json, read_board);
}
