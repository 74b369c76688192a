// Everything that a key or a click can do in the viewer. Each action comes with an amount. Unless a
// comment says otherwise, the amount is a direction (-1 or 1) or an index, or is unused.
#ifndef FRONTENDS_VIEWER_ACTIONS_H
#define FRONTENDS_VIEWER_ACTIONS_H

typedef enum {
    DO_NOTHING,

    // Moving through time.
    DO_PAUSE,
    DO_LOOP,
    DO_RESTART, // an amount of 1 also reads the file again
    DO_END,
    DO_STEP_TRANSFER,
    DO_STEP_SCAN,
    DO_STEP_ROW,
    DO_SPEED, // an amount of 0 returns to real-time speed
    DO_SEEK,  // the amount is a time in nanoseconds
    DO_GO_TO_EVENT,
    DO_GO_TO_FINDING,
    DO_GO_TO_WRITE,

    // The time axis.
    DO_ZOOM_AXIS,
    DO_FIT_AXIS,
    DO_PLACE_CURSOR,
    DO_DRAG, // the amount is a drag_t

    // The board and the panels.
    DO_EXPOSURE,
    DO_PANEL, // the amount is a panel_t, plus PANEL_COUNT for the second pane
    DO_TOGGLE_PANEL,
    DO_CHIP,
    DO_PAGE,
    DO_CHANNEL,
    DO_ZOOM_PINS,
    DO_PICK,
    DO_CHOOSE_REGISTER, // the amount comes from register_amount
    DO_TYPING,
    DO_HELP,
    DO_DISMISS,
    DO_QUIT,

    // Editing.
    DO_TOOL, // the amount is a tool_t, or -1 for the next one
    DO_ASK_FOR_BRUSH,
    DO_BRUSH_CHANNEL,
    DO_WRITE_REGISTER, // this and the next apply to the chosen register
    DO_READ_REGISTER,
    DO_EDIT_FIELD, // the amount comes from register_amount
    DO_TOGGLE_SDB,
    DO_POWER_CYCLE,
    DO_SEND_CURE,
    DO_TYPE_LINE,
    DO_TYPE_LINE_AT, // the amount is a time in nanoseconds
    // Steps one setting in the Effects panel. An amount of N steps the Nth setting up, counting
    // from 1, and -N steps it down.
    DO_TURN_KNOB,
    DO_COPY_WRITES,
    DO_UNDO,
    DO_SAVE,
    DO_ACCEPT // accepts the answer in the prompt
} action_t;

// What the mouse is dragging.
typedef enum {
    DRAG_NOTHING,
    DRAG_PLAYHEAD,
    DRAG_AXIS,
    DRAG_CURSOR_A,
    DRAG_CURSOR_B,
    DRAG_LANES,
    DRAG_AXIS_HEIGHT,
    DRAG_PANEL_WIDTH,
    DRAG_BRUSH
} drag_t;

typedef enum {
    PANEL_WHY,
    PANEL_REGISTERS,
    PANEL_EFFECTS,
    PANEL_PINS,
    PANEL_BUS,
    PANEL_FINDINGS,
    PANEL_COUNT
} panel_t;

// What a click on an LED does.
typedef enum { TOOL_INSPECT, TOOL_PAINT, TOOL_OPEN, TOOL_SHORT, TOOL_COUNT } tool_t;

// Packs a register of the chosen chip, and the index of one of its fields, into an amount.
static inline int register_amount(unsigned page, unsigned reg, unsigned field) {
    return (int)(field << 16 | page << 8 | reg);
}

#endif
