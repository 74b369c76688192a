// Asks the user for a value, a line of a trace or a file name, and acts on the answer.
#include <string.h>

#include "base/numbers.h"
#include "frontends/viewer/widgets.h"
#include "sim/decode/field_meaning.h"

static const chip_t *chosen_chip(const viewer_t *viewer) {
    return &viewer_sim(viewer)->devices[viewer->chosen.chip].chip;
}

static const register_spec_t *chosen_row(const viewer_t *viewer) {
    return chip_register(chosen_chip(viewer), viewer->chosen.page, viewer->chosen.reg);
}

static unsigned highest_answer(const prompt_t *prompt) {
    return prompt->kind == PROMPT_FIELD ? field_code(prompt->field, UINT8_MAX) : UINT8_MAX;
}

// If the next write selects a page and finds it locked, the missing unlock is suggested.
static void ask_for_line(viewer_t *viewer, prompt_t *prompt) {
    enum { ENTRIES_AHEAD = 8 };
    entry_t entries[ENTRIES_AHEAD];
    const size_t count =
        playhead_look_ahead(viewer->playhead, viewer->scout, entries, ENTRIES_AHEAD);
    const entry_t *next = entries;
    while (next < entries + count && next->kind == ENTRY_CHIP_EVENT) {
        next++;
    }
    if (next == entries + count) {
        APPEND(prompt->question, "Add this line of a trace at the end:");
        return;
    }
    APPEND(prompt->question,
           "Insert this line of a trace before %s:", phrase_origin(viewer, next->line).text);
    if (next->first.outcome == ACCESS_LOCKED && next->first.reg == REG_COMMAND) {
        APPEND(prompt->answer, "w2@0x%02X 0x%02X 0x%02X", next->address, REG_LOCK, UNLOCK_KEY);
    }
}

void prompt_open(viewer_t *viewer, prompt_kind_t kind, const field_t *field) {
    prompt_t *prompt = &viewer->editing.prompt;
    const register_ref_t chosen = viewer->chosen;
    uint8_t value = 0;
    *prompt = (prompt_t){kind, .is_untouched = true, .field = field};
    viewer->paused = viewer->paused || (kind != PROMPT_BRUSH && kind != PROMPT_FILE_NAME);
    if (kind == PROMPT_REGISTER || kind == PROMPT_FIELD) {
        chip_peek(chosen_chip(viewer), chosen.page, chosen.reg, &value);
    }
    if (kind == PROMPT_REGISTER) {
        APPEND(prompt->question, "Write this byte, in hex, to register %02Xh (%s):", chosen.reg,
               chosen_row(viewer)->name);
        APPEND(prompt->answer, "%02X", value);
    } else if (kind == PROMPT_FIELD) {
        APPEND(prompt->question, "Set %s to this number, from 0 to %u:", field->name,
               highest_answer(prompt));
        APPEND(prompt->answer, "%u", field_code(field, value));
    } else if (kind == PROMPT_BRUSH) {
        APPEND(prompt->question, "Paint with this duty, from 0 to 255:");
        APPEND(prompt->answer, "%u", viewer->editing.brush);
    } else if (kind == PROMPT_LINE) {
        ask_for_line(viewer, prompt);
    } else {
        APPEND(prompt->question, "Save the run in this file:");
        suggest_file_name(viewer, prompt->answer);
    }
}

// The suggested answer can be replaced by typing, or kept and changed with Backspace or an arrow
// key.
void prompt_press(viewer_t *viewer, int key) {
    prompt_t *prompt = &viewer->editing.prompt;
    if (key == KEY_ENTER || key == KEY_ESCAPE) {
        viewer_act(viewer, key == KEY_ENTER ? DO_ACCEPT : DO_DISMISS, 0);
        return;
    }
    const size_t length = strlen(prompt->answer);
    if (key == KEY_BACKSPACE && length > 0) {
        prompt->answer[length - 1] = '\0';
    } else if (key >= ' ' && key <= '~') {
        prompt->answer[prompt->is_untouched ? 0 : length] = '\0';
        APPEND(prompt->answer, "%c", key);
    }
    prompt->is_untouched = false;
    viewer->notice.text[0] = '\0';
    viewer->warned_of = NULL;
    viewer->needs_drawing = true;
}

// A register's byte is in hex, as the panel shows it. Any number may also be written as 0x1F or
// 1Fh.
static bool read_number(const prompt_t *prompt, uint8_t *number) {
    const text_t text = text_trim(text_of(prompt->answer));
    uint64_t value;
    if (!parse_digits(text, prompt->kind == PROMPT_REGISTER ? 16 : 10, &value) &&
        !parse_number(text, UINT8_MAX, &value)) {
        return false;
    }
    *number = (uint8_t)value;
    return value <= highest_answer(prompt);
}

static bool accept_number(viewer_t *viewer, const prompt_t *prompt) {
    uint8_t number;
    if (!read_number(prompt, &number)) {
        viewer_notify(viewer, INK_ERROR,
                      prompt->kind == PROMPT_REGISTER ? "Type a byte in hex, from 00 to %X."
                                                      : "Type a number from 0 to %u.",
                      highest_answer(prompt));
        return false;
    }
    if (prompt->kind == PROMPT_BRUSH) {
        viewer->editing.brush = number;
    } else if (prompt->kind == PROMPT_FIELD) {
        edit_write_register(viewer, field_mask(prompt->field),
                            (uint8_t)(number << prompt->field->low_bit));
    } else {
        edit_write_register(viewer, UINT8_MAX, number);
    }
    return true;
}

// If the answer is refused, the prompt stays open so that it can be corrected.
void prompt_accept(viewer_t *viewer) {
    prompt_t *prompt = &viewer->editing.prompt;
    bool is_done = true;
    if (prompt->kind == PROMPT_LINE) {
        is_done =
            edit_begin(viewer) && edit_insert(viewer, prompt->answer, MEANS_LINES,
                                              printable("Inserted `%s`.", prompt->answer).text);
    } else if (prompt->kind == PROMPT_FILE_NAME) {
        is_done = edit_save(viewer, prompt->answer);
    } else if (prompt->kind != PROMPT_NONE) {
        is_done = accept_number(viewer, prompt);
    }
    prompt->kind = is_done ? PROMPT_NONE : prompt->kind;
    prompt->is_untouched = false;
}

static void append_meaning(const viewer_t *viewer, unsigned code, char *text, size_t size) {
    const field_t *field = viewer->editing.prompt.field;
    const size_t used = strlen(text);
    uint8_t byte;
    chip_peek(chosen_chip(viewer), viewer->chosen.page, viewer->chosen.reg, &byte);
    byte = (uint8_t)((byte & ~(unsigned)field_mask(field)) | code << field->low_bit);
    field_meaning(&viewer_sim(viewer)->board->chips[viewer->chosen.chip], chosen_chip(viewer),
                  field, byte, text + used, size - used);
}

// A field with only a few codes has them all listed.
void prompt_preview(const viewer_t *viewer, char *text, size_t size) {
    const prompt_t *prompt = &viewer->editing.prompt;
    enum { MOST_LISTED_CODE = 3 };
    uint8_t number;
    text[0] = '\0';
    if (prompt->kind == PROMPT_LINE) {
        const unsigned address = viewer_chip(viewer)->address;
        text_append(text, size, "Such as w2@0x%02X 0x01 0xFF, w1@0x%02X 0x11 r1 or wait 5ms.",
                    address, address);
    } else if (prompt->kind == PROMPT_FILE_NAME) {
        text_append(text, size, "End the name in .trace, or in .h or .py for C or Python code.");
    } else if (prompt->kind == PROMPT_REGISTER && read_number(prompt, &number)) {
        register_meaning(chosen_chip(viewer), chosen_row(viewer), number, text, size);
    } else if (prompt->kind == PROMPT_FIELD && highest_answer(prompt) <= MOST_LISTED_CODE) {
        for (unsigned code = 0; code <= highest_answer(prompt); code++) {
            text_append(text, size, code > 0 ? "\n%u: " : "%u: ", code);
            append_meaning(viewer, code, text, size);
        }
    } else if (prompt->kind == PROMPT_FIELD && read_number(prompt, &number)) {
        append_meaning(viewer, number, text, size);
    }
}
