// The channels of a waveform, and how strongly each channel's name suggests that it is SCL, SDA or
// one of the chip's pins.
#ifndef TRACES_WAVEFORM_CHANNELS_H
#define TRACES_WAVEFORM_CHANNELS_H

#include "traces/format.h"

enum { MAX_CHANNELS = 64, CHANNEL_NAME_SIZE = 128, PIN_COUNT = PIN_INTB + 1 };

// The signals that a channel can carry. The last three are in the same order as chip_pin_t.
typedef enum { ROLE_SCL, ROLE_SDA, ROLE_SDB, ROLE_IICRST, ROLE_INTB, ROLE_COUNT } role_t;

extern const char *const ROLE_NAMES[ROLE_COUNT];
// The option that selects each role's channel, or null if there is none.
extern const char *const ROLE_OPTIONS[ROLE_COUNT];

static inline role_t role_of_pin(chip_pin_t pin) {
    return (role_t)(ROLE_SDB + (unsigned)pin);
}

// Returns true if the role is one of the chip's pins, and not a wire of the bus.
static inline bool is_pin_role(role_t role) {
    return role >= ROLE_SDB;
}

// How strongly a channel's name suggests a role, from weakest to strongest.
typedef enum {
    RANK_NONE,
    RANK_DERIVED, // The name is only related, such as "scl_oe", "SCLK" or "SHDN".
    RANK_WORD,    // The name contains the role as a word: "PB2/SCL", "i2c_scl", "SCL (yellow)".
    RANK_EXACT,
    RANK_CHOSEN // The user chose the channel with an option such as --scl.
} name_rank_t;

typedef struct {
    char name[CHANNEL_NAME_SIZE];
    name_rank_t rank[ROLE_COUNT];
} channel_t;

// All the channels of a waveform. Throughout this folder, a set of channels is a uint64_t with one
// bit per channel.
typedef struct {
    trace_t *trace;
    bool has_scopes; // The names are dotted paths, as in "tb.dut.scl".
    bool has_more;   // The file has more than MAX_CHANNELS signals, so some were dropped.
    uint64_t present;
    channel_t all[MAX_CHANNELS];
    // For each of the chip's pins, the unusable signal (an analogue one, for example) whose name is
    // most like the pin's. It is kept so that a warning can say why it was not used.
    channel_t unusable[PIN_COUNT];
} channels_t;

static inline uint64_t channel_bit(unsigned channel) {
    return UINT64_C(1) << channel;
}

static inline unsigned first_channel(uint64_t set) {
    return (unsigned)__builtin_ctzll(set);
}

// Ranks a name for every role, and returns the result without adding it to the channels.
channel_t channels_rank_name(const channels_t *channels, text_t name);

// Gives a channel a name. A channel may have several names, and messages show the one that best
// suggests a role.
void channels_name(channels_t *channels, unsigned channel, text_t name);

// Records a signal that cannot be used as a channel, such as an analogue one, so that the user can
// be warned if it is named like a pin.
void channels_note_unusable(channels_t *channels, text_t name);

// Returns the set of channels whose names have at least the given rank for the role.
uint64_t channels_ranked(const channels_t *channels, role_t role, name_rank_t least);

// Reports an error and returns false if an option such as --scl names a channel that does not
// exist.
bool channels_check_options(const channels_t *channels);

// Reports an error that gives the cause, the options that would fix it, and a list of the channels.
// Returns false.
bool channels_refuse(const channels_t *channels, const char *cause, const char *options);

#endif
