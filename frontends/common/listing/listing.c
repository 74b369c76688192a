#include "frontends/common/listing/listing.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/phrase.h"
#include "base/system/paths.h"
#include "base/text.h"
#include "frontends/common/listing/form.h"
#include "sim/bus.h"
#include "sim/decode/transcript.h"
#include "sim/light/peak.h"

enum { COMMENT_SIZE = 8192 };

struct listing {
    listing_file_t output;
    const form_t *form;
    // The total of the waits that have not been written yet. Consecutive waits are merged, and
    // written before the next record.
    uint64_t pending_wait_ns;
    size_t table_bytes[2]; // The sizes of the start table and of the loop table.
    char comment[COMMENT_SIZE];
    transcript_t transcript;
    peaks_t peaks;
    listener_t listener;
    bus_t bus;
    sim_t sim;
};

listing_form_t listing_form_of(const char *path) {
    if (text_ends(text_of(path), ".h") || text_ends(text_of(path), ".hpp")) {
        return FORM_C_HEADER;
    }
    return text_ends(text_of(path), ".py") ? FORM_PYTHON : FORM_TRACE;
}

// ---- Functions that the forms share.

uint32_t record_wait_us(const listing_record_t *record) {
    const uint8_t *bytes = record->bytes;
    return bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

void print_comment_lines(FILE *out, const char *prefix, const char *text) {
    for (text_t rest = text_of(text); rest.length > 0;) {
        const text_t line = text_line(&rest);
        fprintf(out, "%s%.*s\n", prefix, (int)line.length, line.at);
    }
}

void print_with_names(const listing_file_t *output, const char *text) {
    for (const char *mark; (mark = strchr(text, '$')) != NULL; text = mark + strlen("$name")) {
        fprintf(output->out, "%.*s%s", (int)(mark - text), text,
                mark[1] == 'N' ? output->upper_name : output->name);
    }
    fputs(text, output->out);
}

// ---- Getting each record's comment from the simulated board.

static void add_to_comment(void *context, const entry_t *entry) {
    listing_t *listing = context;
    char text[ENTRY_TEXT_SIZE];
    entry_text(entry, text);
    APPEND(listing->comment, "%s%s%s", listing->comment[0] != '\0' ? "\n" : "",
           entry->read ? "read " : "", text);
    if (entry->ignored != NULL) {
        APPEND(listing->comment, " [ignored: %s]", entry->ignored);
    }
}

static void on_event(void *context, const sim_t *sim, const event_t *event,
                     const effect_t *effect) {
    listing_t *listing = context;
    transcript_observe(&listing->transcript, listing, sim, event, effect);
    peaks_observe(&listing->peaks, sim, event, effect);
}

// ---- Writing the records.

// Derives the identifiers from the output file's name, so that "my-flame.h" gives "my_flame". A
// name that does not begin with a letter gets the prefix "leds_".
static void make_names(listing_file_t *output, const char *path) {
    const char *file = path_file_name(path);
    const char *dot = strrchr(file, '.');
    const size_t stem_length = dot != NULL ? (size_t)(dot - file) : strlen(file);
    snprintf(output->name, sizeof output->name, "%s%.*s",
             isalpha((unsigned char)file[0]) ? "" : "leds_", (int)stem_length, file);
    for (size_t i = 0; output->name[i] != '\0'; i++) {
        const int character = (unsigned char)output->name[i];
        output->name[i] = (char)(isalnum(character) ? tolower(character) : '_');
        output->upper_name[i] = (char)toupper((unsigned char)output->name[i]);
    }
}

listing_t *listing_begin(FILE *out, const listing_settings_t *settings) {
    static const form_t *const FORMS[] = {
        [FORM_TRACE] = &TRACE_FORM, [FORM_C_HEADER] = &C_HEADER_FORM, [FORM_PYTHON] = &PYTHON_FORM};
    listing_t *listing = calloc(1, sizeof *listing);
    if (listing == NULL) {
        return NULL;
    }
    listing->output = (listing_file_t){.out = out, .settings = *settings, .longest_record = 4};
    make_names(&listing->output, settings->path);
    listing->form = FORMS[settings->form];
    listing->transcript.on_entry = add_to_comment;
    listing->listener = (listener_t){.context = listing, .on_event = on_event};
    bus_set_speed(&listing->bus, settings->bus_hz);
    sim_init(&listing->sim, settings->board, (sim_options_t){0});
    sim_listen(&listing->sim, &listing->listener);
    listing->form->begin(&listing->output);
    return listing;
}

static void add_record(listing_t *listing, uint8_t target, const uint8_t *bytes, size_t count) {
    listing_file_t *output = &listing->output;
    listing->form->add(output, &(listing_record_t){target, count, bytes, listing->comment});
    listing->comment[0] = '\0';
    listing->table_bytes[output->has_loop] += 2 + count;
    output->longest_record = count > output->longest_record ? count : output->longest_record;
}

// Writes the pending waits, in whole microseconds. The remainder is carried forward, so that
// rounding errors do not accumulate.
static void add_pending_waits(listing_t *listing) {
    while (listing->pending_wait_ns >= NS_PER_US) {
        const uint64_t us = min_u64(listing->pending_wait_ns / NS_PER_US, UINT32_MAX);
        const uint8_t bytes[] = {(uint8_t)us, (uint8_t)(us >> 8), (uint8_t)(us >> 16),
                                 (uint8_t)(us >> 24)};
        APPEND(listing->comment, "wait %s", phrase_duration(us * NS_PER_US).text);
        add_record(listing, TARGET_WAIT, bytes, sizeof bytes);
        listing->pending_wait_ns -= us * NS_PER_US;
        sim_advance_to(&listing->sim, listing->sim.now_ns + us * NS_PER_US);
    }
}

void listing_wait(listing_t *listing, uint64_t ns) {
    listing->pending_wait_ns += ns;
}

void listing_write(listing_t *listing, uint8_t address, const uint8_t *bytes, size_t length) {
    add_pending_waits(listing);
    bus_send(&listing->bus, &listing->sim,
             &(bus_message_t){.address = address, .length = length, .out = bytes}, true);
    add_record(listing, address, bytes, length);
}

void listing_read(listing_t *listing, uint8_t address, uint8_t length) {
    uint8_t answer[UINT8_MAX];
    add_pending_waits(listing);
    bus_send(&listing->bus, &listing->sim,
             &(bus_message_t){.address = address, .read = true, .length = length, .in = answer},
             true);
    listing->output.has_reads = true;
    listing->output.longest_record =
        length > listing->output.longest_record ? length : listing->output.longest_record;
    add_record(listing, TARGET_READ, (const uint8_t[]){address, length}, 2);
}

void listing_set_sdb(listing_t *listing, uint8_t address, bool level) {
    add_pending_waits(listing);
    sim_apply(&listing->sim,
              &(event_t){.time_ns = listing->sim.now_ns,
                         .kind = EVENT_PIN,
                         .pin = {.pin = PIN_SDB, .address = address, .level = level}});
    APPEND(listing->comment, "SDB goes %s", level ? "high" : "low");
    listing->output.has_sdb = true;
    add_record(listing, TARGET_SDB, (const uint8_t[]){address, level}, 2);
}

void listing_begin_loop(listing_t *listing) {
    add_pending_waits(listing);
    listing->form->begin_loop(&listing->output);
    listing->output.has_loop = true;
}

listing_cost_t listing_end(listing_t *listing, unsigned loops, uint64_t bus_hz) {
    add_pending_waits(listing);
    listing->output.loops = loops;
    listing->output.settings.bus_hz = bus_hz;
    listing->form->end(&listing->output);
    for (size_t chip = 0; chip < listing->sim.board->chip_count; chip++) {
        peaks_sample(&listing->peaks, &listing->sim, chip, 0);
    }
    const size_t *bytes = listing->table_bytes;
    const listing_cost_t cost = {bytes[0] > bytes[1] ? bytes[0] : bytes[1], bytes[0] + bytes[1],
                                 listing->peaks.board.supply_ma};
    free(listing);
    return cost;
}

void print_table_size(FILE *out, listing_form_t form, listing_cost_t cost) {
    enum { LARGEST_AVR_ARRAY = 32767 };
    fprintf(out, "Memory: the tables take %zu bytes", cost.all_table_bytes);
    if (form == FORM_C_HEADER && cost.table_bytes >= LARGEST_AVR_ARRAY) {
        fprintf(out, ", which is too much for an AVR, where one array can have at most %d bytes",
                LARGEST_AVR_ARRAY);
    }
    fputs(".\n", out);
}
