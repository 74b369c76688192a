// Follows a script's branches, loops and functions far enough to say whether the command in hand
// runs exactly once. Every command is taken to succeed, except those that ask a question.
#ifndef TRACES_SHELL_FLOW_H
#define TRACES_SHELL_FLOW_H

#include "traces/shell/variables.h"

enum { MAX_BLOCKS = 32, MAX_FUNCTIONS = 256 };

typedef enum { TRAFFIC_NONE, TRAFFIC_POSSIBLE, TRAFFIC_CERTAIN } traffic_t;

typedef struct {
    char name[NAME_SIZE];
    traffic_t traffic;
    bool is_defined;
    bool is_trap;      // it runs when the script ends
    bool runs_unknown; // a command that may be a function further down
} function_t;

typedef enum { BLOCK_GROUP, BLOCK_SUBSHELL, BLOCK_IF, BLOCK_CASE, BLOCK_LOOP } block_kind_t;

// Commands that are joined by &&, || or |.
typedef struct {
    const char *doubt;
    bool asks;       // one of them may well fail, as `test` does
    bool sends;      // one of them made a transfer
    bool is_open;    // an operator awaits the next command
    bool is_piped;   // the next command reads the last one's output
    bool prints_yes; // which is the answer to a tool's "Continue? [y/N]"
} list_t;

typedef struct {
    block_kind_t kind;
    const char *doubt;
    function_t *function; // whose body it is, or lies in
    bool in_subshell;
    bool sends;
    bool awaits_pattern; // of a `case`
    list_t list;
} block_t;

// It starts zeroed. The first block is the script itself.
typedef struct {
    size_t depth, function_count;
    function_t *next_body; // the function that the next block defines
    block_t blocks[MAX_BLOCKS + 1];
    function_t functions[MAX_FUNCTIONS];
} flow_t;

static inline block_t *flow_block(flow_t *flow) {
    return &flow->blocks[flow->depth];
}

// Null if the command in hand runs exactly once, or else what decides that, such as "a loop".
const char *flow_doubt(flow_t *flow);

// False if the blocks are nested too deeply.
bool flow_open(flow_t *flow, block_kind_t kind);

// Does nothing unless the innermost block is of that kind.
void flow_close(flow_t *flow, block_kind_t kind);

// Takes the operator that follows a command. TOKEN_END stands for the end of a line.
void flow_join(flow_t *flow, token_kind_t joint);

// Null if there is none, or for flow_add_function if there is no room.
function_t *flow_find_function(flow_t *flow, text_t name);
function_t *flow_add_function(flow_t *flow, text_t name);

// Notes that a function has such traffic, and so may the earlier ones that could call it.
void flow_note_traffic(flow_t *flow, function_t *function, traffic_t traffic);

#endif
