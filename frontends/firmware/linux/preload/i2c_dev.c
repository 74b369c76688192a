#include "frontends/firmware/linux/preload/wide_types.h"

#include "frontends/firmware/linux/preload/i2c_dev.h"

#include <limits.h>
#include <string.h>

#include "frontends/firmware/linux/preload/adapter.h"
#include "frontends/firmware/linux/preload/client.h"
#include "frontends/firmware/linux/preload/smbus.h"

static uint16_t flags_of(const open_file_t *file) {
    return file->ten_bit ? I2C_M_TEN : 0;
}

static int plain_transfer(const struct i2c_msg *messages, size_t count) {
    return adapter_supports(I2C_FUNC_I2C) ? adapter_transfer(messages, count) : EOPNOTSUPP;
}

ssize_t i2c_dev_transfer(const open_file_t *file, bool reads, void *data, size_t length) {
    const struct i2c_msg message = {file->address,
                                    (uint16_t)(flags_of(file) | (reads ? I2C_M_RD : 0)),
                                    (uint16_t)min_u64(length, MAX_MESSAGE_BYTES), data};
    const int error = plain_transfer(&message, 1);
    return error == 0 ? message.len : fail_with(error);
}

static int combined_transfer(const struct i2c_rdwr_ioctl_data *list) {
    const int error = list->msgs == NULL || list->nmsgs == 0 || list->nmsgs > MAX_MESSAGES
                          ? EINVAL
                          : plain_transfer(list->msgs, list->nmsgs);
    return error == 0 ? (int)list->nmsgs : fail_with(error);
}

int i2c_dev_ioctl(open_file_t *file, unsigned command, void *argument) {
    const uintptr_t value = (uintptr_t)argument;
    if (argument == NULL && (command == I2C_FUNCS || command == I2C_RDWR || command == I2C_SMBUS)) {
        return fail_with(EFAULT);
    }
    switch (command) {
    case I2C_SLAVE:
    case I2C_SLAVE_FORCE:
        if (!file->ten_bit && value > 0x7F && value <= UINT8_MAX) {
            client_tell_user(
                "the program asked for address %02Xh, which is the 8-bit form of %02Xh. Linux "
                "accepts only 7-bit addresses, so use 0x%02X in the program",
                (unsigned)value, (unsigned)value >> 1, (unsigned)value >> 1);
        }
        if (command == I2C_SLAVE && value == (uintptr_t)shared_state()->claimed_address) {
            return fail_with(EBUSY);
        }
        file->address = (uint16_t)value;
        return result_of(value > (file->ten_bit ? 0x3FFU : 0x7FU) ? EINVAL : open_file_store(file));
    case I2C_TENBIT:
        file->ten_bit = value != 0;
        return result_of(open_file_store(file));
    case I2C_PEC:
        file->pec = value != 0;
        return result_of(open_file_store(file));
    // These two have no effect. Retries are for lost arbitration, and there is no other master. The
    // timeout is for clock stretching, which no simulated chip does.
    case I2C_RETRIES:
    case I2C_TIMEOUT:
        return result_of(value > INT_MAX ? EINVAL : 0);
    case I2C_FUNCS:
        memcpy(argument, &(unsigned long){shared_state()->adapter_functions},
               sizeof(unsigned long));
        return 0;
    case I2C_RDWR:
        return combined_transfer(argument);
    case I2C_SMBUS:
        return result_of(smbus_transfer(file->address, flags_of(file), file->pec, argument));
    default:
        return fail_with(ENOTTY);
    }
}
