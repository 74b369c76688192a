#include "frontends/firmware/linux/shared/process_tree.h"

#include <dirent.h>
#include <fcntl.h>
#include <link.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static size_t read_entry(pid_t thread, const char *name, char *text, size_t size) {
    char path[64];
    snprintf(path, sizeof path, "/proc/%d/task/%d/%s", thread, thread, name);
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    const ssize_t count = file >= 0 ? read(file, text, size - 1) : 0;
    text[count > 0 ? count : 0] = '\0';
    if (file >= 0) {
        close(file);
    }
    return count > 0 ? (size_t)count : 0;
}

char thread_state(pid_t thread) {
    char text[128];
    read_entry(thread, "stat", text, sizeof text);
    const char *name_end = strrchr(text, ')');
    return name_end != NULL && name_end[1] != '\0' ? name_end[2] : 'Z';
}

bool signal_is_pending(pid_t process, pid_t thread, int number) {
    char text[4096];
    read_entry(thread != 0 ? thread : process, "status", text, sizeof text);
    const char *line = strstr(text, thread != 0 ? "\nSigPnd:" : "\nShdPnd:");
    return line != NULL && (strtoull(strchr(line, ':') + 1, NULL, 16) >> (number - 1) & 1);
}

bool is_statically_linked(pid_t process) {
    ElfW(auxv_t) entries[64];
    const size_t bytes = read_entry(process, "auxv", (char *)entries, sizeof entries);
    for (size_t i = 0; i < bytes / sizeof entries[0]; i++) {
        if (entries[i].a_type == AT_BASE) {
            return entries[i].a_un.a_val == 0;
        }
    }
    return false;
}

bool has_one_child(pid_t process) {
    char children[32];
    read_entry(process, "children", children, sizeof children);
    char *rest = children;
    const long first = strtol(rest, &rest, 10);
    return first > 0 && strtol(rest, &rest, 10) == 0;
}

static bool search_process(pid_t process, visit_t *visit, void *context) {
    char path[32];
    snprintf(path, sizeof path, "/proc/%d/task", process);
    DIR *threads = opendir(path);
    bool found = false;
    for (const struct dirent *entry; !found && threads && (entry = readdir(threads)) != NULL;) {
        const pid_t thread = (pid_t)strtol(entry->d_name, NULL, 10);
        found = thread > 0 &&
                (visit(context, process, thread) || process_tree_search(thread, visit, context));
    }
    if (threads != NULL) {
        closedir(threads);
    }
    return found;
}

bool process_tree_search(pid_t ancestor, visit_t *visit, void *context) {
    char children[2048];
    read_entry(ancestor, "children", children, sizeof children);
    char *rest = children;
    for (pid_t child; (child = (pid_t)strtol(rest, &rest, 10)) > 0;) {
        if (search_process(child, visit, context)) {
            return true;
        }
    }
    return false;
}
