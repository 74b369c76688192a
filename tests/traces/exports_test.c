// Tests the readers of decoded logs, the `convert` command, and the handling of captures that start
// late or that disagree with the model.
#include "tests/support/replay.h"

#define SCRIPTS SUITE_DIR "/scripts/"
#define PLAIN "S 74 W A FD A 0B A P\nS 74 R A 2C A 34 N P\n"
#define UNLOCK "S 50 W A FE A C5 A P\n"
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
        {"I2C>[0xE8 0xFD 11[0xE9 r:2]\nI2C START BIT\nWRITE: 0xE8 ACK\nWRITE: 0xFD ACK\nWRITE: 11 "
         "ACK\n"
         "I2C START BIT\nWRITE: 0xE9 ACK\nREAD: 0x2C  ACK 0x34\nNACK\nI2C STOP BIT\n",
         JOINED},
        {"I2C> [0xE8 0xFD 11[0xE9 r:2]\n\nI2C START\nTX: 0x\033[36mE8\033[0m ACK 0xFD ACK 11 ACK\n"
         "I2C REPEATED START\nTX: 0xE9 ACK\nRX: 0x2C ACK\n    0x34 NACK\nI2C STOP\n",
         JOINED},
        {"[00:00:01.000,100] <dbg> i2c: dump: I2C msg: i2c0, addr=74\n"
         "[00:00:01.000,100] <dbg> i2c: dump:    W      len=01: fd\n"
         "[00:00:01.000,100] <dbg> i2c: dump:    W      len=01: 0b\n"
         "[00:00:01.000,100] <dbg> i2c: dump:    R Sr P len=02:\n"
         "[00:00:01.000,100] <dbg> i2c: contents:\n"
         "                              2c 34                   |,4\n",
         JOINED},
        {"I2C>[0xE8+0xFD+0x0B+[0xE9+rr]\nI2C START BIT\nWRITE: 0xE8 ACK <-- the chip\nWRITE: 0xFD "
         "ACK\nWRITE: 0x0B ACK\n"
         "I2C START BIT\nWRITE: 0xE9 ACK\nREAD: 0x2C\nREAD:  ACK 0x34\nNACK\nI2C STOP BIT\n",
         JOINED},
        {"I2C msg: i2c0, addr=74\n W P len=02:\ncontents:\n20 20 |\n", "S 74 W A 20 A 20 A P\n"},
        {"sE8aFDa0BasE9a2Ca34np\n", JOINED},
        {"01 (2020-01-01 10:00:00) [S] <74:w> fd 0b\n02 (2020-01-01 10:00:00) [S] <74:r> 2c 34* "
         "[P]\n",
         JOINED},
        {"It sends this.write to 0x74 ack data: 0xFD\n0x0B\nread to 0x74 ack data: 0x2C 0x34\n",
         PLAIN},
        {"1-1 i2c-1: \"Start\" \"S\"\n2-9 i2c-1: \"Address write: 74\" \"AW: 74\"\n9-10 i2c-1: "
         "\"NACK\"\n",
         "S 74 W N P\n"},
        {"i2c-1: Address write: 74\n"
         "i2c-1: Data write: FD\n"
         "i2c-1: Data write: 0B\n"
         "i2c-1: Address read: 74\n"
         "i2c-1: Data read: 2C\n"
         "i2c-1: Data read: 34\n",
         PLAIN},
        {"1:I2C: Address/Data,Time[ns]\nAddress write: E8,20\nNACK,30\n", "S 74 W N P\n"},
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
                    "only 2 of*193 bytes");
    is_refused("Time [s],Address,Data,Read/Write\n0.1,0x74,0xZZ,Write\n", "", "t.trace:2:10:*byte");
}
END_TEST

static const char *converted(const char *text) {
    write_file("t.txt", text);
    return shell("is31sim convert t.txt -o -").out;
}

START_TEST(serial_monitor_logs_have_stamps_and_other_text) {
    const char *cases[][2] = {
        {"23:59:59.900 -> Booting\n23:59:59.950 -> 50 FE C5\n00:00:00.050 -> 50 FD 3\n",
         "not-before 0.1"},
        {"[2024-05-01 12:00:01.000] 0x50 0xFE 0xC5\n[2024-05-01 12:00:03.500] 0x50 0xFD 0x03\n",
         "not-before 2.5"},
        {"12:00:01:250 -> I2C: A0 FE C5\n12:00:01:500 -> I2C: A0 FD 03\n", "not-before 0.25"},
        {"[  7.000000] 50: FE C5\n[  7.000750] 50: W FD 03\n", "not-before 0.00075"},
        {"power is good\n1000ms 50 FE C5\n42\n99 12\n1020ms 50 FD 03\n", "not-before 0.02"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        ck_assert_str_eq(decode(cases[i][0]).out, UNLOCK "S 50 W A FD A 03 A P\n");
        assert_contains(converted(cases[i][0]), cases[i][1]);
        assert_contains(converted(cases[i][0]), "times=approximate speed=assumed");
    }
    assert_contains(decode(cases[0][0]).err, "t.txt:1: warning:*skipped*not look like");
    assert_lacks(converted(cases[0][0]), "unread-lines");
    const char *cut = "Start\n50 FE C5\n50 00 1Reset\nok50 01 02\n";
    assert_contains(decode(cut).err, "t.txt:3: warning:*1 more*not understood");
    assert_contains(converted(cut), "unread-lines=2");
    ck_assert_str_eq(decode("A0 FE C5\nA1 07\n").out, UNLOCK "S 50 R A 07 N P\n");
    is_refused("50 FE C5\nexpect dark\n", "", "t.trace:2:1:*only a trace");
}
END_TEST

#define WRITE(bus, rest) "a-1 [0] 5.1: i2c_write: i2c-" #bus " " rest "\n"
#define RESULT(bus) "a-1 [0] 5.1: i2c_result: i2c-" #bus " n=1 ret=1\n"
#define SMBUS(event, rest) "a-1 [0] 5.1: smbus_" event ": i2c-1 a=05a " rest "\n"

START_TEST(ftrace_flags_buses_and_smbus_calls_are_decoded) {
    const char *cases[][3] = {
        {WRITE(1, "#0 a=050 f=0000 l=1 [00]") WRITE(1, "#1 a=050 f=4000 l=2 [11-22]") RESULT(1),
         "S 50 W A 00 A 11 A 22 A P\n", ""},
        {"5.1: i2c_write:       i2c-1 #0 a=050 f=0000 l=2 [fe-c5]\n", UNLOCK, ""},
        {WRITE(1, "#0 a=2a5 f=0010 l=1 [00]"), "", "ten-bit address 0x2A5"},
        {WRITE(0, "#0 a=050 f=0000 l=1 [00]") WRITE(1, "#0 a=050 f=0000 l=2 [fe-c5]") RESULT(0)
             RESULT(1),
         UNLOCK, "i2c-0*skipped"},
        // The packet error code CBh is the CRC-8 of the bytes B4h 06h 26h 3Ah.
        {SMBUS("write", "f=0004 c=6 WORD_DATA l=2 [26-3a]"), "S 5A W A 06 A 26 A 3A A CB A P\n",
         ""},
        {SMBUS("write", "f=0000 c=6 I2C_BLOCK_DATA l=3 [02-aa-bb]")
             SMBUS("write", "f=0000 c=6 BLOCK_DATA l=2 [01-aa]"),
         "S 5A W A 06 A AA A BB A P\nS 5A W A 06 A 01 A AA A P\n", ""},
        {SMBUS("read", "f=0000 c=f1 BYTE_DATA") SMBUS("reply", "f=0000 c=f1 BYTE_DATA l=1 [04]")
             SMBUS("result", "f=0000 c=f1 BYTE_DATA rd res=0") SMBUS(
                 "write", "f=0000 c=0 QUICK l=0 []") SMBUS("result", "f=0000 c=0 QUICK wr res=-6"),
         "S 5A W A F1 A Sr 5A R A 04 N P\nS 5A W N P\n", ""}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const outcome_t outcome = decode(cases[i][0]);
        ck_assert_str_eq(outcome.out, cases[i][1]);
        assert_contains(outcome.err, cases[i][2]);
        ck_assert(cases[i][2][0] != '\0' || outcome.err[0] == '\0');
    }
}
END_TEST

START_TEST(lost_traffic_is_a_gap_and_survives_convert) {
    const char *logs[] = {
        "# entries-in-buffer/entries-written: 2/9\n" WRITE(1, "#0 a=050 f=0000 l=2 [fe-c5]"),
        WRITE(1, "#0 a=050 f=0000 l=2 [fe-c5]") "CPU:1 [LOST 7 EVENTS]\n",
        WRITE(1, "#0 a=050 f=0000 l=193 [00-01]"), "[0xA0+0xFE+]]\n",
        "I2C msg: i2c0, addr=50\n W P len=01: 00\n--- 3 messages dropped ---\n"};
    for (size_t i = 0; i < COUNT_OF(logs); i++) {
        assert_contains(decode(logs[i]).err, "warning");
        assert_contains(shell("is31sim convert t.txt -o - | is31sim convert - -o -").out,
                        "\ngap\n");
    }
    converted(WRITE(1, "#0 a=050 f=0000 l=2 [fe-c5]") RESULT(1));
    const outcome_t outcome =
        shell("is31sim convert t.txt -o - | tee t.trace | is31sim check -; cat t.trace");
    assert_lacks(outcome.out, "i2c-timing");
    assert_contains(outcome.out,
                    "start=unknown times=recorded speed=assumed ends=recorded acks=approximate");
}
END_TEST

// Decodes a made-up export of Logic 2's analyser. scripts/analyser_export.py explains `groups`. The
// result lists the lengths of the messages that were found. For example, "10 17 9 9" means 10
// messages of 17 bytes, and then 9 messages of 9 bytes.
static const char *analyser_lengths(const char *groups) {
    shell("python3 " SCRIPTS "analyser_export.py %s >t.csv", groups);
    return shell("is31sim decode --raw t.csv | awk -f " SCRIPTS
                 "message_lengths.awk | uniq -c | xargs")
        .out;
}

START_TEST(analyser_export_follows_the_speed_of_the_bus) {
    ck_assert_str_eq(analyser_lengths("5,17,90 5,17,23 9,9,90"), "10 17 9 9\n");
    ck_assert_str_eq(analyser_lengths("3,2,23 20,1,23 1,2,23"), "3 2 20 1 1 2\n");
    ck_assert_str_eq(analyser_lengths("6,1,2000"), "6 1\n");
    assert_contains(converted("Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n"
                              "1.000,0,0x50,0xFE,Write,ACK\n1.001,0,0x50,0xC5,Write,ACK\n"),
                    "ends=approximate");
    ck_assert_str_eq(shell("is31sim decode --raw t.txt").out, UNLOCK);
}
END_TEST

START_TEST(table_of_two_analysers_gives_the_one_with_a_driver) {
    const outcome_t outcome = decode("name,type,start_time,ack,address,read,data\n"
                                     "sensors,address,1,true,0x50,false,\n"
                                     "leds,address,2,true,0x50,false,\n"
                                     "leds,data,3,true,,,0xFE\n"
                                     "sensors,data,4,true,,,0x00\n"
                                     "leds,data,5,true,,,0xC5\n"
                                     "leds,stop,6,,,,\n");
    ck_assert_str_eq(outcome.out, UNLOCK);
    assert_contains(outcome.err, "'sensors'*skipped");
}
END_TEST

START_TEST(unsupported_files_are_identified_in_the_error) {
    const char *cases[][2] = {
        {"\\0\\0\\0\\0\\0\\0\\0\\1I\\0\\0", "fst2vcd"},
        {"\\177\\1\\n\\1\\nData save2", "Saleae Logic 1"},
        {"\\177ELF i2cset", "a program"},
        {":100000000C9434\\n", "Intel HEX"},
        {"<aardvark>\\n<sleep ms=\"1\"/>", "Aardvark batch script"},
        {"[C][i2c.idf:076]: I2C Bus:", "VERY_VERBOSE"},
        {"Time,Address,R/W,Data\\n1e-3,0x50,W,FE C5\\n", "decoded messages"},
        {"Id,Time,Address,Data\\n1,0.1,50h,FEh\\n2,0.2,50h,FDh\\n3,0.3,50h,00h\\n",
         "decoded messages"},
        {"Time,Restart,Addr,Data,No Ack\\n0.1,0,50,FE,0\\n0.2,0,50,FD,0\\n0.3,0,50,00,1\\n",
         "decoded messages"},
        {"{\\\\rtf1 50 FE C5", "plain text"},
        {"#include <stdlib.h>\\nint main() { system(\"i2cset -y 1 0x50 0\"); }", "source code"},
        {"Time [s],Ch 1\\n0,3.3\\n1,3.2\\n2,0.1\\n", "analogue samples"},
        {"Time [s],Ch 1\\n0.1,1\\n0.2,0\\n0.3,1\\n", "one channel"},
        {"I2C>[0xA0 0xFE 0xC5]\\n", "with the responses"},
        {"     0  1  2  3  4  5  6  7  8  9  a  b  c  d  e  f\\n50: 50 -- --\\n", "i2cdetect"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const outcome_t outcome = shell_exits(2, "printf '%s' | is31sim check -", cases[i][0]);
        assert_contains(outcome.err, cases[i][1]);
    }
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
    shell("is31sim convert t.trace -o u.trace");

    // The two traces have different line numbers, so those are left out of the comparison.
    shell("is31sim replay --json t.trace | grep -v '\"line' >t.json");
    shell("is31sim replay --json u.trace | grep -v '\"line' | cmp - t.json");
    shell("is31sim decode --raw t.trace >t.raw");
    const outcome_t outcome = shell("is31sim decode --raw u.trace | cmp - t.raw; cat t.raw");
    assert_contains(outcome.out, "S 50 W A 01 A 00 N Sr 50 R N FF Sr 50 W A 01 A 07 A P\n");
}
END_TEST

START_TEST(late_start_is_reported_and_warm_assumes_a_running_chip) {
    const char *late = "seen w3@0x50 0x20 5 6\n" PAGE(1) "w2 0 9\n";
    ck_assert_str_eq(first_rule(late, ""), "starts-late");
    ck_assert_str_eq(first_rule(late, "--warm"), "");
    ck_assert_double_eq(number_at(replay_json(late, "--warm"), "chips/0/leds/SW3-CS2/duty"), 6);
    assert_contains(shell("is31sim replay t.trace --warm").err,
                    "GCC is FFh*enabled*duty 0*resistors are off*page 1");
    ck_assert_double_eq(
        number_at(replay_json("w145@0x74 0x24 7=\n", "--warm"), "chips/0/leds/C9-16/duty"), 7);
    ck_assert_double_eq(number_at(replay_json("w2@0x74 0x24 7\n" FUNCTIONS "w2 1 1\n", "--warm"),
                                  "chips/0/leds/C1-1/duty"),
                        7);
}
END_TEST

START_TEST(capture_is_compared_with_the_model) {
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
    return RUN_TESTS(
        each_format_gives_its_transfers, serial_monitor_logs_have_stamps_and_other_text,
        ftrace_flags_buses_and_smbus_calls_are_decoded, lost_traffic_is_a_gap_and_survives_convert,
        analyser_export_follows_the_speed_of_the_bus,
        table_of_two_analysers_gives_the_one_with_a_driver,
        unsupported_files_are_identified_in_the_error, converted_trace_replays_the_same,
        late_start_is_reported_and_warm_assumes_a_running_chip, capture_is_compared_with_the_model);
}
