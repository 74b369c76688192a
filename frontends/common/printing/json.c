#include "frontends/common/printing/json.h"

#include <inttypes.h>
#include <stdlib.h>

cJSON *json_append(cJSON *array) {
    cJSON *object = cJSON_CreateObject();
    cJSON_AddItemToArray(array, object);
    return object;
}

void json_add_integer(cJSON *object, const char *key, uint64_t value) {
    char text[24];
    snprintf(text, sizeof text, "%" PRIu64, value);
    cJSON_AddRawToObject(object, key, text);
}

void json_add_real(cJSON *object, const char *key, double value) {
    char text[24];
    snprintf(text, sizeof text, "%.6g", value);
    cJSON_AddRawToObject(object, key, text);
}

void json_add_text(cJSON *object, const char *key, const char *text) {
    cJSON *item = cJSON_AddStringToObject(object, key, text);
    if (item != NULL) {
        make_printable(item->valuestring);
    }
}

void json_add_text_or_null(cJSON *object, const char *key, const char *text) {
    if (text != NULL) {
        json_add_text(object, key, text);
    } else {
        cJSON_AddNullToObject(object, key);
    }
}

void json_add_figure(cJSON *object, const char *key, double value, bool is_known) {
    if (is_known) {
        json_add_real(object, key, value);
    } else {
        cJSON_AddNullToObject(object, key);
    }
}

void json_add_address(cJSON *object, uint8_t address) {
    char text[8];
    snprintf(text, sizeof text, "0x%02x", address);
    cJSON_AddStringToObject(object, "address", text);
}

bool json_print(FILE *out, const cJSON *root, problem_t *problem) {
    char *text = cJSON_Print(root);
    if (text == NULL) {
        return problem_set(problem, "is31sim: out of memory");
    }
    fprintf(out, "%s\n", text);
    free(text);
    return true;
}
