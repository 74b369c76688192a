#include "tests/support/replay.h"

#include <stdio.h>
#include <stdlib.h>

static outcome_t replay(int status, const char *trace, const char *options) {
    write_file("t.trace", trace);
    return shell_exits(status, "is31sim replay t.trace --json %s", options);
}

const cJSON *replay_json(const char *trace, const char *options) {
    static cJSON *root;
    const outcome_t outcome = replay(0, trace, options);
    cJSON_Delete(root);
    root = cJSON_ParseWithOpts(outcome.out, NULL, 1);
    ck_assert_ptr_nonnull(root);
    return root;
}

void holds(const char *trace) {
    ck_assert(number_at(replay_json(trace, ""), "expects/passed") > 0);
}

const cJSON *json_at(const cJSON *root, const char *path) {
    char copy[128];
    snprintf(copy, sizeof copy, "%s", path);
    for (const char *key = strtok(copy, "/"); key != NULL; key = strtok(NULL, "/")) {
        root = cJSON_IsArray(root) ? cJSON_GetArrayItem(root, (int)strtol(key, NULL, 10))
                                   : cJSON_GetObjectItem(root, key);
    }
    return root;
}

double number_at(const cJSON *root, const char *path) {
    return cJSON_GetNumberValue(json_at(root, path));
}

void is_refused(const char *trace, const char *options, const char *message) {
    const outcome_t outcome = replay(2, trace, options);
    assert_contains(outcome.err, message);
    ck_assert_str_eq(outcome.out, "");
}
