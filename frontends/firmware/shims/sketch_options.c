// A sketch's command line. The shims are built without the front ends, and so without their table.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "frontends/firmware/shims/shim_parts.h"
#include "frontends/firmware/shims/sketch.h"

enum { DEFAULT_INTB_PIN = 2, FIRST_ANALOGUE_PIN = 14, MOST_CHIP_OPTIONS = 64 };

static const char USAGE[] =
    "options: --board NAME, --chip PART@ADDR (one or more is needed), --intb PIN (2), --sdb PIN,\n"
    "         --at TIME (10s), --record OUT.trace, --report OUT.json, --window, --strict,\n"
    "         --disable RULES, --deny RULES";

// A board is loaded before its chips are set, wherever the options stand.
typedef struct {
    const char *board;
    size_t chip_count;
    const char *chips[MOST_CHIP_OPTIONS];
} board_words_t;

static uint64_t parse_time(const char *text) {
    char *unit;
    const double number = strtod(text, &unit);
    const double scale = strcmp(unit, "s") == 0    ? 1e9
                         : strcmp(unit, "ms") == 0 ? 1e6
                         : strcmp(unit, "us") == 0 ? 1e3
                                                   : 0;
    if (!(number * scale >= 1 && number * scale < 3e18)) {
        is31sim_shim_refuse("--at", "it takes a time such as 1.5s or 200ms");
    }
    return (uint64_t)(number * scale + 0.5);
}

// False for "none".
static bool parse_pin(const char *text, uint32_t *pin) {
    if (strcmp(text, "none") == 0) {
        return false;
    }
    const bool is_analogue = text[0] == 'A';
    const char *digits = is_analogue ? text + 1 : text;
    char *rest;
    const unsigned long number = strtoul(digits, &rest, 0);
    if (rest == digits || *rest != '\0' || number > UINT8_MAX) {
        is31sim_shim_refuse(text, "a pin is given by the sketch's number for it, such as 4 or A0");
    }
    *pin = (uint32_t)number + (is_analogue ? FIRST_ANALOGUE_PIN : 0);
    return true;
}

static void append(const char **list, size_t *count, size_t room, const char *name,
                   const char *value) {
    if (*count == room) {
        is31sim_shim_refuse(name, "it is given too often");
    }
    list[(*count)++] = value;
}

static void take_option(sketch_options_t *options, board_words_t *words, const char *name,
                        const char *value) {
    if (strcmp(name, "--board") == 0) {
        words->board = value;
    } else if (strcmp(name, "--chip") == 0) {
        append(words->chips, &words->chip_count, MOST_CHIP_OPTIONS, name, value);
    } else if (strcmp(name, "--disable") == 0) {
        append(options->disabled, &options->disabled_count, MOST_RULE_LISTS, name, value);
    } else if (strcmp(name, "--deny") == 0) {
        append(options->denied, &options->denied_count, MOST_RULE_LISTS, name, value);
    } else if (strcmp(name, "--at") == 0) {
        options->limit_ns = parse_time(value);
    } else if (strcmp(name, "--record") == 0) {
        options->record = value;
    } else if (strcmp(name, "--report") == 0) {
        options->report = value;
    } else if (strcmp(name, "--sdb") == 0) {
        options->has_sdb = parse_pin(value, &options->sdb_pin);
    } else if (strcmp(name, "--intb") == 0) {
        options->has_intb = parse_pin(value, &options->intb_pin);
    } else {
        is31sim_shim_refuse(name, "there is no such option; --help lists them");
    }
}

static bool is_same_file(const char *a, const char *b) {
    struct stat first;
    struct stat second;
    if (a == NULL || b == NULL) {
        return false;
    }
    return stat(a, &first) != 0
               ? strcmp(a, b) == 0
               : S_ISREG(first.st_mode) && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
                     first.st_ino == second.st_ino;
}

static void check_output(const char *path, const char *other, const char *board_file,
                         const char *program) {
    if (is_same_file(path, other) || is_same_file(path, board_file) ||
        is_same_file(path, program)) {
        is31sim_shim_refuse(path, "it is also the sketch, the board or the other output; give it "
                                  "another name");
    }
}

static void require(is31sim_status status, const char *option, const is31sim_board *board) {
    if (status != IS31SIM_OK) {
        is31sim_shim_refuse(option, is31sim_error(board));
    }
}

static void set_up(is31sim_board *board, const board_words_t *words,
                   const sketch_options_t *options) {
    if (words->board == NULL && words->chip_count == 0) {
        is31sim_shim_refuse("no chip is named", USAGE);
    }
    if (words->board != NULL) {
        require(is31sim_load_board(board, words->board), "--board", board);
    }
    for (size_t i = 0; i < words->chip_count; i++) {
        require(is31sim_add_chip(board, words->chips[i]), "--chip", board);
    }
    for (size_t i = 0; i < options->disabled_count; i++) {
        require(is31sim_disable_rules(board, options->disabled[i]), "--disable", board);
    }
    for (size_t i = 0; i < options->denied_count; i++) {
        require(is31sim_deny_rules(board, options->denied[i]), "--deny", board);
    }
}

sketch_options_t is31sim_sketch_read_options(char **argv, is31sim_board *board) {
    sketch_options_t options = {.has_intb = true, .intb_pin = DEFAULT_INTB_PIN};
    board_words_t words = {0};
    for (char **word = argv + 1; *word != NULL; word++) {
        const char *equals = strchr(*word, '=');
        if (strcmp(*word, "--help") == 0) {
            puts(USAGE);
            exit(0);
        }
        if (equals != NULL) {
            char name[32];
            snprintf(name, sizeof name, "%.*s", (int)(equals - *word), *word);
            take_option(&options, &words, name, equals + 1);
        } else if (strcmp(*word, "--strict") == 0) {
            options.strict = true;
        } else if (strcmp(*word, "--window") == 0) {
            options.window = true;
        } else if (word[1] == NULL) {
            is31sim_shim_refuse(*word, "it is no option, or lacks its value; --help lists them");
        } else {
            take_option(&options, &words, word[0], word[1]);
            word++;
        }
    }
    check_output(options.record, options.report, words.board, argv[0]);
    check_output(options.report, NULL, words.board, argv[0]);
    set_up(board, &words, &options);
    return options;
}
