// The JSON board file, as docs/boards.md describes it.
#include <cJSON.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "sim/board/parts.h"

enum { FORMAT_VERSION = 1, MAX_COORDINATE = 9999, TEXT_SIZE = 64 };

typedef struct {
    board_t *board;
    problem_t *problem;
    const cJSON *culprit;
    double unit;
} reader_t;

// Returns false, with the problem as it was set and the place noted.
static bool blame(reader_t *reader, const cJSON *item) {
    reader->culprit = item;
    return false;
}

static bool expected(reader_t *reader, const cJSON *item, const char *what) {
    problem_set(reader->problem, "%.40s must be %s", item->string ? item->string : "this", what);
    return blame(reader, item);
}

static const cJSON *member(const cJSON *object, const char *key) {
    return cJSON_GetObjectItemCaseSensitive(object, key);
}

static bool check_unique(reader_t *reader, const cJSON *object, const cJSON *item) {
    return member(object, item->string) == item || expected(reader, item, "given only once");
}

// `keys` has a blank on either side of each.
static bool check_keys(reader_t *reader, const cJSON *object, const char *keys) {
    if (!cJSON_IsObject(object)) {
        return expected(reader, object, "an object, in { }");
    }
    for (const cJSON *item = object->child; item != NULL; item = item->next) {
        char padded[TEXT_SIZE];
        snprintf(padded, sizeof padded, " %.40s ", item->string);
        if (strstr(keys, padded) == NULL || strchr(item->string, ' ') != NULL) {
            problem_set(reader->problem, "unknown key '%.40s'; here there can be:%.*s",
                        item->string, (int)strlen(keys) - 1, keys);
            return blame(reader, item);
        }
        if (!check_unique(reader, object, item)) {
            return false;
        }
    }
    return true;
}

typedef struct {
    double low, high;
    bool whole;
} bounds_t;

// An item that is missing leaves the value as it is.
static bool get_number(reader_t *reader, const cJSON *item, bounds_t bounds, double *value) {
    if (item == NULL) {
        return true;
    }
    *value = cJSON_GetNumberValue(item);
    char what[TEXT_SIZE];
    snprintf(what, sizeof what, "a %snumber from %g to %g", bounds.whole ? "whole " : "",
             bounds.low, bounds.high);
    return (*value >= bounds.low && *value <= bounds.high &&
            (!bounds.whole || *value == floor(*value))) ||
           expected(reader, item, what);
}

static bool get_pair(reader_t *reader, const cJSON *item, bounds_t bounds, double pair[2]) {
    if (item != NULL && (!cJSON_IsArray(item) || cJSON_GetArraySize(item) != 2)) {
        return expected(reader, item, "two numbers, [across, down]");
    }
    return item == NULL || (get_number(reader, item->child, bounds, &pair[0]) &&
                            get_number(reader, item->child->next, bounds, &pair[1]));
}

// A string's own text, or any other value as JSON writes it.
static const char *text_of(const cJSON *item, char buffer[TEXT_SIZE]) {
    if (item == NULL || cJSON_IsString(item)) {
        return item != NULL ? item->valuestring : "";
    }
    return cJSON_PrintPreallocated((cJSON *)item, buffer, TEXT_SIZE, false) ? buffer : "...";
}

static bool read_chip(reader_t *reader, const cJSON *object) {
    const cJSON *part = member(object, "part");
    const cJSON *address = member(object, "address");
    if (!cJSON_IsString(part) || address == NULL) {
        return expected(reader, object, "an object with a \"part\" and an \"address\"");
    }
    chip_config_t config;
    char buffer[TEXT_SIZE];
    if (!chip_config_init(&config, part->valuestring, text_of(address, buffer), reader->problem)) {
        return blame(reader, object);
    }
    for (const cJSON *item = object->child; item != NULL; item = item->next) {
        if (!check_unique(reader, object, item) ||
            (item != part && item != address &&
             !chip_set_key(&config, item->string, text_of(item, buffer), reader->problem))) {
            return blame(reader, item);
        }
    }
    return board_append_chip(reader->board, &config, reader->problem) || blame(reader, address);
}

// By name, or by its index on the board's only chip.
static bool get_led(reader_t *reader, const cJSON *item, led_ref_t *led) {
    if (cJSON_IsString(item)) {
        return board_find_led(reader->board, item->valuestring, led, reader->problem) ||
               blame(reader, item);
    }
    double index = 0;
    if (!get_number(reader, item, (bounds_t){0, MAX_LEDS - 1, true}, &index)) {
        return false;
    }
    *led = (led_ref_t){0, (uint16_t)index};
    return (reader->board->chip_count == 1 &&
            part_has_led(part_get(reader->board->chips[0].part), led->led)) ||
           expected(reader, item, "an LED's name, or the index of an LED of the only chip");
}

static bool get_channels(reader_t *reader, const cJSON *entry, pixel_t *pixel) {
    const cJSON *led = member(entry, "led");
    const cJSON *rgb = member(entry, "rgb");
    if ((led == NULL) == (rgb == NULL) || (rgb != NULL && member(entry, "colour") != NULL)) {
        return expected(reader, entry, "a pixel with either \"led\" (and its colour) or \"rgb\"");
    }
    if (rgb != NULL && (!cJSON_IsArray(rgb) || cJSON_GetArraySize(rgb) != 3)) {
        return expected(reader, rgb, "three LEDs, [red, green, blue]");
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

static bool get_shape(reader_t *reader, const cJSON *item, shape_t *shape) {
    static const char *const NAMES[] = {"led", "key", "underglow"};
    char buffer[TEXT_SIZE];
    for (*shape = SHAPE_LED; *shape <= SHAPE_UNDERGLOW; ++*shape) {
        if (item == NULL || strcmp(text_of(item, buffer), NAMES[*shape]) == 0) {
            return true;
        }
    }
    return expected(reader, item, "\"led\", \"key\" or \"underglow\"");
}

// Counts along each row's pins and on into the next row, passing over a part's gaps.
static bool step_led(const board_t *board, led_ref_t *led, long steps) {
    const part_t *part = part_get(board->chips[led->chip].part);
    const long width = part_column_count(part);
    const long place =
        part_row_of(part, led->led) * width + part_column_of(part, led->led) - 1 + steps;
    const int index =
        place < 0 ? -1
                  : part_led_at(part, (unsigned)(place / width + 1), (unsigned)(place % width + 1));
    led->led = (uint16_t)index;
    return index >= 0;
}

typedef struct {
    pixel_t first;
    double at[2], count[2], pitch[2], led_step[2], size[2];
    const cJSON *colour;
} grid_t;

static bool add_cell(reader_t *reader, const grid_t *grid, int column, int row) {
    const double x = grid->at[0] + column * grid->pitch[0];
    const double y = grid->at[1] + row * grid->pitch[1];
    if (fmin(x, y) < 0 || fmax(x, y) > MAX_COORDINATE) {
        return problem_set(reader->problem, "the grid reaches %g,%g; keep within 0 to %d", x, y,
                           MAX_COORDINATE);
    }
    pixel_t pixel = grid->first;
    pixel.x = (int16_t)x;
    pixel.y = (int16_t)y;
    pixel.centre_x = (float)(x / reader->unit);
    pixel.centre_y = (float)(y / reader->unit);
    pixel.width = (float)grid->size[0];
    pixel.height = (float)grid->size[1];
    for (size_t channel = 0; channel < pixel.channel_count; channel++) {
        if (!step_led(reader->board, &pixel.channels[channel],
                      lround(column * grid->led_step[0] + row * grid->led_step[1]))) {
            return problem_set(reader->problem,
                               "pixel %g,%g lies past the chip's LEDs; check count and led_step", x,
                               y);
        }
    }
    char buffer[TEXT_SIZE];
    colour_t *colour = &reader->board->chips[pixel.channels[0].chip].colour[pixel.channels[0].led];
    return (grid->colour == NULL ||
            parse_colour(text_of(grid->colour, buffer), colour, reader->problem)) &&
           board_add_pixel(reader->board, &pixel, reader->problem);
}

static bool read_pixels(reader_t *reader, const cJSON *entry) {
    static const bounds_t PLACE = {0, MAX_COORDINATE, true};
    static const bounds_t STEP = {-MAX_COORDINATE, MAX_COORDINATE, true};
    grid_t grid = {.count = {1, 1}, .pitch = {reader->unit, reader->unit}, .size = {1, 1}};
    if (!check_keys(reader, entry, " at led rgb colour shape size count pitch led_step ") ||
        !get_channels(reader, entry, &grid.first)) {
        return false;
    }
    const part_t *part = part_get(reader->board->chips[grid.first.channels[0].chip].part);
    grid.led_step[0] = 1;
    grid.led_step[1] = part_column_count(part) * grid.first.channel_count;
    grid.colour = member(entry, "colour");
    if (!(member(entry, "at") != NULL || expected(reader, entry, "a pixel with \"at\": [x, y]")) ||
        !get_pair(reader, member(entry, "at"), PLACE, grid.at) ||
        !get_pair(reader, member(entry, "count"), (bounds_t){1, MAX_LEDS, true}, grid.count) ||
        !get_pair(reader, member(entry, "pitch"), STEP, grid.pitch) ||
        !get_pair(reader, member(entry, "led_step"), STEP, grid.led_step) ||
        !get_pair(reader, member(entry, "size"), (bounds_t){0.1, 20, false}, grid.size) ||
        !get_shape(reader, member(entry, "shape"), &grid.first.shape)) {
        return false;
    }
    for (int row = 0; row < grid.count[1]; row++) {
        for (int column = 0; column < grid.count[0]; column++) {
            if (!add_cell(reader, &grid, column, row)) {
                return blame(reader, entry);
            }
        }
    }
    return true;
}

static bool read_list(reader_t *reader, const cJSON *list,
                      bool (*read)(reader_t *, const cJSON *)) {
    if (!cJSON_IsArray(list) || list->child == NULL) {
        return expected(reader, list, "a list, in [ ], of at least one entry");
    }
    for (const cJSON *item = list->child; item != NULL; item = item->next) {
        if (!read(reader, item)) {
            return false;
        }
    }
    return true;
}

static bool get_text(reader_t *reader, const cJSON *item, char *text, size_t size) {
    if (item == NULL) {
        return true;
    }
    problem_t printable;
    problem_set(&printable, "%s", cJSON_IsString(item) ? item->valuestring : "");
    snprintf(text, size, "%s", printable.message);
    return text[0] != '\0' || expected(reader, item, "some text");
}

static bool read_board(reader_t *reader, const cJSON *root) {
    board_t *board = reader->board;
    const cJSON *version = member(root, "version");
    if (version != NULL && cJSON_GetNumberValue(version) != FORMAT_VERSION) {
        return expected(reader, version, "1; a newer file needs a newer is31sim");
    }
    if (!check_keys(reader, root, " version name title supply_budget_ma unit chips pixels ")) {
        return false;
    }
    if (version == NULL || member(root, "chips") == NULL) {
        return expected(reader, root, "a board, with \"version\": 1 and \"chips\"");
    }
    if (!get_text(reader, member(root, "name"), board->name, sizeof board->name) ||
        !get_text(reader, member(root, "title"), board->title, sizeof board->title) ||
        !get_number(reader, member(root, "unit"), (bounds_t){1, 1000, true}, &reader->unit) ||
        !get_number(reader, member(root, "supply_budget_ma"), (bounds_t){1, 1e5, false},
                    &board->supply_budget_ma) ||
        !read_list(reader, member(root, "chips"), read_chip)) {
        return false;
    }
    if (member(root, "pixels") == NULL) {
        board_lay_out_bare(board);
        return true;
    }
    board_begin_layout(board);
    const bool valid = read_list(reader, member(root, "pixels"), read_pixels);
    board_end_layout(board);
    return valid;
}

// cJSON keeps no places, but its items are in the order of the text. Counts up to `wanted`.
static bool count_items(const cJSON *item, const cJSON *wanted, size_t *count) {
    for (const cJSON *child = item->child; item != wanted && child != NULL; child = child->next) {
        ++*count;
        if (count_items(child, wanted, count)) {
            return true;
        }
    }
    return item == wanted;
}

// An item begins after each {, [ or comma outside a string, unless the container is empty.
static const char *find_item(const char *json, size_t count) {
    static const char BLANKS[] = " \t\r\n";
    bool in_string = false;
    for (; count > 0 && *json != '\0'; json++) {
        if (in_string && *json == '\\') {
            json++;
        } else if (*json == '"') {
            in_string = !in_string;
        } else if (!in_string && strchr("{[,", *json) != NULL) {
            count -= strchr("}]", json[1 + strspn(json + 1, BLANKS)]) == NULL;
        }
    }
    return json + strspn(json, BLANKS);
}

bool board_parse(board_t *board, const char *origin, const char *json, problem_t *problem) {
    const char *place = json;
    cJSON *root = cJSON_ParseWithOpts(json, &place, true);
    reader_t reader = {.board = board, .problem = problem, .unit = 1};
    const bool valid = root != NULL && read_board(&reader, root);
    if (root == NULL) {
        problem_set(problem, "this is not JSON; look for a missing or extra comma, quote or "
                             "bracket, or a comment, just before here");
    } else if (!valid) {
        size_t count = 0;
        count_items(root, reader.culprit, &count);
        place = find_item(json, count);
    }
    cJSON_Delete(root);
    if (valid) {
        return true;
    }
    unsigned line = 1;
    unsigned column = 1;
    for (const char *at = json; at < place; at++) {
        line += *at == '\n';
        column = *at == '\n' ? 1 : column + 1;
    }
    return problem_set(problem, "%s:%u:%u: %s", origin, line, column, problem->message);
}
