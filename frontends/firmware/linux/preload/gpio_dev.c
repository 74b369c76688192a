#include "frontends/firmware/linux/preload/wide_types.h"

#include "frontends/firmware/linux/preload/gpio_dev.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "frontends/firmware/linux/preload/client.h"
#include "frontends/firmware/linux/preload/scheduler.h"

// For an ioctl that requests GPIOs, returns the field of its argument that receives the new
// descriptor. Returns null for any other ioctl.
static int *descriptor_field(gpio_request_t *request) {
    switch (request->command) {
    case GPIO_GET_LINEHANDLE_IOCTL:
        return &request->argument.v1_handle.fd;
    case GPIO_GET_LINEEVENT_IOCTL:
        return &request->argument.v1_event.fd;
    case GPIO_V2_GET_LINE_IOCTL:
        return &request->argument.v2_request.fd;
    default:
        return NULL;
    }
}

static int send_command(gpio_request_t *request) {
    int *descriptor = descriptor_field(request);
    if (descriptor == NULL) {
        return client_gpio(request);
    }
    *descriptor = request->new_pipe = client_new_pipe(O_CLOEXEC);
    if (*descriptor < 0) {
        return errno;
    }
    const int error = client_gpio(request);
    if (error != 0) {
        close(*descriptor);
    }
    return error;
}

int gpio_dev_ioctl(const open_file_t *file, unsigned command, void *argument) {
    gpio_request_t request = {.command = command,
                              .pipe_inode = file->pipe != NULL ? file->pipe->inode : 0};
    const size_t size = _IOC_SIZE(command);
    if (_IOC_TYPE(command) != _IOC_TYPE(GPIO_GET_CHIPINFO_IOCTL) ||
        size > sizeof request.argument) {
        return fail_with(EINVAL);
    }
    if (argument == NULL) {
        return fail_with(EFAULT);
    }
    if (command == GPIO_GET_LINEINFO_WATCH_IOCTL || command == GPIO_V2_GET_LINEINFO_WATCH_IOCTL) {
        return fail_with(client_refuse(
            EOPNOTSUPP,
            "watching a GPIO for changes of owner or configuration (the LINEINFO_WATCH ioctl)"));
    }
    memcpy(&request.argument, argument, size);
    spend_polling_time();
    const int error = send_command(&request);
    // Copy the reply back only if it changed, because the argument of an ioctl that only sets
    // something may be in read-only memory.
    if (error == 0 && memcmp(argument, &request.argument, size) != 0) {
        memcpy(argument, &request.argument, size);
    }
    return result_of(error);
}
