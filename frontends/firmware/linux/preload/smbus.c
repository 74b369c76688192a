#include "frontends/firmware/linux/preload/wide_types.h"

#include "frontends/firmware/linux/preload/smbus.h"

#include <string.h>

#include "frontends/firmware/linux/preload/adapter.h"
#include "frontends/firmware/linux/preload/client.h"

enum { ABSENT = -1, PEC_POLYNOMIAL = 0x07 };

// The write message and the read message that make up one SMBus command. A length of ABSENT means
// that the command has no such message.
typedef struct {
    int out_length, in_length;
    uint8_t out[I2C_SMBUS_BLOCK_MAX + 3], in[I2C_SMBUS_BLOCK_MAX + 1];
} smbus_plan_t;

static void append(smbus_plan_t *plan, const uint8_t *bytes, int count) {
    memcpy(plan->out + plan->out_length, bytes, (size_t)count);
    plan->out_length += count;
}

static int plan_block(smbus_plan_t *plan, uint32_t size, bool read, const uint8_t *block) {
    const int length = size == I2C_SMBUS_I2C_BLOCK_BROKEN && read ? I2C_SMBUS_BLOCK_MAX : block[0];
    const bool counted = size == I2C_SMBUS_BLOCK_DATA;
    if (size == I2C_SMBUS_BLOCK_PROC_CALL || (counted && read)) {
        return client_refuse(EOPNOTSUPP,
                             "an SMBus block read (in which the device sends the length)");
    }
    if (length > I2C_SMBUS_BLOCK_MAX) {
        return EINVAL;
    }
    if (read) {
        plan->in_length = length;
    } else {
        append(plan, block + !counted, length + counted);
    }
    return 0;
}

static int make_plan(smbus_plan_t *plan, const struct i2c_smbus_ioctl_data *request) {
    const bool read = request->read_write == I2C_SMBUS_READ;
    const union i2c_smbus_data *data = request->data;
    const bool needs_data =
        request->size != I2C_SMBUS_QUICK && (request->size != I2C_SMBUS_BYTE || read);
    if (request->size > I2C_SMBUS_I2C_BLOCK_DATA || request->read_write > I2C_SMBUS_READ ||
        (needs_data && data == NULL)) {
        return EINVAL;
    }
    *plan = (smbus_plan_t){.out_length = 1, .in_length = ABSENT, .out = {request->command}};
    switch (request->size) {
    case I2C_SMBUS_QUICK:
    case I2C_SMBUS_BYTE:
        plan->out_length = read ? ABSENT : request->size == I2C_SMBUS_BYTE;
        plan->in_length = read ? request->size == I2C_SMBUS_BYTE : ABSENT;
        return 0;
    case I2C_SMBUS_BYTE_DATA:
        append(plan, &data->byte, !read);
        plan->in_length = read ? 1 : ABSENT;
        return 0;
    case I2C_SMBUS_WORD_DATA:
    case I2C_SMBUS_PROC_CALL:
        append(plan, (const uint8_t[]){(uint8_t)data->word, (uint8_t)(data->word >> 8)},
               !read || request->size == I2C_SMBUS_PROC_CALL ? 2 : 0);
        plan->in_length = read || request->size == I2C_SMBUS_PROC_CALL ? 2 : ABSENT;
        return 0;
    default:
        return plan_block(plan, request->size, read, data->block);
    }
}

static uint8_t add_to_pec(uint8_t pec, unsigned address_byte, const uint8_t *bytes, int count) {
    for (int i = -1; i < count; i++) {
        pec ^= i < 0 ? (uint8_t)address_byte : bytes[i];
        for (int bit = 0; bit < 8; bit++) {
            pec = (uint8_t)(pec << 1 ^ (pec & 0x80 ? PEC_POLYNOMIAL : 0));
        }
    }
    return pec;
}

static bool is_i2c_block(uint32_t size) {
    return size == I2C_SMBUS_I2C_BLOCK_DATA || size == I2C_SMBUS_I2C_BLOCK_BROKEN;
}

static void deliver(const smbus_plan_t *plan, const struct i2c_smbus_ioctl_data *request) {
    if (is_i2c_block(request->size) && plan->in_length != ABSENT) {
        request->data->block[0] = (uint8_t)plan->in_length;
        memcpy(request->data->block + 1, plan->in, (size_t)plan->in_length);
    } else if (plan->in_length == 2) {
        request->data->word = (uint16_t)(plan->in[0] | plan->in[1] << 8);
    } else if (plan->in_length == 1) {
        request->data->byte = plan->in[0];
    }
}

int smbus_transfer(uint16_t address, uint16_t flags, bool pec,
                   const struct i2c_smbus_ioctl_data *request) {
    smbus_plan_t plan;
    int error = make_plan(&plan, request);
    if (error != 0) {
        return error;
    }
    if (is_i2c_block(request->size) && !adapter_supports(I2C_FUNC_SMBUS_I2C_BLOCK)) {
        return EOPNOTSUPP;
    }
    pec = pec && request->size != I2C_SMBUS_QUICK && !is_i2c_block(request->size);
    const bool reads = plan.in_length != ABSENT;
    const uint8_t out_pec = add_to_pec(0, 2U * address, plan.out, plan.out_length);
    if (pec && !reads) {
        append(&plan, &out_pec, 1);
    }
    const bool writes = plan.out_length != ABSENT;
    const struct i2c_msg messages[] = {
        {address, flags, (uint16_t)plan.out_length, plan.out},
        {address, flags | I2C_M_RD, (uint16_t)(plan.in_length + pec), plan.in}};
    error = adapter_transfer(messages + !writes, (size_t)writes + reads);
    if (error == 0 && pec && reads &&
        add_to_pec(out_pec, 2U * address + 1, plan.in, plan.in_length + 1) != 0) {
        error = EBADMSG;
    }
    if (error == 0) {
        deliver(&plan, request);
    }
    return error;
}
