// Reads the key layouts in a QMK keyboard's JSON. A layout lists each key's physical size and
// position, and its position in the switch matrix. Until 2022, the matrix positions were not in the
// JSON, but in a C macro with the same name as the layout.
#include <stdlib.h>

#include "boards/qmk/keyboard.h"
#include "boards/qmk/languages/hjson.h"

const char *visit_matrix(const char *text, visit_cell_t *visit, void *context) {
    for (unsigned row = 0; take_symbol(&text, "{"); row++) {
        for (unsigned column = 0; !take_symbol(&text, "}"); column++) {
            if (row < MAX_MATRIX_WIRES && column < MAX_MATRIX_WIRES) {
                visit(context, row, column, text);
            }
            text += item_length(text);
            if (!take_symbol(&text, ",") && *text != '}') {
                return text;
            }
        }
        take_symbol(&text, ",");
    }
    take_symbol(&text, "}");
    return text;
}

bool json_matrix_place(const cJSON *object, uint8_t *row, uint8_t *column) {
    const cJSON *pair = cJSON_GetObjectItem(object, "matrix");
    const double first = hjson_number(cJSON_GetArrayItem(pair, 0));
    const double second = hjson_number(cJSON_GetArrayItem(pair, 1));
    if (!(first >= 0 && first < (double)MAX_MATRIX_WIRES && second >= 0 &&
          second < (double)MAX_MATRIX_WIRES)) {
        return false;
    }
    *row = (uint8_t)first;
    *column = (uint8_t)second;
    return true;
}

static float key_units(const cJSON *key, const char *name, double least, double most,
                       double usual) {
    const double value = hjson_number(cJSON_GetObjectItem(key, name));
    return (float)(value >= least && value <= most ? value : usual);
}

static void note_place(void *context, unsigned row, unsigned column, const char *item) {
    key_layout_t *layout = context;
    const unsigned long index = take_symbol(&item, "@") ? strtoul(item, NULL, 10) : MAX_KEYS;
    if (index < layout->count && layout->keys[index].row == NO_ROW) {
        layout->keys[index].row = (uint8_t)row;
        layout->keys[index].column = (uint8_t)column;
    }
}

// Finds the keys' matrix positions from the layout's C macro. It expands the macro with the
// arguments @0, @1 and so on, and notes the row and column at which each argument appears in the
// result.
static void place_by_macro(keyboard_t *keyboard, const char *name, key_layout_t *layout) {
    char call[WORD_SIZE + MAX_KEYS * sizeof ",@255"];
    size_t length = (size_t)snprintf(call, WORD_SIZE, "%.*s", WORD_SIZE - 1, name);
    for (size_t i = 0; i < layout->count; i++) {
        length +=
            (size_t)snprintf(call + length, sizeof call - length, "%c@%zu", i == 0 ? '(' : ',', i);
    }
    snprintf(call + length, sizeof call - length, ")");
    char *matrix = macros_expanded(&keyboard->macros, call);
    const char *text = matrix;
    if (text != NULL && take_symbol(&text, "{")) {
        visit_matrix(text, note_place, layout);
    }
    free(matrix);
}

void keyboard_read_layout(keyboard_t *keyboard, const cJSON *entry, key_layout_t *layout) {
    const cJSON *keys = cJSON_GetObjectItem(entry, "layout");
    bool all_placed = true;
    layout->count = 0;
    for (const cJSON *item = keys != NULL ? keys->child : NULL;
         item != NULL && layout->count < MAX_KEYS; item = item->next) {
        board_key_t *key = &layout->keys[layout->count++];
        *key = (board_key_t){.row = NO_ROW,
                             .width = key_units(item, "w", 0.1, 20, 1),
                             .height = key_units(item, "h", 0.1, 20, 1)};
        key->centre_x = key_units(item, "x", -100, 100, 0) + key->width / 2;
        key->centre_y = key_units(item, "y", -100, 100, 0) + key->height / 2;
        all_placed = json_matrix_place(item, &key->row, &key->column) && all_placed;
    }
    if (!all_placed && entry->string != NULL) {
        place_by_macro(keyboard, entry->string, layout);
    }
}
