// Checked values from a board file's JSON, and the line and column of a mistake. A function that
// returns false has set the problem, and noted the item at fault. A missing item is no mistake,
// and leaves the value as it is.
#ifndef SIM_BOARD_JSON_READER_H
#define SIM_BOARD_JSON_READER_H

#include <cJSON.h>

#include "sim/board/board.h"

enum { MAX_COORDINATE = 9999, TEXT_SIZE = 64 };

typedef struct {
    board_t *board;
    problem_t *problem;
    const cJSON *culprit;
    double unit;
} json_reader_t;

typedef bool read_item_t(json_reader_t *reader, const cJSON *item);

// Parses the text and reads its root. `origin` names the text in messages.
bool json_read_text(json_reader_t *reader, const char *origin, const char *json, read_item_t *read);

// Both return false. `json_blame` is for a problem that is already set.
bool json_blame(json_reader_t *reader, const cJSON *item);
bool json_expected(json_reader_t *reader, const cJSON *item, const char *what);

const cJSON *json_member(const cJSON *object, const char *key);
bool json_check_unique(json_reader_t *reader, const cJSON *object, const cJSON *item);

// `keys` has a blank on either side of each.
bool json_check_keys(json_reader_t *reader, const cJSON *object, const char *keys);

typedef struct {
    double low, high;
    bool whole;
} bounds_t;

bool json_get_number(json_reader_t *reader, const cJSON *item, bounds_t bounds, double *value);
bool json_get_text(json_reader_t *reader, const cJSON *item, char *text, size_t size);
bool json_read_list(json_reader_t *reader, const cJSON *list, read_item_t *read);

// A string's own text, or any other value as JSON writes it.
const char *json_text(const cJSON *item, char buffer[TEXT_SIZE]);

// Where the cells of an entry of `pixels` or `keys` are. Pairs are across, and then down.
typedef struct {
    double at[2], count[2], pitch[2], size[2];
} grid_t;

bool json_get_pair(json_reader_t *reader, const cJSON *item, bounds_t bounds, double pair[2]);
bool json_get_grid(json_reader_t *reader, const cJSON *entry, grid_t *grid);

// It sets the problem, but blames no item.
bool json_grid_place(json_reader_t *reader, const grid_t *grid, int column, int row,
                     double place[2]);

#endif
