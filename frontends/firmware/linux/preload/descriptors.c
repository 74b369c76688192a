// Replaces read, write, ioctl, fcntl and related calls. A call on a simulated device is handled
// here, and a call on any other descriptor goes to the C library.
#include "frontends/firmware/linux/preload/narrow_types.h"

#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <sys/ioctl.h>
#include <sys/sendfile.h>
#include <sys/uio.h>
#include <unistd.h>

#include "frontends/firmware/linux/preload/gpio_dev.h"
#include "frontends/firmware/linux/preload/i2c_dev.h"
#include "frontends/firmware/linux/preload/scheduler.h"

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are lists of parameters

static ssize_t read_records(const open_file_t *file, void *data, size_t length) {
    const size_t size = file->pipe->record_size;
    if (size == 0 || length < size) {
        return fail_with(EINVAL);
    }
    const ssize_t count = REAL(read)(file->descriptor, data, length / size * size);
    if (count < 0 && errno == EAGAIN) {
        spend_polling_time();
    }
    return count;
}

static bool is_permitted(const open_file_t *file, bool reads) {
    return file->access_mode == O_RDWR || file->access_mode == (reads ? O_RDONLY : O_WRONLY);
}

static ssize_t transfer(const open_file_t *file, bool reads, const void *data, size_t length) {
    if (!is_permitted(file, reads)) {
        return fail_with(EBADF);
    }
    switch (file->kind) {
    case FILE_I2C:
        return i2c_dev_transfer(file, reads, (void *)data, length);
    case FILE_EVENT_PIPE:
        return read_records(file, (void *)data, length);
    default:
        return fail_with(EINVAL);
    }
}

// Implements readv and writev as the kernel does for a driver such as i2c-dev. It makes one
// transfer per buffer, and stops after the first short one.
static ssize_t transfer_parts(const open_file_t *file, bool reads, const struct iovec *parts,
                              int count) {
    if (!is_permitted(file, reads)) {
        return fail_with(EBADF);
    }
    if (count < 0 || count > IOV_MAX || (parts == NULL && count > 0)) {
        return fail_with(count < 0 || count > IOV_MAX ? EINVAL : EFAULT);
    }
    ssize_t total = 0;
    for (int i = 0; i < count; i++) {
        const size_t length = parts[i].iov_len;
        const ssize_t done = length > 0 ? transfer(file, reads, parts[i].iov_base, length) : 0;
        if (done < 0) {
            return total > 0 ? total : -1;
        }
        total += done;
        if ((size_t)done < length) {
            break;
        }
    }
    return total;
}

// Defines the replacement for one read or write function. On a simulated device it returns `ours`,
// or fails with EINVAL if `is_valid` is false. For the functions that take an offset, `is_valid`
// only checks the offset's sign, as the kernel does. i2c-dev ignores the offset's value.
#define TRANSFER(name, is_valid, ours, parameters, ...)                                            \
    STAND_IN ssize_t name parameters {                                                             \
        const open_file_t file = open_file_of(descriptor);                                         \
        return file.kind == FILE_ORDINARY ? REAL(name)(descriptor, __VA_ARGS__)                    \
               : (is_valid)               ? (ours)                                                 \
                                          : fail_with(EINVAL);                                                   \
    }

#define WITH_OFFSET(suffix, offset_t)                                                              \
    TRANSFER(pread##suffix, at >= 0, transfer(&file, true, data, length),                          \
             (int descriptor, void *data, size_t length, offset_t at), data, length, at)           \
    TRANSFER(pwrite##suffix, at >= 0, transfer(&file, false, data, length),                        \
             (int descriptor, const void *data, size_t length, offset_t at), data, length, at)     \
    TRANSFER(preadv##suffix, at >= 0, transfer_parts(&file, true, parts, count),                   \
             (int descriptor, const struct iovec *parts, int count, offset_t at), parts, count,    \
             at)                                                                                   \
    TRANSFER(pwritev##suffix, at >= 0, transfer_parts(&file, false, parts, count),                 \
             (int descriptor, const struct iovec *parts, int count, offset_t at), parts, count,    \
             at)

#define WITH_FLAGS(name, reads, offset_t)                                                          \
    TRANSFER(name, at >= -1,                                                                       \
             flags & ~RWF_HIPRI ? fail_with(EOPNOTSUPP)                                            \
                                : transfer_parts(&file, reads, parts, count),                      \
             (int descriptor, const struct iovec *parts, int count, offset_t at, int flags),       \
             parts, count, at, flags)

TRANSFER(read, true, transfer(&file, true, data, length),
         (int descriptor, void *data, size_t length), data, length)
TRANSFER(write, true, transfer(&file, false, data, length),
         (int descriptor, const void *data, size_t length), data, length)
TRANSFER(readv, true, transfer_parts(&file, true, parts, count),
         (int descriptor, const struct iovec *parts, int count), parts, count)
TRANSFER(writev, true, transfer_parts(&file, false, parts, count),
         (int descriptor, const struct iovec *parts, int count), parts, count)
WITH_OFFSET(, off_t)
WITH_OFFSET(64, off64_t)
WITH_FLAGS(preadv2, true, off_t)
WITH_FLAGS(preadv64v2, true, off64_t)
WITH_FLAGS(pwritev2, false, off_t)
WITH_FLAGS(pwritev64v2, false, off64_t)

// Defines one of the bounds-checked read functions that a program built with _FORTIFY_SOURCE calls.
#define CHECKED(name, plain, parameters, ...)                                                      \
    ssize_t name parameters;                                                                       \
    STAND_IN ssize_t name parameters {                                                             \
        return length <= room ? plain(__VA_ARGS__) : REAL(name)(__VA_ARGS__, room);                \
    }

CHECKED(__read_chk, read, (int descriptor, void *data, size_t length, size_t room), descriptor,
        data, length)
CHECKED(__pread_chk, pread, (int descriptor, void *data, size_t length, off_t at, size_t room),
        descriptor, data, length, at)
CHECKED(__pread64_chk, pread64,
        (int descriptor, void *data, size_t length, off64_t at, size_t room), descriptor, data,
        length, at)

// Defines a replacement for a call that the kernel does not allow on these devices. On a simulated
// device it fails with the kernel's error.
#define REFUSED(type, name, error, is_node, parameters, ...)                                       \
    STAND_IN type name parameters {                                                                \
        return (is_node) ? fail_with(error) : REAL(name)(__VA_ARGS__);                             \
    }
#define EITHER_END (open_file_is_node(from) || open_file_is_node(to))

REFUSED(off_t, lseek, ESPIPE, open_file_is_node(descriptor), (int descriptor, off_t at, int whence),
        descriptor, at, whence)
REFUSED(off64_t, lseek64, ESPIPE, open_file_is_node(descriptor),
        (int descriptor, off64_t at, int whence), descriptor, at, whence)
REFUSED(int, ftruncate, EINVAL, open_file_is_node(descriptor), (int descriptor, off_t length),
        descriptor, length)
REFUSED(int, ftruncate64, EINVAL, open_file_is_node(descriptor), (int descriptor, off64_t length),
        descriptor, length)
REFUSED(int, fsync, EINVAL, open_file_is_node(descriptor), (int descriptor), descriptor)
REFUSED(int, fdatasync, EINVAL, open_file_is_node(descriptor), (int descriptor), descriptor)
REFUSED(ssize_t, sendfile, EINVAL, EITHER_END, (int to, int from, off_t *at, size_t length), to,
        from, at, length)
REFUSED(ssize_t, sendfile64, EINVAL, EITHER_END, (int to, int from, off64_t *at, size_t length), to,
        from, at, length)
REFUSED(ssize_t, splice, EINVAL, EITHER_END,
        (int from, off64_t *from_at, int to, off64_t *to_at, size_t length, unsigned flags), from,
        from_at, to, to_at, length, flags)
REFUSED(ssize_t, copy_file_range, EINVAL, EITHER_END,
        (int from, off64_t *from_at, int to, off64_t *to_at, size_t length, unsigned flags), from,
        from_at, to, to_at, length, flags)

static int control_device(int (*real)(int, unsigned long, ...), int descriptor,
                          unsigned long request, void *argument) {
    const unsigned command = (unsigned)request;
    open_file_t file = open_file_of(descriptor);
    if (file.kind == FILE_ORDINARY || command == FIOCLEX || command == FIONCLEX ||
        command == FIONBIO) {
        return real(descriptor, request, argument);
    }
    return file.kind == FILE_I2C ? i2c_dev_ioctl(&file, command, argument)
                                 : gpio_dev_ioctl(&file, command, argument);
}

// Implements fcntl. The real descriptor behind a simulated device is always write-only, so F_GETFL
// must report the access mode that the program asked for instead.
static int control_file(int (*real)(int, int, ...), int descriptor, int command, void *argument) {
    const int result = real(descriptor, command, argument);
    return command == F_GETFL && result >= 0 && open_file_is_node(descriptor)
               ? (result & ~O_ACCMODE) | open_file_of(descriptor).access_mode
               : result;
}

#define CONTROL(name, command_t, ours)                                                             \
    STAND_IN int name(int descriptor, command_t command, ...) {                                    \
        va_list rest;                                                                              \
        va_start(rest, command);                                                                   \
        void *argument = va_arg(rest, void *);                                                     \
        va_end(rest);                                                                              \
        return ours(REAL(name), descriptor, command, argument);                                    \
    }

CONTROL(ioctl, unsigned long, control_device)
CONTROL(fcntl, int, control_file)
CONTROL(fcntl64, int, control_file)

// A 32-bit program with 64-bit time calls ioctl and fcntl by these names. They need no conversion,
// because no ioctl of the simulated devices contains a time_t.
#if HAS_TIME64_VARIANTS
int __ioctl_time64(int descriptor, unsigned long command, ...);
int __fcntl_time64(int descriptor, int command, ...);
CONTROL(__ioctl_time64, unsigned long, control_device)
CONTROL(__fcntl_time64, int, control_file)
#endif

// NOLINTEND(bugprone-macro-parentheses)
