#include "frontends/common/command/options.h"

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "base/suggestion.h"
#include "base/text.h"
#include "base/units.h"
#include "sim/sim.h"
#include "sim/snapshot/tolerances.h"

enum { MIN_SIDE = 16, MAX_SIDE = 4096, MAX_FRAME_RATE = 50 };

typedef struct {
    const char *name;
    // The option's value as the help and error messages show it, such as "TIME". It is null for a
    // flag, and is in square brackets if the value is optional.
    const char *value;
    const char *help;
    unsigned groups; // The option_group_t bits of the commands that accept this option.
    size_t offset;
    bool (*set)(void *field, const char *value);
} option_t;

static bool set_flag(void *field, const char *value) {
    (void)value;
    *(bool *)field = true;
    return true;
}

static bool set_text(void *field, const char *value) {
    *(const char **)field = value;
    return *value != '\0';
}

static bool set_keys(void *field, const char *value) {
    *(const char **)field = value;
    return true;
}

static bool add_word(void *field, const char *value) {
    word_list_t *list = field;
    return list->count < MAX_REPEATS && (list->items[list->count++] = value) != NULL;
}

static bool set_moment(void *field, const char *value) {
    moment_t *moment = field;
    const text_t text = text_of(value);
    *moment =
        (moment_t){.given = true, .from_end = text_is(text, "end") || text_starts(text, "end+")};
    return text_is(text, "end") ||
           parse_duration(text_after(text, moment->from_end ? strlen("end+") : 0), &moment->ns);
}

static bool set_power_on(void *field, const char *value) {
    text_t seed = text_of(value);
    const text_t kind = text_split(&seed, ':');
    uint64_t number = user_seed_of(DEFAULT_NOISE_SEED);
    const bool noise = text_is(kind, "noise") && (kind.length == strlen(value) ||
                                                  parse_number(seed, UINT32_MAX - 1, &number));
    *(uint32_t *)field = noise_seed_of(noise, (uint32_t)number);
    return noise || strcmp(value, "zero") == 0;
}

static bool set_address_bits(void *field, const char *value) {
    unsigned *bits = field;
    *bits = 0;
    if (strcmp(value, "7") == 0) {
        *bits = 7;
    } else if (strcmp(value, "8") == 0) {
        *bits = 8;
    }
    return *bits != 0;
}

static bool set_size(void *field, const char *value) {
    options_t *options = field;
    text_t rest = text_of(value);
    uint64_t width;
    uint64_t height;
    if (!parse_number(text_split(&rest, 'x'), MAX_SIDE, &width) ||
        !parse_number(rest, MAX_SIDE, &height)) {
        return false;
    }
    options->width = (unsigned)width;
    options->height = (unsigned)height;
    return width >= MIN_SIDE && height >= MIN_SIDE;
}

static bool set_exposure(void *field, const char *value) {
    char *end;
    double *stops = field;
    *stops = strtod(value, &end);
    return end != value && *end == '\0' && *stops >= -10 && *stops <= 24;
}

static bool set_frequency(void *field, const char *value) {
    return parse_frequency(text_of(value), field) && *(uint64_t *)field <= MAX_BUS_HZ;
}

static bool set_frame_rate(void *field, const char *value) {
    return parse_number(text_of(value), MAX_FRAME_RATE, field) && *(uint64_t *)field > 0;
}

static bool set_bus_number(void *field, const char *value) {
    return parse_number(text_of(value), UINT16_MAX, field);
}

static bool add_press(void *field, const char *value) {
    press_list_t *list = field;
    key_press_t press = {.hold_ns = 50 * NS_PER_MS};
    text_t rest = text_of(value);
    const bool has_hold = text_has(rest, "+");
    if (list->count == MAX_PRESSES ||
        !parse_key_place(text_split(&rest, '@'), &press.row, &press.column) ||
        !parse_duration(text_trim(text_split(&rest, '+')), &press.at_ns) ||
        (has_hold && !parse_duration(text_trim(rest), &press.hold_ns)) || press.hold_ns == 0) {
        return false;
    }
    size_t place = list->count++;
    for (; place > 0 && list->items[place - 1].at_ns > press.at_ns; place--) {
        list->items[place] = list->items[place - 1];
    }
    list->items[place] = press;
    return true;
}

static bool set_tolerances(void *field, const char *value) {
    tolerances_t tolerances;
    return set_text(field, value) && tolerances_parse(value, &tolerances);
}

static bool set_picture_rate(void *field, const char *value) {
    char *end;
    double *rate = field;
    *rate = strtod(value, &end);
    return end != value && *end == '\0' && *rate >= 0.001 && *rate <= 1000;
}

static bool set_brightness(void *field, const char *value) {
    char *end;
    double *share = field;
    *share = strtod(value, &end) / 100;
    return end != value && strcmp(end, "%") == 0 && *share >= 0.005 && *share <= 1;
}

static bool set_scaling(void *field, const char *value) {
    static const char *const NAMES[] = {
        [SCALE_STRETCH] = "stretch", [SCALE_CROP] = "crop", [SCALE_PAD] = "pad"};
    for (scaling_t scaling = 0; scaling < sizeof NAMES / sizeof NAMES[0]; scaling++) {
        if (strcmp(value, NAMES[scaling]) == 0) {
            *(scaling_t *)field = scaling;
            return true;
        }
    }
    return false;
}

static bool set_design_speed(void *field, const char *value) {
    return set_frequency(field, value) && *(uint64_t *)field >= 1000;
}

static bool set_max_burst(void *field, const char *value) {
    return parse_number(text_of(value), LONGEST_BURST, field) &&
           *(uint64_t *)field >= SHORTEST_BURST;
}

#define FIELD(name) offsetof(options_t, name)

static const option_t OPTIONS[] = {
    {"--chip", "PART@ADDR[,KEY=VALUE...]",
     "add a chip, such as is31fl3733@0x50,rext=20k; can be repeated", TAKES_BOARD,
     FIELD(board.chips), add_word},
    {"--board", "NAME[@ADDR]|FILE", "use a built-in board, a board file or a QMK keyboard's folder",
     TAKES_BOARD, FIELD(board.name), set_text},
    {"--power-on", "zero|noise[:SEED]",
     "the contents of a 3731's frame RAM at power-on; default: noise", TAKES_BOARD,
     FIELD(sim.noise_seed), set_power_on},
    {"--tick", NULL, "simulate every clock tick; this is slower, with the same result",
     TAKES_INPUT | TAKES_PROGRAM | TAKES_MCU, FIELD(sim.tick), set_flag},
    {"--warm", NULL, "assume that the chips were set up before the capture began", TAKES_WARM,
     FIELD(warm), set_flag},
    {"--scl", "NAME", "the waveform channel that carries SCL; default: detected", TAKES_INPUT,
     FIELD(reading.scl), set_text},
    {"--sda", "NAME", "the waveform channel that carries SDA; default: detected", TAKES_INPUT,
     FIELD(reading.sda), set_text},
    {"--sdb", "NAME|none", "the waveform channel of the SDB pin; default: one named SDB",
     TAKES_INPUT, FIELD(reading.sdb), set_text},
    {"--intb", "NAME|none", "the waveform channel of the INTB pin; default: one named INTB",
     TAKES_INPUT, FIELD(reading.intb), set_text},
    {"--address-bits", "7|8", "whether a log has 7-bit addresses, or 8-bit with the read bit",
     TAKES_INPUT, FIELD(reading.address_bits), set_address_bits},
    {"--at", "TIME", "run to this time, with its unit: 1.5s, end or end+630ms", TAKES_AT, FIELD(at),
     set_moment},
    {"--from", "TIME", "start the output at this time, such as 250ms", TAKES_SPAN, FIELD(from),
     set_moment},
    {"--to", "TIME", "end the output at this time, such as 2s or end+1s", TAKES_SPAN, FIELD(to),
     set_moment},
    {"--json", NULL, "print the result as one JSON document", TAKES_JSON, FIELD(json), set_flag},
    {"--registers", NULL, "also print the values of all the registers", TAKES_REGISTERS,
     FIELD(registers), set_flag},
    {"--raw", NULL, "list the bytes of every device's transfers, without explaining them",
     TAKES_RAW, FIELD(raw), set_flag},
    {"--strict", NULL, "fail on any error or warning", TAKES_RULES, FIELD(strict), set_flag},
    {"--disable", "RULE[,RULE...]", "do not report the findings of these rules",
     TAKES_RULES | TAKES_SNAPSHOT, FIELD(disabled), add_word},
    {"--deny", "RULE[,RULE...]", "fail on any finding of these rules, whatever its severity",
     TAKES_RULES, FIELD(denied), add_word},
    {"--all", NULL, "print every note in full, instead of summarising routine advice", TAKES_RULES,
     FIELD(all), set_flag},
    {"-o", "OUT", "the file to write, or - for standard output", TAKES_OUTPUT, FIELD(output),
     set_text},
    {"--snapshot", "FILE", "compare the run with this snapshot file, and fail if they differ",
     TAKES_SNAPSHOT, FIELD(snapshot), set_text},
    {"--update", NULL, "write the --snapshot file from this run, instead of comparing",
     TAKES_SNAPSHOT, FIELD(update), set_flag},
    {"--tolerance", "KEY=PERCENT[,...]",
     "how far the run may differ from the snapshot, such as " TOLERANCES_EXAMPLE, TAKES_SNAPSHOT,
     FIELD(tolerances), set_tolerances},
    {"--strict", NULL, "also fail if one input merely ends sooner than the other", TAKES_COMPARISON,
     FIELD(strict), set_flag},
    {"-o", "OUT.png", "draw the first picture that differs in this PNG file",
     TAKES_SNAPSHOT | TAKES_COMPARISON, FIELD(output), set_text},
    {"--size", "WxH", "the width and height in pixels, each from 16 to 4096", TAKES_PICTURE, 0,
     set_size},
    {"--exposure", "STOPS",
     "draw the LEDs brighter or dimmer, from -10 to 24; each stop doubles the light", TAKES_PICTURE,
     FIELD(exposure), set_exposure},
    {"--terminal", NULL, "play in the terminal instead of a window, and exit at the end",
     TAKES_PLAYER, FIELD(terminal), set_flag},
    {"--follow", NULL, "show input from a pipe as soon as it arrives, whatever its times",
     TAKES_PLAYER, FIELD(follow), set_flag},
    {"--name", "NAME", "the name to show for the input, which is useful for a pipe", TAKES_PLAYER,
     FIELD(reading.name), set_text},
    {"--fps", "RATE", "frames per second of the GIF to write, from 1 to 50; default: 25",
     TAKES_GIF_RATE, FIELD(frame_rate), set_frame_rate},
    {"--fps", "RATE",
     "pictures per second, from 0.001 to 1000; default: a GIF's own, or 10 for PNGs",
     TAKES_PICTURE_LIST, FIELD(design.pictures_per_second), set_picture_rate},
    {"--scale", "stretch|crop|pad",
     "how to fit a picture that is not the board's shape; default: stretch", TAKES_DESIGN,
     FIELD(design.scaling), set_scaling},
    {"--brightness", "PERCENT", "dim the pictures or effects; from 0.5% to 100%, with the % sign",
     TAKES_DESIGN, FIELD(design.brightness), set_brightness},
    {"--breathe", "[KEY=VALUE,...]",
     "fade LEDs in and out; can be repeated; keys: rise, hold, fall, off, loops, begin, end, "
     "interrupt, leds, colour",
     TAKES_DESIGN, FIELD(design.breaths), add_word},
    {"--blink", "[KEY=VALUE,...]", "make a 3731 blink its LEDs; keys: period, leds, colour",
     TAKES_DESIGN, FIELD(design.blink), set_keys},
    {"--movie", "[KEY=VALUE,...]",
     "make a 3731 play the pictures by itself; keys: frame=TIME, loops=N; or --movie off",
     TAKES_DESIGN, FIELD(design.movie), set_keys},
    {"--speed", "HZ",
     "the speed of the bus that will carry the pictures, at least 1k; default: 400k", TAKES_DESIGN,
     FIELD(design.bus_hz), set_design_speed},
    {"--max-burst", "BYTES",
     "the longest write, including its register byte, from 2 to 255; default: 32 in a .h or .py "
     "file",
     TAKES_BURST, FIELD(design.max_burst), set_max_burst},
    {"--record", "OUT.trace", "save the firmware's I2C traffic as a trace", TAKES_HARNESS,
     FIELD(record), set_text},
    {"--report", "OUT.json",
     "save the final state and all findings, in the JSON format of `replay`", TAKES_HARNESS,
     FIELD(report), set_text},
    {"--window", NULL, "show the board in a window, and run in real time", TAKES_HARNESS,
     FIELD(window), set_flag},
    {"--real-time", NULL, "let the program use real clocks and sleeps, instead of simulated time",
     TAKES_PROGRAM, FIELD(real_time), set_flag},
    {"--bus", "N", "put the chips on /dev/i2c-N; default: 1", TAKES_PROGRAM, FIELD(bus_number),
     set_bus_number},
    {"--speed", "HZ", "the speed of the simulated bus, such as 100k; default: 400k", TAKES_PROGRAM,
     FIELD(bus_hz), set_frequency},
    {"--sdb", "GPIO", "the GPIO number on /dev/gpiochip0 that drives SDB; default: SDB stays high",
     TAKES_PROGRAM, FIELD(sdb_pin), set_text},
    {"--intb", "GPIO", "the GPIO number on /dev/gpiochip0 that INTB is wired to", TAKES_PROGRAM,
     FIELD(intb_pin), set_text},
    {"--iicrst", "GPIO",
     "the GPIO number on /dev/gpiochip0 that drives IICRST; default: it stays low", TAKES_PROGRAM,
     FIELD(iicrst_pin), set_text},
    {"--adapter", "i2c|smbus|smbus-bytes",
     "the kinds of transfer that the I2C adapter supports; default: i2c", TAKES_PROGRAM,
     FIELD(adapter), set_text},
    {"--eeprom", "ADDR[,FILE]", "add an EEPROM at this address, either blank or loaded from FILE",
     TAKES_PROGRAM, FIELD(eeprom), set_text},
    {"--claimed", "ADDR", "behave as if a kernel driver had claimed this address", TAKES_PROGRAM,
     FIELD(claimed), set_text},
    {"--device", "DEV", "the real I2C bus to use, such as /dev/i2c-1; required", TAKES_DEVICE,
     FIELD(device), set_text},
    {"--yes", NULL, "write to the bus without asking first, and skip all other questions",
     TAKES_DEVICE, FIELD(yes), set_flag},
    {"--not-eeprom", NULL,
     "write to a device even if it answers like an EEPROM; this can ruin an EEPROM's contents",
     TAKES_DEVICE, FIELD(not_eeprom), set_flag},
    {"--loop", NULL, "repeat the input until you press Ctrl-C", TAKES_SENDING, FIELD(loop),
     set_flag},
    {"--test-mode", NULL,
     "also send any writes to a 3733's test-mode registers, which are normally left out",
     TAKES_SENDING, FIELD(test_mode), set_flag},
    {"--record", "OUT.trace", "save what was sent, and the real chips' answers, as a trace",
     TAKES_SENDING, FIELD(record), set_text},
    {"--window", NULL, "also show the simulated board in a window, to compare with the real one",
     TAKES_SENDING, FIELD(window), set_flag},
    {"--only", "ID[,ID...]", "run only the experiments that test the assumptions with these ids",
     TAKES_EXPERIMENTS, FIELD(only), add_word},
    {"-o", "OUT.trace",
     "save the experiments and their results as a trace that tests the simulator",
     TAKES_EXPERIMENTS, FIELD(output), set_text},
    {"--mcu", "NAME",
     "the processor, such as atmega32u4 or stm32f303; default: detected from the firmware",
     TAKES_MCU, FIELD(mcu), set_text},
    {"--freq", "HZ", "the frequency of the processor's crystal or clock input, such as 8M",
     TAKES_MCU, FIELD(mcu_hz), set_frequency},
    {"--sdb", "PIN", "the processor pin that drives SDB, such as PD4; default: the board's, if any",
     TAKES_MCU, FIELD(sdb_pin), set_text},
    {"--intb", "PIN", "the processor pin that INTB is wired to, such as PD2", TAKES_MCU,
     FIELD(intb_pin), set_text},
    {"--sdb", "PIN|none",
     "the Arduino pin that drives SDB, such as 4 or A0; default: SDB stays high", TAKES_SKETCH,
     FIELD(sdb_pin), set_text},
    {"--intb", "PIN|none", "the Arduino pin that INTB is wired to; default: 2", TAKES_SKETCH,
     FIELD(intb_pin), set_text},
    {"--core", "uno|esp32|rp2040", "the Arduino core to build for; default: uno", TAKES_BUILD,
     FIELD(cores), add_word},
    {"--library", "DIR", "use an Arduino library, or a folder of libraries; can be repeated",
     TAKES_BUILD, FIELD(libraries), add_word},
    {"--press", "ROW,COL@TIME[+HOLD]",
     "press a key, as in 4,9@2s+300ms; HOLD defaults to 50ms; can be used up to 256 times",
     TAKES_MCU, FIELD(presses), add_press},
};
enum { OPTION_COUNT = sizeof OPTIONS / sizeof OPTIONS[0] };

static const option_t *find_option(const char *word, unsigned groups) {
    const size_t length = strcspn(word, "=");
    for (const option_t *option = OPTIONS; option < OPTIONS + OPTION_COUNT; option++) {
        if ((option->groups & groups) && strlen(option->name) == length &&
            strncmp(option->name, word, length) == 0) {
            return option;
        }
    }
    return NULL;
}

static bool reject_option(const char *word, unsigned groups, problem_t *problem) {
    suggestion_t suggestion = {.typed = {word, strcspn(word, "=")}};
    for (const option_t *option = OPTIONS; option < OPTIONS + OPTION_COUNT; option++) {
        if (option->groups & groups) {
            suggestion_consider(&suggestion, option->name);
        }
    }
    return suggestion.best != NULL
               ? problem_set(problem, "this command has no option %.40s; did you mean %s?", word,
                             suggestion.best)
               : problem_set(problem,
                             "this command has no option %.40s; add --help to list its options",
                             word);
}

static bool take_option(options_t *options, char ***word, unsigned groups, problem_t *problem) {
    const option_t *option = find_option(**word, groups);
    if (option == NULL) {
        return reject_option(**word, groups, problem);
    }
    const char *equals = strchr(**word, '=');
    const char *next = (*word)[1];
    const char *value = equals != NULL ? equals + 1 : NULL;
    if (equals == NULL && option->value != NULL) {
        const bool is_left_out = option->value[0] == '[' && (next == NULL || next[0] == '-');
        value = is_left_out ? "" : *++*word;
    }
    if (option->value == NULL && value != NULL) {
        return problem_set(problem, "%s does not take a value; remove the = and what follows it",
                           option->name);
    }
    if (option->value != NULL && value == NULL) {
        return problem_set(problem, "%s needs a value, %s (%s)", option->name, option->value,
                           option->help);
    }
    return option->set((char *)options + option->offset, value) ||
           problem_set(problem, "%s takes %s (%s), not '%.60s'%s", option->name, option->value,
                       option->help, value, comma_advice(text_of(value)));
}

// Rejects --update, --tolerance and -o when there is no --snapshot. They would do nothing, and the
// user might think that a snapshot test had passed.
static bool check_snapshot_options(const options_t *options, problem_t *problem) {
    const char *needs_snapshot = NULL;
    if (options->update) {
        needs_snapshot = "--update";
    } else if (options->tolerances != NULL) {
        needs_snapshot = "--tolerance";
    } else if (options->output != NULL) {
        needs_snapshot = "-o";
    }
    return !(options->groups & TAKES_SNAPSHOT) || options->snapshot != NULL ||
           needs_snapshot == NULL ||
           problem_set(problem,
                       "%s needs --snapshot FILE, because it has no effect without a snapshot",
                       needs_snapshot);
}

bool options_parse(options_t *options, char **argv, size_t first, unsigned groups,
                   problem_t *problem) {
    *options = (options_t){.argv = argv,
                           .words = argv + first,
                           .groups = groups,
                           .bus_number = 1,
                           .bus_hz = DEFAULT_BUS_HZ,
                           .sim.noise_seed = DEFAULT_NOISE_SEED,
                           .at = END_OF_INPUT,
                           .to = END_OF_INPUT};
    bool only_operands = false;
    for (char **word = argv + first; *word != NULL; word++) {
        if (only_operands || (*word)[0] != '-' || (*word)[1] == '\0') {
            if (options->operands.count == MAX_OPERANDS) {
                return problem_set(problem,
                                   "the command line names more than the limit of %d files",
                                   MAX_OPERANDS);
            }
            options->operands.items[options->operands.count++] = *word;
            if (groups & TAKES_PROGRAM) {
                options->program = word;
                break;
            }
        } else if (strcmp(*word, "--") == 0) {
            only_operands = true;
        } else if (strcmp(*word, "--help") == 0 || strcmp(*word, "-h") == 0) {
            options->help = true;
        } else if (!take_option(options, &word, groups, problem)) {
            return false;
        }
    }
    return check_snapshot_options(options, problem);
}

void options_print_help(FILE *out, unsigned groups) {
    for (const option_t *option = OPTIONS; option < OPTIONS + OPTION_COUNT; option++) {
        if (option->groups & groups) {
            char usage[64];
            snprintf(usage, sizeof usage, "%s %s", option->name,
                     option->value ? option->value : "");
            fprintf(out, "  %-31s  %s\n", usage, option->help);
        }
    }
}
