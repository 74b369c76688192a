#include "traces/shell/flow.h"

#include <stdio.h>

const char *flow_uncertainty(flow_t *flow) {
    const shell_block_t *block = flow_block(flow);
    return block->uncertainty != NULL ? block->uncertainty : block->list.uncertainty;
}

bool flow_open(flow_t *flow, block_kind_t kind) {
    if (flow->depth == MAX_BLOCKS) {
        return false;
    }
    const shell_block_t *outer = flow_block(flow);
    shell_block_t block = {.kind = kind,
                           .uncertainty = flow_uncertainty(flow),
                           .function = flow->next_body != NULL ? flow->next_body : outer->function,
                           .in_subshell = outer->in_subshell || kind == BLOCK_SUBSHELL,
                           .awaits_pattern = kind == BLOCK_CASE};
    if (flow->next_body != NULL) {
        block.uncertainty = "a transfer inside a function";
    } else if (kind == BLOCK_LOOP) {
        block.uncertainty = "a transfer inside a loop";
    } else if (kind == BLOCK_CASE) {
        block.uncertainty = "a transfer in a branch that may not run";
    }
    flow->next_body = NULL;
    flow->blocks[++flow->depth] = block;
    return true;
}

void flow_close(flow_t *flow, block_kind_t kind) {
    const shell_block_t *inner = flow_block(flow);
    if (flow->depth > 0 && inner->kind == kind) {
        shell_block_t *outer = &flow->blocks[--flow->depth];
        outer->list.tests_condition =
            outer->list.tests_condition || inner->list.tests_condition || kind != BLOCK_SUBSHELL;
        outer->list.sends = outer->list.sends || inner->sends || inner->list.sends;
    }
}

void flow_join(flow_t *flow, shell_token_kind_t joint) {
    shell_block_t *block = flow_block(flow);
    command_list_t *list = &block->list;
    if (joint == TOKEN_AND || joint == TOKEN_OR || joint == TOKEN_PIPE) {
        list->is_open = true;
        list->is_piped = joint == TOKEN_PIPE;
        if (joint == TOKEN_OR || (joint == TOKEN_AND && list->tests_condition)) {
            list->uncertainty = "a transfer in a branch that may not run";
        }
    } else if (joint != TOKEN_END || !list->is_open) {
        block->sends = block->sends || list->sends;
        block->awaits_pattern =
            block->awaits_pattern || (joint == TOKEN_CASE_END && block->kind == BLOCK_CASE);
        *list = (command_list_t){0};
    }
}

function_t *flow_find_function(flow_t *flow, text_t name) {
    for (size_t i = 0; i < flow->function_count; i++) {
        if (is_any_of(name, flow->functions[i].name)) {
            return &flow->functions[i];
        }
    }
    return NULL;
}

function_t *flow_add_function(flow_t *flow, text_t name) {
    function_t *function = flow_find_function(flow, name);
    if (function == NULL && flow->function_count < MAX_FUNCTIONS && name.length < NAME_SIZE) {
        function = &flow->functions[flow->function_count++];
        snprintf(function->name, NAME_SIZE, "%.*s", (int)name.length, name.at);
    }
    return function;
}

void flow_note_traffic(flow_t *flow, function_t *function, traffic_t traffic) {
    for (function_t *one = flow->functions; one < flow->functions + flow->function_count; one++) {
        if ((one == function || (one < function && one->runs_unknown)) && one->traffic < traffic) {
            one->traffic = traffic;
        }
    }
}
