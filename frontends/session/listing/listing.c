#include "frontends/session/listing/listing.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "frontends/session/listing/form.h"
#include "sim/bus.h"
#include "sim/decode/transcript.h"
#include "sim/light/peak.h"
#include "sim/phrase.h"
#include "system/paths.h"
#include "traces/text.h"

enum { COMMENT_SIZE = 8192 };

struct listing {
    sheet_t sheet;
    const form_t *form;
    uint64_t owed_ns;      // waits are added up, and written in front of whatever comes next
    size_t table_bytes[2]; // of the start and of the loop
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

// ---- For the forms.

uint32_t record_wait_us(const record_t *record) {
    const uint8_t *bytes = record->bytes;
    return bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

void print_comment_lines(FILE *out, const char *prefix, const char *text) {
    for (text_t rest = text_of(text); rest.length > 0;) {
        const text_t line = text_line(&rest);
        fprintf(out, "%s%.*s\n", prefix, (int)line.length, line.at);
    }
}

void print_with_names(const sheet_t *sheet, const char *text) {
    for (const char *mark; (mark = strchr(text, '$')) != NULL; text = mark + strlen("$name")) {
        fprintf(sheet->out, "%.*s%s", (int)(mark - text), text,
                mark[1] == 'N' ? sheet->upper_name : sheet->name);
    }
    fputs(text, sheet->out);
}

// ---- The simulated board.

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

// ---- Records.

// "my-flame.h" gives "my_flame". A name that does not begin with a letter gets one in front.
static void make_names(sheet_t *sheet, const char *path) {
    const char *file = path_file_name(path);
    const char *dot = strrchr(file, '.');
    const size_t stem_length = dot != NULL ? (size_t)(dot - file) : strlen(file);
    snprintf(sheet->name, sizeof sheet->name, "%s%.*s",
             isalpha((unsigned char)file[0]) ? "" : "leds_", (int)stem_length, file);
    for (size_t i = 0; sheet->name[i] != '\0'; i++) {
        const int character = (unsigned char)sheet->name[i];
        sheet->name[i] = (char)(isalnum(character) ? tolower(character) : '_');
        sheet->upper_name[i] = (char)toupper((unsigned char)sheet->name[i]);
    }
}

listing_t *listing_begin(FILE *out, const listing_settings_t *settings) {
    static const form_t *const FORMS[] = {
        [FORM_TRACE] = &TRACE_FORM, [FORM_C_HEADER] = &C_HEADER_FORM, [FORM_PYTHON] = &PYTHON_FORM};
    listing_t *listing = calloc(1, sizeof *listing);
    if (listing == NULL) {
        return NULL;
    }
    listing->sheet = (sheet_t){.out = out, .settings = *settings, .longest_record = 4};
    make_names(&listing->sheet, settings->path);
    listing->form = FORMS[settings->form];
    listing->transcript.on_entry = add_to_comment;
    listing->listener = (listener_t){.context = listing, .on_event = on_event};
    bus_set_speed(&listing->bus, settings->bus_hz);
    sim_init(&listing->sim, settings->board, (sim_options_t){0});
    sim_listen(&listing->sim, &listing->listener);
    listing->form->begin(&listing->sheet);
    return listing;
}

static void add_record(listing_t *listing, uint8_t target, const uint8_t *bytes, size_t count) {
    sheet_t *sheet = &listing->sheet;
    listing->form->add(sheet, &(record_t){target, count, bytes, listing->comment});
    listing->comment[0] = '\0';
    listing->table_bytes[sheet->has_loop] += 2 + count;
    sheet->longest_record = count > sheet->longest_record ? count : sheet->longest_record;
}

// What is left of a microsecond stays owed, so that no rounding adds up.
static void add_owed_waits(listing_t *listing) {
    while (listing->owed_ns >= NS_PER_US) {
        const uint64_t us = min_u64(listing->owed_ns / NS_PER_US, UINT32_MAX);
        const uint8_t bytes[] = {(uint8_t)us, (uint8_t)(us >> 8), (uint8_t)(us >> 16),
                                 (uint8_t)(us >> 24)};
        APPEND(listing->comment, "wait %s", phrase_duration(us * NS_PER_US).text);
        add_record(listing, TARGET_WAIT, bytes, sizeof bytes);
        listing->owed_ns -= us * NS_PER_US;
        sim_advance_to(&listing->sim, listing->sim.now_ns + us * NS_PER_US);
    }
}

void listing_wait(listing_t *listing, uint64_t ns) {
    listing->owed_ns += ns;
}

void listing_write(listing_t *listing, uint8_t address, const uint8_t *bytes, size_t length) {
    add_owed_waits(listing);
    bus_send(&listing->bus, &listing->sim,
             &(bus_message_t){.address = address, .length = length, .out = bytes}, true);
    add_record(listing, address, bytes, length);
}

void listing_read(listing_t *listing, uint8_t address, uint8_t length) {
    uint8_t answer[UINT8_MAX];
    add_owed_waits(listing);
    bus_send(&listing->bus, &listing->sim,
             &(bus_message_t){.address = address, .read = true, .length = length, .in = answer},
             true);
    listing->sheet.has_reads = true;
    listing->sheet.longest_record =
        length > listing->sheet.longest_record ? length : listing->sheet.longest_record;
    add_record(listing, TARGET_READ, (const uint8_t[]){address, length}, 2);
}

void listing_set_sdb(listing_t *listing, uint8_t address, bool level) {
    add_owed_waits(listing);
    sim_apply(&listing->sim,
              &(event_t){.time_ns = listing->sim.now_ns,
                         .kind = EVENT_PIN,
                         .pin = {.pin = PIN_SDB, .address = address, .level = level}});
    APPEND(listing->comment, "SDB goes %s", level ? "high" : "low");
    listing->sheet.has_sdb = true;
    add_record(listing, TARGET_SDB, (const uint8_t[]){address, level}, 2);
}

void listing_begin_loop(listing_t *listing) {
    add_owed_waits(listing);
    listing->form->begin_loop(&listing->sheet);
    listing->sheet.has_loop = true;
}

listing_cost_t listing_end(listing_t *listing, unsigned loops, uint64_t bus_hz) {
    add_owed_waits(listing);
    listing->sheet.loops = loops;
    listing->sheet.settings.bus_hz = bus_hz;
    listing->form->end(&listing->sheet);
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
        fprintf(out, ", which is too much for an AVR, where an array ends at %d",
                LARGEST_AVR_ARRAY);
    }
    fputs(".\n", out);
}
