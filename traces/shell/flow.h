// Tracks a script's branches, loops and functions, just enough to tell whether the current command
// runs exactly once. Every command is assumed to succeed, except those that test a condition, such
// as `test` and `grep`.
#ifndef TRACES_SHELL_FLOW_H
#define TRACES_SHELL_FLOW_H

#include "traces/shell/variables.h"

enum { MAX_BLOCKS = 32, MAX_FUNCTIONS = 256 };

typedef enum { TRAFFIC_NONE, TRAFFIC_POSSIBLE, TRAFFIC_CERTAIN } traffic_t;

typedef struct {
    char name[NAME_SIZE];
    traffic_t traffic;
    bool is_defined;
    bool is_trap; // The function is called by a trap when the script ends.
    // The function runs a command that we do not recognise. That could be a function which is
    // defined later and sends transfers: see flow_note_traffic.
    bool runs_unknown;
} function_t;

typedef enum { BLOCK_GROUP, BLOCK_SUBSHELL, BLOCK_IF, BLOCK_CASE, BLOCK_LOOP } block_kind_t;

// A list of commands that are joined by &&, || or |.
typedef struct {
    const char *uncertainty;
    bool tests_condition; // One of the commands tests a condition, and so may fail.
    // One of the commands sent a transfer, so the script is rejected if the list is run in the
    // background.
    bool sends;
    bool is_open;  // The last token was an operator, so the list continues.
    bool is_piped; // The next command reads the previous command's output.
    // The previous command prints "y", which answers the "Continue?" prompt of i2c-tools.
    bool prints_yes;
} command_list_t;

typedef struct {
    block_kind_t kind;
    const char *uncertainty;
    // The function whose body this block is, or is part of. Null outside functions.
    function_t *function;
    bool in_subshell;
    bool sends;
    bool awaits_pattern; // The block is a `case` statement, and a pattern comes next.
    command_list_t list;
} shell_block_t;

// The stack of open blocks, and the functions seen so far. Block 0 is the script itself. Start with
// the struct zeroed.
typedef struct {
    size_t depth, function_count;
    function_t *next_body; // The function whose body will be the next block to open, or null.
    shell_block_t blocks[MAX_BLOCKS + 1];
    function_t functions[MAX_FUNCTIONS];
} flow_t;

static inline shell_block_t *flow_block(flow_t *flow) {
    return &flow->blocks[flow->depth];
}

// Returns null if the current command runs exactly once. Otherwise returns the reason why we cannot
// tell how often a transfer at this point would be sent, as a phrase for an error message, such as
// "a transfer inside a loop".
const char *flow_uncertainty(flow_t *flow);

// Opens a block inside the current one. Returns false if the blocks are nested too deeply.
bool flow_open(flow_t *flow, block_kind_t kind);

// Closes the innermost block if it is of this kind, and otherwise does nothing.
void flow_close(flow_t *flow, block_kind_t kind);

// Handles the operator that follows a command. Pass TOKEN_END for the end of a line.
void flow_join(flow_t *flow, shell_token_kind_t joint);

// These two look up a function by name. If it is not known, flow_find_function returns null.
// flow_add_function adds it instead, and returns null only if there is no room.
function_t *flow_find_function(flow_t *flow, text_t name);
function_t *flow_add_function(flow_t *flow, text_t name);

// Records that a function sends traffic, or may do so. The same is recorded for each earlier
// function that runs an unknown command, because that command could be this function.
void flow_note_traffic(flow_t *flow, function_t *function, traffic_t traffic);

#endif
