#include "frontends/viewer/playback/search.h"

#include "sim/decode/register_words.h"
#include "sim/names.h"

typedef struct {
    const search_t *search;
    event_player_t *scout;
    search_result_t result;
    chip_watch_t watch;
    watch_sink_t sink;
    listener_t listener;
} searcher_t;

// Returns the result's text to append to, or null if a find at this time is of no interest. Going
// forwards the first find counts, and going backwards the last. Finds at the same time are joined.
static char *note_find(searcher_t *searcher, uint64_t time_ns) {
    const search_t *search = searcher->search;
    search_result_t *result = &searcher->result;
    const bool is_wanted = search->is_forwards
                               ? time_ns > search->from_ns && time_ns <= result->time_ns
                               : time_ns < search->from_ns;
    if (!is_wanted) {
        return NULL;
    }
    if (time_ns == result->time_ns) {
        APPEND(result->text, "; ");
    } else {
        *result = (search_result_t){time_ns, ""};
    }
    return result->text;
}

static void on_chip_event(void *context, const chip_event_t *event) {
    searcher_t *searcher = context;
    char *text = note_find(searcher, event->time_ns);
    if (text != NULL && searcher->scout->sim.board->chip_count > 1) {
        text_append(text, ENTRY_TEXT_SIZE, "0x%02X: ", event->address);
    }
    if (text != NULL) {
        text_append(text, ENTRY_TEXT_SIZE, "%s", event->text);
    }
}

static bool is_wanted_write(const search_t *search, const sim_t *sim, const effect_t *effect) {
    const access_t *access = &effect->access;
    if (search->kind == SEARCH_REGISTER) {
        return (size_t)effect->chip == search->chip && access->reg == search->reg &&
               (access->page == search->page || access->reg >= FIRST_COMMON);
    }
    for (size_t channel = 0; channel < search->pixel->channel_count; channel++) {
        const led_ref_t led = search->pixel->channels[channel];
        unsigned first;
        unsigned last;
        if (led.chip == effect->chip &&
            led_block_of(&sim->devices[led.chip].chip, access, &first, &last) != NULL &&
            first <= led.led && led.led <= last) {
            return true;
        }
    }
    return false;
}

static void look_for_write(void *context, const sim_t *sim, const event_t *event,
                           const effect_t *effect) {
    searcher_t *searcher = context;
    const access_t *access = &effect->access;
    if (event->kind != EVENT_WRITE || !is_register_access(access->outcome) ||
        !is_wanted_write(searcher->search, sim, effect)) {
        return;
    }
    char *text = note_find(searcher, event->time_ns);
    if (text != NULL) {
        const char *ignored = why_ignored(access);
        text_append(text, ENTRY_TEXT_SIZE, "%02Xh was written to register %02Xh on %s%s%s",
                    access->value, access->reg,
                    phrase_page(&sim->devices[effect->chip].chip, access->page).text,
                    ignored != NULL ? ", but was ignored: " : "", ignored != NULL ? ignored : "");
    }
}

static void watch_before(void *context, const sim_t *sim, const event_t *event) {
    searcher_t *searcher = context;
    chip_watch_before(&searcher->watch, &searcher->sink, sim, event);
}

static void watch_after(void *context, const sim_t *sim, const event_t *event,
                        const effect_t *effect) {
    searcher_t *searcher = context;
    chip_watch_after(&searcher->watch, &searcher->sink, sim, event, effect);
}

static void watch_until(searcher_t *searcher, uint64_t time_ns) {
    if (searcher->search->kind == SEARCH_EVENT) {
        chip_watch_until(&searcher->watch, &searcher->sink, &searcher->scout->sim, time_ns);
    }
}

// Plays from a checkpoint up to `end_ns`, and returns the checkpoint's time.
static uint64_t play_part(searcher_t *searcher, event_store_t *store, size_t checkpoint,
                          uint64_t end_ns) {
    event_player_t *scout = searcher->scout;
    player_restore(scout, store, checkpoint, NULL);
    const uint64_t start_ns = scout->sim.now_ns;
    searcher->watch = (chip_watch_t){.due_ns = NEVER};
    searcher->listener = (listener_t){.context = searcher, .on_event = look_for_write};
    if (searcher->search->kind == SEARCH_EVENT) {
        searcher->listener.before_event = watch_before;
        searcher->listener.on_event = watch_after;
    }
    sim_listen(&scout->sim, &searcher->listener);
    for (event_t event; player_play(scout, end_ns, &event);) {
    }
    watch_until(searcher, end_ns);
    return start_ns;
}

// The chips are taken from one of their events to the next, so that the first is not skipped among
// many.
static void search_forwards(searcher_t *searcher, event_store_t *store, uint64_t known_ns) {
    const uint64_t from_ns = searcher->search->from_ns;
    play_part(searcher, store, store_checkpoint_at(store, from_ns), from_ns);
    for (event_t event; searcher->result.time_ns == NEVER;) {
        const uint64_t due_ns = searcher->watch.due_ns;
        if (player_play(searcher->scout, due_ns, &event)) {
            continue;
        }
        if (due_ns > min_u64(known_ns, TIME_LIMIT_NS)) {
            break;
        }
        watch_until(searcher, due_ns);
    }
}

static void search_backwards(searcher_t *searcher, event_store_t *store) {
    if (searcher->search->from_ns == 0) {
        return;
    }
    uint64_t end_ns = searcher->search->from_ns - 1;
    for (size_t checkpoint = store_checkpoint_at(store, end_ns) + 1;
         searcher->result.time_ns == NEVER && checkpoint-- > 0;) {
        end_ns = play_part(searcher, store, checkpoint, end_ns);
    }
}

search_result_t search_store(event_store_t *store, event_player_t *scout, const search_t *search,
                             uint64_t known_ns) {
    searcher_t searcher = {search, scout, .result.time_ns = NEVER};
    searcher.sink = (watch_sink_t){.context = &searcher, .on_event = on_chip_event};
    if (search->is_forwards) {
        search_forwards(&searcher, store, known_ns);
    } else {
        search_backwards(&searcher, store);
    }
    scout->sim.listeners = NULL;
    return searcher.result;
}
