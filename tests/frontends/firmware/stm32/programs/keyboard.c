// Test firmware for a keyboard with two rows (pins A0 and A1), three columns (B3 to B5), and an
// IS31FL3733 whose SDB is on A8. Each key lights the LED SW(row + 1)-CS(column + 1), with duty 200
// while it is pressed and 1 otherwise. The last key is Caps Lock, and SW12-CS2 shows the Caps Lock
// state that the USB host reports.
#include "chip.h"

enum { ROWS = 2, COLUMNS = 3, FIRST_COLUMN_PIN = 3, SDB_PIN = 8, DIM = 1, BRIGHT = 200 };
enum { CAPS_LOCK_USAGE = 0x39, CAPS_LOCK_BIT = 2, CAPS_LOCK_LED = 11 * 16 + 1 };
enum { GET_DESCRIPTOR = 6, PACKET_SIZE = 8 };

// clang-format off
static const uint8_t CONFIGURATION[] = {
    9, 2, 34, 0, 1, 1, 0, 0x80, 50,
    9, 4, 0, 0, 1, 3, 1, 1, 0,
    9, 0x21, 0x11, 1, 0, 1, 0x22, 63, 0,
    7, 5, 0x81, 3, 8, 0, 1};
// clang-format on

static uint8_t host_leds;
static size_t descriptor_left;

static void set(uint8_t reg, uint8_t value) {
    const uint8_t bytes[] = {reg, value};
    i2c_transfer(0x50, bytes, 2, NULL, 0);
}

static void select_page(uint8_t page) {
    set(0xFE, 0xC5);
    set(0xFD, page);
}

static void serve_host(void) {
    uint8_t packet[PACKET_SIZE];
    bool is_setup = false;
    const int size = usb_receive(packet, &is_setup);
    const bool is_set_report = size == 1 && !is_setup;
    host_leds = is_set_report ? packet[0] : host_leds;
    if (size > 0 && is_setup && packet[1] == GET_DESCRIPTOR) {
        descriptor_left = sizeof CONFIGURATION;
    } else if (is_set_report || (size > 0 && packet[6] == 0)) {
        usb_send(0, NULL, 0);
    }
    const size_t piece = descriptor_left < PACKET_SIZE ? descriptor_left : PACKET_SIZE;
    if (piece > 0 && usb_send(0, CONFIGURATION + sizeof CONFIGURATION - descriptor_left, piece)) {
        descriptor_left -= piece;
    }
}

// If ROW2COL is defined, a row is scanned by driving it high, and the columns have pull-downs.
// Otherwise it is driven low, and they have pull-ups.
#ifdef ROW2COL
enum { ACTIVE = true, COLUMN_MODE = PULLED_DOWN };
#else
enum { ACTIVE = false, COLUMN_MODE = PULLED_UP };
#endif

static bool is_down(unsigned row, unsigned column) {
    pin_write(GPIOA, row, ACTIVE);
    const bool down = pin_read(GPIOB, FIRST_COLUMN_PIN + column) == ACTIVE;
    pin_write(GPIOA, row, !ACTIVE);
    return down;
}

void on_sys_tick(void) {
}

int main(void) {
    for (unsigned row = 0; row < ROWS; row++) {
        pin_write(GPIOA, row, !ACTIVE);
        pin_set_mode(GPIOA, row, OUTPUT);
    }
    for (unsigned column = 0; column < COLUMNS; column++) {
        pin_set_mode(GPIOB, FIRST_COLUMN_PIN + column, (pin_mode_t)COLUMN_MODE);
    }
    pin_set_mode(GPIOA, SDB_PIN, OUTPUT);
    pin_write(GPIOA, SDB_PIN, true);
    i2c_init();
    usb_init();
    select_page(0);
    for (uint8_t reg = 0; reg < 24; reg++) {
        set(reg, 0xFF);
    }
    select_page(3);
    set(0x01, 0x80);
    set(0x00, 0x01);
    select_page(1);
    SYST_RVR = 7999;
    SYST_CSR = 7;
    for (;;) {
        static uint8_t report[PACKET_SIZE];
        for (unsigned row = 0; row < ROWS; row++) {
            for (unsigned column = 0; column < COLUMNS; column++) {
                set((uint8_t)(16 * row + column), is_down(row, column) ? BRIGHT : DIM);
                serve_host();
            }
        }
        set(CAPS_LOCK_LED, host_leds & CAPS_LOCK_BIT ? BRIGHT : DIM);
        report[2] = is_down(ROWS - 1, COLUMNS - 1) ? CAPS_LOCK_USAGE : 0;
        usb_send(1, report, sizeof report);
        __asm__ volatile("wfi");
    }
}
