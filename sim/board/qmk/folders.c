#include "sim/board/qmk/folders.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "sim/board/parts.h"

void folders_list(folders_t *folders, const char *folder) {
    static const char TOP[] = "/keyboards/";
    char whole[PATH_MAX];
    const char *path = realpath(folder, whole) != NULL ? whole : folder;
    const char *top = NULL;
    for (const char *at = strstr(path, TOP); at != NULL; at = strstr(at + 1, TOP)) {
        top = at + strlen(TOP);
        folders->root_length = (size_t)(at - path) + 1;
    }
    for (const char *end = top != NULL ? strchr(top, '/') : NULL;
         end != NULL && folders->count < MAX_FOLDERS - 1; end = strchr(end + 1, '/')) {
        snprintf(folders->paths[folders->count++], PATH_MAX, "%.*s", (int)(end - path), path);
    }
    snprintf(folders->paths[folders->count++], PATH_MAX, "%s", path);
}

const char *folder_name(const folders_t *folders, size_t index) {
    const char *slash = strrchr(folders->paths[index], '/');
    return slash != NULL ? slash + 1 : folders->paths[index];
}

bool folder_has(const char *folder, const char *name, char path[PATH_MAX]) {
    struct stat status;
    return snprintf(path, PATH_MAX, "%s/%s", folder, name) < PATH_MAX && stat(path, &status) == 0 &&
           S_ISREG(status.st_mode);
}

bool folders_find(const folders_t *folders, const char *name, char path[PATH_MAX]) {
    for (size_t i = folders->count; i-- > 0;) {
        if (folder_has(folders->paths[i], name, path)) {
            return true;
        }
    }
    char root[PATH_MAX];
    snprintf(root, sizeof root, "%.*s", (int)folders->root_length, folders->paths[0]);
    return folders->root_length > 0 && strncmp(name, "keyboards/", strlen("keyboards/")) == 0 &&
           folder_has(root, name, path);
}

bool is_driver_file(const char *path, char driver[WORD_SIZE]) {
    const char *slash = strrchr(path, '/');
    const char *name = slash != NULL ? slash + 1 : path;
    part_id_t part;
    return take_word(&name, driver) && find_part(driver, &part);
}

bool folder_read(const char *folder, const char *name, char **text, problem_t *problem) {
    char path[PATH_MAX];
    *text = NULL;
    return !folder_has(folder, name, path) || (*text = read_text_file(path, problem)) != NULL;
}
