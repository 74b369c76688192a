// Tests the conversion of UTF-16 to UTF-8, using iconv as the reference.
#include <stdio.h>

#include "base/utf16.h"
#include "tests/support/shell.h"
#include "tests/support/suite.h"

// Characters that take one to four bytes in UTF-8, including those at the boundaries between the
// lengths.
#define TEXT                                                                                       \
    "a\x7F\xC2\x80\xDF\xBF\xE0\xA0\x80\xED\x9F\xBF\xEE\x80\x80\xEF\xBF\xBD\xF0\x90\x80\x80"        \
    "\xF0\x9F\x92\xA1\xF4\x8F\xBF\xBFz"

START_TEST(text_converts_correctly_when_split_at_any_byte) {
    write_file("text", TEXT);
    for (int is_big_endian = 0; is_big_endian <= 1; is_big_endian++) {
        shell("iconv -f UTF-8 -t UTF-16%s text >wide", is_big_endian ? "BE" : "LE");
        char wide[64];
        FILE *file = fopen("wide", "rb");
        const size_t count = fread(wide, 1, sizeof wide, file);
        fclose(file);
        for (size_t cut = 0; cut <= count; cut++) {
            char text[128] = "";
            const utf16_result_t first = utf16_to_utf8(wide, cut, is_big_endian, text);
            const utf16_result_t second = utf16_to_utf8(wide + first.read, count - first.read,
                                                        is_big_endian, text + first.written);
            ck_assert(!first.is_damaged && !second.is_damaged);
            ck_assert_str_eq(text, TEXT);
        }
    }
}
END_TEST

START_TEST(unpaired_surrogate_is_reported_as_damage) {
    char text[16];
    ck_assert(utf16_to_utf8("a\0\0\xD8z\0", 6, false, text).is_damaged);
    ck_assert(utf16_to_utf8("a\0\0\xDCz\0", 6, false, text).is_damaged);
}
END_TEST

int main(void) {
    return RUN_TESTS(text_converts_correctly_when_split_at_any_byte,
                     unpaired_surrogate_is_reported_as_damage);
}
