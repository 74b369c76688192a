// Checks that /dev/gpiochip0 implements version 2 of the GPIO interface as the kernel's
// drivers/gpio/gpiolib-cdev.c does. It expects a 3733 at 0x50, with SDB on GPIO 4 and INTB on GPIO
// 17.
#include <fcntl.h>
#include <linux/gpio.h>
#include <linux/i2c-dev.h>
#include <poll.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#include "tests/frontends/firmware/linux/programs/require.h"

enum { SDB = 4, INTB = 17, FREE = 20 };
enum {
    INPUT = GPIO_V2_LINE_FLAG_INPUT,
    OUTPUT = GPIO_V2_LINE_FLAG_OUTPUT,
    FALLING = GPIO_V2_LINE_FLAG_EDGE_FALLING,
    BOTH_EDGES = FALLING | GPIO_V2_LINE_FLAG_EDGE_RISING
};

// The shortest auto breath loop lasts 2 x 128 scans of 1,632 us each. It starts at the next scan,
// so its end may vary by one scan.
#define LOOP_SECONDS (256 * 1632e-6)
#define SCAN_SECONDS 1632e-6

static int chip, bus;

static int request(uint32_t number, uint64_t flags) {
    struct gpio_v2_line_request asked = {
        .offsets = {number}, .consumer = "test", .config.flags = flags, .num_lines = 1};
    return ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &asked) == 0 ? asked.fd : -1;
}

static int set(int claim, bool value) {
    return ioctl(claim, GPIO_V2_LINE_SET_VALUES_IOCTL, &(struct gpio_v2_line_values){value, 1});
}

static bool get(int claim) {
    struct gpio_v2_line_values values = {.mask = 1};
    REQUIRE(ioctl(claim, GPIO_V2_LINE_GET_VALUES_IOCTL, &values) == 0);
    return values.bits;
}

static void write_register(uint8_t reg, uint8_t value) {
    REQUIRE(write(bus, (uint8_t[]){reg, value}, 2) == 2);
}

static void clear_interrupt(void) {
    uint8_t status;
    REQUIRE(write(bus, "\xF1", 1) == 1 && read(bus, &status, 1) == 1 && status == 0x04);
}

static double start_loop(void) {
    write_register(0x0E, 0);
    return seconds_now();
}

static bool is_a_loop_after(double start, double time) {
    return time - start > LOOP_SECONDS - SCAN_SECONDS && time - start < LOOP_SECONDS + SCAN_SECONDS;
}

static struct gpio_v2_line_event next_event(int claim) {
    struct gpio_v2_line_event event;
    REQUIRE(read(claim, &event, sizeof event) == sizeof event && event.offset == INTB);
    return event;
}

static bool has_event(int claim, int milliseconds) {
    return poll(&(struct pollfd){.fd = claim, .events = POLLIN}, 1, milliseconds) == 1;
}

static void requests(void) {
    REQUIRE_ERROR(request(54, INPUT), EINVAL);
    REQUIRE_ERROR(request(FREE, INPUT | OUTPUT), EINVAL);
    REQUIRE_ERROR(request(FREE, OUTPUT | FALLING), EINVAL);
    REQUIRE_ERROR(request(FREE, INPUT | GPIO_V2_LINE_FLAG_OPEN_DRAIN), EINVAL);
    struct gpio_v2_line_request unclean = {.num_lines = 1, .padding = {1}};
    REQUIRE_ERROR(ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &unclean), EINVAL);
    int claim = request(FREE, INPUT | GPIO_V2_LINE_FLAG_BIAS_PULL_UP);
    REQUIRE(get(claim) && fcntl(claim, F_GETFD) == FD_CLOEXEC);
    REQUIRE(ioctl(claim, GPIO_V2_LINE_SET_CONFIG_IOCTL, &(struct gpio_v2_line_config){0}) == 0);
    REQUIRE(get(claim));
    REQUIRE_ERROR(set(claim, false), EPERM);
    const int duplicate = dup(claim);
    close(claim);
    REQUIRE_ERROR(request(FREE, INPUT), EBUSY);
    struct gpio_v2_line_info info = {.offset = FREE};
    REQUIRE(ioctl(chip, GPIO_V2_GET_LINEINFO_IOCTL, &info) == 0);
    REQUIRE((info.flags & GPIO_V2_LINE_FLAG_USED) && strcmp(info.consumer, "test") == 0);
    close(duplicate);
    claim = request(FREE, OUTPUT | GPIO_V2_LINE_FLAG_ACTIVE_LOW);
    REQUIRE(!get(claim) && close(claim) == 0 && get(request(FREE, 0)));
    REQUIRE_ERROR(ioctl(chip, GPIO_V2_GET_LINEINFO_WATCH_IOCTL, &info), EOPNOTSUPP);
    char *subsystem = realpath("/sys/dev/char/254:0/subsystem", NULL);
    REQUIRE(subsystem != NULL && strcmp(subsystem, "/sys/bus/gpio") == 0);
    free(subsystem);
}

static void edges(void) {
    const int sdb = request(SDB, OUTPUT);
    const int intb = request(INTB, INPUT | BOTH_EDGES);
    start_loop();
    REQUIRE(!has_event(intb, 5000) && get(intb) && set(sdb, true) == 0);

    double start = start_loop();
    struct gpio_v2_line_event event = next_event(intb);
    REQUIRE(event.id == GPIO_V2_LINE_EVENT_FALLING_EDGE && event.seqno == 1 && !get(intb));
    REQUIRE(is_a_loop_after(start, (double)event.timestamp_ns / 1e9));
    REQUIRE(has_passed((double)event.timestamp_ns / 1e9, 0));
    clear_interrupt();
    REQUIRE_ERROR(read(intb, &event, sizeof event - 1), EINVAL);
    REQUIRE(next_event(intb).id == GPIO_V2_LINE_EVENT_RISING_EDGE);

    start = start_loop();
    while (get(intb)) {
    }
    REQUIRE(is_a_loop_after(start, seconds_now()));
    clear_interrupt();

    // Overflow the event queue. These 18 edges and the two unread ones make 20, of which the queue
    // must keep the newest 16.
    for (int i = 0; i < 9; i++) {
        start_loop();
        sleep(1);
        clear_interrupt();
    }
    REQUIRE(next_event(intb).seqno == 7 && close(intb) == 0);
}

static void debouncing(void) {
    const int intb = request(INTB, INPUT);
    struct gpio_v2_line_config config = {.flags = INPUT | FALLING, .num_attrs = 1};
    config.attrs[0].attr.id = GPIO_V2_LINE_ATTR_ID_DEBOUNCE;
    config.attrs[0].attr.debounce_period_us = 200000;
    config.attrs[0].mask = 1;
    REQUIRE(ioctl(intb, GPIO_V2_LINE_SET_CONFIG_IOCTL, &config) == 0);
    start_loop();
    REQUIRE(!has_event(intb, 500));
    clear_interrupt();
    REQUIRE(!has_event(intb, 500));
    const double start = start_loop();
    REQUIRE(has_event(intb, 1000) && is_a_loop_after(start, seconds_now() - 0.2));
}

int main(void) {
    chip = open("/dev/gpiochip0", O_RDWR);
    bus = open("/dev/i2c-1", O_RDWR);
    REQUIRE(ioctl(bus, I2C_SLAVE, 0x50) == 0);
    const uint8_t setup[][2] = {{0xFE, 0xC5}, {0xFD, 3}, {0x05, 1}, {0xF0, 0x04}, {0x00, 0x03}};
    for (size_t i = 0; i < sizeof setup / sizeof setup[0]; i++) {
        write_register(setup[i][0], setup[i][1]);
    }
    requests();
    edges();
    debouncing();
}
