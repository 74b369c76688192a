// Shows how to connect the simulated chips to a processor emulator. An emulated I2C controller sees
// a message one byte at a time, as the firmware writes its registers, so this example uses the
// byte-level is31sim_bus_* calls. The emulator owns the clock, and passes the time with each call.
//
//   cc controller.c $(pkg-config --cflags --libs is31sim) && ./a.out
#include <is31sim.h>
#include <stdio.h>

// ---- The emulator: a clock, and an I2C controller with command, data and acknowledge registers.

enum { COMMAND_START, COMMAND_SEND, COMMAND_RECEIVE_LAST, COMMAND_STOP };
enum { BIT_NS = 2500, BYTE_NS = 9 * BIT_NS }; // a 400 kHz bus, with nine clocks per byte

static is31sim_board *board;
static uint64_t now_ns;
static uint8_t data_register;
static bool ack_register;

static void write_command_register(int command) {
    switch (command) {
    case COMMAND_START:
        is31sim_bus_start(board, now_ns);
        now_ns += BIT_NS;
        break;
    case COMMAND_SEND:
        now_ns += BYTE_NS;
        is31sim_bus_write(board, now_ns, data_register, &ack_register);
        break;
    case COMMAND_RECEIVE_LAST:
        now_ns += BYTE_NS;
        is31sim_bus_read(board, now_ns, false, &data_register);
        break;
    default:
        now_ns += BIT_NS;
        is31sim_bus_stop(board, now_ns);
    }
}

// Emulates a processor that sleeps until INTB goes low, by skipping straight to each time at which
// INTB may change. Returns false if no interrupt will ever come.
static bool wait_for_interrupt(void) {
    bool level = true;
    while (is31sim_get_intb(board, IS31SIM_ALL_CHIPS, &level) == IS31SIM_OK && level &&
           is31sim_intb_due(board) != UINT64_MAX) {
        now_ns = is31sim_intb_due(board);
        is31sim_advance(board, now_ns - is31sim_now(board));
    }
    return !level;
}

// ---- The firmware. In a real emulator this part would be the machine code that is being run.

enum { WRITE_ADDRESS = 0x50 << 1, READ_ADDRESS = WRITE_ADDRESS | 1 };

static bool send(uint8_t byte) {
    data_register = byte;
    write_command_register(COMMAND_SEND);
    return ack_register;
}

static bool set(uint8_t reg, uint8_t value) {
    write_command_register(COMMAND_START);
    const bool sent = send(WRITE_ADDRESS) && send(reg) && send(value);
    write_command_register(COMMAND_STOP);
    return sent;
}

static bool get(uint8_t reg, uint8_t *value) {
    write_command_register(COMMAND_START);
    bool sent = send(WRITE_ADDRESS) && send(reg);
    if (sent) {
        write_command_register(COMMAND_START);
        sent = send(READ_ADDRESS);
    }
    if (sent) {
        write_command_register(COMMAND_RECEIVE_LAST);
        *value = data_register;
    }
    write_command_register(COMMAND_STOP);
    return sent;
}

static bool breathe_once(uint8_t *status) {
    return set(0xFE, 0xC5) && set(0xFD, 3) && // unlock FDh, and select page 3 (function)
           set(0x05, 1) &&                    // breathe once: 0.21 s fade in, 0.21 s fade out
           set(0xF0, 0x04) &&                 // enable the interrupt at the end of the breath
           set(0x00, 0x03) &&                 // set the run bit, and B_EN (auto breath)
           set(0x0E, 0x00) && wait_for_interrupt() && get(0xF1, status);
}

int main(void) {
    board = is31sim_new();
    uint8_t status = 0;
    const bool done =
        is31sim_add_chip(board, "is31fl3733@0x50") == IS31SIM_OK && breathe_once(&status);
    printf("interrupt status %u after %.2f s\n", status, (double)now_ns / IS31SIM_S);
    is31sim_free(board);
    return done ? 0 : 1;
}
