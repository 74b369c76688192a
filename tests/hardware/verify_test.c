// `verify` agrees with the model, and each of its experiments can disagree.
#include <glob.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#include "tests/hardware/stand_in.h"

#define EXPERIMENTS SOURCE_DIR "/frontends/hardware/experiments/"

// A board with one LED. Its other places are empty, and so read as open.
static void write_board(const char *part) {
    char text[256];
    const char *address = strstr(part, "3741")                            ? "0x30"
                          : strstr(part, "3731") || strstr(part, "snled") ? "0x74"
                                                                          : "0x50";
    snprintf(text, sizeof text,
             "{\"version\": 1, \"chips\": [{\"part\": \"%s\", \"address\": \"%s\"}], "
             "\"pixels\": [{\"at\": [0, 0], \"led\": 16}]}",
             part, address);
    write_file("b.json", text);
}

START_TEST(every_part_agrees_and_its_record_replays) {
    static const char *const PARTS[] = {"3733",  "3733b", "3736",  "3736b",     "3737",
                                        "3737b", "3731",  "3741a", "snled27351"};
    for (size_t i = 0; i < COUNT_OF(PARTS); i++) {
        write_board(PARTS[i]);
        const outcome_t outcome =
            shell_unchecked(STAND_IN "--board b.json" VERIFY "--board b.json --yes -o seen.trace");
        ck_assert_msg(outcome.status == 0, "%s:\n%.1200s", PARTS[i], outcome.err);
        assert_contains(outcome.out, " 0 different");
        assert_lacks(outcome.out, "the chip found none");
        shell("is31sim replay seen.trace | grep 'expectations hold'");
    }
}
END_TEST

// With every LED fitted. Adafruit's 3741A has a resistor that would give each LED 174 mA.
START_TEST(the_current_stays_low_and_the_chip_ends_shut_down) {
    // The board, its shutdown register, and a person's answers, who skips the power cycle.
    static const char *const BOARDS[][3] = {{"is31fl3733", "3 0x00", "ycdddd"},
                                            {"adafruit-16x9", "11 0x0A", "y.ssdds"},
                                            {"adafruit-13x9", "4 0x00", "ydd"},
                                            {"snled27351", "3 0x00", "ydd"}};
    for (size_t i = 0; i < COUNT_OF(BOARDS); i++) {
        const char *board = BOARDS[i][0];
        shell(STAND_IN "--board %s --record bus.trace" PERSON "%s is31sim verify" DEVICE
                       "--board %s",
              board, BOARDS[i][2], board);
        const outcome_t recorded = shell("cat bus.trace; echo expect reg %s 0", BOARDS[i][1]);
        ck_assert_double_lt(number_at(replay_json(recorded.out, ""), "peak_supply_ma"), 50);
    }
}
END_TEST

START_TEST(a_clock_that_is_off_passes_only_within_the_tolerance) {
    static const struct {
        const char *chip, *clock;
        int status;
    } CASES[] = {{"3733@0x5F", "+15%", 0}, {"3733@0x5F", "-14%", 0}, {"3731@0x77", "+15%", 0},
                 {"3731@0x77", "-14%", 0}, {"3733@0x5F", "-25%", 1}, {"3731@0x77", "+35%", 1}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        shell_exits(CASES[i].status,
                    STAND_IN "--speed 50k --adapter %s --chip %s,clock=%s" VERIFY
                             "--chip %s --yes -o seen.trace",
                    i % 2 == 0 ? "smbus" : "smbus-bytes", CASES[i].chip, CASES[i].clock,
                    CASES[i].chip);
        shell_exits(CASES[i].status, "is31sim replay seen.trace");
    }
}
END_TEST

// What a person answers: by hand, or for what the assumptions say that the LEDs do.
static const char *answers_for(const char *assumption) {
    static const char *const ANSWERS[][2] = {
        {"sdb-access", "ydd"},  {"iicrst", "ydd"}, {"3731-page", "yd"},        {"abm-level", "yc"},
        {"still-breath", "ys"}, {"blink", "ys"},   {"intensity-control", "ys"}};
    for (size_t i = 0; i < COUNT_OF(ANSWERS); i++) {
        if (strcmp(ANSWERS[i][0], assumption) == 0) {
            return ANSWERS[i][1];
        }
    }
    return "y";
}

// The chip on the bus is the changed one. A person cannot see a simulated LED, so for what is
// watched, it is the model in `verify` that is changed. A changed chip may read like a memory.
static outcome_t run_experiment(const char *assumption, bool is_watched, bool is_changed) {
    return shell("export IS31SIM_CHANGED=%s PATH=$PWD/%s:$PATH; " STAND_IN "--board b.json" PERSON
                 "%s is31sim verify" DEVICE "--board b.json --not-eeprom --only %s -o seen.trace",
                 is_changed ? assumption : "nothing", is_watched ? "changed_model" : "changed_chip",
                 answers_for(assumption), assumption);
}

START_TEST(each_experiment_disagrees_when_its_assumption_is_changed) {
    shell("for folder in changed_chip changed_model; do mkdir $folder && "
          "cp " BUILD_DIR "/is31sim " BUILD_DIR "/is31sim-run " BUILD_DIR
          "/is31sim-hardware " BUILD_DIR "/is31sim-i2c-dev.so $folder || exit; done; cp " BUILD_DIR
          "/tests/hardware/is31sim-run changed_chip && "
          "cp " BUILD_DIR "/tests/hardware/is31sim-hardware changed_model");
    glob_t files;
    ck_assert(glob(EXPERIMENTS "*/*.trace", 0, NULL, &files) == 0);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        char family[32];
        char assumption[32];
        ck_assert(sscanf(files.gl_pathv[i] + strlen(EXPERIMENTS), "%31[^/]/%31[^.]", family,
                         assumption) == 2);
        char *text = read_file(files.gl_pathv[i]);
        const bool is_watched = strstr(text, "#: watch") != NULL;
        write_board(strstr(text, "#: parts") != NULL ? "3736b" : family);
        free(text);
        const outcome_t same = run_experiment(assumption, is_watched, false);
        ck_assert_msg(same.status == 0 && strstr(same.out, "1 the same") != NULL, "%s %s:\n%.1200s",
                      family, assumption, same.out);
        shell("is31sim replay seen.trace");
        const outcome_t changed = run_experiment(assumption, is_watched, true);
        ck_assert_msg(changed.status == 1 && strstr(changed.out, "DIFFERS") != NULL,
                      "%s %s:\n%.1200s", family, assumption, changed.out);
        const int replayed = shell_unchecked("is31sim replay seen.trace").status;
        ck_assert_msg(replayed == (is_watched ? 0 : 1), "%s %s replays with status %d", family,
                      assumption, replayed);
    }
    ck_assert_uint_ge(files.gl_pathc, 50);
    globfree(&files);
}
END_TEST

START_TEST(what_cannot_be_tried_is_listed_and_is_no_pass) {
    const outcome_t bare =
        shell_exits(2, STAND_IN "--chip 3733@0x50" VERIFY
                                "--chip 3733@0x50 --yes --only detection,abm-level,unfitted-open");
    assert_contains(bare.out, "needs an open LED or an empty place");
    assert_contains(bare.out, "needs a person at a terminal");
    assert_contains(bare.out, "needs a --board");
    assert_contains(bare.err, "no experiment could be tried");
    const outcome_t unknown = shell_exits(2, STAND_IN "--chip 3733@0x50" VERIFY
                                                      "--chip 3733@0x50 --yes --only 3731-page");
    assert_contains(unknown.err, "no experiment '3731-page'; it has abm-level");
}
END_TEST

// The last column of the manual's tables begins with "No" just where no family has an experiment.
START_TEST(the_manual_says_which_assumptions_are_settled) {

    shell("ls " EXPERIMENTS "*/ | sed -n 's/.trace$//p' | sort -u >files\n"
          "awk -F'|' '/^\\| `/ && $(NF - 1) !~ /^ No/ { print $2 }' " SOURCE_DIR
          "/docs/assumptions.md |\n"
          "grep -o '[a-z0-9-]*' | sort | diff - files >&2");
}
END_TEST

int main(void) {
    return RUN_TESTS(every_part_agrees_and_its_record_replays,
                     the_current_stays_low_and_the_chip_ends_shut_down,
                     a_clock_that_is_off_passes_only_within_the_tolerance,
                     each_experiment_disagrees_when_its_assumption_is_changed,
                     what_cannot_be_tried_is_listed_and_is_no_pass,
                     the_manual_says_which_assumptions_are_settled);
}
