#include "traces/shell/flow.h"

#include <stdio.h>

const char *flow_doubt(flow_t *flow) {
    const block_t *block = flow_block(flow);
    return block->doubt != NULL ? block->doubt : block->list.doubt;
}

bool flow_open(flow_t *flow, block_kind_t kind) {
    if (flow->depth == MAX_BLOCKS) {
        return false;
    }
    const block_t *outer = flow_block(flow);
    block_t block = {.kind = kind,
                     .doubt = flow_doubt(flow),
                     .function = flow->next_body != NULL ? flow->next_body : outer->function,
                     .in_subshell = outer->in_subshell || kind == BLOCK_SUBSHELL,
                     .awaits_pattern = kind == BLOCK_CASE};
    if (flow->next_body != NULL) {
        block.doubt = "a function";
    } else if (kind == BLOCK_LOOP) {
        block.doubt = "a loop";
    } else if (kind == BLOCK_CASE) {
        block.doubt = "a branch";
    }
    flow->next_body = NULL;
    flow->blocks[++flow->depth] = block;
    return true;
}

void flow_close(flow_t *flow, block_kind_t kind) {
    const block_t *inner = flow_block(flow);
    if (flow->depth > 0 && inner->kind == kind) {
        block_t *outer = &flow->blocks[--flow->depth];
        outer->list.asks = outer->list.asks || inner->list.asks || kind != BLOCK_SUBSHELL;
        outer->list.sends = outer->list.sends || inner->sends || inner->list.sends;
    }
}

void flow_join(flow_t *flow, token_kind_t joint) {
    block_t *block = flow_block(flow);
    list_t *list = &block->list;
    if (joint == TOKEN_AND || joint == TOKEN_OR || joint == TOKEN_PIPE) {
        list->is_open = true;
        list->is_piped = joint == TOKEN_PIPE;
        if (joint == TOKEN_OR || (joint == TOKEN_AND && list->asks)) {
            list->doubt = "a branch";
        }
    } else if (joint != TOKEN_END || !list->is_open) {
        block->sends = block->sends || list->sends;
        block->awaits_pattern =
            block->awaits_pattern || (joint == TOKEN_CASE_END && block->kind == BLOCK_CASE);
        *list = (list_t){0};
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
