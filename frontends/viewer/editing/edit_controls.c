// Carries out the actions that edit the run.
#include <stdlib.h>

#include "frontends/viewer/widgets.h"

// Opens a prompt, unless its answer could not be used.
static void ask(viewer_t *viewer, prompt_kind_t kind, const field_t *field) {
    if (edit_is_possible(viewer)) {
        prompt_open(viewer, kind, field);
    }
}

// A field of one bit needs no prompt, and is flipped.
static void edit_field(viewer_t *viewer, int64_t amount) {
    const register_ref_t clicked = register_of_amount(viewer->chip, amount);
    const chip_t *chip = viewer_chip(viewer);
    const field_t *field = &chip_register(chip, clicked.page, clicked.reg)->fields[amount >> 16];
    uint8_t value;
    chip_peek(chip, clicked.page, clicked.reg, &value);
    viewer->chosen = clicked;
    viewer->has_chosen_pixel_last = false;
    if (field->high_bit == field->low_bit) {
        edit_write_register(viewer, (uint8_t)(1U << field->low_bit), (uint8_t)~value);
    } else {
        ask(viewer, PROMPT_FIELD, field);
    }
}

// A typed line goes before the transfer that is under way, because a finding or a click in the Bus
// panel leaves the playhead in the transfer that the line is to put right.
static void type_line(viewer_t *viewer) {
    const traffic_log_t *traffic = &viewer->playhead->traffic;
    if (traffic->is_in_transfer && edit_obstacle(viewer) == NULL) {
        viewer_jump(viewer, traffic->start_ns);
    }
    if (edit_begin(viewer)) {
        prompt_open(viewer, PROMPT_LINE, NULL);
    }
}

static void act_on_chosen_register(viewer_t *viewer, action_t action) {
    if (!viewer->chosen.is_set) {
        viewer_notify(viewer, INK_WARNING, "Click a register first.");
    } else if (action == DO_READ_REGISTER) {
        edit_read_register(viewer);
    } else {
        ask(viewer, PROMPT_REGISTER, NULL);
    }
}

static void insert_lines(viewer_t *viewer, const char *lines, intent_t intent,
                         const char *summary) {
    if (edit_begin(viewer)) {
        edit_insert(viewer, lines, intent, summary);
    }
}

static bool has_random_duties(const viewer_t *viewer) {
    const chip_t *chip = viewer_chip(viewer);
    for (unsigned led = 0; led < part_led_slots(chip_part(chip)); led++) {
        const register_bits_t duty = chip_led_bits(chip, led, ROLE_PWM);
        if (duty.mask != 0 && bits_are_random(viewer_sim(viewer), viewer->chip, duty)) {
            return true;
        }
    }
    return false;
}

static void send_cure(viewer_t *viewer) {
    insert_lines(viewer, viewer->editing.cure, MEANS_FIELDS,
                 has_random_duties(viewer)
                     ? "Sent the lines that light the LED. Others light too, because this frame's "
                       "RAM is random until it is written."
                     : "Sent the lines that light the LED.");
}

void edit_act(viewer_t *viewer, action_t action, int64_t amount) {
    editing_t *editing = &viewer->editing;
    switch (action) {
    case DO_TOOL:
        editing->tool = amount < 0 ? (editing->tool + 1) % TOOL_COUNT : (tool_t)amount;
        break;
    case DO_ASK_FOR_BRUSH:
        prompt_open(viewer, PROMPT_BRUSH, NULL);
        break;
    case DO_BRUSH_CHANNEL:
        editing->brush_channel = (editing->brush_channel + 1) % (ALL_CHANNELS + 1);
        break;
    case DO_WRITE_REGISTER:
    case DO_READ_REGISTER:
        act_on_chosen_register(viewer, action);
        break;
    case DO_EDIT_FIELD:
        edit_field(viewer, amount);
        break;
    case DO_TOGGLE_SDB:
        edit_toggle_sdb(viewer);
        break;
    case DO_POWER_CYCLE:
        insert_lines(viewer, "power cycle", MEANS_LINES, "Turned the chips off and on again.");
        break;
    case DO_SEND_CURE:
        send_cure(viewer);
        break;
    case DO_TYPE_LINE_AT:
        viewer_jump(viewer, (uint64_t)amount);
        type_line(viewer);
        break;
    case DO_TYPE_LINE:
        type_line(viewer);
        break;
    case DO_TURN_KNOB:
        edit_turn_knob(viewer, (size_t)llabs(amount) - 1, amount > 0);
        break;
    case DO_COPY_WRITES:
        copy_writes(viewer);
        break;
    case DO_UNDO:
        edit_undo(viewer);
        break;
    case DO_SAVE:
        ask(viewer, PROMPT_FILE_NAME, NULL);
        break;
    case DO_ACCEPT:
        prompt_accept(viewer);
        break;
    default:
        break;
    }
}
