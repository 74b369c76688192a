// The Arduino and QMK shims, which also shows that the headers are C++.
#include <Wire.h>
#include <check.h>
#include <i2c_master.h>

extern "C" {
#include "tests/support/suite.h"
}

static is31sim_board *attach(const char *chip) {
    is31sim_board *board = is31sim_new();
    is31sim_add_chip(board, chip);
    is31sim_set_power_on(board, false, 0);
    is31sim_shim_attach(board);
    Wire.begin();
    return board;
}

class Text : public Print {
  public:
    String text;
    size_t write(uint8_t value) override {
        text += static_cast<char>(value);
        return 1;
    }
};

static int calls;

START_TEST(wire_silently_keeps_32_bytes) {
    is31sim_board *board = attach("is31fl3731@0x74");
    uint8_t duties[40];
    memset(duties, 9, sizeof duties);
    Wire.beginTransmission(0x74);
    Wire.write(0x24);
    ck_assert_uint_eq(Wire.write(duties, sizeof duties), 40);
    ck_assert_uint_eq(Wire.write(1), 0);
    ck_assert_uint_eq(Wire.endTransmission(), 0);
    ck_assert_uint_eq(is31sim_now(board), (2 + 33 * 9) * 10000); // at Wire's 100 kHz
    Wire.beginTransmission(0x74);
    Wire.write(0x24 + 30);
    Wire.endTransmission(false);
    ck_assert_uint_eq(Wire.requestFrom(0x74, 40), 32);
    ck_assert_int_eq(Wire.read(), 9);
    ck_assert_int_eq(Wire.read(), 0);
    ck_assert_int_eq(Wire.available(), 30);
    Wire.beginTransmission(0x75);
    ck_assert_uint_eq(Wire.endTransmission(), 2);
    ck_assert(Wire.requestFrom(0x75, 1) == 0 && Wire.read() == -1);
    is31sim_free(board);
}
END_TEST

START_TEST(delays_and_busy_waits_pass_time) {
    is31sim_board *board = attach("is31fl3733@0x50");
    delay(1500);
    while (millis() < 1600) {
    }
    ck_assert_uint_eq(is31sim_now(board), 1600 * IS31SIM_MS);
    is31sim_free(board);
}
END_TEST

START_TEST(masked_interrupt_is_kept_for_later) {
    is31sim_board *board = attach("is31fl3733@0x50");
    is31sim_shim_wire(2, IS31SIM_WIRE_INTB, 0x50);
    attachInterrupt(
        digitalPinToInterrupt(2), [] { calls++; }, FALLING);
    const uint8_t writes[][2] = {{0xFE, 0xC5}, {0xFD, 3}, {0x05, 1},
                                 {0xF0, 4},    {0x00, 3}, {0x0E, 0}};
    for (const uint8_t *write : writes) {
        ck_assert_int_eq(i2c_transmit(0xA0, write, 2, 100), I2C_STATUS_SUCCESS);
    }
    noInterrupts();
    delay(500);
    ck_assert(calls == 0 && digitalRead(2) == LOW);
    interrupts();
    uint8_t status;
    ck_assert_int_eq(i2c_read_register(0xA0, 0xF1, &status, 1, 100), I2C_STATUS_SUCCESS);
    ck_assert(calls == 1 && status == 4 && digitalRead(2) == HIGH);
    ck_assert_int_eq(i2c_ping_address(0x50, 100), I2C_STATUS_ERROR); // not shifted
    is31sim_free(board);
}
END_TEST

START_TEST(print_writes_numbers_as_the_core_does) {
    Text out;
    out.print(-12);
    out.print(' ');
    out.print(static_cast<uint8_t>(171), HEX);
    out.print(F(" "));
    out.println(1.5);
    ck_assert_str_eq(out.text.c_str(), "-12 AB 1.50\r\n");
}
END_TEST

int main() {
    const TTest *const tests[] = {wire_silently_keeps_32_bytes, delays_and_busy_waits_pass_time,
                                  masked_interrupt_is_kept_for_later,
                                  print_writes_numbers_as_the_core_does, nullptr};
    return run_tests(__FILE__, tests);
}
