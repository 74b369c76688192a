#include "frontends/firmware/linux/preload/wide_types.h"

#include "frontends/firmware/linux/preload/open_file.h"

#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

// How a device's settings are packed into its file offset. ADOPTED marks a descriptor that
// open_file_adopt has set up.
enum {
    ADDRESS_BITS = 0x3FF,
    TEN_BIT = 1 << 10,
    PEC = 1 << 11,
    ACCESS_MODE_SHIFT = 12,
    ADOPTED = 1 << 14
};

static bool is_file(file_id_t file, uint64_t device, uint64_t inode) {
    return file.inode == inode && file.device == device;
}

node_t *node_of(uint64_t device, uint64_t inode) {
    shared_state_t *shared = shared_state();
    for (size_t i = 0; shared != NULL && i < NODE_COUNT; i++) {
        node_t *node = &shared->nodes[i];
        if (node->name[0] != '\0' &&
            (is_file(node->file, device, inode) || is_file(node->sealed_file, device, inode))) {
            return node;
        }
    }
    return NULL;
}

static bool get_status(int descriptor, struct stat64 *status) {
    const int saved = errno;
    const bool found = REAL(fstat64)(descriptor, status) == 0;
    errno = saved;
    return found;
}

static const shared_pipe_t *pipe_of(const shared_state_t *shared, const struct stat64 *status) {
    for (size_t i = 0; shared->has_pipes && S_ISFIFO(status->st_mode) && i < MAX_PIPES; i++) {
        const shared_pipe_t *pipe = &shared->pipes[i];
        if (pipe->inode == status->st_ino && pipe->device == status->st_dev) {
            return pipe;
        }
    }
    return NULL;
}

open_file_t open_file_of(int descriptor) {
    const shared_state_t *shared = shared_state();
    open_file_t file = {.kind = FILE_ORDINARY, .descriptor = descriptor};
    struct stat64 status;
    const bool may_be_ours =
        shared != NULL &&
        (shared->nodes[NODE_I2C].opened || shared->nodes[NODE_GPIO].opened || shared->has_pipes);
    if (!may_be_ours || !get_status(descriptor, &status)) {
        return file;
    }
    const node_t *node = node_of(status.st_dev, status.st_ino);
    const off64_t offset = node != NULL ? REAL(lseek64)(descriptor, 0, SEEK_CUR) : 0;
    if (offset > 0 && (offset & ADOPTED)) {
        file.kind = node == &shared->nodes[NODE_I2C] ? FILE_I2C : FILE_GPIO_CHIP;
        file.access_mode = (int)(offset >> ACCESS_MODE_SHIFT & O_ACCMODE);
        file.address = (uint16_t)(offset & ADDRESS_BITS);
        file.ten_bit = offset & TEN_BIT;
        file.pec = offset & PEC;
    } else if ((file.pipe = pipe_of(shared, &status)) != NULL) {
        file.kind = FILE_EVENT_PIPE;
    }
    return file;
}

bool open_file_is_node(int descriptor) {
    const descriptor_kind_t kind = open_file_of(descriptor).kind;
    return kind == FILE_I2C || kind == FILE_GPIO_CHIP;
}

int open_file_store(const open_file_t *file) {
    const off64_t offset = ADOPTED | file->access_mode << ACCESS_MODE_SHIFT | file->address |
                           (file->ten_bit ? TEN_BIT : 0) | (file->pec ? PEC : 0);
    return REAL(lseek64)(file->descriptor, offset, SEEK_SET) == offset ? 0 : errno;
}

bool open_file_adopt(int descriptor) {
    struct stat64 status;
    node_t *node = descriptor >= 0 && shared_state() != NULL && get_status(descriptor, &status)
                       ? node_of(status.st_dev, status.st_ino)
                       : NULL;
    const int flags = node != NULL ? REAL(fcntl)(descriptor, F_GETFL) : O_PATH;
    if (node == NULL || (flags & O_PATH)) {
        return false;
    }
    char path[48];
    snprintf(path, sizeof path, "/proc/%d/fd/%d", shared_state()->server, node->sealed_descriptor);
    const int sealed = REAL(open)(path, O_WRONLY | (flags & O_NONBLOCK) | O_CLOEXEC);
    if (sealed >= 0) {
        dup3(sealed, descriptor, REAL(fcntl)(descriptor, F_GETFD) & FD_CLOEXEC ? O_CLOEXEC : 0);
        close(sealed);
    }
    open_file_store(&(open_file_t){.descriptor = descriptor, .access_mode = flags & O_ACCMODE});
    node->opened = true;
    return true;
}
