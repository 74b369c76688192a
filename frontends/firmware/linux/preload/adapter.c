#include "frontends/firmware/linux/preload/wide_types.h"

#include "frontends/firmware/linux/preload/adapter.h"

#include "frontends/firmware/linux/preload/client.h"
#include "frontends/firmware/linux/preload/scheduler.h"

static const struct {
    uint16_t flag;
    int error;
    const char *name;
} REFUSED_FLAGS[] = {{I2C_M_TEN, EAFNOSUPPORT, "a ten-bit address"},
                     {I2C_M_RECV_LEN, EOPNOTSUPP, "the message flag I2C_M_RECV_LEN"},
                     {I2C_M_NO_RD_ACK, EOPNOTSUPP, "the message flag I2C_M_NO_RD_ACK"},
                     {I2C_M_IGNORE_NAK, EOPNOTSUPP, "the message flag I2C_M_IGNORE_NAK"},
                     {I2C_M_REV_DIR_ADDR, EOPNOTSUPP, "the message flag I2C_M_REV_DIR_ADDR"},
                     {I2C_M_NOSTART, EOPNOTSUPP, "the message flag I2C_M_NOSTART"},
                     {I2C_M_STOP, EOPNOTSUPP, "the message flag I2C_M_STOP"}};

bool adapter_supports(uint32_t function) {
    return (shared_state()->adapter_functions & function) != 0;
}

static int check_message(const struct i2c_msg *message) {
    if (message->len > MAX_MESSAGE_BYTES) {
        return EINVAL;
    }
    if (message->buf == NULL && message->len > 0) {
        return EFAULT;
    }
    for (size_t i = 0; i < sizeof REFUSED_FLAGS / sizeof REFUSED_FLAGS[0]; i++) {
        if (message->flags & REFUSED_FLAGS[i].flag) {
            return client_refuse(REFUSED_FLAGS[i].error, REFUSED_FLAGS[i].name);
        }
    }
    return 0;
}

int adapter_transfer(const struct i2c_msg *messages, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const int error = check_message(&messages[i]);
        if (error != 0) {
            return error;
        }
    }
    note_transfer();
    return client_transfer(messages, count);
}
