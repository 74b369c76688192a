// The open /dev/i2c-N: read, write and ioctl, as Linux's Documentation/i2c/dev-interface has them.
//
// The descriptor is of a small sealed file in memory, which holds what the kernel would keep for an
// open file. So it survives dup, fork and exec as the real one does, with no table to keep.
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "frontends/firmware/i2c_dev/preload/preload.h"

enum { SEALS = F_SEAL_SEAL | F_SEAL_SHRINK | F_SEAL_GROW, SIGNATURE = 0x15313733 };

typedef struct {
    uint32_t signature;
    int access_mode;
    uint16_t address, flags;
    bool pec;
} open_file_t;

bool is_bus_path(const char *path) {
    if (path == NULL || strncmp(path, "/dev/i2c", strlen("/dev/i2c")) != 0 || !shared_state()) {
        return false;
    }
    char name[32];
    snprintf(name, sizeof name, "/dev/i2c-%u", shared_state()->bus_number);
    return strcmp(path, name) == 0;
}

// It is left at the file's end, so that a write that gets past us fails and is not lost unseen.
int open_bus(int flags) {
    const open_file_t file = {.signature = SIGNATURE, .access_mode = flags & O_ACCMODE};
    const int descriptor =
        memfd_create("i2c-dev", MFD_ALLOW_SEALING | (flags & O_CLOEXEC ? MFD_CLOEXEC : 0));
    if (descriptor >= 0 && REAL(write)(descriptor, &file, sizeof file) == sizeof file) {
        fcntl(descriptor, F_ADD_SEALS, SEALS);
        shared_state()->opened = true;
    }
    return descriptor;
}

static bool is_bus(int descriptor, open_file_t *file) {
    const shared_state_t *shared = shared_state();
    const int saved = errno;
    const bool found =
        shared != NULL && shared->opened && fcntl(descriptor, F_GET_SEALS) == SEALS &&
        pread(descriptor, file, sizeof *file, 0) == sizeof *file && file->signature == SIGNATURE;
    errno = saved;
    return found;
}

static ssize_t plain_transfer(const open_file_t *file, bool reads, void *data, size_t length) {
    if (file->access_mode == (reads ? O_WRONLY : O_RDONLY)) {
        return fail_with(EBADF);
    }
    const struct i2c_msg message = {
        file->address, (uint16_t)(file->flags | (reads ? I2C_M_RD : 0)),
        length < MAX_MESSAGE_BYTES ? (uint16_t)length : MAX_MESSAGE_BYTES, data};
    const int error = client_transfer(&message, 1);
    return error == 0 ? message.len : fail_with(error);
}

STAND_IN ssize_t read(int descriptor, void *data, size_t length) {
    open_file_t file;
    return is_bus(descriptor, &file) ? plain_transfer(&file, true, data, length)
                                     : REAL(read)(descriptor, data, length);
}

// What _FORTIFY_SOURCE makes of a read.
ssize_t __read_chk(int descriptor, void *data, size_t length, size_t room);
STAND_IN ssize_t __read_chk(int descriptor, void *data, size_t length, size_t room) {
    return length <= room ? read(descriptor, data, length)
                          : REAL(__read_chk)(descriptor, data, length, room);
}

STAND_IN ssize_t write(int descriptor, const void *data, size_t length) {
    open_file_t file;
    return is_bus(descriptor, &file) ? plain_transfer(&file, false, (void *)data, length)
                                     : REAL(write)(descriptor, data, length);
}

static int set_value(int descriptor, open_file_t *file, unsigned request, uintptr_t value) {
    if (request == I2C_TENBIT) {
        file->flags = value != 0 ? I2C_M_TEN : 0;
    } else if (request == I2C_PEC) {
        file->pec = value != 0;
    } else if (value <= (file->flags & I2C_M_TEN ? 0x3FFU : 0x7FU)) {
        file->address = (uint16_t)value;
    } else {
        return EINVAL;
    }
    return pwrite(descriptor, file, sizeof *file, 0) < 0 ? errno : 0;
}

static int combined_transfer(const struct i2c_rdwr_ioctl_data *list) {
    if (list == NULL) {
        return fail_with(EFAULT);
    }
    const int error = list->msgs == NULL || list->nmsgs == 0 || list->nmsgs > MAX_MESSAGES
                          ? EINVAL
                          : client_transfer(list->msgs, list->nmsgs);
    return error == 0 ? (int)list->nmsgs : fail_with(error);
}

STAND_IN int ioctl(int descriptor, unsigned long request, ...) {
    va_list rest;
    va_start(rest, request);
    void *argument = va_arg(rest, void *);
    va_end(rest);
    open_file_t file;
    int error = 0;
    switch (is_bus(descriptor, &file) ? (unsigned)request : 0) {
    case I2C_SLAVE:
    case I2C_SLAVE_FORCE:
    case I2C_TENBIT:
    case I2C_PEC:
        error = set_value(descriptor, &file, (unsigned)request, (uintptr_t)argument);
        break;
    case I2C_RETRIES:
    case I2C_TIMEOUT:
        error = (uintptr_t)argument > INT_MAX ? EINVAL : 0;
        break;
    case I2C_FUNCS:
        if (argument == NULL) {
            return fail_with(EFAULT);
        }
        memcpy(argument, &(unsigned long){I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL}, sizeof(long));
        break;
    case I2C_RDWR:
        return combined_transfer(argument);
    case I2C_SMBUS:
        error = argument ? smbus_transfer(file.address, file.flags, file.pec, argument) : EFAULT;
        break;
    default:
        return REAL(ioctl)(descriptor, request, argument);
    }
    return error == 0 ? 0 : fail_with(error);
}
