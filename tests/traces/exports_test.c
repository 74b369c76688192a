// Already decoded logs, `convert`, and captures that start late or disagree with the model.
#include "tests/support/replay.h"

#define PLAIN "S 74 W A FD A 0B A P\nS 74 R A 2C A 34 N P\n"
#define JOINED "S 74 W A FD A 0B A Sr 74 R A 2C A 34 N P\n"

static outcome_t decode(const char *text) {
    write_file("t.txt", text);
    return shell("is31sim decode --raw t.txt");
}

static const char *first_rule(const char *trace, const char *options) {
    const cJSON *rule = json_at(replay_json(trace, options), "findings/0/rule");
    return rule != NULL ? rule->valuestring : "";
}

START_TEST(each_format_gives_its_transfers) {
    const char *cases[][2] = {
        {"Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n"
         "0.1,0,'232','253',Write,ACK\n"
         "0.2,0,'232','11',Write,ACK\n"
         "0.3,1,'233',COMMA,Read,ACK\n"
         "0.4,1,'233',4,Read,NAK\n",
         PLAIN},
        {"My capture\n"
         "\n"
         "DATA;Note;Address;ACK/NAK;Read/Write;Time [s];Packet ID\n"
         "253;;116;ACK;write;-0,10000;0\n"
         "11;;116;ACK;write;-0,09997;0\n"
         ";;;;;;\n"
         "44;;116;ACK;read;1,0e-1;0\n"
         "52;x;116;NAK;read;0,10003;0\n",
         PLAIN},
        {"Time[s],Packet ID,Address,Read/Write,Data\n"
         "0.1,0,0xE8,Write,0xFD 0x0B\n"
         "0.2,1,0xE9,Read,0x2C 0x34\n",
         PLAIN},
        {"I2C,Setup Write to [0xE8] + ACK\n"
         "I2C,0xFD + ACK\n"
         "I2C,0b 0000 1011 + ACK\n"
         "I2C,Setup Read to [0xE9] + ACK\n"
         "I2C,COMMA (0x2C) + ACK\n"
         "I2C,4 (0x34) + NAK\n",
         PLAIN},
        {"write to 0x74 ack data: 0xFD 0x0B\n"
         "read to 0x74 ack data: 0x2C 0x34\n",
         PLAIN},
        {"name,type,start_time,duration,\"ack\",\"address\",\"read\",\"data\"\n"
         "\"I2C\",\"address\",1,1,true,0x74,false,\n"
         "\"I2C\",\"data\",2,1,true,,,0xFD\n"
         "\"UART\",\"data\",2,1,,,,0x55\n"
         "\"I2C\",\"data\",3,1,true,,,0x0B\n"
         "\"I2C\",\"address\",4,1,true,0x74,true,\n"
         "\"I2C\",\"data\",5,1,true,,,0x2C\n"
         "\"I2C\",\"data\",6,1,false,,,0x34\n"
         "\"I2C\",\"stop\",7,1,,,,\n",
         JOINED},
        {"# Total Phase Data Center\n"
         "# Level,Index,m:s.ms.us,Dur,Len,Err,S/P,Addr,Record,Data\n"
         "0,0,0:00.000.000,,,,,,Capture started,[today]\n"
         "0,1,0:29.722.525,1 us,2 B,,S,74,Write Transaction,FD 0B\n"
         "0,2,0:29.723.000,1 us,2 B,,SP,74,Read Transaction,2C 34*\n",
         JOINED},
        {"sh-1 [001] 5.1: i2c_write: i2c-1 #0 a=074 f=0000 l=2 [fd-0b]\n"
         "sh-1 [001] 5.1: i2c_read: i2c-1 #1 a=074 f=0001 l=2\n"
         "sh-1 [001] 5.2: i2c_reply: i2c-1 #1 a=074 f=0001 l=2 [2c-34]\n"
         "sh-1 [001] 5.2: i2c_result: i2c-1 n=2 ret=2\n",
         JOINED},
        {"I2C>[0xE8 1]\n"
         "[0xE8+0xFD+0x0B+[0xE9+0x2C+0x34-]\n",
         JOINED},
        {"i2c-1: Address write: 74\n"
         "i2c-1: Data write: FD\n"
         "i2c-1: Data write: 0B\n"
         "i2c-1: Address read: 74\n"
         "i2c-1: Data read: 2C\n"
         "i2c-1: Data read: 34\n",
         PLAIN},
        {"Id,Time[ns],1:I2C: Address/Data\n"
         "2,20.5,Address write: E8\n"
         "1,10,Start\n"
         "3,30,NACK\n"
         "4,40,Stop\n",
         "S 74 W N P\n"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        ck_assert_str_eq(decode(cases[i][0]).out, cases[i][1]);
    }
    assert_contains(decode("1.0: i2c_write: i2c-1 #0 a=050 f=0000 l=193 [00-01]\n").err,
                    "only 2 of this message's 193 bytes");
    is_refused("Time [s],Address,Data,Read/Write\n0.1,0x74,0xZZ,Write\n", "",
               "t.trace:2:10: expected a byte");
}
END_TEST

START_TEST(scripts_are_read_and_never_run) {
    const outcome_t outcome = decode("#!/bin/sh\n"
                                     "touch ran; CHIP=\"0x74\"\n"
                                     "sudo i2cset -y 1 $CHIP 0xFD 0x0B && sleep 0.5\n"
                                     "/usr/sbin/i2cset -y 1 ${CHIP} 0 0x0102 w\n"
                                     "i2cset -y 1 0x20 1 2 3 s\n"
                                     "i2cset -y 1 0x5A 0x06 0x3A26 wp\n"
                                     "i2cget -y 1 0x74 0x00 w >/dev/null\n"
                                     "i2ctransfer -y 1 w3@0x20 7+\n");
    // CBh is the CRC-8 of B4h 06h 26h 3Ah.
    ck_assert_str_eq(
        outcome.out,
        "S 74 W A FD A 0B A P\nS 74 W A 00 A 02 A 01 A P\nS 20 W A 01 A 02 A 02 A 03 A P\nS 5A W A "
        "06 A 26 A 3A A CB A P\nS 74 W A 00 A Sr 74 R A 02 A 01 N P\nS 20 W A 07 A 08 A 09 A P\n");
    ck_assert_int_ne(shell("test -e ran").status, 0);
    is_refused("for r in 1 2; do i2cset -y 1 0x74 $r 0; done\n", "",
               "t.trace:1:1: expected a plain command");
    is_refused("i2cset -y 1 0x74 $1 0\n", "", "expected a register, but found '$1'");
}
END_TEST

START_TEST(converted_trace_replays_the_same) {
    write_file("t.trace", "board is31fl3733-rgb\nspeed 100k\n" ALL_LIT "wait 3ms\n"
                          "w1 0xFE r2\n"
                          "expect read 0 0\n"
                          "fault open SW1-CS1\n"
                          "expect pixel 0,0 0 250..255 255\n"
                          "seen w2@0x50 0x01 0x00:nack r1:nack 0xFF:cut nostop\n"
                          "w2 1 7\n"
                          "expect reg 3 1 7\n"
                          "pin 0x50:sdb 0\n"
                          "expect dark\n"
                          "pin sdb 1\n"
                          "wait 1s\n");
    const outcome_t outcome =
        shell("set -e; is31sim convert t.trace -o u.trace; for c in 'replay --json' 'decode "
              "--raw'; do is31sim $c t.trace | grep -v '\"line' >a; is31sim $c u.trace | grep -v "
              "'\"line' | cmp - a; done; cat a");
    assert_status(outcome, 0);
    assert_contains(outcome.out, "S 50 W A 01 A 00 N Sr 50 R N FF Sr 50 W A 01 A 07 A P\n");
}
END_TEST

START_TEST(late_start_is_told_and_warm_assumes_a_running_chip) {
    const char *late = "seen w3@0x50 0x20 5 6\n" PAGE(1) "w2 0 9\n";
    ck_assert_str_eq(first_rule(late, ""), "starts-late");
    ck_assert_str_eq(first_rule(late, "--warm"), "");
    ck_assert_double_eq(number_at(replay_json(late, "--warm"), "chips/0/leds/SW3-CS2/duty"), 6);
    assert_contains(shell("is31sim replay t.trace --warm").err,
                    "GCC FFh, every LED on at duty 0, no pulls, page 1 selected");
    ck_assert_double_eq(
        number_at(replay_json("w145@0x74 0x24 7=\n", "--warm"), "chips/0/leds/C9-16/duty"), 7);
    ck_assert_double_eq(number_at(replay_json("w2@0x74 0x24 7\n" FUNCTIONS "w2 1 1\n", "--warm"),
                                  "chips/0/leds/C1-1/duty"),
                        7);
}
END_TEST

START_TEST(capture_is_held_against_the_model) {
    const char *cases[][3] = {
        {"ack-differs", LIT_3733 "seen w0@0x50:nack\n", LIT_3733 "seen w0@0x51:nack\n"},
        {"read-differs", LIT_3733 "seen w1 0xF1 r1 0x04:nack\n",
         LIT_3733 "seen w1 0xF1 r1 0x00:nack\n"},
        {"read-differs", LIT_3731 "seen w1 0x05 r1 0x77:nack\n",
         LIT_3731 "seen w1 0x04 r1 0x77:nack\n"},
        {"intb-differs", LIT_3733 "pin intb 0\n", LIT_3733 "pin intb 1\n"},
        {"chip-not-simulated", LIT_3733 "seen w2@0x51 0xFE 0xC5\n",
         LIT_3733 "seen w2@0x51 0xFE 0\n"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        ck_assert_str_eq(first_rule(cases[i][1], ""), cases[i][0]);
        ck_assert_str_eq(first_rule(cases[i][2], ""), "");
    }
}
END_TEST

int main(void) {
    return RUN_TESTS(each_format_gives_its_transfers, scripts_are_read_and_never_run,
                     converted_trace_replays_the_same,
                     late_start_is_told_and_warm_assumes_a_running_chip,
                     capture_is_held_against_the_model);
}
