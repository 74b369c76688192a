// The main of a sketch that has none: it makes the board from the command line, and runs setup and
// loop. The linker takes this file only if the program defines no main.
#include <errno.h>
#include <is31sim_companions.h>
#include <is31sim_shim.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

void setup(void);
void loop(void);

enum { DEFAULT_SECONDS = 10, LOOP_US = 10, STALL_SECONDS = 2, STATUS_OF_SIGNAL = 128 };

static const char USAGE[] =
    "options: --board NAME, --chip PART@ADDR (one or more is needed), --intb PIN (2), --sdb PIN,\n"
    "         --at TIME (10s), --record OUT.trace, --window, --strict, --disable RULES";

static is31sim_board *board;
static is31sim_companion *recorder, *window;
static bool strict;
static const char *intb_pin = "2", *sdb_pin;
static volatile sig_atomic_t caught;

static void refuse(const char *what, const char *cause) {
    fprintf(stderr, "is31sim: %s: %s\n", what, cause);
    exit(2);
}

static void end(void) {
    fflush(stdout);
    const int status = is31sim_report(board, stderr, strict);
    is31sim_finish(window);
    if (is31sim_finish(recorder) != IS31SIM_OK) {
        refuse("--record", strerror(errno));
    }
    is31sim_free(board);
    exit(caught != 0 ? STATUS_OF_SIGNAL + caught : status);
}

static void on_signal(int number) {
    caught = number;
    is31sim_shim_stop_at(0, end); // NOLINT(bugprone-signal-handler): it only stores
}

// On a host, nothing happens behind the back of a loop that calls nothing.
static void on_processor_time(int number) {
    static const char MESSAGE[] =
        "is31sim: the sketch spins without letting time pass; if it waits "
        "for an interrupt, call yield() in that loop\n";
    static uint64_t before_ns = UINT64_MAX;
    (void)number;
    if (is31sim_now(board) == before_ns) { // NOLINT(bugprone-signal-handler): it only reads
        _exit(write(STDERR_FILENO, MESSAGE, sizeof MESSAGE - 1) < 0 ? 3 : 2);
    }
    before_ns = is31sim_now(board); // NOLINT(bugprone-signal-handler)
}

static uint64_t parse_time(const char *text) {
    char *unit;
    const double number = strtod(text, &unit);
    const double scale = strcmp(unit, "s") == 0    ? 1e9
                         : strcmp(unit, "ms") == 0 ? 1e6
                         : strcmp(unit, "us") == 0 ? 1e3
                                                   : 0;
    if (!(number * scale >= 1 && number * scale < 3e18)) {
        refuse("--at", "it takes a time such as 1.5s or 200ms");
    }
    return (uint64_t)(number * scale + 0.5);
}

static void wire(const char *pin, is31sim_wire role) {
    char *rest;
    const unsigned long number = strtoul(pin, &rest, 0);
    if (rest == pin || *rest != '\0' || number > UINT8_MAX) {
        refuse(pin, "a pin is given by the sketch's number for it");
    }
    is31sim_shim_wire((uint32_t)number, role, IS31SIM_ALL_CHIPS);
}

// A board is loaded before its chips are set, and both come before it is listened to.
typedef enum { STAGE_BOARD, STAGE_CHIPS, STAGE_COMPANIONS, STAGE_COUNT } stage_t;

static void take_option(stage_t stage, const char *name, const char *value, uint64_t *limit_ns) {
    is31sim_status status = IS31SIM_OK;
    if (strcmp(name, "--board") == 0) {
        status = stage == STAGE_BOARD ? is31sim_load_board(board, value) : status;
    } else if (strcmp(name, "--chip") == 0) {
        status = stage == STAGE_CHIPS ? is31sim_add_chip(board, value) : status;
    } else if (strcmp(name, "--disable") == 0) {
        status = is31sim_disable_rules(board, value);
    } else if (strcmp(name, "--at") == 0) {
        *limit_ns = parse_time(value);
    } else if (strcmp(name, "--record") == 0) {
        status = stage == STAGE_COMPANIONS ? is31sim_record(board, value, &recorder) : status;
    } else if (strcmp(name, "--sdb") == 0) {
        sdb_pin = value;
    } else if (strcmp(name, "--intb") == 0) {
        intb_pin = value;
    } else {
        refuse(name, "there is no such option; --help lists them");
    }
    if (status != IS31SIM_OK) {
        refuse(name, status == IS31SIM_SYSTEM ? strerror(errno) : is31sim_error(board));
    }
}

// Returns --at, or 0.
static uint64_t take_options(char **argv, stage_t stage) {
    uint64_t limit_ns = 0;
    for (char **word = argv + 1; *word != NULL; word++) {
        const char *equals = strchr(*word, '=');
        if (strcmp(*word, "--help") == 0) {
            puts(USAGE);
            exit(0);
        }
        if (equals != NULL) {
            char name[32];
            snprintf(name, sizeof name, "%.*s", (int)(equals - *word), *word);
            take_option(stage, name, equals + 1, &limit_ns);
        } else if (strcmp(*word, "--strict") == 0) {
            strict = true;
        } else if (strcmp(*word, "--window") == 0) {
            if (stage == STAGE_COMPANIONS && is31sim_show(board, &window) != IS31SIM_OK) {
                refuse("--window", "it needs a display, and is31sim on the PATH");
            }
        } else if (word[1] == NULL) {
            refuse(*word, "it is no option, or lacks its value; --help lists them");
        } else {
            take_option(stage, word[0], word[1], &limit_ns);
            word++;
        }
    }
    return limit_ns;
}

int main(int argc, char **argv) {
    (void)argc;
    setvbuf(stdout, NULL, _IOLBF, 0);
    is31sim_shim_attach(board = is31sim_new());
    uint64_t limit_ns = 0;
    for (stage_t stage = STAGE_BOARD; stage < STAGE_COUNT; stage++) {
        limit_ns = take_options(argv, stage);
        if (stage == STAGE_CHIPS && is31sim_board_option(board, 0) == NULL) {
            refuse("no chip is named", USAGE);
        }
    }
    wire(intb_pin, IS31SIM_WIRE_INTB);
    if (sdb_pin != NULL) {
        wire(sdb_pin, IS31SIM_WIRE_SDB);
    }
    if (limit_ns != 0 || window == NULL) {
        is31sim_shim_stop_at(limit_ns != 0 ? limit_ns : DEFAULT_SECONDS * IS31SIM_S, end);
    }
    const struct sigaction ending = {.sa_handler = on_signal, .sa_flags = (int)SA_RESETHAND};
    sigaction(SIGINT, &ending, NULL);
    sigaction(SIGTERM, &ending, NULL);
    sigaction(SIGVTALRM,
              &(struct sigaction){.sa_handler = on_processor_time, .sa_flags = SA_RESTART}, NULL);
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){{STALL_SECONDS, 0}, {STALL_SECONDS, 0}}, NULL);
    setup();
    while (window == NULL || is31sim_is_open(window)) {
        loop();
        is31sim_shim_wait(LOOP_US * IS31SIM_US);
    }
    end();
}
