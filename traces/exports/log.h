// What the readers of already decoded logs share. Each gives a function for one line, which tells
// the log what happened on the bus. It is first run over the start of the input as a survey, which
// emits nothing, and settles what the file does not state.
//
// Every line is accounted for: it is used, is known to be harmless, or is left out with a warning.
// A line that is not of the format changes nothing, so a reader checks a line's shape before it
// acts on any part of it. A line of the format with a bad value in it fails the trace.
#ifndef TRACES_EXPORTS_LOG_H
#define TRACES_EXPORTS_LOG_H

#include "traces/csv.h"
#include "traces/exports/address_width.h"
#include "traces/exports/hex_line.h"
#include "traces/master.h"

typedef struct log log_t;

typedef enum { ADDRESSES_7_BIT, ADDRESSES_8_BIT, ADDRESSES_EITHER } addressing_t;

typedef struct {
    void (*study)(log_t *log, text_t prefix); // fills in the survey before it starts; may be null
    bool (*read_line)(log_t *log, text_t line);
    void (*finish)(log_t *log); // may be null
    addressing_t addressing;
    bool absolute_times; // such as uptime, so the first one is taken as 0
    bool coarse_times;   // they tell only roughly when a transfer came
    bool has_results;    // it tells whether a transfer failed, but not at which byte
} log_format_t;

enum { MAX_DECODERS = 16 };

// What the survey found. It is kept when the reading proper begins.
typedef struct {
    address_counts_t addresses;
    bool has_stops, has_acks;
    bool has_messages; // if not, a line that cannot be read is no stray one, and fails the trace
    hex_layout_t hex_layout;         // hex lines
    bool is_raw;                     // Bus Pirate: most lines are of `sniff -r`
    uint32_t characters;             // Saleae: bytes that can only be characters
    uint32_t numbers;                // Saleae: bytes that can only be numbers
    bool ascii;                      // Saleae: bytes are shown as characters
    bool packets_differ;             // Saleae: the packet number tells messages apart
    bool reads_end_in_nak;           // Saleae: so an acknowledged read goes on
    bool has_sample_numbers;         // sigrok: on most lines
    size_t decoder_count;            // sigrok: of the labels that have an address after them
    uint64_t decoders[MAX_DECODERS]; // their hashes
    uint32_t driver_buses; // of a log with several, by their order in it: those with an LED driver
} log_survey_t;

// A format's state starts with its log.
struct log {
    const log_format_t *format;
    trace_t *trace;
    bool surveying;
    log_survey_t survey;
    master_t master;
    text_t line;
    table_t table;
    unsigned address_bits;
    bool has_origin;
    int64_t origin_ns, latest_ns;
    bool has_recorded_ack, has_unrecorded_ack;
    bool reading;
    int address;       // of the message under way, as the file writes it; -1 if its width is known
    size_t byte_count; // the same
    uint8_t first_byte;
    bool has_pending; // a byte that awaits its acknowledge
    event_t pending;
};

// A format's open and step.
void log_open(trace_t *trace, log_t *log, size_t state_size, const log_format_t *format);
bool log_step(trace_t *trace, void *state);

// What follows comes no sooner. Without it, bytes run back to back at 400 kHz.
void log_at(log_t *log, int64_t time_ns);
bool log_seconds(log_t *log, text_t seconds, int64_t *time_ns); // parses them
bool log_at_seconds(log_t *log, text_t seconds);

// As the file writes it, or as it is on the wire. Inside a transfer, it follows a repeated START.
// One that is too wide for the other lines is left out, with its message.
bool log_address(log_t *log, text_t place, uint8_t value, bool read);
void log_address_byte(log_t *log, uint8_t value);
void log_byte(log_t *log, uint8_t value);
void log_unseen_read(log_t *log); // a byte that was read, but not logged
void log_ack(log_t *log, bool given);
void log_stop(log_t *log);

// Traffic was lost here. The caller says why.
void log_gap(log_t *log);

// The line is left out: the first may have held traffic, and the second is other text. Both return
// true, for a read_line to pass on.
bool log_unread(log_t *log);
bool log_other(log_t *log);

// The one or the other, by whether the line has bytes or acknowledges in it.
bool log_stray(log_t *log);

// Splits a row, by the order of `titles`. False for the header, what is above it, and empty rows.
bool log_row(log_t *log, text_t line, const char *const *titles, size_t required, text_t *cells);

// Bytes in hex, with or without 0x, parted by blanks, commas or dashes. A * marks a NACK.
text_t log_hex_word(text_t *rest);
bool is_hex_byte(text_t word, uint8_t *value);
bool log_hex(log_t *log, text_t word, uint8_t *value);
bool log_hex_bytes(log_t *log, text_t bytes);

// Fails the trace, unless this is the survey. Returns false.
bool log_expected(log_t *log, text_t found, const char *what);

// As trace_warn, for the line in hand, unless this is the survey.
#define log_warn(log, ...)                                                                         \
    ((log)->surveying ? (void)0 : trace_warn((log)->trace, (log)->master.line, __VA_ARGS__))

#endif
