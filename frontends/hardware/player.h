// Sends an input's traffic to a real bus, at the pace of the input, and checks the input's `expect`
// lines against the real chip's answers. The input also runs on the model, from which the player
// learns which chip and which register each byte is for.
#ifndef FRONTENDS_HARDWARE_PLAYER_H
#define FRONTENDS_HARDWARE_PLAYER_H

#include "frontends/common/session/session.h"
#include "frontends/hardware/real_bus.h"
#include "sim/expect/expect.h"

// The figures for the summary that `play` prints at the end. They are totals over all passes.
typedef struct {
    uint64_t transfers;
    // Counts of what was not sent: messages to other devices, writes to test-mode registers, bytes
    // that the input shows as not acknowledged, and events that need a person, such as a power
    // cycle.
    uint64_t foreign_messages, test_mode_writes, refused_bytes, manual_events;
    uint64_t expects_judged, expects_failed, expects_unjudged;
    uint64_t longest_delay_ns;
    uint32_t longest_delay_line;
} play_counts_t;

// A message of the input, which is collected byte by byte before it is sent.
typedef struct {
    bool is_open;
    uint8_t address;
    size_t write_length, read_length;
    size_t mapped_length; // how many of the written bytes come before the end of the page
    bool has_read;
    bool is_cut; // the write has reached a test-mode register, so the rest of it is dropped
    uint8_t out[MAX_MESSAGE];
} pending_message_t;

// Start with a zeroed struct, and set `bus` and `sends_test_mode`.
typedef struct {
    real_bus_t *bus;
    bool sends_test_mode;
    play_counts_t counts;
    bool has_failed;
    problem_t problem;

    session_t *session;
    listener_t listener;
    uint64_t skipped_ns;    // the time in the input at which this pass begins
    uint64_t pass_ns;       // the time on the real bus at which this pass begins
    uint64_t start_ns;      // the time in the input at which `message` starts
    uint64_t idle_since_ns; // the time in the input at which the last sent message ended
    uint32_t line;
    bool takes_bytes; // the input's current message is one that will be sent
    pending_message_t message;

    // Whether the input's last transfer, and its last read, were really sent. If not, `answers` is
    // out of date, and `expect` lines cannot be checked against it.
    bool has_sent_transfer, has_sent_read;
    // The line of a transfer that was not acknowledged, until an `expect ack` or `expect nack` line
    // deals with it. Otherwise 0.
    uint32_t nacked_line;
    bool has_expect_failed;
    bus_memory_t answers;
} trace_player_t;

// Plays a session from `from_ns` to its end. Returns false after an error, which is then in
// `player->problem`. It also returns early if a signal arrives or the window is closed.
bool play_session(trace_player_t *player, session_t *session, uint64_t from_ns);

#endif
