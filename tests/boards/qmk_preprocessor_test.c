// Tests the C preprocessor and the makefile reader that load a QMK keyboard, partly by comparing
// them with GCC and GNU make.
#include <stdio.h>
#include <stdlib.h>

#include "boards/boards.h"
#include "boards/qmk/languages/preprocessor.h"
#include "sim/board.h"
#include "tests/support/replay.h"

// ---- Random conditions.

// These macros have no brackets around their bodies, so the results are right only if macros are
// expanded as text.
#define MACROS                                                                                     \
    "#define SUM 1 + 2\n#define BITS 0x0F | 0x30\n#define SELF SELF + 1\n#define ALIAS SUM\n"      \
    "#define BIT(n) (1 << n)\n#define PICK(a, b) a ? b : 7\n#define JOIN(a, b) a##b\n"             \
    "#define FIRST(a, ...) a\n#define HAS_SUM defined(SUM)\n#define A 9\n#define EMPTY\n"

typedef struct {
    uint64_t seed;
    char text[8192];
} source_generator_t;

static void put(source_generator_t *generator, const char *text) {
    strncat(generator->text, text, sizeof generator->text - 1 - strlen(generator->text));
}

#define PUT_ONE_OF(generator, list)                                                                \
    put(generator, (list)[random_below(&(generator)->seed, COUNT_OF(list))])

// Appends a random expression. Each @ in one of the FORMS is replaced by a nested expression. A
// divisor is made odd so that it cannot be zero, except in operands that must not be evaluated.
static void put_expression(source_generator_t *generator, unsigned depth) {
    static const char *const LEAVES[] = {"0",
                                         "1",
                                         "2",
                                         "3",
                                         "7",
                                         "63",
                                         "64",
                                         "255",
                                         "010",
                                         "0x50",
                                         "0XfFu",
                                         "0b101",
                                         "1U",
                                         "5ul",
                                         "9LL",
                                         "9223372036854775807",
                                         "0x8000000000000000",
                                         "18446744073709551615u",
                                         "'A'",
                                         "'\\n'",
                                         "'\\x41'",
                                         "'\\0'",
                                         "'\"'",
                                         "SUM",
                                         "BITS",
                                         "SELF",
                                         "ALIAS",
                                         "UNKNOWN",
                                         "JOIN(1, 2)",
                                         "JOIN(S, UM)",
                                         "FIRST(4)",
                                         "FIRST(5, 6, 7)",
                                         "EMPTY 6"};
    static const char *const FORMS[] = {"@ + @",
                                        "@ - @",
                                        "@ * @",
                                        "@ / ((@) | 1)",
                                        "@ % ((@) | 1)",
                                        "@ << @",
                                        "@ >> @",
                                        "@ & @",
                                        "@ | @",
                                        "@ ^ @",
                                        "@ < @",
                                        "@ <= @",
                                        "@ > @",
                                        "@ >= @",
                                        "@ == @",
                                        "@ != @",
                                        "@ && @",
                                        "@ || @",
                                        "@ ? @ : @",
                                        "(@)",
                                        "(@)",
                                        "- @",
                                        "+ @",
                                        "~@",
                                        "!@",
                                        "(@, @)",
                                        "BIT(@)",
                                        "PICK(@, @)",
                                        "(0 && (@) / 0)",
                                        "(1 ? @ : 1 % 0)"};
    if (depth == 0) {
        PUT_ONE_OF(generator, LEAVES);
        return;
    }
    for (const char *at = FORMS[random_below(&generator->seed, COUNT_OF(FORMS))]; *at != '\0';
         at++) {
        if (*at == '@') {
            put_expression(generator, (unsigned)random_below(&generator->seed, depth));
        } else {
            put(generator, (char[]){*at, '\0'});
        }
    }
}

// Writes several #if tests for each random expression. Between them they reveal its truth, its
// sign, its type and some of its bits.
static void write_conditions(const char *path, unsigned count) {
    static const char *const TESTS[] = {"#if %s\n",
                                        "#if (%s) < 0\n",
                                        "#if (%s) * 0 - 1 < 0\n",
                                        "#if (%s) & 1\n",
                                        "#if (%s) %% 7 == 3\n",
                                        "#if (%s) >> 40\n",
                                        "#if defined SUM + defined(NONE) + HAS_SUM - %s\n"};
    source_generator_t generator = {.seed = 29};
    FILE *file = fopen(path, "w");
    fputs(MACROS, file);
    for (unsigned number = 0; number < count; number++) {
        generator.text[0] = '\0';
        put_expression(&generator, 1 + number % 5);
        for (size_t test = 0; test < COUNT_OF(TESTS); test++) {
            fprintf(file, TESTS[test], generator.text);
            fprintf(file, "yes_%u_%zu\n#else\nno_%u_%zu\n#endif\n", number, test, number, test);
        }
    }
    fclose(file);
}

START_TEST(conditions_take_the_branch_that_the_compiler_takes) {
    enum { EXPRESSIONS = 1500 };
    static macros_t macros;
    static folders_t folders;
    static parse_issues_t issues;
    static preprocessor_t preprocessor = {
        .macros = &macros, .folders = &folders, .issues = &issues};
    problem_t problem;
    write_conditions("t.c", EXPRESSIONS);
    folders_list(&folders, ".");
    char *ours = preprocess_file(&preprocessor, "./t.c", &problem);
    ck_assert_msg(ours != NULL, "%s", problem.message);
    ck_assert_msg(issues.count == 0 && !issues.has_mistake, "%s", issues.mistake.message);
    write_file("ours", ours);
    free(ours);
    macros_free(&macros);

    // The reference is GCC, because QMK is built with it, and because it defines the shifts that C
    // leaves undefined.
    shell("gcc -E -P -w t.c | grep -o '[a-z_0-9]*' >real");
    shell("grep -o '[a-z_0-9]*' ours | diff real -");
    const outcome_t outcome = shell("wc -l <real");
    ck_assert_int_eq(strtol(outcome.out, NULL, 10), 7 * EXPRESSIONS);
}
END_TEST

// ---- Tests on a small keyboard. The address of its chip shows which branch of a conditional was
// taken.

#define PAD "keyboards/pad"
#define ADDRESS(number) "#define IS31FL3733_I2C_ADDRESS_1 " #number "\n"
#define ADDRESS_IF(condition) "#if " condition "\n" ADDRESS(0x53) "#else\n" ADDRESS(0x50) "#endif\n"

static board_t board;
static problem_t problem;

static void write_pad(const char *config) {
    shell("mkdir -p " PAD);
    write_file(PAD "/keyboard.json",
               "{\"diode_direction\": \"ROW2COL\", \"matrix_size\": {\"rows\": 5}}");
    write_file(PAD "/pad.c", "const led_t g_is31fl3733_leds[] = {{0, SW1_CS1}};\n");
    write_file(PAD "/config.h", config);
}

static unsigned address(void) {
    ck_assert_msg(board_load(&board, PAD, &problem), "%s", problem.message);
    return board.chips[0].address;
}

static const char *refusal(void) {
    ck_assert(!board_load(&board, PAD, &problem));
    return problem.message;
}

START_TEST(conditions_see_what_qmk_defines) {
    static const char *const HEADERS[] = {
        "#define REV 2\n" ADDRESS_IF("REV & 1"),
        ADDRESS_IF("DIODE_DIRECTION == COL2ROW"),
        ADDRESS_IF("MATRIX_ROWS != 5"),
        "#define FAST TRUE\n" ADDRESS_IF("FAST == FALSE"),
        ADDRESS_IF("!__has_include(\"pad.c\")"),
        "#if 0\n#if @\n#endif\n#elifdef KEYBOARD_pad\n" ADDRESS(0x50) "#elif @\n#endif\n",
        ADDRESS(0x50) "// a comment goes on \\\n" ADDRESS(0x53),
        ADDRESS((0xA0 >> 1 | 0))};
    for (size_t i = 0; i < COUNT_OF(HEADERS); i++) {
        write_pad("");
        write_file(PAD "/pad.h", HEADERS[i]);
        ck_assert_msg(address() == 0x50, "0x53 for:\n%s", HEADERS[i]);
    }
}
END_TEST

START_TEST(a_condition_that_cannot_be_evaluated_is_reported_with_its_line) {
    static const char *const CASES[][2] = {
        {"/* two\nlines */\n" ADDRESS_IF("IS_REV(2)"), "config.h:3:1:*calls IS_REV"},
        {ADDRESS_IF("1 / COUNT"), "divides by zero"},
        {ADDRESS_IF("1 +"), "ends*value is expected"},
        {ADDRESS_IF("(1"), "')' is expected"},
        {ADDRESS_IF("1 2"), "'2'*operator"},
        {ADDRESS_IF("1.5"), "'1.5'*whole number"},
        {ADDRESS_IF("09"), "has '09'"},
        {ADDRESS_IF("0x10000000000000000"), "has '0x1"},
        {ADDRESS_IF("\"text\""), "value is expected"},
        {ADDRESS_IF("A = 1"), "has '='"},
        {ADDRESS(0x50) "#if F(1)\n#if F(2)\n#define IS31FL3733_SDB_PIN B1\n#endif\n#endif\n",
         "config.h:3:1:"},
        {ADDRESS(0x50) "#ifdef A\n", "config.h:2:1:*no #endif"},
        {ADDRESS(0x50) "#endif\n", "config.h:2:1:*no matching"},
        {ADDRESS(0x50 + OFFSET), "IS31FL3733_I2C_ADDRESS_1*'0x50 + OFFSET'*evaluated"}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        write_pad(CASES[i][0]);
        assert_contains(refusal(), CASES[i][1]);
    }
    shell("head -70 <(yes '#if 1') >" PAD "/config.h");
    assert_contains(refusal(), "config.h:65:1:*nested");
}
END_TEST

START_TEST(an_unknown_condition_is_accepted_if_it_changes_nothing) {
    write_pad(ADDRESS(0x50));
    write_file(PAD "/serial.c",
               "#if MASK == _BV(6)\n#define DELAY 1\n#elif 1000 / HZ\nint a;\n#endif\n");
    write_file(PAD "/rules.mk", "ifeq ($(shell date),)\nAUDIO_ENABLE = yes\nendif\n");
    ck_assert_uint_eq(address(), 0x50);
}
END_TEST

START_TEST(includes_are_followed_however_deep_and_often) {
    write_pad("#include \"1.h\"\n");
    shell("cd " PAD "; for i in $(seq 99); do echo \"#include \\\"$((i + 1)).h\\\"\" >$i.h; done");
    write_file(PAD "/100.h", "#define LAST <last.h>\n#include LAST\n");
    write_file(PAD "/last.h", "#pragma once\n#ifdef SEEN\n" ADDRESS(0x53) "#else\n" ADDRESS(
                                  0x50) "#endif\n#define SEEN\n");
    shell("echo '#include \"last.h\"' >>" PAD "/config.h");
    ck_assert_uint_eq(address(), 0x50);

    write_file(PAD "/row.inc", "{0, ROW(1)}, {0, ROW(2)},\n");
    write_file(PAD "/pad.c", "led_t g_is31fl3733_leds[] = {\n#define ROW(n) SW1_CS##n\n"
                             "#include \"row.inc\"\n#undef ROW\n#define ROW(n) SW2_CS##n\n"
                             "#include \"row.inc\"\n};\n"
                             "led_config_t g_led_config = {{{0}}, {{0}, {1}, {2}, {3}}};\n");
    address();
    ck_assert(board.pixel_count == 4 && board.pixels[3].channels[0].led == 0x11);

    // Make each header include the next one twice, which would mean reading 2^99 files.
    shell("cd " PAD "; for i in $(seq 99); do cat $i.h $i.h >twice; mv twice $i.h; done");
    assert_contains(refusal(), "limit*32 MiB");
}
END_TEST

START_TEST(makefile_conditions_take_the_branch_that_make_takes) {
    static const char *const CONDITIONS[] = {"ifeq ($(strip $(SPACED)), a b)",
                                             "ifeq ($(SPACED),a b)",
                                             "ifeq \"$(REV)\" '2'",
                                             "ifneq ($(filter 1 2,$(REV)),)",
                                             "ifneq ($(filter 1 3,$(REV)),)",
                                             "ifeq ($(filter-out %.c,a.c b.h),b.h)",
                                             "ifeq ($(findstring v$(REV),rev2),v2)",
                                             "ifeq (${$(NAME)},2)",
                                             "ifeq (a/b,a/c)",
                                             "ifdef EMPTY",
                                             "ifndef SHARED",
                                             "ifneq ($(wildcard keyboards/shared.mk),)",
                                             "ifneq ($(wildcard keyboards/none.mk),)",
                                             "ifdef NONE\nelse ifeq ($(REV),2)"};
    write_pad(ADDRESS_IF("CHOSEN == (1 << 2)"));
    write_file("keyboards/shared.mk", "SHARED := yes\n");
    write_file("print.mk", "all:\n\t@echo $(OPT_DEFS)\n");
    for (size_t i = 0; i < COUNT_OF(CONDITIONS); i++) {
        char rules[512];
        snprintf(rules, sizeof rules,
                 "REV ?= 2\nREV ?= 3\nNAME = REV\nEMPTY =\nSPACED = a   b # a comment\n"
                 "define UNUSED\nREV = 4\nendef\ninclude keyboards/shared.mk\n"
                 "%s\n  OPT_DEFS += -DCHOSEN=\"2*$(REV)\"\nendif\n",
                 CONDITIONS[i]);
        write_file(PAD "/rules.mk", rules);
        const outcome_t make = shell("make -f " PAD "/rules.mk -f print.mk");
        const unsigned wanted = strstr(make.out, "CHOSEN") != NULL ? 0x53 : 0x50;
        ck_assert_msg(address() == wanted, "make takes the other branch of: %s", CONDITIONS[i]);
    }
    write_file(PAD "/rules.mk",
               "A = \\\n b\nifeq ($(shell date),)\nOPT_DEFS += -DCHOSEN=4\nendif\n");
    assert_contains(refusal(), "rules.mk:3:1:*evaluated");
    write_file(PAD "/rules.mk", "include " PAD "/rules.mk\n");
    assert_contains(refusal(), "includes itself");
}
END_TEST

START_TEST(a_source_is_found_on_the_makefiles_search_path) {
    write_pad(ADDRESS(0x50));
    shell("mkdir keyboards/common; mv " PAD "/pad.c keyboards/common/leds.c");
    write_file(PAD "/rules.mk",
               "DIR = common\nVPATH += $(TOP_DIR)/keyboards/$(DIR)\nSRC += leds.c\n");
    ck_assert_uint_eq(address(), 0x50);
}
END_TEST

int main(void) {
    return RUN_TESTS(conditions_take_the_branch_that_the_compiler_takes,
                     conditions_see_what_qmk_defines,
                     a_condition_that_cannot_be_evaluated_is_reported_with_its_line,
                     an_unknown_condition_is_accepted_if_it_changes_nothing,
                     includes_are_followed_however_deep_and_often,
                     makefile_conditions_take_the_branch_that_make_takes,
                     a_source_is_found_on_the_makefiles_search_path);
}
