// One bus of an ftrace log. A transfer's messages are all logged before it runs, and its replies
// and result after, and several buses may interleave. So each bus gathers its transfer until the
// result.
#ifndef TRACES_EXPORTS_FTRACE_BUS_H
#define TRACES_EXPORTS_FTRACE_BUS_H

#include "traces/exports/log.h"

enum { MAX_MESSAGES = 42, PRINTED_BYTES = 64 };

// Of struct i2c_msg, and for PEC of struct i2c_client.
enum { FLAG_READ = 0x0001, FLAG_PEC = 0x0004, FLAG_TEN_BIT = 0x0010, FLAG_NO_START = 0x4000 };

typedef struct {
    uint16_t address, flags, length;
    uint8_t count; // of the bytes that were printed
    uint8_t bytes[PRINTED_BYTES];
} ftrace_message_t;

typedef struct {
    uint64_t number;
    unsigned order;  // among the log's buses
    uint32_t line;   // of the transfer in hand
    int64_t time_ns; // the same, or -1
    bool is_smbus;   // it comes from an smbus event, which i2c events may yet repeat
    bool in_smbus_call;
    size_t count;
    ftrace_message_t messages[MAX_MESSAGES];
} ftrace_bus_t;

typedef enum { OUTCOME_DONE, OUTCOME_FAILED, OUTCOME_CUT_OFF } ftrace_outcome_t;

// Gives the transfer in hand, if any, to the log.
void ftrace_play(log_t *log, ftrace_bus_t *bus, ftrace_outcome_t outcome);

// Makes the messages of an SMBus call. `request` has the address, flags and bytes of its event.
// False if there is no such protocol.
bool ftrace_smbus_call(ftrace_bus_t *bus, const ftrace_message_t *request, bool writes,
                       uint8_t command, text_t protocol);
void ftrace_smbus_reply(ftrace_bus_t *bus, const ftrace_message_t *reply, text_t protocol);

#endif
