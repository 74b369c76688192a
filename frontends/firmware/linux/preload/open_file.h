// Identifies the descriptors that belong to simulated devices, and stores the settings that the
// kernel would keep for each open file.
//
// The descriptor of a simulated device really refers to a sealed, empty memfd that is open for
// writing only. A read or write that bypasses our replacements therefore fails, instead of being
// lost silently. The settings, such as the I2C address, are stored in the file offset. They then
// follow dup, fork and exec as the real settings do, and no table is needed.
#ifndef FRONTENDS_FIRMWARE_LINUX_PRELOAD_OPEN_FILE_H
#define FRONTENDS_FIRMWARE_LINUX_PRELOAD_OPEN_FILE_H

#include "frontends/firmware/linux/preload/stand_in.h"

typedef enum { FILE_ORDINARY, FILE_I2C, FILE_GPIO_CHIP, FILE_EVENT_PIPE } descriptor_kind_t;

typedef struct {
    descriptor_kind_t kind;
    int descriptor;
    int access_mode;  // O_RDONLY, O_WRONLY or O_RDWR
    uint16_t address; // for FILE_I2C, the address that I2C_SLAVE selected
    bool ten_bit, pec;
    const shared_pipe_t *pipe; // for FILE_EVENT_PIPE, the pipe's entry in shared memory
} open_file_t;

open_file_t open_file_of(int descriptor);
bool open_file_is_node(int descriptor);

// Saves the settings in `file` to its descriptor. Returns 0 or an errno value.
int open_file_store(const open_file_t *file);

// If a newly opened descriptor refers to a simulated device node, sets the descriptor up as that
// device and returns true.
bool open_file_adopt(int descriptor);

// Returns the simulated device node with this device and inode number, or null for any other file.
node_t *node_of(uint64_t device, uint64_t inode);

#endif
