// Fuzzes the readers of traces and captures, one reader per run. The events that they produce must
// obey the rules in sim/event.h, such as that time never goes backwards.
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <zip.h>

#include "tests/fuzz/bundle.h"
#include "traces/trace.h"

// Stop after this many events, because a short line such as "w65535 0=" expands to a great many.
enum { MAX_EVENTS = 1 << 18 };

// Builds a valid zip archive from the files of a bundle. Fuzzing the archive's own bytes would only
// ever produce checksum errors.
static void put_archive(const char *const *names, text_t bundle) {
    zip_t *zip = zip_open("input", ZIP_CREATE | ZIP_TRUNCATE, NULL);
    for (; *names != NULL; names++) {
        const text_t part = bundle_next(&bundle);
        const zip_int64_t index =
            zip_file_add(zip, *names, zip_source_buffer(zip, part.at, part.length, 0), 0);
        zip_set_file_compression(zip, (zip_uint64_t)index,
                                 part.length % 2 ? ZIP_CM_STORE : ZIP_CM_DEFLATE, 1);
    }
    zip_close(zip);
}

static const char *put_input(const char *parser, text_t input) {
    if (strstr(parser, "a folder") != NULL) {
        mkdir("folder", S_IRWXU);
        put_bundle((const char *[]){"folder/digital_0.bin", "folder/digital_1.bin",
                                    "folder/digital_2.bin", NULL},
                   input);
        return "folder";
    }
    if (strstr(parser, ".sr") != NULL) {
        put_archive((const char *[]){"metadata", "logic-1-1", "logic-1-2", NULL}, input);
    } else if (strstr(parser, ".sal") != NULL) {
        put_archive((const char *[]){"meta.json", "digital-0.bin", "digital-1.bin", NULL}, input);
    } else if (strstr(parser, ".dsl") != NULL) {
        put_archive((const char *[]){"header", "L-0/0", "L-1/0", "L-0/1", "L-1/1", NULL}, input);
    } else {
        put_file("input", input);
    }
    return "input";
}

static void on_warning(void *context, const char *message) {
    (void)context;
    require_printable(message);
}

static void read_events(trace_t *trace) {
    uint64_t now_ns = 0;
    const event_t *events;
    for (size_t total = 0, count; total < MAX_EVENTS && (count = trace_read(trace, &events)) > 0;
         total += count) {
        for (const event_t *event = events; event < events + count; event++) {
            if (event->time_ns < now_ns || event->time_ns > TIME_LIMIT_NS ||
                (event->kind == EVENT_ADDRESS && event->byte.start_ns > event->time_ns)) {
                abort();
            }
            now_ns = event->time_ns;
        }
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const trace_options_t options = {.only_address = size % 3 == 0 ? 0 : 0x74,
                                     .measure_timing = size % 2 == 0,
                                     .on_warning = on_warning};
    trace_t *trace =
        trace_open(put_input(fuzzed_parser(), (text_t){(const char *)data, size}), &options);
    const char *format = trace_info(trace)->format;
    if (format != NULL && strcmp(format, fuzzed_parser()) == 0) {
        read_events(trace);
    }
    require_printable(trace_error(trace) != NULL ? trace_error(trace) : "");
    trace_close(trace);
    return 0;
}
