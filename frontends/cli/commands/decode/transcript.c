#include "frontends/cli/commands/decode/transcript.h"

#include <stdlib.h>

#include "frontends/common/command/messages.h"
#include "frontends/common/printing/json.h"
#include "sim/decode/transcript.h"
#include "sim/names.h"

typedef struct {
    const span_options_t *span;
    bool json;
    const input_evidence_t *input;
    uint64_t entries;
    transcript_t transcript;
} transcript_printer_t;

static void print_as_text(const entry_t *entry, const char *text, const input_evidence_t *input) {
    char page[16] = "";
    snprintf(page, sizeof page, entry->count > 0 ? "page %-2u" : "       ", entry->first.page);
    const phrase_t place = phrase_place(input->counts_transfers, entry->line);
    const int place_width = input->counts_transfers ? 14 : 10; // Leaves room for five digits.
    printf("%11.6f s  %-*s 0x%02X %s %-5s %s", (double)entry->time_ns / NS_PER_S, place_width,
           place.text, entry->address, page, entry->read ? "read" : "write", text);
    printf(entry->ignored != NULL ? "  [ignored: %s]\n" : "\n", entry->ignored);
}

static void print_as_json(const entry_t *entry, const char *text, bool is_first) {
    cJSON *object = cJSON_CreateObject();
    json_add_integer(object, "time_ns", entry->time_ns);
    json_add_integer(object, "line", entry->line);
    json_add_address(object, entry->address);
    cJSON_AddBoolToObject(object, "read", entry->read);
    if (entry->count > 0) {
        json_add_integer(object, "page", entry->first.page);
        json_add_integer(object, "register", entry->first.reg);
        json_add_integer(object, "count", entry->count);
    }
    json_add_text(object, "text", text);
    cJSON_AddItemToObject(object, "ignored",
                          entry->ignored ? cJSON_CreateString(entry->ignored) : cJSON_CreateNull());
    char *line = cJSON_PrintUnformatted(object);
    printf("%s\n%s", is_first ? "" : ",", line != NULL ? line : "null");
    free(line);
    cJSON_Delete(object);
}

static void on_entry(void *context, const entry_t *entry) {
    transcript_printer_t *printer = context;
    if (!span_includes(printer->span, entry->time_ns)) {
        return;
    }
    char text[ENTRY_TEXT_SIZE];
    entry_text(entry, text);
    if (printer->json) {
        print_as_json(entry, text, printer->entries++ == 0);
    } else {
        print_as_text(entry, text, printer->input);
    }
}

static void on_event(void *context, const sim_t *sim, const event_t *event,
                     const effect_t *effect) {
    transcript_observe(&((transcript_printer_t *)context)->transcript, context, sim, event, effect);
}

int print_transcript(session_t *session, const span_options_t *span, bool json) {
    transcript_printer_t printer = {.span = span,
                                    .json = json,
                                    .input = &session_input(session)->evidence,
                                    .transcript.on_entry = on_entry};
    listener_t listener = {.context = &printer, .on_event = on_event};
    problem_t problem;
    sim_listen(session_sim(session), &listener);
    fputs(json ? "{\"accesses\": [" : "", stdout);
    const bool valid = session_run(session, END_OF_INPUT, &problem);
    transcript_end(&printer.transcript, &printer);
    fputs(json ? "\n]}\n" : "", stdout);
    return valid ? STATUS_DONE : refuse(&problem);
}
