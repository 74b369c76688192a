// A QMK program that defines its own i2c_start and i2c_stop, which the shim also has. The program's
// versions must replace the shim's, and the shim's other functions must not call them.
#include <i2c_master.h>
#include <is31sim_shim.h>
#include <progmem.h>
#include <stdio.h>

i2c_status_t i2c_start(uint8_t address) {
    printf("start %02X\n", address);
    return I2C_STATUS_SUCCESS;
}

void i2c_stop(void) {
    puts("stop");
}

int main(void) {
    is31sim_board *board = is31sim_new();
    is31sim_add_chip(board, "is31fl3733@0x50");
    is31sim_shim_attach(board);
    static const __flash uint8_t key = 0xC5;
    uint8_t back = 0;
    i2c_start(0xA0);
    i2c_write_register(0xA0, 0xFE, &key, 1, 100);
    i2c_read_register(0xA0, 0xFE, &back, 1, 100);
    printf("read %02X\n", back);
    i2c_stop();
    is31sim_free(board);
    return 0;
}
