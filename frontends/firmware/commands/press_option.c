#include "frontends/firmware/commands/press_option.h"

#include "base/numbers.h"
#include "base/units.h"

static bool add_press(void *field, const char *value) {
    press_list_t *list = field;
    key_press_t press = {.hold_ns = 50 * NS_PER_MS};
    text_t rest = text_of(value);
    const bool has_hold = text_has(rest, "+");
    if (list->count == MAX_PRESSES ||
        !parse_key_place(text_split(&rest, '@'), &press.row, &press.column) ||
        !parse_duration(text_trim(text_split(&rest, '+')), &press.at_ns) ||
        (has_hold && !parse_duration(text_trim(rest), &press.hold_ns)) || press.hold_ns == 0) {
        return false;
    }
    size_t place = list->count++;
    for (; place > 0 && list->items[place - 1].at_ns > press.at_ns; place--) {
        list->items[place] = list->items[place - 1];
    }
    list->items[place] = press;
    return true;
}

static const option_t PRESS[] = {
    {"--press", "ROW,COL@TIME[+HOLD]",
     "press a key, as in 4,9@2s+300ms; HOLD defaults to 50ms; can be used up to 256 times",
     .set = add_press},
};
const option_group_t PRESS_OPTION = {OPTION_TABLE(press_list_t, PRESS)};
