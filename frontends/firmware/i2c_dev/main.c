// is31sim-run: starts a program with the library of preload/ in it, and is its kernel's I2C bus,
// GPIO chip and timers.
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "frontends/firmware/i2c_dev/gpio_lines.h"
#include "frontends/firmware/i2c_dev/overlay.h"
#include "frontends/firmware/i2c_dev/program.h"
#include "frontends/firmware/i2c_dev/server.h"
#include "frontends/session/command.h"
#include "frontends/session/helper.h"

// A line is "17" or "GPIO17".
static bool parse_line(const char *option, const char *text, int *line, problem_t *problem) {
    if (text == NULL || strcasecmp(text, "none") == 0) {
        *line = NO_LINE;
        return true;
    }
    const char *digits =
        text + (strncasecmp(text, "GPIO", strlen("GPIO")) == 0 ? strlen("GPIO") : 0);
    const unsigned long number = strtoul(digits, NULL, 10);
    if (digits[0] == '\0' || digits[strspn(digits, "0123456789")] != '\0' || number >= MAX_LINES) {
        return problem_set(problem,
                           "is31sim: %s %s: give a line of /dev/gpiochip0, from 0 to %d, as in "
                           "%s 17",
                           option, text, MAX_LINES - 1, option);
    }
    *line = (int)number;
    return true;
}

static bool parse_wiring(const options_t *options, wiring_t *wiring, problem_t *problem) {
    return parse_line("--sdb", options->sdb_pin, &wiring->sdb, problem) &&
           parse_line("--intb", options->intb_pin, &wiring->intb, problem) &&
           (wiring->sdb == NO_LINE || wiring->sdb != wiring->intb ||
            problem_set(problem, "is31sim: --sdb and --intb are both line %d; give each its own",
                        wiring->sdb));
}

// A program that failed has most likely said why, and a guess would only lead away from that.
static void explain_silence(const shared_state_t *shared, const char *program, int status) {
    const node_t *bus = &shared->nodes[NODE_I2C];
    if (bus->opened) {
        tell("%s opened /dev/%s, but sent nothing", program, bus->name);
    } else if (!shared->attached) {
        tell("%s never opened /dev/%s: it took no preloaded library, as a static or setuid "
             "program does not",
             program, bus->name);
    } else if (shared->other_bus >= 0) {
        tell("%s never opened /dev/%s, but looked for /dev/i2c-%d; give --bus %d", program,
             bus->name, shared->other_bus, shared->other_bus);
    } else if (status != STATUS_DONE) {
        tell("%s never opened /dev/%s before it ended with status %d", program, bus->name, status);
    } else {
        tell("%s never opened /dev/%s through the C library, which is the only way to the chips",
             program, bus->name);
    }
    if (shared->has_ffi && (bus->opened || shared->other_bus < 0)) {
        tell("calls through a handle of libc, such as ctypes.CDLL(\"libc.so.6\"), miss the "
             "simulator; if the program makes any, use ctypes.CDLL(None)");
    }
}

static int run_program(harness_t *harness, const options_t *options, shared_state_t *shared,
                       wiring_t wiring) {
    problem_t problem;
    const bool has_gpio = wiring.sdb != NO_LINE || wiring.intb != NO_LINE;
    if (!overlay_create(shared, (unsigned)options->bus_number, has_gpio)) {
        return refuse_with("is31sim: cannot make a temporary folder: %s; set TMPDIR to another",
                           strerror(errno));
    }
    if (!program_start(shared, options, &problem)) {
        return refuse(&problem);
    }
    const int status = serve(harness, shared, wiring);
    if (shared->now_ns >= TIME_LIMIT_NS) {
        tell("the program was ended, as it had slept for 100 years; give --at or --real-time");
    }
    if (!harness_saw_traffic(harness)) {
        explain_silence(shared, options->program[0], status);
    }
    return status;
}

static int drive(harness_t *harness, const options_t *options) {
    problem_t problem;
    wiring_t wiring = {options->bus_hz, NO_LINE, NO_LINE};
    if (!parse_wiring(options, &wiring, &problem)) {
        return refuse(&problem);
    }
    shared_state_t *shared = program_share_state(options);
    if (shared == NULL) {
        return refuse_with("is31sim: cannot share memory with the program: %s", strerror(errno));
    }
    const int status = run_program(harness, options, shared, wiring);
    overlay_remove(shared);
    return status;
}

static int run(const options_t *options) {
    return with_harness(options, drive);
}

int main(int argc, char **argv) {
    (void)argc;
    return helper_main(argv, run);
}
