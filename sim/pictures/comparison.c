#include "sim/pictures/comparison.h"

#include <stdlib.h>

enum { ADDRESS_COUNT = 128 };

// A chip that is this many pictures ahead of its counterpart differs from it. That bounds the
// memory.
enum { MOST_WAITING = 256 };

typedef struct waiting {
    struct waiting *next;
    appearance_t picture;
} waiting_t;

// The pictures of one side at one address that have not been matched yet.
typedef struct {
    waiting_t *first, *last;
    size_t count;
    uint64_t passed_ns; // for which those stood that were passed over since the last match
    appearance_t newest;
} queue_t;

typedef struct {
    const part_t *part;
    uint64_t matches;
    appearance_t common; // the last match
    queue_t queues[SIDES];
} lane_t;

typedef struct {
    comparison_t *comparison;
    bool has_new, ended;
    bus_pauses_t pauses;
    chip_updates_t updates[MAX_CHIPS];
} side_t;

struct comparison {
    side_t sides[SIDES];
    lane_t *lanes[ADDRESS_COUNT];
    comparison_result_t result;
};

comparison_t *comparison_new(bool both_have_times) {
    comparison_t *comparison = calloc(1, sizeof *comparison);
    for (size_t side = 0; comparison != NULL && side < SIDES; side++) {
        comparison->sides[side].comparison = comparison;
        comparison->sides[side].pauses.ignores_idle = !both_have_times;
    }
    return comparison;
}

static void pop(queue_t *queue) {
    waiting_t *first = queue->first;
    queue->first = first->next;
    queue->count--;
    free(first);
}

void comparison_free(comparison_t *comparison) {
    for (size_t address = 0; comparison != NULL && address < ADDRESS_COUNT; address++) {
        for (size_t side = 0; comparison->lanes[address] != NULL && side < SIDES; side++) {
            while (comparison->lanes[address]->queues[side].first != NULL) {
                pop(&comparison->lanes[address]->queues[side]);
            }
        }
        free(comparison->lanes[address]);
    }
    free(comparison);
}

static chip_updates_t *updates_of(void *context, size_t chip) {
    return &((side_t *)context)->updates[chip];
}

static void push(side_t *side, queue_t *queue, waiting_t *fresh) {
    if (!same_appearance(&fresh->picture, &queue->newest)) {
        queue->newest = fresh->picture;
        fresh->next = NULL;
        *(queue->count++ == 0 ? &queue->first : &queue->last->next) = fresh;
        queue->last = fresh;
        side->has_new = true;
        return;
    }
    if (queue->count > 0) {
        settled_t *settled = &queue->last->picture.settled;
        settled->stood_ns += fresh->picture.settled.stood_ns;
        settled->ending =
            settled->stood_ns >= LONG_PAUSE_NS ? ENDED_COMPLETE
            : settled->ending > ENDED_BY_PAUSE || fresh->picture.settled.ending == ENDED_BY_PAUSE
                ? settled->ending
                : ENDED_BY_CHANGE;
    }
    free(fresh);
}

static void on_settled(void *context, const sim_t *sim, const settled_t *settled) {
    side_t *side = context;
    comparison_t *comparison = side->comparison;
    const chip_config_t *config = &sim->board->chips[settled->chip];
    lane_t **lane = &comparison->lanes[config->address];
    *lane = *lane != NULL ? *lane : calloc(1, sizeof **lane);
    waiting_t *fresh = *lane != NULL ? malloc(sizeof *fresh) : NULL;
    if (fresh == NULL) {
        comparison->result.out_of_memory = side->has_new = true;
        return;
    }
    // Where the two sides have different parts, the one with more pins has names for all LEDs.
    const part_t *part = part_get(config->part);
    (*lane)->part = (*lane)->part == NULL || part->columns > (*lane)->part->columns ||
                            part->rows > (*lane)->part->rows
                        ? part
                        : (*lane)->part;
    appearance_of(sim, settled, &fresh->picture);
    push(side, &(*lane)->queues[side - comparison->sides], fresh);
}

static update_watch_t watch_of(side_t *side) {
    return (update_watch_t){&side->pauses, updates_of, on_settled, side};
}

bool comparison_before_event(comparison_t *comparison, size_t side, const sim_t *sim,
                             const event_t *event) {
    const update_watch_t watch = watch_of(&comparison->sides[side]);
    comparison->sides[side].has_new = false;
    updates_before_event(&watch, sim, event);
    return comparison->sides[side].has_new;
}

void comparison_end(comparison_t *comparison, size_t side, const sim_t *sim) {
    const update_watch_t watch = watch_of(&comparison->sides[side]);
    updates_end(&watch, sim);
    comparison->sides[side].ended = true;
}

static bool may_pass_over(const queue_t *queue) {
    const settled_t *settled = queue->count > 0 ? &queue->first->picture.settled : NULL;
    return settled != NULL && settled->ending != ENDED_COMPLETE &&
           queue->passed_ns + settled->stood_ns < LONG_PAUSE_NS && queue->first->next != NULL;
}

// First a step towards the other side's picture, and then one towards its own next. After a mere
// pause, all that made a picture is still there in the next, so nothing goes uncompared.
static bool pass_over_step(comparison_t *comparison, lane_t *lane) {
    for (size_t turn = 0; turn < 2 * SIDES; turn++) {
        queue_t *queue = &lane->queues[turn % SIDES];
        if (!may_pass_over(queue)) {
            continue;
        }
        const waiting_t *goal =
            turn < SIDES ? lane->queues[(turn + 1) % SIDES].first : queue->first->next;
        const bool only_paused =
            turn >= SIDES && queue->first->picture.settled.ending == ENDED_BY_PAUSE;
        if (only_paused ||
            (goal != NULL && lies_between(&queue->first->picture, &lane->common, &goal->picture))) {
            queue->passed_ns += queue->first->picture.settled.stood_ns;
            comparison->result.passed_over++;
            pop(queue);
            return true;
        }
    }
    return false;
}

static bool has_effects(const appearance_t *picture) {
    for (size_t effect = 0; effect < MAX_EFFECTS; effect++) {
        if (picture->effects[effect][0] != '\0') {
            return true;
        }
    }
    return picture->playback[0] != '\0';
}

static bool match(comparison_t *comparison, lane_t *lane) {
    queue_t *queues = lane->queues;
    if (queues[0].count == 0 || queues[1].count == 0 ||
        !same_appearance(&queues[0].first->picture, &queues[1].first->picture)) {
        return false;
    }
    lane->common = queues[0].first->picture;
    comparison->result.chip_count += lane->matches++ == 0;
    comparison->result.compared++;
    comparison->result.with_effects += has_effects(&lane->common);
    for (size_t side = 0; side < SIDES; side++) {
        queues[side].passed_ns = 0;
        pop(&queues[side]);
    }
    return true;
}

// After a step has been passed over, the picture from before it may come again.
static bool drop_repeat(lane_t *lane) {
    for (queue_t *queue = lane->queues; queue < lane->queues + SIDES; queue++) {
        if (queue->count > 0 && same_appearance(&queue->first->picture, &lane->common)) {
            pop(queue);
            return true;
        }
    }
    return false;
}

// A picture is judged only once its successor is known, as it may yet prove to be a step. Returns
// the side that must run on for that, or -1.
static int side_needed(const comparison_t *comparison, const lane_t *lane) {
    for (size_t side = 0; side < SIDES; side++) {
        if (!comparison->sides[side].ended && lane->queues[side].count < 2 &&
            lane->queues[1 - side].count < MOST_WAITING) {
            return (int)side;
        }
    }
    return -1;
}

static void note_difference(comparison_t *comparison, uint8_t address) {
    const lane_t *lane = comparison->lanes[address];
    comparison_result_t *result = &comparison->result;
    result->differs = true;
    result->address = address;
    result->part = lane->part;
    result->number = lane->matches + 1;
    for (size_t side = 0; side < SIDES; side++) {
        const queue_t *queue = &lane->queues[side];
        result->has_next[side] = queue->count > 0;
        result->pictures[side] = queue->count > 0 ? &queue->first->picture : &queue->newest;
    }
}

int comparison_next_side(comparison_t *comparison) {
    int wanted = -1;
    size_t longest = 0;
    for (size_t address = 0; address < ADDRESS_COUNT && !comparison->result.out_of_memory;
         address++) {
        lane_t *lane = comparison->lanes[address];
        while (lane != NULL && lane->queues[0].count + lane->queues[1].count > 0) {
            if (match(comparison, lane) || drop_repeat(lane)) {
                continue;
            }
            const int side = side_needed(comparison, lane);
            if (side >= 0) {
                const size_t waiting = lane->queues[1 - side].count + 1;
                wanted = waiting > longest ? side : wanted;
                longest = waiting > longest ? waiting : longest;
                break;
            }
            if (!pass_over_step(comparison, lane)) {
                note_difference(comparison, (uint8_t)address);
                return -1;
            }
        }
    }
    if (comparison->result.out_of_memory) {
        return -1;
    }
    return wanted >= 0                   ? wanted
           : !comparison->sides[0].ended ? 0
           : !comparison->sides[1].ended ? 1
                                         : -1;
}

const comparison_result_t *comparison_result(const comparison_t *comparison) {
    return &comparison->result;
}
