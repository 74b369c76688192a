// Which descriptors are of the simulated devices, and what the kernel would keep for each.
//
// A node's descriptor is of a sealed file, opened only to write. So a read or a write
// that gets past the stand-ins fails, and is not lost unseen. The file offset holds the settings,
// which therefore follow dup, fork and exec as the real ones do, with no table to keep.
#ifndef FRONTENDS_FIRMWARE_I2C_DEV_PRELOAD_OPEN_FILE_H
#define FRONTENDS_FIRMWARE_I2C_DEV_PRELOAD_OPEN_FILE_H

#include "frontends/firmware/i2c_dev/preload/stand_in.h"

typedef enum { FILE_ORDINARY, FILE_I2C, FILE_GPIO_CHIP, FILE_EVENT_PIPE } file_kind_t;

typedef struct {
    file_kind_t kind;
    int descriptor;
    int access_mode;  // O_RDONLY, O_WRONLY or O_RDWR
    uint16_t address; // FILE_I2C
    bool ten_bit, pec;
    const shared_pipe_t *pipe; // FILE_EVENT_PIPE
} open_file_t;

open_file_t open_file_of(int descriptor);
bool open_file_is_node(int descriptor);

// Keeps changed settings. Gives 0 or an errno.
int open_file_store(const open_file_t *file);

// Makes a descriptor that has just been opened a device's, if its file is a node. True if it is.
bool open_file_adopt(int descriptor);

// Null if the file is none.
node_t *node_of(uint64_t device, uint64_t inode);

#endif
