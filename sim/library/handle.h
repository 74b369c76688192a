// What an is31sim_board is, for the files that implement is31sim.h.
#ifndef SIM_LIBRARY_HANDLE_H
#define SIM_LIBRARY_HANDLE_H

#include "sim/bus.h"
#include "sim/diagnosis/diagnosis.h"
#include "sim/library/include/is31sim.h"
#include "sim/light/physics.h"
#include "sim/packing.h"

enum { MAX_LISTENERS = 8, MAX_OPTION_WORDS = 128, MAX_WAITING_EDGES = 256 };

enum { DEFAULT_HISTORY_BYTES = 8 << 20 };

// The board's events, packed.
typedef struct {
    uint8_t *bytes;
    size_t room, limit;
    uint64_t until_ns;
} event_history_t;

typedef struct {
    packed_position_t place;
    uint64_t sum; // of the bytes up to there, which a restore may since have overwritten
    bool is_incomplete;
} history_end_t;

// What a saved state holds besides the sim and the diagnosis.
typedef struct {
    history_end_t history_end;
    bus_t bus;
    bus_timing_t timing;
    bool started; // something has happened
    size_t edge_count;
    struct {
        uint8_t address;
        bool level;
    } edges[MAX_WAITING_EDGES]; // that the handler has yet to hear of
} progress_t;

struct is31sim_board {
    problem_t problem;
    size_t option_count;
    char *options[MAX_OPTION_WORDS];
    uint32_t noise_seed;
    is31sim_interrupt_handler *handler;
    void *handler_context;
    bool in_handler, in_listener;
    size_t listener_count;
    struct {
        is31sim_listener *call;
        void *context;
    } listeners[MAX_LISTENERS];
    listener_t listener, diagnosis_listener;
    progress_t progress;
    event_history_t history;
    char *text;             // the last that texts.c made
    bool looked[MAX_CHIPS]; // `lights` is up to date
    light_t lights[MAX_CHIPS];
    board_t layout;
    sim_t sim;
    rule_choices_t rule_choices;
    survey_t survey, final_survey;
    diagnosis_t diagnosis;
    diagnosis_t verdict; // the copy that is31sim_check concluded, with final_survey
};

// Keeps the message for is31sim_error, unless the board is null.
is31sim_status handle_fail(is31sim_board *board, is31sim_status status, const char *message);
is31sim_status handle_null(is31sim_board *board);

// What every call that changes a board begins with.
is31sim_status handle_change(is31sim_board *board);

// The index of a chip, or NO_CHIP and a message.
int handle_chip(is31sim_board *board, uint8_t address);

// A pixel, or null and a message.
const pixel_t *handle_pixel(is31sim_board *board, int x, int y);

// history.c. The check fails if the history does not lead to the board's state.
void handle_keep_event(is31sim_board *board, const event_t *event);
is31sim_status handle_check_history(is31sim_board *board);
void handle_replay(const is31sim_board *board, sim_t *sim);

// events.c
void handle_power_on(is31sim_board *board);
void handle_tell(is31sim_board *board, const is31sim_event *event);
void handle_interrupts(is31sim_board *board);

#endif
