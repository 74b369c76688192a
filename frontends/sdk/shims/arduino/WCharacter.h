// Arduino's character functions, such as isDigit, which wrap those of <ctype.h>.
#ifndef IS31SIM_ARDUINO_WCHARACTER_H
#define IS31SIM_ARDUINO_WCHARACTER_H

#include <ctype.h>

#define IS31SIM_CHARACTER_TEST(name, test)                                                         \
    inline bool name(int letter) {                                                                 \
        return letter >= 0 && letter < 0x80 && (test);                                             \
    }
IS31SIM_CHARACTER_TEST(isAlpha, isalpha(letter))
IS31SIM_CHARACTER_TEST(isAlphaNumeric, isalnum(letter))
IS31SIM_CHARACTER_TEST(isAscii, true)
IS31SIM_CHARACTER_TEST(isControl, iscntrl(letter))
IS31SIM_CHARACTER_TEST(isDigit, isdigit(letter))
IS31SIM_CHARACTER_TEST(isGraph, isgraph(letter))
IS31SIM_CHARACTER_TEST(isHexadecimalDigit, isxdigit(letter))
IS31SIM_CHARACTER_TEST(isLowerCase, islower(letter))
IS31SIM_CHARACTER_TEST(isPrintable, isprint(letter))
IS31SIM_CHARACTER_TEST(isPunct, ispunct(letter))
IS31SIM_CHARACTER_TEST(isSpace, isspace(letter))
IS31SIM_CHARACTER_TEST(isUpperCase, isupper(letter))
IS31SIM_CHARACTER_TEST(isWhitespace, isblank(letter))

inline int toAscii(int letter) {
    return letter & 0x7F;
}

inline int toLowerCase(int letter) {
    return isUpperCase(letter) ? tolower(letter) : letter;
}

inline int toUpperCase(int letter) {
    return isLowerCase(letter) ? toupper(letter) : letter;
}

#endif
