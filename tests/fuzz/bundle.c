#include "tests/fuzz/bundle.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const char *fuzzed_parser(void) {
    const char *name = getenv("IS31SIM_FUZZ");
    return name != NULL ? name : "";
}

text_t bundle_next(text_t *bundle) {
    text_t part = {bundle->at, 0};
    while (part.length < bundle->length && !text_starts(text_after(*bundle, part.length), "\f\f")) {
        part.length++;
    }
    *bundle = text_after(*bundle, part.length < bundle->length ? part.length + 2 : part.length);
    return part;
}

void put_file(const char *path, text_t content) {
    unlink(path);
    FILE *file = fopen(path, "wb");
    if (file == NULL || fwrite(content.at, 1, content.length, file) != content.length) {
        abort();
    }
    fclose(file);
}

void put_bundle(const char *const *names, text_t bundle) {
    for (; *names != NULL; names++) {
        const text_t part = bundle_next(&bundle);
        if (part.length > 0) {
            put_file(*names, part);
        } else {
            unlink(*names);
        }
    }
}

void require_printable(const char *message) {
    for (const char *at = message; *at != '\0'; at++) {
        if (((unsigned char)*at < ' ' && *at != '\n') || *at == 0x7F) {
            abort();
        }
    }
}
