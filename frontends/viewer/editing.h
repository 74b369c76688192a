// The user's changes to the run. Its code is in editing/.
//
// An edit is traffic: some lines of a trace, which are inserted at the playhead. The input is then
// played again with all the edits, into a new event store. So every panel, lane and finding follows
// an edit with no code of its own, and the result can be saved. The input's file is never changed.
#ifndef FRONTENDS_VIEWER_EDITING_H
#define FRONTENDS_VIEWER_EDITING_H

#include <limits.h>

#include "frontends/viewer/actions.h"
#include "frontends/viewer/playback/event_store.h"
#include "sim/diagnosis/gates/cure.h"
#include "sim/driver/driver.h"

typedef struct viewer viewer_t;

// One register of one chip.
typedef struct {
    bool is_set;
    uint8_t chip, page, reg;
} register_ref_t;

// Unpacks what register_amount has packed.
static inline register_ref_t register_of_amount(size_t chip, int64_t amount) {
    return (register_ref_t){true, (uint8_t)chip, (uint8_t)(amount >> 8), (uint8_t)amount};
}

typedef enum {
    PROMPT_NONE,
    PROMPT_REGISTER,
    PROMPT_FIELD,
    PROMPT_BRUSH,
    PROMPT_LINE,
    PROMPT_FILE_NAME
} prompt_kind_t;

// A question under the board, and the answer that the user is typing.
typedef struct {
    prompt_kind_t kind;
    char question[160];
    char answer[PATH_MAX];
    bool is_untouched; // the answer is only a suggestion, which the first typed character replaces
    const field_t *field; // for PROMPT_FIELD, a field of the chosen register
} prompt_t;

enum { ALL_CHANNELS = 3 };

typedef struct {
    event_store_t *original; // the input without the edits
    edit_list_t edits;
    bool is_unsaved;
    // The file that was last saved. It is replaced without asking if it is named again.
    char saved_path[PATH_MAX];
    bool has_new_file; // The web page clears this once it has handed that file to the browser.

    tool_t tool;
    uint8_t brush;               // the duty that TOOL_PAINT writes
    size_t brush_channel;        // the LED of an RGB pixel that the tools act on, or ALL_CHANNELS
    bool is_painted[MAX_PIXELS]; // the pixels that the present stroke has crossed
    char cure[CURE_SIZE];        // the lines that the Why panel offers
    prompt_t prompt;
} editing_t;

// The text of one edit. It has room for a write to every register of a chip.
typedef struct {
    char text[1 << 16];
} script_t;

// ---- editing/edits.c

// Returns why the run cannot be edited at the moment, or null if it can.
const char *edit_obstacle(const viewer_t *viewer);
// Returns true if there is no obstacle, and otherwise tells the user what it is.
bool edit_is_possible(viewer_t *viewer);

// Call this before reading the state that an edit is made from. It moves the playhead out of any
// transfer. If the run cannot be edited, it tells the user and returns false.
bool edit_begin(viewer_t *viewer);

// What the user means by the lines of an edit (see playback/edit.h).
typedef enum {
    MEANS_LINES,     // exactly these lines
    MEANS_REGISTERS, // these accesses to these registers, whichever page is selected
    MEANS_FIELDS     // the same, but only for the fields and bits that the writes change
} intent_t;

// Inserts lines of a trace at the playhead, and moves the playhead past them. `summary` tells the
// user what was done. On failure, this tells the user why.
bool edit_insert(viewer_t *viewer, const char *lines, intent_t intent, const char *summary);

void edit_undo(viewer_t *viewer);

// ---- editing/writes.c. These make edits, from the chosen register or the brush.

void edit_write_register(viewer_t *viewer, uint8_t mask, uint8_t value);
void edit_read_register(viewer_t *viewer);
void edit_paint(viewer_t *viewer);
void edit_toggle_fault(viewer_t *viewer, const pixel_t *pixel, fault_t fault);
void edit_toggle_sdb(viewer_t *viewer);

// Returns a port that appends each write to the script, as a line.
driver_port_t port_into_script(script_t *script);
// Sets up a driver that knows all of a chip's state, and sends its writes into a script.
void open_driver(driver_t *driver, const chip_t *chip, script_t *script);
// Returns the one script in which an edit is put together, emptied.
script_t *empty_script(void);

// ---- editing/knobs.c. A knob is one setting in the Effects panel, such as a breath's rise time.

void edit_turn_knob(viewer_t *viewer, size_t index, bool upwards);
// Puts on the clipboard the writes that would bring a fresh chip to the chosen chip's state.
void copy_writes(viewer_t *viewer);

// ---- editing/saving.c

void suggest_file_name(const viewer_t *viewer, char path[PATH_MAX]);
bool edit_save(viewer_t *viewer, const char *path);

// ---- editing/prompt.c

void prompt_open(viewer_t *viewer, prompt_kind_t kind, const field_t *field);
void prompt_press(viewer_t *viewer, int key);
void prompt_accept(viewer_t *viewer);
// Says what the answer so far would mean, or leaves the text empty.
void prompt_preview(const viewer_t *viewer, char *text, size_t size);

// ---- editing/edit_controls.c

void edit_act(viewer_t *viewer, action_t action, int64_t amount);

#endif
