// Two inputs are run in turn, each up to its next settled picture, as the comparison asks for them.
#include "frontends/session/command.h"
#include "frontends/session/input.h"
#include "frontends/session/report/difference.h"

typedef struct {
    session_t *session;
    comparison_t *comparison;
    listener_t listener;
} side_t;

static side_t sides[SIDES];

static void before_event(void *context, const sim_t *sim, const event_t *event) {
    const side_t *side = context;
    if (comparison_before_event(side->comparison, (size_t)(side - sides), sim, event)) {
        session_pause(side->session);
    }
}

static int compare(comparison_t *comparison, const options_t *options) {
    problem_t problem;
    for (int next; (next = comparison_next_side(comparison)) >= 0;) {
        uint64_t end_ns;
        if (!session_run(sides[next].session, END_OF_INPUT, &problem)) {
            return refuse(&problem);
        }
        if (session_ended(sides[next].session, &end_ns)) {
            comparison_end(comparison, (size_t)next, session_sim(sides[next].session));
        }
    }
    const comparison_result_t *result = comparison_result(comparison);
    session_t *const sessions[SIDES] = {sides[0].session, sides[1].session};
    if (result->out_of_memory) {
        return refuse_with("out of memory");
    }
    if (!result->differs && result->compared == 0) {
        return refuse_with("neither input lights an LED, so there is nothing to compare; `is31sim "
                           "check` says why, and a capture that missed the set-up needs --warm");
    }
    if (!options->json) {
        difference_print(stdout, result, sessions);
    } else if (!difference_print_json(stdout, result, sessions, &problem)) {
        return refuse(&problem);
    }
    return result->differs ? STATUS_FAILED : STATUS_DONE;
}

static int with_second(session_t *session, const options_t *options) {
    const evidence_t first = session_evidence(sides[0].session);
    const evidence_t second = session_evidence(session);
    comparison_t *comparison =
        comparison_new(evidence_has_times(&first) && evidence_has_times(&second));
    if (comparison == NULL) {
        return refuse_with("out of memory");
    }
    sides[1].session = session;
    for (side_t *side = sides; side < sides + SIDES; side++) {
        side->comparison = comparison;
        side->listener = (listener_t){.context = side, .before_event = before_event};
        sim_listen(session_sim(side->session), &side->listener);
    }
    const int status = compare(comparison, options);
    comparison_free(comparison);
    return status;
}

static int with_first(session_t *session, const options_t *options) {
    options_t second = *options;
    second.operands.items[0] = options->operands.items[1];
    sides[0].session = session;
    return with_session(&second, with_second);
}

static int run(const options_t *options) {
    return with_session(options, with_first);
}

const command_t diff_command = {
    .name = "diff",
    .operands = "A B",
    .summary = "Tells whether two inputs show the same pictures, whatever their bytes and timing.",
    .example = "is31sim diff before.trace after.trace",
    .groups = TAKES_BOARD | TAKES_INPUT | TAKES_WARM | TAKES_JSON,
    .min_operands = 2,
    .max_operands = 2,
    .run = run};
