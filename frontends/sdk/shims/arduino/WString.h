// Arduino's String class. Unlike the real one, it never runs out of memory.
#ifndef IS31SIM_ARDUINO_WSTRING_H
#define IS31SIM_ARDUINO_WSTRING_H

#include <ctype.h>

#include <algorithm>
#include <string>
#include <type_traits>

#include "avr/pgmspace.h"
#include "is31sim_avr_libc.h"
#include "is31sim_std_string.h"

class __FlashStringHelper; // NOLINT(bugprone-reserved-identifier)
#define F(text) reinterpret_cast<const __FlashStringHelper *>(text)

class String : public is31sim_std_string {
  public:
    String(const char *from = "") : is31sim_std_string(from != nullptr ? from : "") {
    }
    String(const __FlashStringHelper *from) : String(reinterpret_cast<const char *>(from)) {
    }
    explicit String(char letter) : is31sim_std_string(std::string(letter != '\0', letter)) {
    }
    explicit String(unsigned char number, unsigned char base = 10)
        : String(static_cast<unsigned long>(number), base) {
    }
    // An AVR's int has 16 bits, so String(-1, HEX) is "ffff" there. We do the same in every base
    // but 10, provided that the number fits in 16 bits. If it does not, the sketch must have passed
    // an int32_t, which is also an int on the host, so all 32 bits are printed.
    explicit String(int number, unsigned char base = 10)
        : String(number < 0 && number >= INT16_MIN && base != 10 ? number & 0xFFFFL : number,
                 base) {
    }
    explicit String(unsigned number, unsigned char base = 10)
        : String(static_cast<unsigned long>(number), base) {
    }
    explicit String(long number, unsigned char base = 10) {
        char digits[NUMBER_SIZE];
        text = ltoa(number, digits, base);
    }
    explicit String(unsigned long number, unsigned char base = 10) {
        char digits[NUMBER_SIZE];
        text = ultoa(number, digits, base);
    }
    explicit String(double number, unsigned char places = 2) {
        char digits[NUMBER_SIZE + UINT8_MAX];
        text = dtostrf(number, static_cast<signed char>(places + 2), places, digits);
    }

    // ---- The std::string members that produce a String. The others are in is31sim_std_string.h.

    String(const std::string &from) {
        as_std() = from;
    }
    // Forwards to std::string's constructors, such as String(count, letter). It excludes
    // String(number, base), which the constructors above handle.
    template <typename First, typename Second, typename... More,
              typename = typename std::enable_if<
                  std::is_constructible<std::string, First, Second, More...>::value &&
                  (!std::is_convertible<First, double>::value ||
                   std::is_same<Second, char>::value)>::type>
    explicit String(First first, Second second, More... more) {
        as_std() = std::string(first, second, more...);
    }
    template <typename T, typename = typename std::enable_if<std::is_same<T, char>::value>::type>
    String &operator=(T letter) {
        text = letter;
        return *this;
    }
    String substr(size_t from = 0, size_t count = npos) const {
        return as_std().substr(from, count);
    }
    using is31sim_std_string::replace;

    // ---- Size and contents

    explicit operator bool() const {
        return true;
    }
    bool reserve(unsigned size) {
        text.reserve(size);
        return true;
    }
    unsigned length() const {
        return static_cast<unsigned>(text.size());
    }
    const char *c_str() const {
        return text.c_str();
    }
    char *begin() {
        return &text[0];
    }
    char *end() {
        return begin() + length();
    }
    const char *begin() const {
        return c_str();
    }
    const char *end() const {
        return c_str() + length();
    }

    // ---- Concatenation. A number is appended as its digits.

    template <typename T> bool concat(const T &more) {
        text += String(more).text;
        return true;
    }
    template <typename T> String &operator+=(const T &more) {
        concat(more);
        return *this;
    }
    template <typename T> friend String operator+(String left, const T &right) {
        return left += right;
    }
    template <typename T, typename = typename std::enable_if<std::is_arithmetic<T>::value>::type>
    friend String operator+(T left, const String &right) {
        return String(left) += right;
    }
    friend String operator+(const char *left, const String &right) {
        return String(left) += right;
    }

    // ---- Comparison

    int compareTo(const String &other) const {
        const auto differ =
            std::mismatch(begin(), begin() + std::min(length(), other.length()), other.begin());
        return static_cast<uint8_t>(*differ.first) - static_cast<uint8_t>(*differ.second);
    }
    bool equals(const String &other) const {
        return text == other.text;
    }
    bool equalsIgnoreCase(const String &other) const {
        return strcasecmp(c_str(), other.c_str()) == 0;
    }
    friend bool operator==(const String &one, const String &other) {
        return one.equals(other);
    }
    friend bool operator!=(const String &one, const String &other) {
        return !one.equals(other);
    }
    friend bool operator<(const String &one, const String &other) {
        return one.compareTo(other) < 0;
    }
    friend bool operator>(const String &one, const String &other) {
        return one.compareTo(other) > 0;
    }
    friend bool operator<=(const String &one, const String &other) {
        return one.compareTo(other) <= 0;
    }
    friend bool operator>=(const String &one, const String &other) {
        return one.compareTo(other) >= 0;
    }
    bool startsWith(const String &part, unsigned from = 0) const {
        return from <= length() && text.compare(from, part.length(), part.text) == 0;
    }
    bool endsWith(const String &part) const {
        return part.length() <= length() && startsWith(part, length() - part.length());
    }

    // ---- Characters and substrings. An index out of range reads as 0, and a write to it is
    // ignored.

    char charAt(unsigned at) const {
        return at < length() ? text[at] : '\0';
    }
    void setCharAt(unsigned at, char letter) {
        (*this)[at] = letter;
    }
    char operator[](unsigned at) const {
        return charAt(at);
    }
    char &operator[](unsigned at) {
        outside = '\0';
        return at < length() ? text[at] : outside;
    }
    void toCharArray(char *buffer, unsigned size, unsigned from = 0) const {
        if (buffer != nullptr && size > 0) {
            buffer[from < length() ? text.copy(buffer, size - 1, from) : 0] = '\0';
        }
    }
    void getBytes(unsigned char *buffer, unsigned size, unsigned from = 0) const {
        toCharArray(reinterpret_cast<char *>(buffer), size, from);
    }
    template <typename T> int indexOf(const T &part, unsigned from = 0) const {
        return from < length() ? static_cast<int>(text.find(String(part).text, from)) : -1;
    }
    int lastIndexOf(char letter, unsigned from) const {
        return from < length() ? static_cast<int>(text.rfind(letter, from)) : -1;
    }
    int lastIndexOf(const String &part, unsigned from) const {
        return part.length() > 0 ? static_cast<int>(text.rfind(part.text, from)) : -1;
    }
    template <typename T> int lastIndexOf(const T &part) const {
        return lastIndexOf(part, length() - 1);
    }
    String substring(unsigned from, unsigned to = ~0U) const {
        const unsigned first = std::min(std::min(from, to), length());
        return text.substr(first, std::max(from, to) - first).c_str();
    }

    // ---- Modification and conversion to numbers

    void replace(char old, char fresh) {
        std::replace(text.begin(), text.end(), old, fresh);
    }
    void replace(const String &old, const String &fresh) {
        for (size_t at = 0; old.length() > 0 && (at = text.find(old.text, at)) != text.npos;
             at += fresh.length()) {
            text.replace(at, old.length(), fresh.text);
        }
    }
    void remove(unsigned from, unsigned count = ~0U) {
        text.erase(std::min(from, length()), count);
    }
    void toLowerCase() {
        std::transform(text.begin(), text.end(), text.begin(), to_lower);
    }
    void toUpperCase() {
        std::transform(text.begin(), text.end(), text.begin(), to_upper);
    }
    void trim() {
        text.erase(std::find_if_not(text.rbegin(), text.rend(), is_space).base(), text.end());
        text.erase(text.begin(), std::find_if_not(text.begin(), text.end(), is_space));
    }

    long toInt() const {
        return static_cast<int32_t>(strtoll(c_str(), nullptr, 10));
    }
    float toFloat() const {
        return strtof(c_str(), nullptr);
    }
    double toDouble() const {
        return toFloat();
    }

  private:
    enum { NUMBER_SIZE = 48 };

    static bool is_space(char letter) {
        return isspace(static_cast<unsigned char>(letter)) != 0;
    }
    static char to_lower(char letter) {
        return static_cast<char>(tolower(static_cast<unsigned char>(letter)));
    }
    static char to_upper(char letter) {
        return static_cast<char>(toupper(static_cast<unsigned char>(letter)));
    }

    char outside = '\0';
};

namespace std {
template <> struct hash<String> {
    size_t operator()(const String &text) const {
        return hash<string>()(text);
    }
};
} // namespace std

#endif
