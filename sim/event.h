// Timed bus events: the one language between every input and the simulator.
//
// Events hold no pointers, so they can be queued, stored and replayed. Their times never go back.
#ifndef SIM_EVENT_H
#define SIM_EVENT_H

#include <stdbool.h>
#include <stdint.h>

#define NS_PER_US UINT64_C(1000)
#define NS_PER_MS UINT64_C(1000000)
#define NS_PER_S UINT64_C(1000000000)

// A hundred years. No time is later, so the sum of two times cannot overflow.
#define TIME_LIMIT_NS (UINT64_C(3155760000) * NS_PER_S)

// In place of a 7-bit address: every chip for a pin, the only chip for an expectation.
enum { ANY_CHIP = 0xFF };

enum { LED_NAME_SIZE = 16 }; // "0x50:SW12-CS16"

// The three functions below depend on the order of these kinds.
typedef enum {
    EVENT_ADDRESS,     // byte: a START or repeated START and its address byte, read bit included
    EVENT_WRITE,       // byte
    EVENT_READ,        // byte
    EVENT_STOP,        //
    EVENT_WAIT,        // time passes; an input that ends in silence ends with one
    EVENT_PIN,         // pin
    EVENT_POWER_CYCLE, //
    EVENT_FAULT,       // fault
    EVENT_AUDIO,       // clip
    EVENT_EXPECT,      // expect
    EVENT_KEY,         // key: a keyboard's switch moved, which changes no chip
    EVENT_GAP          // the input lost traffic here
} event_kind_t;

// Tells whether the event is a byte on the bus: an address, a byte written or a byte read.
static inline bool is_byte_event(event_kind_t kind) {
    return kind < EVENT_STOP;
}

// Tells whether the event is part of a transfer: a byte or a STOP.
static inline bool is_bus_event(event_kind_t kind) {
    return kind <= EVENT_STOP;
}

// Tells whether the event is neither part of a transfer nor a wait. A change of a pin is one.
static inline bool is_off_bus_event(event_kind_t kind) {
    return kind > EVENT_WAIT;
}

// What the input recorded of a byte's ninth clock.
typedef enum {
    ACK_UNRECORDED, // a script or a log: the model decides
    ACK_GIVEN,
    ACK_REFUSED,
    ACK_CUT_OFF // the input ended, or the byte was broken off, before it
} ack_t;

// The event's time is that of the ninth clock, when the byte takes effect.
typedef struct {
    uint64_t start_ns;  // EVENT_ADDRESS: when the START came
    uint32_t period_ns; // of SCL, where a simulated master knows its own setting; else 0
    ack_t ack;
    uint8_t value;
    bool repeated; // EVENT_ADDRESS: no STOP since the last message
    bool captured; // EVENT_READ: `value` is what the real device sent
    bool injected; // ACK_REFUSED by a test, and not by a real device
} byte_event_t;

// INTB is an output: its event tells what the real chip did, and changes nothing.
typedef enum { PIN_SDB, PIN_IICRST, PIN_INTB } pin_t;

typedef struct {
    pin_t pin;
    uint16_t column; // in the input's line, for an error about `address`
    uint8_t address;
    bool level;
} pin_event_t;

typedef enum { FAULT_NONE, FAULT_OPEN, FAULT_SHORT } fault_t;

typedef struct {
    fault_t fault;
    uint16_t column;         // in the input's line, for an error about `led`
    char led[LED_NAME_SIZE]; // as typed: only the board knows which names exist
} fault_event_t;

// A switch, by its place in the keyboard's matrix.
typedef struct {
    uint8_t row, column;
    bool down;
} key_event_t;

typedef enum {
    EXPECT_READ,  // read, low[0]: one event for each byte
    EXPECT_NACK,  //
    EXPECT_ACK,   //
    EXPECT_INTB,  // address, low[0]
    EXPECT_LED,   // led, low[0]..high[0]
    EXPECT_DARK,  //
    EXPECT_REG,   // address, reg, low[0]
    EXPECT_PIXEL, // pixel, low[i]..high[i]
} expect_kind_t;

typedef struct {
    expect_kind_t kind;
    uint16_t column; // in the input's line, of the LED, pixel or register that it names
    uint8_t address;
    uint8_t low[3], high[3];
    union {
        char led[LED_NAME_SIZE];
        struct {
            uint16_t index, count;
        } read;
        struct {
            uint8_t page, number;
        } reg;
        struct {
            int16_t x, y;
            uint8_t channels; // 1 or 3
        } pixel;
    };
} expect_event_t;

typedef struct {
    uint64_t time_ns;
    uint32_t line; // the input's line, or the transfer's number in a waveform; from 1
    event_kind_t kind;
    union {
        byte_event_t byte;
        pin_event_t pin;
        fault_event_t fault;
        uint32_t clip; // which of the input's audio files, from 0
        expect_event_t expect;
        key_event_t key;
    };
} event_t;

enum { BYTE_BITS = 9, DEFAULT_BUS_HZ = 400000, MAX_BUS_HZ = 1000000000 };

// Gives times to transfers that have none: a bit time for each START and STOP, nine for a byte.
typedef struct {
    uint64_t hz;
    uint64_t now_ns, remainder; // the remainder is in 1/hz ns, so that no rounding adds up
} bit_clock_t;

// Lets that many bits pass, and gives the time then.
static inline uint64_t bit_clock_run(bit_clock_t *clock, unsigned bits) {
    // The division does not wait for the last one's remainder, so that several can be under way.
    clock->now_ns += bits * NS_PER_S / clock->hz;
    clock->remainder += bits * NS_PER_S % clock->hz;
    if (clock->remainder >= clock->hz) {
        clock->now_ns += clock->remainder / clock->hz;
        clock->remainder %= clock->hz;
    }

    return clock->now_ns;
}

enum { AUDIO_FULL_SCALE_MV = 1600 };

// Sound for a 3731's IN pin. Full scale, +-32768, is that many mV about the pin's bias.
typedef struct {
    uint32_t rate_hz;
    uint64_t length; // in samples
    int16_t (*sample)(void *context, uint64_t index);
    void *context;
} audio_clip_t;

// The intervals that the datasheets' I2C timing tables bound from below.
typedef enum {
    TIMING_PERIOD,
    TIMING_LOW,
    TIMING_HIGH,
    TIMING_BUF,
    TIMING_HD_STA,
    TIMING_SETUP,
    TIMING_SU_DAT,
    TIMING_COUNT
} timing_kind_t;

// The shortest of each in an input, and its line; 0 if there was none.
typedef struct {
    uint64_t resolution_ns; // a true interval may be this much longer
    uint64_t shortest_ns[TIMING_COUNT];
    uint32_t line[TIMING_COUNT];
} bus_timing_t;

// How an input knows something.
typedef enum {
    BASIS_RECORDED,    // measured, or stated by the author of a script
    BASIS_APPROXIMATE, // worked out from something else, such as message ends from pauses
    BASIS_ASSUMED      // the input has no word of it
} basis_t;

typedef struct {
    uint32_t count;
    uint32_t first_line; // as an event's `line`
} occurrences_t;

static inline void count_occurrence(occurrences_t *found, uint32_t line) {
    found->first_line = found->count == 0 ? line : found->first_line;
    found->count += found->count < UINT32_MAX;
}

typedef enum {
    WIRES_UNSEEN, // the input is no waveform, or there is nothing to tell
    WIRES_IDLE,   // both high
    WIRES_SCL_LOW,
    WIRES_SDA_LOW,
    WIRES_BOTH_LOW
} wires_state_t;

// A span for which SCL and SDA stayed in one state.
typedef struct {
    wires_state_t state;
    uint32_t line; // as an event's `line`
    uint64_t since_ns, until_ns;
} wires_t;

// What an input recorded and what had to be assumed, as far as it has been read.
typedef struct {
    bool from_power_on; // a script or a recording of firmware; a capture may start at any time
    // The input has no lines of text, so an event's `line` is the number of its transfer. That is
    // so for a waveform, and for traffic that comes through the library.
    bool counts_transfers;
    basis_t times;              // of the transfers. Assumed: they run back to back
    basis_t speed;              // of the bus clock. A timing rule needs a recorded one
    basis_t message_ends;       // approximate: taken from pauses, so messages may be cut or joined
    basis_t acks;               // approximate: only some, or only whether a whole transfer failed
    basis_t sdb;                // assumed: high
    occurrences_t gaps;         // EVENT_GAP
    occurrences_t unread_lines; // lines that were not understood, and may have held traffic
    occurrences_t broken_bytes; // cut off by a START or STOP, as by glitches or too slow sampling
    wires_t longest_hold; // the longest standstill with a line low, if it lasted LEAST_HOLD_NS
    wires_t ending;       // how a waveform ends, however briefly; known once it has been read
} input_evidence_t;

#define LEAST_HOLD_NS NS_PER_MS

// Of a typed trace, and of firmware in the loop: all is known but what real chips would answer.
#define SCRIPT_EVIDENCE ((input_evidence_t){.from_power_on = true, .acks = BASIS_ASSUMED})

#endif
