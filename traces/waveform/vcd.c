// Reads value change dumps (VCD), as saved by logic analysers and HDL simulators. Only one-bit
// signals become channels. The values x and z are read as high, because the bus's pull-up resistors
// would make an undriven wire high.
#include <stdio.h>
#include <string.h>

#include "base/arrays.h"
#include "base/numbers.h"
#include "traces/waveform/wave.h"

enum { WORD_SIZE = 512, MAX_CODE = 8, PATH_SIZE = 1024 };
enum { FS_PER_NS = 1000000 };

typedef struct {
    wave_t wave;
    trace_t *trace;
    text_t rest;     // The unread part of the source's buffer.
    size_t borrowed; // The length that `rest` had when it was fetched from the source.
    uint32_t line, column;
    char scope[PATH_SIZE];
    // These convert the file's unit of time to ns. A divisor of 0 means that no division is needed.
    uint64_t multiplier, divisor;
    uint64_t codes[MAX_CHANNELS]; // Each channel's identifier, packed into an integer.
    uint64_t by_letter[256];      // For each one-character identifier, the bit of its channel.
    // For each hash of a longer identifier, the set of channels that have it.
    uint64_t by_hash[256];
    unsigned channel_count;
    bool has_header; // The header has been parsed once, so after a rewind it is only skipped.
    uint64_t stamp, levels, fed_levels;
    bool has_values, has_fed;
    bool is_off; // The reader is between $dumpoff and $dumpon.
} vcd_t;

static format_match_t match(text_t prefix) {
    const bool starts = text_starts(text_trim(prefix), "$");
    return (starts && text_has(prefix, "$end")) || text_has(prefix, "$enddefinitions")
               ? MATCH_CERTAIN
               : MATCH_NONE;
}

static void refill(vcd_t *vcd, size_t wanted) {
    source_skip(trace_source(vcd->trace), vcd->borrowed - vcd->rest.length);
    vcd->rest = source_peek(trace_source(vcd->trace), wanted);
    vcd->borrowed = vcd->rest.length;
}

// Returns the next word, or an empty word at the end of the input. The word stays valid until the
// next call. Afterwards, `line` and `column` are the position just past the word.
static inline text_t next_word(vcd_t *vcd) {
    for (;;) {
        const char *at = vcd->rest.at;
        const char *end = at + vcd->rest.length;
        for (; at < end && is_blank(*at); at++) {
            vcd->line += *at == '\n';
            vcd->column = *at == '\n' ? 1 : vcd->column + 1;
        }
        text_t after = {at, (size_t)(end - at)};
        vcd->rest = after;
        text_t word = text_word(&after);
        if (after.length == 0 && word.length < SOURCE_BUFFER_SIZE) {
            refill(vcd, word.length + 1);
            if (vcd->rest.length > word.length) {
                continue;
            }
            word.at = vcd->rest.at;
        }
        vcd->rest = text_after(vcd->rest, word.length);
        vcd->column += (uint32_t)word.length;
        return word;
    }
}

static bool expected(vcd_t *vcd, text_t word, const char *what) {
    const uint32_t column = vcd->column - (uint32_t)word.length;
    if (word.length == 0) {
        return trace_fail(
            vcd->trace, vcd->line, column,
            "expected %s, but the file ends here, so it seems to be truncated; save it again",
            what);
    }
    return trace_fail(vcd->trace, vcd->line, column, "expected %s, but found '%.*s'", what,
                      TEXT_ARGS(word));
}

// Reads the words up to the next $end into `text`, separated by blanks. Text that does not fit is
// dropped.
static bool read_section(vcd_t *vcd, char text[WORD_SIZE]) {
    text[0] = '\0';
    size_t used = 0;
    for (text_t word = next_word(vcd); !text_is(word, "$end"); word = next_word(vcd)) {
        if (word.length == 0) {
            return expected(vcd, word, "$end");
        }
        snprintf(text + used, WORD_SIZE - used, "%s%.*s", used > 0 ? " " : "", (int)word.length,
                 word.at);
        used += strlen(text + used);
    }
    return true;
}

static bool set_timescale(vcd_t *vcd, text_t text) {
    static const char *const UNITS[] = {"fs", "ps", "ns", "us", "ms", "s"};
    const text_t digits = {text.at, strspn(text.at, "0123456789")};
    const text_t unit = text_trim(text_after(text, digits.length));
    uint64_t count;
    const bool counted = parse_digits(digits, 10, &count) && count >= 1 && count <= UINT32_MAX;
    uint64_t unit_fs = 1;
    for (size_t i = 0; counted && i < COUNT_OF(UNITS); i++, unit_fs *= 1000) {
        if (text_is(unit, UNITS[i])) {
            vcd->multiplier = count * (unit_fs >= FS_PER_NS ? unit_fs / FS_PER_NS : 1);
            vcd->divisor = unit_fs >= FS_PER_NS ? 0 : FS_PER_NS / unit_fs;
            return true;
        }
    }
    return trace_fail(vcd->trace, vcd->line, 1,
                      "expected a timescale such as 10 ns, but found '%.*s'", TEXT_ARGS(text));
}

static uint64_t pack(text_t code) {
    uint64_t packed = 0;
    memcpy(&packed, code.at, code.length <= MAX_CODE ? code.length : 0);
    return packed;
}

static uint8_t hash_of(uint64_t code) {
    return (uint8_t)(code * UINT64_C(0x9E3779B97F4A7C15) >> 56);
}

static unsigned best_rank_of(const channel_t *channel) {
    unsigned best_rank = 0;
    for (role_t role = 0; role < ROLE_COUNT; role++) {
        best_rank = channel->rank[role] > best_rank ? channel->rank[role] : best_rank;
    }
    return best_rank;
}

// Adds a one-bit signal as a channel. If all the channels are taken, the signal replaces the
// channel with the least promising name, provided that its own name is better.
static void add_signal(vcd_t *vcd, uint64_t code, text_t name) {
    channels_t *channels = &vcd->wave.channels;
    unsigned channel = 0;
    while (channel < vcd->channel_count && vcd->codes[channel] != code) {
        channel++;
    }
    if (channel == MAX_CHANNELS) {
        const channel_t named = channels_rank_name(channels, name);
        unsigned least = best_rank_of(&named);
        for (unsigned other = MAX_CHANNELS; other-- > 0 && least > 0;) {
            if (best_rank_of(&channels->all[other]) < least) {
                channel = other;
                least = best_rank_of(&channels->all[other]);
            }
        }
        channels->has_more = true;
        if (channel == MAX_CHANNELS) {
            return;
        }
        channels->all[channel] = named;
    } else if (channel == vcd->channel_count) {
        vcd->channel_count++;
    }
    vcd->codes[channel] = code;
    channels_name(channels, channel, name);
}

static void declare(vcd_t *vcd, text_t text) {
    const text_t type = text_word(&text);
    const text_t width = text_word(&text);
    const uint64_t code = pack(text_word(&text));
    char name[PATH_SIZE + WORD_SIZE];
    text = text_trim(text);
    snprintf(name, sizeof name, "%s%.*s", vcd->scope, (int)text.length, text.at);
    if (text_is(type, "parameter")) {
        return;
    }
    if (text_is(width, "1") && code != 0 && !text_is(type, "real")) {
        add_signal(vcd, code, text_of(name));
    } else {
        channels_note_unusable(&vcd->wave.channels, text_of(name));
    }
}

static void change_scope(vcd_t *vcd, bool enter, text_t text) {
    size_t length = strlen(vcd->scope);
    if (enter) {
        text_word(&text);
        const text_t name = text_word(&text);
        snprintf(vcd->scope + length, PATH_SIZE - length, "%.*s.", (int)name.length, name.at);
        return;
    }
    do {
        length -= length > 0;
    } while (length > 0 && vcd->scope[length - 1] != '.');
    vcd->scope[length] = '\0';
}

static bool read_header(vcd_t *vcd) {
    for (;;) {
        const text_t word = next_word(vcd);
        if (word.length == 0) {
            return expected(vcd, word, "$enddefinitions");
        }
        if (word.at[0] != '$') {
            // Skip other text, because some tools print a line of their own before the header.
            continue;
        }
        char keyword[32];
        char text[WORD_SIZE];
        snprintf(keyword, sizeof keyword, "%.*s", TEXT_ARGS(word));
        const text_t key = text_of(keyword);
        if (!read_section(vcd, text) ||
            (text_is(key, "$timescale") && !set_timescale(vcd, text_of(text)))) {
            return false;
        }
        if (text_is(key, "$enddefinitions")) {
            return true;
        }
        if (vcd->has_header) {
            continue;
        }
        if (text_is(key, "$var")) {
            declare(vcd, text_of(text));
        } else if (text_is(key, "$scope") || text_is(key, "$upscope")) {
            change_scope(vcd, text_is(key, "$scope"), text_of(text));
        }
    }
}

static void set_level(vcd_t *vcd, text_t code, char value) {
    uint64_t bit = vcd->by_letter[(unsigned char)code.at[0]];
    if (code.length > 1) {
        const uint64_t packed = pack(code);
        bit = 0;
        for (uint64_t left = vcd->by_hash[hash_of(packed)]; left != 0; left &= left - 1) {
            bit |= vcd->codes[__builtin_ctzll(left)] == packed ? left & -left : 0;
        }
    }
    vcd->levels =
        value == '0' || value == 'L' || value == 'l' ? vcd->levels & ~bit : vcd->levels | bit;
    vcd->has_values = true;
}

static inline uint64_t time_of(const vcd_t *vcd, uint64_t stamp) {
    uint64_t scaled;
    if (__builtin_mul_overflow(stamp, vcd->multiplier, &scaled)) {
        return UINT64_MAX;
    }
    return vcd->divisor == 0 ? scaled : scaled / vcd->divisor;
}

static uint64_t now_ns(const vcd_t *vcd) {
    return time_of(vcd, vcd->stamp);
}

static inline void end_instant(vcd_t *vcd) {
    if (vcd->has_fed ? ((vcd->levels ^ vcd->fed_levels) & vcd->wave.watched) != 0
                     : vcd->has_values && !vcd->is_off) {
        wave_feed(&vcd->wave, now_ns(vcd), vcd->levels);
        vcd->fed_levels = vcd->levels;
        vcd->has_fed = true;
    }
}

static inline void move_to(vcd_t *vcd, uint64_t stamp) {
    if (stamp > vcd->stamp) {
        end_instant(vcd);
        vcd->stamp = stamp;
    }
}

// Reports a word that is not valid. If it is the very last thing in the file, it may be the start
// of a valid word, so the file is reported as truncated instead.
static bool cut_or_expected(vcd_t *vcd, text_t word, const char *what) {
    return expected(vcd, vcd->rest.length == 0 ? text_after(word, word.length) : word, what);
}

static bool read_stamp(vcd_t *vcd, text_t word) {
    uint64_t stamp;
    if (!parse_digits(text_after(word, 1), 10, &stamp) || stamp < vcd->stamp) {
        return cut_or_expected(vcd, word, "a whole-number time no earlier than the previous one");
    }
    move_to(vcd, stamp);
    return true;
}

// Returns true if the word is a valid value of a vector or a real, such as "b1010" or "r1.5". A
// string value returns false, because it is just an s followed by any text, and so cannot be told
// from a stray word.
static bool is_value(text_t word) {
    const char *digits = text_starts(word, "b") ? "01xXzZuUwWlLhH-" : "0123456789+-.eE";
    bool fits = word.length > 1 && !text_starts(word, "s");
    for (size_t i = 1; fits && i < word.length; i++) {
        fits = word.at[i] != '\0' && strchr(digits, word.at[i]) != NULL;
    }
    return fits;
}

static bool is_last_on_its_line(const vcd_t *vcd) {
    size_t i = 0;
    while (i < vcd->rest.length && is_blank(vcd->rest.at[i]) && vcd->rest.at[i] != '\n') {
        i++;
    }
    return i < vcd->rest.length && vcd->rest.at[i] == '\n';
}

static bool read_other(vcd_t *vcd, text_t word) {
    // Keywords such as $dumpvars only enclose ordinary changes, so most can be ignored.
    if (word.at[0] == '$') {
        char ignored[WORD_SIZE];
        // $dumpoff sets every signal to x. That is a gap in the capture, and not a high level.
        if (text_is(word, "$dumpoff")) {
            end_instant(vcd);
            wave_gap(&vcd->wave, now_ns(vcd));
            vcd->has_fed = false;
        }
        vcd->is_off = text_is(word, "$dumpoff") || (vcd->is_off && !text_is(word, "$dumpon"));
        return !text_is(word, "$comment") || read_section(vcd, ignored);
    }
    if (word.at[0] != '\0' && strchr("bBrRsS", word.at[0]) != NULL) {
        // Skip a stray word such as "reset", which starts like the value of a real. Otherwise the
        // change on the next line would be consumed as its identifier.
        if (!is_value(word) && is_last_on_its_line(vcd)) {
            trace_warn(vcd->trace, vcd->line,
                       "'%.*s' is not a valid change of a signal, so it was skipped",
                       TEXT_ARGS(word));
            return true;
        }
        const char value = word.at[word.length - 1];
        const text_t code = next_word(vcd);
        if (code.length > 0) {
            set_level(vcd, code, value);
        }
        return code.length > 0 || expected(vcd, code, "a signal's identifier");
    }
    if (word.length < 2 || word.at[0] == '\0' || strchr("01xXzZuUwWlLhH-", word.at[0]) == NULL) {
        return cut_or_expected(vcd, word, "a time such as #100, or a change such as 1!");
    }
    set_level(vcd, text_after(word, 1), word.at[0]);
    return true;
}

#define EACH_BYTE(value) (UINT64_C(0x0101010101010101) * (value))

// Parses the `count` decimal digits just before `end`, all at once. `count` is at most 8, and the
// eight bytes before `end` must be readable. Returns UINT64_MAX if any of the characters is not a
// digit.
static inline uint64_t last_digits(const char *end, size_t count) {
    uint64_t digits = (little_endian(end - 8, 8) ^ EACH_BYTE('0')) & UINT64_MAX << (64 - 8 * count);
    if (((digits + EACH_BYTE(0x76)) | digits) & EACH_BYTE(0x80)) {
        return UINT64_MAX;
    }
    digits = (digits * (10 << 8 | 1)) >> 8 & UINT64_C(0x00FF00FF00FF00FF);
    digits = (digits * (100 << 16 | 1)) >> 16 & UINT64_C(0x0000FFFF0000FFFF);
    return (digits * (UINT64_C(10000) << 32 | 1)) >> 32;
}

// The form of the previous time stamp. The next stamp nearly always has the same length and differs
// only in its last eight digits, so only those need to be parsed.
typedef struct {
    size_t length, low_length;
    // The digits before the last eight: their text, a mask that selects it, and their value.
    uint64_t head, head_mask, head_value;
} stamp_shape_t;

// Records the form of a time stamp. Returns false unless the stamp has 1 to 16 digits.
static bool learn_shape(const char *digits, stamp_shape_t *shape) {
    size_t length = 0;
    while (length < 16 && digit_of(digits[length]) < 10) {
        length++;
    }
    const size_t head_length = length > 8 ? length - 8 : 0;
    *shape = (stamp_shape_t){.length = length, .low_length = length - head_length};
    if (head_length > 0) {
        shape->head_mask = UINT64_MAX >> (64 - 8 * head_length);
        shape->head = little_endian(digits, 8) & shape->head_mask;
        shape->head_value = last_digits(digits + head_length, head_length) * 100000000;
    }
    return length > 0 && is_blank(digits[length]);
}

static inline bool is_line_end_or_space(char c) {
    return c == '\n' || c == ' ' || c == '\r';
}

static inline bool is_plain_change(const char *at) {
    return (at[0] | 1) == '1' && at[1] > ' ' && is_line_end_or_space(at[2]);
}

static void pass_text(vcd_t *vcd, size_t length, uint32_t lines) {
    size_t start = length;
    while (lines > 0 && vcd->rest.at[start - 1] != '\n') {
        start--;
    }
    vcd->column = lines > 0 ? (uint32_t)(length - start) + 1 : vcd->column + (uint32_t)length;
    vcd->line += lines;
    vcd->rest = text_after(vcd->rest, length);
}

// The fast path. Nearly all of a dump consists of time stamps, and of changes of signals with
// one-character identifiers. This parses a batch of those. It stops at any other word or any error,
// and leaves that to the general code.
static void take_plain_words(vcd_t *vcd) {
    enum { ROOM = 32, BATCH = 16 * PLANE_SAMPLES + 1 };
    if (!vcd->has_fed || vcd->rest.length < ROOM || vcd->borrowed - vcd->rest.length < 8) {
        return;
    }
    change_t changes[BATCH];
    change_t *change = changes;
    stamp_shape_t shape = {.length = 1, .low_length = 1};
    const uint64_t watched = vcd->wave.watched;
    uint64_t stamp = vcd->stamp;
    uint64_t levels = vcd->levels;
    uint64_t fed_levels = vcd->fed_levels;
    uint32_t lines = 0;
    const char *at = vcd->rest.at;
    for (const char *end = at + vcd->rest.length - ROOM; at < end; lines += *at++ == '\n') {
        if (*at == '#') {
            uint64_t low = last_digits(at + 1 + shape.length, shape.low_length);
            if (low == UINT64_MAX || (little_endian(at + 1, 8) & shape.head_mask) != shape.head ||
                !is_line_end_or_space(at[1 + shape.length])) {
                stamp_shape_t next;
                if (!learn_shape(at + 1, &next)) {
                    break;
                }
                shape = next;
                low = last_digits(at + 1 + shape.length, shape.low_length);
            }
            if (shape.head_value + low < stamp || change == changes + BATCH) {
                break;
            }
            if (shape.head_value + low > stamp) {
                *change = (change_t){time_of(vcd, stamp), levels};
                change += ((levels ^ fed_levels) & watched) != 0;
                fed_levels = levels;
            }
            stamp = shape.head_value + low;
            at += 1 + shape.length;
            if (!is_plain_change(at + 1)) {
                continue;
            }
            lines += *at++ == '\n';
        } else if (is_blank(*at)) {
            continue;
        } else if (!is_plain_change(at)) {
            break;
        }
        const uint64_t bit = vcd->by_letter[(unsigned char)at[1]];
        levels = (levels & ~bit) | (bit & -(uint64_t)(*at & 1));
        at += 2;
    }
    vcd->stamp = stamp;
    vcd->levels = levels;
    vcd->fed_levels = fed_levels;
    pass_text(vcd, (size_t)(at - vcd->rest.at), lines);
    wave_feed_all(&vcd->wave, changes, (size_t)(change - changes));
}

static bool read_vcd(wave_t *wave) {
    vcd_t *vcd = (vcd_t *)wave;
    take_plain_words(vcd);
    const text_t word = next_word(vcd);
    if (word.length == 0) {
        end_instant(vcd);
    }
    const bool goes_on =
        word.length > 0 && (word.at[0] == '#' ? read_stamp(vcd, word) : read_other(vcd, word));
    wave->now_ns = now_ns(vcd);
    return goes_on;
}

static void rewind_vcd(wave_t *wave) {
    vcd_t *vcd = (vcd_t *)wave;
    vcd->rest = text_of("");
    vcd->borrowed = 0;
    vcd->stamp = 0;
    vcd->line = vcd->column = 1;
    vcd->levels = UINT64_MAX;
    vcd->has_values = vcd->has_fed = vcd->is_off = false;
    vcd->has_header = read_header(vcd);
}

static void open_vcd(trace_t *trace, void *state) {
    static const wave_reader_t READER = {
        .read = read_vcd, .rewind = rewind_vcd, .uses_source = true};
    vcd_t *vcd = state;
    vcd->trace = trace;
    wave_open(&vcd->wave, trace, &READER);
    vcd->wave.channels.has_scopes = true;
    rewind_vcd(&vcd->wave);
    if (!vcd->has_header || !wave_begin(&vcd->wave)) {
        return;
    }
    if (vcd->multiplier == 0) {
        vcd->multiplier = 1;
        trace_warn(trace, 0, "the file has no $timescale, so a unit of 1 ns is assumed");
        wave_assume_times(&vcd->wave);
    }
    for (unsigned channel = 0; channel < vcd->channel_count; channel++) {
        const unsigned char *letters = (const unsigned char *)&vcd->codes[channel];
        if (letters[1] == 0) {
            vcd->by_letter[letters[0]] |= channel_bit(channel);
        } else {
            vcd->by_hash[hash_of(vcd->codes[channel])] |= channel_bit(channel);
        }
    }
}

const format_t VCD_FORMAT = {.name = "value change dump (.vcd)",
                             .match = match,
                             .state_size = sizeof(vcd_t),
                             .open = open_vcd,
                             .step = wave_step};
