#include "frontends/firmware/linux/preload/wide_types.h"

#include "frontends/firmware/linux/preload/redirect.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "frontends/firmware/linux/preload/client.h"

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

static bool is_in_folder(const char *path, const char *folder) {
    return folder[0] != '\0' && starts_with(path, folder) &&
           (path[strlen(folder)] == '\0' || path[strlen(folder)] == '/');
}

bool is_dev_folder(int folder, const char *path) {
    const int saved = errno;
    struct statx asked;
    struct statx dev;
    const bool same = REAL(statx)(folder, path, AT_EMPTY_PATH, STATX_INO, &asked) == 0 &&
                      REAL(statx)(AT_FDCWD, "/dev", 0, STATX_INO, &dev) == 0 &&
                      asked.stx_ino == dev.stx_ino && asked.stx_dev_major == dev.stx_dev_major &&
                      asked.stx_dev_minor == dev.stx_dev_minor;
    errno = saved;
    return same;
}

static bool is_missing(const char *path) {
    const int saved = errno;
    const bool missing = REAL(access)(path, F_OK) != 0;
    errno = saved;
    return missing;
}

// Notes or reports an attempt to use a bus or GPIO device that is not simulated. Without this, the
// user would see only the program's "No such file or directory".
static void explain_missing_device(shared_state_t *shared, const char *path) {
    const bool is_chip = starts_with(path, "/dev/gpiochip");
    if (starts_with(path, "/dev/i2c-")) {
        char *end;
        const char *digits = path + strlen("/dev/i2c-");
        const long number = strtol(digits, &end, 10);
        shared->other_bus = end > digits && *end == '\0' ? (int)number : shared->other_bus;
    } else if (is_chip && shared->nodes[NODE_GPIO].name[0] == '\0' && is_missing(path)) {
        client_tell_user("the program looked for a GPIO device, but none is simulated; add --sdb "
                         "or --intb with a GPIO number to create /dev/gpiochip0");
    } else if (starts_with(path, "/dev/gpiomem") && is_missing(path)) {
        client_tell_user(
            "/dev/gpiomem is not simulated; the program must use /dev/gpiochip0 for its GPIOs");
    } else if (is_in_folder(path, "/sys/class/gpio") && is_missing(path)) {
        client_tell_user(
            "/sys/class/gpio is not simulated; the program must use /dev/gpiochip0 for its GPIOs");
    }
}

const char *redirect(int folder, const char *path, char buffer[OVERLAY_PATH_SIZE]) {
    shared_state_t *shared = shared_state();
    if (shared == NULL || path == NULL || strlen(path) >= OVERLAY_PATH_SIZE / 2) {
        return path;
    }
    const char *slash = strrchr(path, '/');
    const char *name = slash != NULL ? slash + 1 : path;
    for (size_t i = 0; name[0] != '\0' && i < NODE_COUNT; i++) {
        if (strcmp(name, shared->nodes[i].name) != 0) {
            continue;
        }
        snprintf(buffer, OVERLAY_PATH_SIZE, "%.*s", (int)(name - path), path);
        if (is_dev_folder(folder, buffer)) {
            snprintf(buffer, OVERLAY_PATH_SIZE, "%s/dev/%s", shared->overlay, name);
            return buffer;
        }
    }
    for (size_t i = 0; i < MAX_SYSFS_FOLDERS; i++) {
        if (is_in_folder(path, shared->sysfs_folders[i])) {
            snprintf(buffer, OVERLAY_PATH_SIZE, "%s%s", shared->overlay, path);
            return buffer;
        }
    }
    explain_missing_device(shared, path);
    return path;
}
