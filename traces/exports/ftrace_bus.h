// Collects the transfers of one I2C bus in an ftrace log. The kernel logs all of a transfer's
// messages before it runs the transfer, and logs the replies and the result afterwards. The lines
// of several buses may be interleaved, so each bus collects its own transfer until the result
// arrives.
#ifndef TRACES_EXPORTS_FTRACE_BUS_H
#define TRACES_EXPORTS_FTRACE_BUS_H

#include "traces/exports/log.h"

enum { MAX_MESSAGES = 42, PRINTED_BYTES = 64 };

// The kernel's flag bits. FLAG_PEC belongs to struct i2c_client, and the others to struct i2c_msg.
enum { FLAG_READ = 0x0001, FLAG_PEC = 0x0004, FLAG_TEN_BIT = 0x0010, FLAG_NO_START = 0x4000 };

typedef struct {
    uint16_t address, flags, length;
    uint8_t count; // The number of bytes that the log printed, which may be less than `length`.
    uint8_t bytes[PRINTED_BYTES];
} ftrace_message_t;

typedef struct {
    uint64_t number;
    unsigned order;  // The bus's index, in the order in which buses first appear in the log.
    uint32_t line;   // The line on which the current transfer began.
    int64_t time_ns; // The time of the current transfer, or -1 if the log has none.
    // The current transfer comes from an smbus event, so i2c events may still follow that describe
    // the same transfer.
    bool is_smbus;
    bool in_smbus_call;
    size_t count;
    ftrace_message_t messages[MAX_MESSAGES];
} ftrace_bus_t;

typedef enum { OUTCOME_DONE, OUTCOME_FAILED, OUTCOME_CUT_OFF } ftrace_outcome_t;

// Passes the bus's current transfer to the log, if there is one.
void ftrace_play(log_t *log, ftrace_bus_t *bus, ftrace_outcome_t outcome);

// Builds the I2C messages that an SMBus call sends. `request` holds the address, flags and bytes
// from the call's event. Returns false if the protocol is unknown.
bool ftrace_smbus_call(ftrace_bus_t *bus, const ftrace_message_t *request, bool writes,
                       uint8_t command, text_t protocol);
void ftrace_smbus_reply(ftrace_bus_t *bus, const ftrace_message_t *reply, text_t protocol);

#endif
