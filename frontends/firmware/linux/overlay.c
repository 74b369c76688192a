#include "frontends/firmware/linux/overlay.h"

#include <fcntl.h>
#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

enum { I2C_MAJOR = 89, GPIO_MAJOR = 254, OPEN_FOLDERS = 8 };

extern const unsigned char RPI_PY[]; // the text of RPi.py, which the build embeds

// Writes the full path of folder/name within the overlay to `path`, creates its parent folders, and
// returns `path`.
static const char *make_path(const shared_state_t *shared, const char *folder, const char *name,
                             char path[OVERLAY_PATH_SIZE]) {
    snprintf(path, OVERLAY_PATH_SIZE, "%s%s/%s", shared->overlay, folder, name);
    for (char *slash = path + strlen(shared->overlay); (slash = strchr(slash + 1, '/')) != NULL;) {
        *slash = '\0';
        mkdir(path, 0755);
        *slash = '/';
    }
    return path;
}

static bool add_file(const shared_state_t *shared, const char *folder, const char *name,
                     const char *text) {
    char path[OVERLAY_PATH_SIZE];
    FILE *file = fopen(make_path(shared, folder, name, path), "we");
    if (file == NULL) {
        return false;
    }
    fputs(text, file);
    return fclose(file) == 0;
}

static bool add_sealed_file(node_t *node) {
    struct stat status;
    node->sealed_descriptor = memfd_create(node->name, MFD_CLOEXEC | MFD_ALLOW_SEALING);
    if (fcntl(node->sealed_descriptor, F_ADD_SEALS, F_SEAL_GROW | F_SEAL_WRITE) != 0 ||
        fstat(node->sealed_descriptor, &status) != 0) {
        return false;
    }
    node->sealed_file = (file_id_t){status.st_dev, status.st_ino};
    return true;
}

// Creates the files for one device node. `sysfs_folder` is the device's folder in /sys, which gets
// a `dev` file that holds the major and minor numbers.
static bool add_node(shared_state_t *shared, node_t *node, const char *sysfs_folder) {
    char path[OVERLAY_PATH_SIZE];
    char numbers[32];
    struct stat status;
    snprintf(numbers, sizeof numbers, "%u:%u\n", node->major, node->minor);
    if (!add_file(shared, sysfs_folder, "dev", numbers) ||
        !add_file(shared, "/dev", node->name, "") ||
        stat(make_path(shared, "/dev", node->name, path), &status) != 0) {
        return false;
    }
    node->file = (file_id_t){status.st_dev, status.st_ino};
    return chmod(path, NODE_PERMISSIONS) == 0 && add_sealed_file(node);
}

// Registers a folder of /sys, so that the program sees the overlay's copy in place of the system's.
// Returns `folder`.
static const char *override_sysfs_folder(shared_state_t *shared, const char *folder) {
    size_t i = 0;
    while (shared->sysfs_folders[i][0] != '\0') {
        i++;
    }
    snprintf(shared->sysfs_folders[i], sizeof shared->sysfs_folders[i], "%s", folder);
    return folder;
}

static bool add_i2c(shared_state_t *shared, unsigned bus_number) {
    node_t *node = &shared->nodes[NODE_I2C];
    *node = (node_t){.major = I2C_MAJOR, .minor = bus_number};
    snprintf(node->name, sizeof node->name, "i2c-%u", bus_number);
    char device[64];
    char adapter[64];
    snprintf(device, sizeof device, "%s/%s", override_sysfs_folder(shared, "/sys/class/i2c-dev"),
             node->name);
    snprintf(adapter, sizeof adapter, "%s/%s",
             override_sysfs_folder(shared, "/sys/bus/i2c/devices"), node->name);
    return add_node(shared, node, device) && add_file(shared, device, "name", "is31sim\n") &&
           add_file(shared, adapter, "name", "is31sim\n");
}

// Creates /dev/gpiochip0 with the two /sys entries that libgpiod uses to validate a device. Version
// 1 of libgpiod compares the device numbers, and version 2 follows the `subsystem` link.
static bool add_gpio(shared_state_t *shared) {
    node_t *node = &shared->nodes[NODE_GPIO];
    *node = (node_t){.name = "gpiochip0", .major = GPIO_MAJOR};
    char by_number[32];
    char link[OVERLAY_PATH_SIZE];
    snprintf(by_number, sizeof by_number, "/sys/dev/char/%u:0", node->major);
    override_sysfs_folder(shared, "/sys/bus/gpio");
    make_path(shared, override_sysfs_folder(shared, by_number), "subsystem", link);
    return add_node(shared, node, "/sys/bus/gpio/devices/gpiochip0") &&
           symlink("../../../bus/gpio", link) == 0;
}

// Creates the overlay's temporary folder. Its path must contain no symbolic link, so that our
// replacement for realpath can recognise the prefix and remove it.
static bool make_folder(shared_state_t *shared) {
    const char *chosen = getenv("TMPDIR");
    char parent[PATH_MAX];
    char path[sizeof shared->overlay];
    if (chosen == NULL || realpath(chosen, parent) == NULL || strchr(parent, ':') != NULL ||
        strlen(parent) > sizeof path / 2) {
        if (realpath("/tmp", parent) == NULL) {
            return false;
        }
    }
    snprintf(path, sizeof path, "%s/is31sim-run-XXXXXX", parent);
    if (mkdtemp(path) == NULL) {
        return false;
    }
    memcpy(shared->overlay, path, sizeof path);
    return true;
}

bool overlay_create(shared_state_t *shared, unsigned bus_number, bool has_gpio) {
    return make_folder(shared) && add_i2c(shared, bus_number) && (!has_gpio || add_gpio(shared)) &&
           add_file(shared, OVERLAY_PYTHON_FOLDER, "RPi.py", (const char *)RPI_PY);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    remove(path);
    return 0;
}

void overlay_remove(const shared_state_t *shared) {
    if (shared->overlay[0] != '\0') {
        nftw(shared->overlay, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS | FTW_MOUNT);
    }
}
