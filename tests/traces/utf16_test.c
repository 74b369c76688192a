// The conversion of UTF-16, held against iconv.
#include <stdio.h>

#include "system/utf16.h"
#include "tests/support/shell.h"
#include "tests/support/suite.h"

// Characters of one to four bytes, with those at each end of a length's range.
#define TEXT                                                                                       \
    "a\x7F\xC2\x80\xDF\xBF\xE0\xA0\x80\xED\x9F\xBF\xEE\x80\x80\xEF\xBF\xBD\xF0\x90\x80\x80"        \
    "\xF0\x9F\x92\xA1\xF4\x8F\xBF\xBFz"

START_TEST(a_text_comes_back_wherever_it_is_cut_in_two) {
    write_file("text", TEXT);
    for (int is_big_endian = 0; is_big_endian <= 1; is_big_endian++) {
        shell("iconv -f UTF-8 -t UTF-16%s text >wide", is_big_endian ? "BE" : "LE");
        char wide[64];
        FILE *file = fopen("wide", "rb");
        const size_t count = fread(wide, 1, sizeof wide, file);
        fclose(file);
        for (size_t cut = 0; cut <= count; cut++) {
            char text[128] = "";
            const conversion_t first = utf16_to_utf8(wide, cut, is_big_endian, text);
            const conversion_t second = utf16_to_utf8(wide + first.read, count - first.read,
                                                      is_big_endian, text + first.written);
            ck_assert(!first.is_damaged && !second.is_damaged);
            ck_assert_str_eq(text, TEXT);
        }
    }
}
END_TEST

START_TEST(half_of_a_surrogate_pair_is_damage) {
    char text[16];
    ck_assert(utf16_to_utf8("a\0\0\xD8z\0", 6, false, text).is_damaged);
    ck_assert(utf16_to_utf8("a\0\0\xDCz\0", 6, false, text).is_damaged);
}
END_TEST

int main(void) {
    return RUN_TESTS(a_text_comes_back_wherever_it_is_cut_in_two,
                     half_of_a_surrogate_pair_is_damage);
}
