#include "tests/support/replay.h"

#include <stdio.h>
#include <stdlib.h>

static outcome_t replay(int status, const char *trace, const char *options) {
    write_file("t.trace", trace);
    return shell_exits(status, "is31sim replay t.trace --json %s", options);
}

const cJSON *json_of(outcome_t outcome) {
    static cJSON *root;
    cJSON_Delete(root);
    root = cJSON_ParseWithOpts(outcome.out, NULL, 1);
    ck_assert_msg(root != NULL, "this is not JSON:\n%.700s%.700s", outcome.out, outcome.err);
    return root;
}

const cJSON *replay_json(const char *trace, const char *options) {
    return json_of(replay(0, trace, options));
}

void holds(const char *trace) {
    ck_assert(number_at(replay_json(trace, ""), "expects/passed") > 0);
}

static const cJSON *item_of(const cJSON *list, char *step) {
    char *equals = strchr(step, '=');
    if (equals == NULL) {
        return cJSON_GetArrayItem(list, (int)strtol(step, NULL, 10));
    }
    *equals = '\0';
    const cJSON *item;
    cJSON_ArrayForEach(item, list) {
        const char *text = cJSON_GetStringValue(cJSON_GetObjectItem(item, step));
        if (text != NULL && strcmp(text, equals + 1) == 0) {
            return item;
        }
    }
    return NULL;
}

const cJSON *json_at(const cJSON *root, const char *path) {
    char copy[128];
    snprintf(copy, sizeof copy, "%s", path);
    for (char *key = strtok(copy, "/"); key != NULL; key = strtok(NULL, "/")) {
        root = cJSON_IsArray(root) ? item_of(root, key) : cJSON_GetObjectItem(root, key);
    }
    return root;
}

double number_at(const cJSON *root, const char *path) {
    return cJSON_GetNumberValue(json_at(root, path));
}

const char *text_at(const cJSON *root, const char *path) {
    const char *text = cJSON_GetStringValue(json_at(root, path));
    return text != NULL ? text : "";
}

double duty_from_why(const char *arguments) {
    return number_at(json_of(shell("is31sim why %s --json", arguments)), "leds/0/duty");
}

void is_refused(const char *trace, const char *options, const char *message) {
    const outcome_t outcome = replay(2, trace, options);
    assert_contains(outcome.err, message);
    ck_assert_str_eq(outcome.out, "");
}
