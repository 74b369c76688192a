// No text format drops a line in silence: a damaged file gives the same transfers, or a message.
#include <stdio.h>
#include <stdlib.h>

#include "tests/traces/reading.h"
#include "traces/text.h"

typedef struct {
    bool shows_order; // by times or sample numbers, so lines that are out of order can be noticed
    const char *text;
} sample_t;

static const sample_t SAMPLES[] = {
    {true,
     "Time [s],Packet "
     "ID,Address,Data,Read/Write,ACK/NAK\n0.1,0,0xA0,0xFE,Write,ACK\n0.2,0,0xA0,0xC5,Write,ACK\n"
     "0.3,1,0xA1,0x12,Read,ACK\n0.4,1,0xA1,0x34,Read,NAK\n0.5,,0xA2,,Write,NAK\n"},
    {true, "name,type,start_time,duration,ack,address,read,data\nI2C,start,1,1,,,,\nI2C,address,2,"
           "1,true,0x50,false,\n"
           "I2C,data,3,1,true,,,0xFE\nI2C,start,4,1,,,,\nI2C,address,5,1,true,0x50,true,\nI2C,data,"
           "6,1,false,,,0x12\nI2C,stop,7,1,,,,\n"},
    {true, "0.1,I2C,Setup Write to [0xA0] + ACK\n0.2,I2C,0xFE + ACK\n0.3,I2C,0xC5 + "
           "NAK\n0.4,I2C,Setup Read to [0xA1] + ACK\n0.5,I2C,0x12 + NAK\n"},
    {false, "write to 0x50 ack data: 0xFE 0xC5\nread to 0x50 ack data: 0x12\nwrite to 0x51 nak\n"},
    {true,
     "# Level,m:s.ms.us,Err,S/P,Addr,Record,Data\n0,0:01.000.000,,S,50,Write Transaction,FE C5\n"
     "0,0:02.000.000,,SP,50,Read Transaction,12 34*\n0,0:03.000.000,,SP,51*,Write Transaction,\n"},
    {true, "10-10 i2c-1: Start\n20-29 i2c-1: Address write: 50\n30-31 i2c-1: ACK\n40-49 i2c-1: "
           "Data write: FE\n50-51 i2c-1: NACK\n"
           "60-60 i2c-1: Start repeat\n70-79 i2c-1: Address read: 50\n80-81 i2c-1: ACK\n90-90 "
           "i2c-1: Stop\n"},
    {true, "Sample,Time,Value\n1,1 ms,Start\n2,2 ms,Address write: 50\n3,3 ms,ACK\n4,4 ms,Data "
           "write: FE\n5,5 ms,NACK\n6,6 ms,Stop\n"},
    {false, "a-1 [0] 5.1: i2c_write: i2c-1 #0 a=050 f=0000 l=2 [fe-c5]\na-1 [0] 5.2: i2c_read: "
            "i2c-1 #1 a=050 f=0001 l=1\n"
            "a-1 [0] 5.3: i2c_reply: i2c-1 #1 a=050 f=0001 l=1 [12]\na-1 [0] 5.4: i2c_result: "
            "i2c-1 n=2 ret=2\n"
            "a-1 [0] 5.5: smbus_write: i2c-1 a=051 f=0000 c=fd BYTE_DATA l=1 [01]\na-1 [0] 5.6: "
            "smbus_result: i2c-1 a=051 f=0000 c=fd BYTE_DATA wr res=-6\n"},
    {false, "I2C>(2)\nSniffer\n[0xA0+0xFE+[0xA1+0x12-]\n[0xA2-]\n"},
    {false, "I2C>[0xA0 0xFE][0xA1 r]\nI2C START\nTX: 0xA0 ACK 0xFE NACK\nI2C STOP\nI2C START\nTX: "
            "0xA1 ACK\nRX: 0x12 NACK\nI2C STOP\n"},
    {false, "50 FE C5\n50 FD 03\n50 R 12\n50 00 01 80\n"},
    {true, "12:00:01.100 -> 50 FE C5\n12:00:01.200 -> 50 FD 03\n12:00:01.300 -> 50 00 01 80\n"},
    {false, "D: I2C msg: i2c0, addr=50\nD:    W      len=01: f1\nD:    R Sr P len=02:\nD: "
            "contents:\nD: 12 34 |.4\nD: I2C msg: i2c0, addr=51\nD:    W    P len=01: 00\n"},
    {false, "sA0aFEaC5ap\nsA0aF1asA1a12np\nsA2np\n"},
    {false,
     "01 (2020-01-01 10:00:00) [S] <50:w> fe c5 [P]\n02 (2020-01-01 10:00:00) [S] <51:w>* [P]\n"},
    {false, "CHIP=0x50\ni2cset -y 1 $CHIP 0xFE 0xC5 2>/dev/null\nsleep 0.1\nsudo i2cget -y 1 0x50 "
            "0xF1 w\ni2ctransfer -y 1 w2@0x50 1 2\n"},
    {false, "speed 100k\nw2@0x50 0xFE 0xC5\nwait 1ms\ni2ctransfer -y 1 w1@0x50 0xF1 r1\nseen "
            "w0@0x51:nack\n"},
    {true, "Time "
           "[s],SCL,SDA\n0,1,1\n1,1,0\n2,0,1\n3,1,1\n4,0,0\n5,1,0\n6,0,1\n7,1,1\n8,0,0\n9,1,0\n10,"
           "0,0\n11,1,0\n12,0,0\n13,1,0\n"
           "14,0,0\n15,1,0\n16,0,0\n17,1,0\n18,0,0\n19,1,0\n20,0,0\n21,1,0\n22,1,1\n"}};

static reading_t original, damaged;

static void require_same_or_told(const char *text) {
    FILE *file = fopen("t.txt", "w"); // write_file would keep each as a seed for the fuzzer
    fputs(text, file);
    fclose(file);
    read_input(&damaged, "t.txt", (trace_options_t){0});
    ck_assert_msg(damaged.messages[0] != '\0' || strcmp(damaged.transfers, original.transfers) == 0,
                  "in silence, this gives\n%.600s\n%.900s", damaged.transfers, text);
}

static void read_original(const char *text) {
    write_file("t.txt", text);
    read_input(&original, "t.txt", (trace_options_t){0});
    ck_assert_str_eq(original.messages, "");
    assert_contains(original.transfers, "S 50 W A");
}

// A digit is never changed into another, which no reader could notice. A header is spared, as a
// table may have any columns, and the evidence tells which it lacks.
START_TEST(garbled_lines_are_noticed) {
    uint64_t seed = 16;
    for (const sample_t *sample = SAMPLES; sample < SAMPLES + COUNT_OF(SAMPLES); sample++) {
        read_original(sample->text);
        const size_t header = strcspn(sample->text, "\n");
        const bool has_header =
            strcspn(sample->text, "0123456789") > header && strcspn(sample->text, ",") < header;
        for (size_t at = has_header ? header + 1 : 0; sample->text[at] != '\0'; at++) {
            char *text = strdup(sample->text);
            text[at] = "~^%\x80"[random_below(&seed, 4)];
            require_same_or_told(text);
            free(text);
        }
    }
}
END_TEST

static size_t split_lines(const char *text, text_t *lines) {
    size_t count = 0;
    for (text_t rest = text_of(text); rest.length > 0;) {
        lines[count++] = text_line(&rest);
    }
    return count;
}

static void require_of_lines(const text_t *lines, size_t count) {
    char text[2048] = "";
    for (size_t i = 0; i < count; i++) {
        snprintf(text + strlen(text), sizeof text - strlen(text), "%.*s\n", (int)lines[i].length,
                 lines[i].at);
    }
    require_same_or_told(text);
}

// A line that may hold traffic or a test must be told of, even if the transfers are the same.
START_TEST(inserted_lines_are_noticed) {
    const char *harmless[] = {"", "  ", "```"};
    const char *strange[] = {"Hello, world", "~50 ~FE ~C5", "expect dark?", "1,2,3,4,5,6,7,8,9"};
    for (const sample_t *sample = SAMPLES; sample < SAMPLES + COUNT_OF(SAMPLES); sample++) {
        read_original(sample->text);
        text_t lines[32];
        const size_t count = split_lines(sample->text, lines + 1);
        for (size_t place = 1; place <= count; place++) {
            lines[place - 1] = lines[place];
            for (size_t i = 0; i < COUNT_OF(harmless); i++) {
                lines[place] = text_of(harmless[i]);
                require_of_lines(lines, count + 1);
                ck_assert_str_eq(damaged.transfers, original.transfers);
            }
            for (size_t i = 0; i < COUNT_OF(strange); i++) {
                lines[place] = text_of(strange[i]);
                require_of_lines(lines, count + 1);
                ck_assert_msg(damaged.messages[0] != '\0', "'%s' after line %zu of\n%.900s",
                              strange[i], place, sample->text);
            }
        }
    }
}
END_TEST

START_TEST(reordered_lines_are_noticed) {
    for (const sample_t *sample = SAMPLES; sample < SAMPLES + COUNT_OF(SAMPLES); sample++) {
        read_original(sample->text);
        text_t lines[32];
        const size_t count = split_lines(sample->text, lines);
        for (size_t one = 0; sample->shows_order && one < count; one++) {
            for (size_t other = 0; other < one; other++) {
                split_lines(sample->text, lines);
                const text_t moved = lines[one];
                lines[one] = lines[other];
                lines[other] = moved;
                require_of_lines(lines, count);
            }
        }
    }
}
END_TEST

int main(void) {
    return RUN_TESTS(garbled_lines_are_noticed, inserted_lines_are_noticed,
                     reordered_lines_are_noticed);
}
