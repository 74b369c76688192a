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
    EVENT_EXPECT       // expect
} event_kind_t;

// What the input recorded of a byte's ninth clock.
typedef enum {
    ACK_UNRECORDED, // a script or a log: the model decides
    ACK_GIVEN,
    ACK_REFUSED,
    ACK_CUT_OFF // the input ended, or the byte was broken off, before it
} ack_t;

// The event's time is that of the ninth clock, when the byte takes effect.
typedef struct {
    uint64_t start_ns; // EVENT_ADDRESS: when the START came
    ack_t ack;
    uint8_t value;
    bool repeated; // EVENT_ADDRESS: no STOP since the last message
    bool captured; // EVENT_READ: `value` is what the real device sent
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
    const uint64_t span = clock->remainder + bits * NS_PER_S;
    clock->now_ns += span / clock->hz;
    clock->remainder = span % clock->hz;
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

#endif
