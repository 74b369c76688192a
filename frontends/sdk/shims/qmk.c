// The functions of QMK's i2c_master.h. As in QMK's own AVR driver, they are all built on sending or
// receiving one byte at a time.
#include "frontends/sdk/shims/qmk/i2c_master.h"
#include "frontends/sdk/shims/shim_parts.h"

enum { BYTE_BITS = 9 };

static bool is_initialised;

static is31sim_board *board(void) {
    if (is31sim_shim_board() == NULL) {
        is31sim_shim_refuse(
            "QMK's I2C functions",
            "one was called before a simulated board was attached; call is31sim_shim_attach first");
    }
    return is31sim_shim_board();
}

static uint64_t time_after(unsigned bits) {
    return is31sim_now(board()) + bits * IS31SIM_S / is31sim_speed(board());
}

static i2c_status_t write_byte(uint8_t value, unsigned bits) {
    bool acknowledged = false;
    is31sim_bus_write(board(), time_after(bits), value, &acknowledged);
    return acknowledged ? I2C_STATUS_SUCCESS : I2C_STATUS_ERROR;
}

static int16_t read_byte(bool acknowledge) {
    uint8_t value;
    const is31sim_status status =
        is31sim_bus_read(board(), time_after(BYTE_BITS), acknowledge, &value);
    return status == IS31SIM_OK ? value : I2C_STATUS_ERROR;
}

static i2c_status_t start(uint8_t address) {
    is31sim_shim_wait(0);
    is31sim_bus_start(board(), is31sim_now(board()));
    if (!is_initialised) {
        is31sim_shim_warn("a QMK I2C function was called before i2c_init(). This works in the "
                          "simulator, but not on a real keyboard; "
                          "call i2c_init() first");
    }
    return write_byte(address, 1 + BYTE_BITS);
}

static void stop(void) {
    is31sim_bus_stop(board(), time_after(1));
}

void i2c_init(void) {
    is_initialised = true;
}

REPLACEABLE i2c_status_t is31sim_qmk_start_controller(uint8_t address) {
    (void)address;
    return I2C_STATUS_SUCCESS;
}

REPLACEABLE i2c_status_t i2c_start(uint8_t address, uint16_t timeout) {
    (void)timeout;
    return start(address);
}

REPLACEABLE i2c_status_t i2c_write(uint8_t data, uint16_t timeout) {
    (void)timeout;
    return write_byte(data, BYTE_BITS);
}

REPLACEABLE int16_t i2c_read_ack(uint16_t timeout) {
    (void)timeout;
    return read_byte(true);
}

REPLACEABLE int16_t i2c_read_nack(uint16_t timeout) {
    (void)timeout;
    return read_byte(false);
}

REPLACEABLE void i2c_stop(void) {
    stop();
}

// The register address that starts a message. `size` is its length in bytes: 0, 1 or 2.
typedef struct {
    uint16_t number;
    unsigned size;
} register_number_t;

static const register_number_t NO_REGISTER = {0, 0};

static i2c_status_t begin_write(uint8_t address, register_number_t reg) {
    i2c_status_t status = start(address & (uint8_t)~I2C_READ);
    while (status == I2C_STATUS_SUCCESS && reg.size-- > 0) {
        status = write_byte((uint8_t)(reg.number >> 8 * reg.size), BYTE_BITS);
    }
    return status;
}

static i2c_status_t transmit(uint8_t address, register_number_t reg, const uint8_t *data,
                             uint16_t length) {
    if (data == NULL && length > 0) {
        return I2C_STATUS_ERROR;
    }
    i2c_status_t status = begin_write(address, reg);
    for (size_t i = 0; i < length && status == I2C_STATUS_SUCCESS; i++) {
        status = write_byte(data[i], BYTE_BITS);
    }
    stop();
    return status;
}

// Reads from a chip. If `length` is 0, this only writes the register address.
static i2c_status_t receive(uint8_t address, register_number_t reg, uint8_t *data,
                            uint16_t length) {
    if (data == NULL || length == 0) {
        return transmit(address, reg, NULL, length);
    }
    i2c_status_t status = reg.size > 0 ? begin_write(address, reg) : I2C_STATUS_SUCCESS;
    if (status == I2C_STATUS_SUCCESS) {
        status = start(address | I2C_READ);
    }
    for (size_t i = 0; i < length && status == I2C_STATUS_SUCCESS; i++) {
        data[i] = (uint8_t)read_byte(i + 1 < length);
    }
    stop();
    return status;
}

i2c_status_t i2c_transmit(uint8_t address, const uint8_t *data, uint16_t length, uint16_t timeout) {
    (void)timeout;
    return transmit(address, NO_REGISTER, data, length);
}

REPLACEABLE i2c_status_t i2c_transmit_P(uint8_t address, const uint8_t *data, uint16_t length,
                                        uint16_t timeout) {
    return i2c_transmit(address, data, length, timeout);
}

i2c_status_t i2c_receive(uint8_t address, uint8_t *data, uint16_t length, uint16_t timeout) {
    (void)timeout;
    return receive(address, NO_REGISTER, data, length);
}

i2c_status_t i2c_write_register(uint8_t address, uint8_t reg, const uint8_t *data, uint16_t length,
                                uint16_t timeout) {
    (void)timeout;
    return transmit(address, (register_number_t){reg, 1}, data, length);
}

REPLACEABLE i2c_status_t i2c_write_register16(uint8_t address, uint16_t reg, const uint8_t *data,
                                              uint16_t length, uint16_t timeout) {
    (void)timeout;
    return transmit(address, (register_number_t){reg, 2}, data, length);
}

i2c_status_t i2c_read_register(uint8_t address, uint8_t reg, uint8_t *data, uint16_t length,
                               uint16_t timeout) {
    (void)timeout;
    return receive(address, (register_number_t){reg, 1}, data, length);
}

REPLACEABLE i2c_status_t i2c_read_register16(uint8_t address, uint16_t reg, uint8_t *data,
                                             uint16_t length, uint16_t timeout) {
    (void)timeout;
    return receive(address, (register_number_t){reg, 2}, data, length);
}

i2c_status_t i2c_ping_address(uint8_t address, uint16_t timeout) {
    return i2c_transmit(address, NULL, 0, timeout);
}
