// Tests the Hjson parser against the syntax at hjson.github.io. Each Hjson text is compared with
// the equivalent plain JSON, as parsed by cJSON.
#include "boards/qmk/languages/hjson.h"
#include "tests/support/shell.h"
#include "tests/support/suite.h"

static problem_t problem;

static cJSON *parse(const char *text) {
    write_file("t.json", text);
    return hjson_read("t.json", &problem);
}

START_TEST(each_hjson_form_equals_its_plain_json) {
    static const char *const CASES[][2] = {
        {"{\"a\": [1, -2.5, 1e2, true, false, null, \"\\\"\\u0041\\n\"], \"\": {}}", NULL},
        {"{\"url\": \"https://a/*b*/\", \"label\": \",]\", \"hash\": \"#\"}", NULL},
        {"# one\n// two\n/* three\n*/ {\"a\": 1 # four\n}", "{\"a\": 1}"},
        {"{\"a\": [1, 2,], \"b\": 3,}", "{\"a\": [1, 2], \"b\": 3}"},
        {"{\"a\": 1\r\n\"b\": [{} {}\r\n2\r\n]}", "{\"a\": 1, \"b\": [{}, {}, 2]}"},
        {"{a: 'it\\'s \"so\"', 'b c' : 2}", "{\"a\": \"it's \\\"so\\\"\", \"b c\": 2}"},
        {"{a: to the end, # of the line \n}", "{\"a\": \"to the end, # of the line\"}"},
        {"{a: 0x3434\nb: 1.0.0\nc: true story\nd: 5 // five\n}",
         "{\"a\": \"0x3434\", \"b\": \"1.0.0\", \"c\": \"true story\", \"d\": 5}"},
        {"{a:\n  '''\n  it's\n  '''\n}", "{\"a\": \"it's\"}"},
        {"a: 1\nb: {c: 2}\n", "{\"a\": 1, \"b\": {\"c\": 2}}"},
        {"", "{}"},
        {"{a: 1, a: 2}", "{\"a\": 2}"}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        cJSON *ours = parse(CASES[i][0]);
        cJSON *wanted = cJSON_Parse(CASES[i][CASES[i][1] != NULL]);
        ck_assert_msg(ours != NULL, "%s: %s", CASES[i][0], problem.message);
        ck_assert_msg(cJSON_Compare(ours, wanted, true), "misread: %s", CASES[i][0]);
        cJSON_Delete(ours);
        cJSON_Delete(wanted);
    }
}
END_TEST

START_TEST(a_mistake_is_reported_with_its_line_and_column) {
    static const char *const CASES[][2] = {{"{\n\"a\": \"b\n}", "t.json:2:6:*string*not closed"},
                                           {"{\n\"a\": [1,\n", "t.json:2:6:*bracket"},
                                           {"{\"a\": [1}", "t.json:1:9:*value"},
                                           {"{\"a\": 1,, }", "t.json:1:9:*key"},
                                           {"{\"a\" 1}", "t.json:1:6:*colon"},
                                           {"{\"a\": \"\\q\"}", "t.json:1:9:*escape"},
                                           {"{\"a\": '''b}", "t.json:1:7:*string*never closed"},
                                           {"{}\n}", "t.json:2:1:*outermost"}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        ck_assert_ptr_null(parse(CASES[i][0]));
        assert_contains(problem.message, CASES[i][1]);
    }
    shell("head -100000 <(yes [) >t.json");
    ck_assert_ptr_null(hjson_read("t.json", &problem));
    assert_contains(problem.message, "nested too deeply");
}
END_TEST

START_TEST(a_number_may_be_quoted) {
    static const double WANTED[] = {4, 4, -2.5, 0x3434};
    cJSON *list = parse("[4, \"4\", \"-2.5\", \"0x3434\", \"4 keys\"]");
    for (size_t i = 0; i < COUNT_OF(WANTED); i++) {
        ck_assert_double_eq(hjson_number(cJSON_GetArrayItem(list, (int)i)), WANTED[i]);
    }
    ck_assert_double_nan(hjson_number(cJSON_GetArrayItem(list, 4)));
    cJSON_Delete(list);
}
END_TEST

int main(void) {
    return RUN_TESTS(each_hjson_form_equals_its_plain_json,
                     a_mistake_is_reported_with_its_line_and_column, a_number_may_be_quoted);
}
