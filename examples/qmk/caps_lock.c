// An example of testing QMK-style keyboard code with the QMK shim. The code lights a Caps Lock
// indicator, and main() checks the result. You can build QMK's own drivers, from drivers/led/issi,
// in the same way:
//
//   cc caps_lock.c $(pkg-config --cflags --libs is31sim-qmk) && ./a.out
#include <is31sim_companions.h>

#include "gpio.h"
#include "i2c_master.h"
#include "wait.h"

enum { ADDRESS = 0x50, SDB_PIN = 7, TIMEOUT_MS = 100 };

// ---- The keyboard code under test

static void set(uint8_t reg, uint8_t value) {
    i2c_write_register(ADDRESS << 1, reg, &value, 1, TIMEOUT_MS);
}

static void select_page(uint8_t page) {
    set(0xFE, 0xC5);
    set(0xFD, page);
}

static void indicator_init(void) {
    i2c_init();
    gpio_set_pin_output(SDB_PIN);
    gpio_write_pin_high(SDB_PIN);
    select_page(0);
    set(0x00, 0x01); // Enable the first pixel's red, green and blue LEDs.
    set(0x02, 0x01);
    set(0x04, 0x01);
    select_page(3);
    set(0x01, 0x80);
    set(0x00, 0x01);
    wait_ms(10);
    select_page(1);
}

static void show_caps_lock(bool on) {
    set(0x00, on ? 255 : 0);
    set(0x10, on ? 96 : 0);
}

// ---- The test

int main(void) {
    is31sim_board *board = is31sim_new();
    is31sim_load_board(board, "is31fl3733-rgb");
    is31sim_shim_attach(board);
    is31sim_shim_wire(SDB_PIN, IS31SIM_WIRE_SDB, ADDRESS);

    indicator_init();
    show_caps_lock(true);

    is31sim_pixel pixel = {0};
    is31sim_get_pixel(board, 0, 0, &pixel);
    printf("caps lock: %d %d %d\n", pixel.channels[0].duty, pixel.channels[1].duty,
           pixel.channels[2].duty);
    const int findings = is31sim_report(board, stderr, true);
    is31sim_free(board);
    return pixel.channels[0].duty == 255 ? findings : 1;
}
