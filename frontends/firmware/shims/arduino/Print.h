// Arduino's Print and Stream, and as much of String as drivers ask for.
#ifndef IS31SIM_ARDUINO_PRINT_H
#define IS31SIM_ARDUINO_PRINT_H

#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include <string>
#include <type_traits>

#define BIN 2
#define OCT 8
#define DEC 10
#define HEX 16

class __FlashStringHelper; // NOLINT(bugprone-reserved-identifier)
#define F(text) reinterpret_cast<const __FlashStringHelper *>(text)

typedef std::string String;

class Print {
  public:
    virtual ~Print() = default;
    virtual size_t write(uint8_t value) = 0;
    virtual size_t write(const uint8_t *bytes, size_t count) {
        size_t done = 0;
        while (done < count && write(bytes[done]) == 1) {
            done++;
        }
        return done;
    }
    size_t write(const char *text) {
        return write(reinterpret_cast<const uint8_t *>(text), strlen(text));
    }
    void flush() {
    }

    size_t print(const char *text) {
        return write(text);
    }
    size_t print(const String &text) {
        return write(text.c_str());
    }
    size_t print(const __FlashStringHelper *text) {
        return write(reinterpret_cast<const char *>(text));
    }
    size_t print(char letter) {
        return write(static_cast<uint8_t>(letter));
    }
    size_t print(double number, int places = 2) {
        char text[64];
        snprintf(text, sizeof text, "%.*f", places, number);
        return write(text);
    }
    // Only a decimal number has a sign.
    template <typename T, typename = typename std::enable_if<std::is_integral<T>::value ||
                                                             std::is_enum<T>::value>::type>
    size_t print(T number, int base = DEC) {
        const long long value = number;
        if (value < 0 && base == DEC) {
            const size_t sign = print('-');
            return sign + print_digits(0 - static_cast<uint64_t>(value), DEC);
        }
        return print_digits(value < 0 ? static_cast<uint32_t>(value) : static_cast<uint64_t>(value),
                            static_cast<unsigned>(base < 2 ? DEC : base));
    }

    size_t println() {
        return write("\r\n");
    }
    template <typename... Arguments> size_t println(const Arguments &...arguments) {
        const size_t count = print(arguments...);
        return count + println();
    }

  private:
    size_t print_digits(uint64_t value, unsigned base) {
        const size_t count = value >= base ? print_digits(value / base, base) : 0;
        const uint64_t digit = value % base;
        return count + print(static_cast<char>(digit < 10 ? '0' + digit : 'A' + digit - 10));
    }
};

class Stream : public Print {
  public:
    virtual int available() = 0;
    virtual int read() = 0;
};

#endif
