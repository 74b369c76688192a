#include "frontends/report/transcript.h"

#include <stdlib.h>
#include <string.h>

#include "frontends/cli/command.h"
#include "frontends/report/json.h"
#include "sim/explain/words.h"

enum { BYTES_SHOWN = 8 };

// Successive bytes of a message that make one entry: a register, or a burst over LEDs.
typedef struct {
    const options_t *options;
    const sim_t *sim;
    uint64_t entries;
    event_t message;
    int chip;
    bool message_told;
    access_t first;
    const char *block, *ignored;
    unsigned count, first_led, last_led;
    bool all_same;
    char values[4 * BYTES_SHOWN], text[256];
} transcript_t;

static void print_entry(transcript_t *log, const char *text, const char *ignored) {
    const event_t *message = &log->message;
    const bool read = message->byte.value & 1;
    log->message_told = true;
    if (message->byte.start_ns < log->options->from.ns ||
        (!log->options->to.from_end && message->byte.start_ns > log->options->to.ns)) {
        return;
    }
    if (!log->options->json) {
        char page[16] = "";
        snprintf(page, sizeof page, log->count > 0 ? "page %-2u" : "       ", log->first.page);
        printf("%11.6f s  line %-5u 0x%02X %s %-5s %s%s%s%s\n",
               (double)message->byte.start_ns / NS_PER_S, message->line, message->byte.value >> 1,
               page, read ? "read" : "write", text, ignored ? "  [ignored: " : "",
               ignored ? ignored : "", ignored ? "]" : "");
        return;
    }
    cJSON *entry = cJSON_CreateObject();
    json_add_integer(entry, "time_ns", message->byte.start_ns);
    json_add_integer(entry, "line", message->line);
    json_add_address(entry, message->byte.value >> 1);
    cJSON_AddBoolToObject(entry, "read", read);
    if (log->count > 0) {
        json_add_integer(entry, "page", log->first.page);
        json_add_integer(entry, "register", log->first.reg);
        json_add_integer(entry, "count", log->count);
    }
    json_add_text(entry, "text", text);
    cJSON_AddItemToObject(entry, "ignored",
                          ignored ? cJSON_CreateString(ignored) : cJSON_CreateNull());
    char *line = cJSON_PrintUnformatted(entry);
    printf("%s\n%s", log->entries++ > 0 ? "," : "", line != NULL ? line : "null");
    free(line);
    cJSON_Delete(entry);
}

static void name_slot(const part_t *part, unsigned slot, char name[LED_NAME_SIZE]) {
    while (!part_has_led(part, slot)) {
        slot--;
    }
    led_name(part, slot, name);
}

static void flush(transcript_t *log) {
    if (log->count > 0 && log->block != NULL) {
        char from[LED_NAME_SIZE];
        char to[LED_NAME_SIZE];
        name_slot(part_get(log->sim->board->chips[log->chip].part), log->first_led, from);
        name_slot(part_get(log->sim->board->chips[log->chip].part), log->last_led, to);
        const bool one = strcmp(from, to) == 0;
        const int used =
            snprintf(log->text, sizeof log->text, "%02Xh %s of %s%s%s:", log->first.reg, log->block,
                     from, one ? "" : " to ", one ? "" : to);
        if (log->all_same && log->count > 1) {
            snprintf(log->text + used, sizeof log->text - (size_t)used, " %u bytes, all %02Xh",
                     log->count, log->first.value);
        } else {
            snprintf(log->text + used, sizeof log->text - (size_t)used,
                     log->count > BYTES_SHOWN ? "%s ... (%u bytes)" : "%s", log->values,
                     log->count);
        }
    } else if (log->count > 1) {
        snprintf(log->text, sizeof log->text, "%u bytes from %02Xh", log->count, log->first.reg);
    }
    if (log->count > 0) {
        print_entry(log, log->text, log->ignored);
    }
    log->count = 0;
}

static void add_byte(transcript_t *log, const access_t *access) {
    const chip_t *chip = &log->sim->devices[log->chip].chip;
    unsigned first = 0;
    unsigned last = 0;
    const char *block =
        access->outcome == ACCESS_UNMAPPED ? NULL : led_block_of(chip, access, &first, &last);
    const char *ignored =
        access->outcome == ACCESS_NO_LED && log->count > 0 ? NULL : why_ignored(access);
    if (block != log->block || ignored != log->ignored ||
        (block == NULL && access->outcome != ACCESS_UNMAPPED)) {
        flush(log);
    }
    if (log->count++ == 0) {
        log->first = *access;
        log->block = block;
        log->ignored = ignored;
        log->first_led = first;
        log->all_same = true;
        log->values[0] = '\0';
        describe_register(chip, access, log->text, sizeof log->text);
    }
    log->last_led = last;
    log->all_same = log->all_same && access->value == log->first.value;
    if (log->count <= BYTES_SHOWN) {
        snprintf(log->values + strlen(log->values), sizeof log->values - strlen(log->values),
                 " %02X", access->value);
    }
}

static void end_message(transcript_t *log) {
    flush(log);
    if (log->message.line != 0 && !log->message_told) {
        print_entry(log, log->text, NULL);
    }
}

static void on_event(void *context, const sim_t *sim, const event_t *event,
                     const effect_t *effect) {
    transcript_t *log = context;
    log->sim = sim;
    if (event->kind == EVENT_ADDRESS) {
        end_message(log);
        log->message = *event;
        log->chip = effect->chip;
        log->message_told = false;
        snprintf(log->text, sizeof log->text, "the address alone");
        if (!effect->ack || event->byte.ack == ACK_REFUSED) {
            print_entry(log, event->byte.ack == ACK_GIVEN ? "another device" : "no answer",
                        "not acknowledged by a simulated chip");
        }
    } else if (effect->access.outcome == ACCESS_POINTER) {
        snprintf(log->text, sizeof log->text, "point at %02Xh", effect->access.reg);
    } else if (effect->access.outcome != ACCESS_NONE) {
        access_t shown = effect->access;
        shown.value =
            event->kind == EVENT_READ && event->byte.captured ? event->byte.value : shown.value;
        add_byte(log, &shown);
    }
}

int print_transcript(session_t *session, const options_t *options) {
    transcript_t log = {.options = options};
    listener_t listener = {.context = &log, .on_event = on_event};
    problem_t problem;
    sim_listen(session_sim(session), &listener);
    fputs(options->json ? "{\"accesses\": [" : "", stdout);
    const bool valid = session_run(session, END_OF_INPUT, &problem);
    end_message(&log);
    fputs(options->json ? "\n]}\n" : "", stdout);
    return valid ? STATUS_DONE : refuse(&problem);
}
