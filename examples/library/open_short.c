// Shows how to test a driver's scan for open and shorted LEDs. The test injects a fault into two
// LEDs, and the driver must find both.
//
//   cc open_short.c $(pkg-config --cflags --libs is31sim-companions) && ./a.out [OUT.trace]
#include <is31sim_companions.h>
#include <string.h>

enum { ADDRESS = 0x50, LED_BYTES = 24 };

// ---- The three platform functions that the driver calls. They are all the glue that is needed.

static is31sim_board *board;

static bool i2c_write(const uint8_t *bytes, size_t count) {
    return is31sim_write(board, ADDRESS, bytes, count, IS31SIM_STOP) == IS31SIM_OK;
}

static bool i2c_read(uint8_t reg, uint8_t *bytes, size_t count) {
    return is31sim_transfer(board, ADDRESS, &reg, 1, bytes, count) == IS31SIM_OK;
}

static void delay_ms(unsigned ms) {
    is31sim_advance(board, ms * IS31SIM_MS);
}

// ---- The driver under test. In a real project it is a separate file that never mentions is31sim.

static bool set(uint8_t reg, uint8_t value) {
    return i2c_write((const uint8_t[]){reg, value}, 2);
}

static bool select_page(uint8_t page) {
    return set(0xFE, 0xC5) && set(0xFD, page);
}

static bool scan_for_faults(uint8_t open[LED_BYTES], uint8_t shorted[LED_BYTES]) {
    uint8_t all_on[1 + LED_BYTES] = {0x00};
    memset(all_on + 1, 0xFF, LED_BYTES);
    if (!select_page(0) || !i2c_write(all_on, sizeof all_on) || !select_page(3) ||
        !set(0x01, 0x01) || // use the lowest global current, as the datasheet asks
        !set(0x00, 0x05)) { // set the run bit, and OSD (open/short detection)
        return false;
    }
    delay_ms(4); // the detection needs two scans, which take 3.3 ms
    return select_page(0) && i2c_read(0x18, open, LED_BYTES) && i2c_read(0x30, shorted, LED_BYTES);
}

// ---- The test.

static void list(const char *fault, const uint8_t bits[LED_BYTES]) {
    for (int led = 0; led < 8 * LED_BYTES; led++) {
        if (bits[led / 8] >> led % 8 & 1) {
            printf("%s: SW%d-CS%d\n", fault, led / 16 + 1, led % 16 + 1);
        }
    }
}

int main(int argc, char **argv) {
    is31sim_companion *recorder = NULL;
    board = is31sim_new();
    if (is31sim_add_chip(board, "is31fl3733@0x50") != IS31SIM_OK ||
        (argc > 1 && is31sim_record(board, argv[1], &recorder) != IS31SIM_OK)) {
        perror("cannot set up the board");
        return 2;
    }
    is31sim_set_fault(board, "SW2-CS3", IS31SIM_OPEN);
    is31sim_set_fault(board, "SW12-CS16", IS31SIM_SHORT);

    uint8_t open[LED_BYTES] = {0};
    uint8_t shorted[LED_BYTES] = {0};
    bool passed = scan_for_faults(open, shorted) && open[2] == 0x04 && shorted[23] == 0x80;
    list("open", open);
    list("short", shorted);

    // Make the next byte fail with a NACK. The driver must report that, and not a fault-free board.
    is31sim_inject_nack(board, 0, 1);
    passed = passed && !scan_for_faults(open, shorted);

    const int findings = is31sim_report(board, stderr, true);
    is31sim_finish(recorder);
    is31sim_free(board);
    return passed ? findings : 1;
}
