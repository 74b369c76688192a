// Checks that none of the captures in a folder is mistaken for a firmware image.
#ifndef TESTS_FRONTENDS_FIRMWARE_IMAGE_NO_IMAGE_H
#define TESTS_FRONTENDS_FIRMWARE_IMAGE_NO_IMAGE_H

#include <stdio.h>

#include "frontends/firmware/image/image.h"
#include "tests/support/shell.h"

// The shell expands any variable in the folder's name.
static inline void assert_no_image_in(const char *folder) {
    const char *list = shell("find \"%s\" -type f", folder).out;
    size_t count = 0;
    for (const char *end; (end = strchr(list, '\n')) != NULL; list = end + 1, count++) {
        char path[512];
        snprintf(path, sizeof path, "%.*s", (int)(end - list), list);
        ck_assert_msg(!is_image_file(path), "%s is mistaken for an image", path);
    }
    ck_assert_uint_gt(count, 10);
}

#endif
