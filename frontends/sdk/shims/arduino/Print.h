// Arduino's Print class, which formats text and numbers. As on an AVR, it prints a long as 32 bits,
// and a double with a float's precision.
#ifndef IS31SIM_ARDUINO_PRINT_H
#define IS31SIM_ARDUINO_PRINT_H

#include <math.h>
#include <stdarg.h>

#include "WString.h"

#define BIN 2
#define OCT 8
#define DEC 10
#define HEX 16

class Print;

class Printable {
  public:
    virtual size_t printTo(Print &out) const = 0;
};

class Print {
  public:
    virtual ~Print() = default;
    virtual size_t write(uint8_t value) = 0;
    virtual size_t write(const uint8_t *bytes, size_t count) {
        size_t done = 0;
        while (done < count && write(bytes[done]) != 0) {
            done++;
        }
        return done;
    }
    size_t write(const char *text, size_t count) {
        return write(reinterpret_cast<const uint8_t *>(text), count);
    }
    size_t write(const char *text) {
        return text != nullptr ? write(text, strlen(text)) : 0;
    }
    virtual int availableForWrite() {
        return 0;
    }
    virtual void flush() {
    }
    int getWriteError() const {
        return write_error;
    }
    void clearWriteError() {
        write_error = 0;
    }

    size_t print(const char *text) {
        return write(text);
    }
    size_t print(const String &text) {
        return write(text.c_str(), text.length());
    }
    size_t print(const __FlashStringHelper *flash) {
        const char *text = reinterpret_cast<const char *>(flash);
        return Print::write(reinterpret_cast<const uint8_t *>(text), strlen(text));
    }
    size_t print(const Printable &thing) {
        return thing.printTo(*this);
    }
    size_t print(char letter) {
        return write(static_cast<uint8_t>(letter));
    }

    // Print integers. A negative number gets a minus sign only in base 10. With a base of 0, the
    // number's low byte is written as a raw byte.
    size_t print(unsigned long number, int base = DEC) {
        return print_digits(static_cast<uint32_t>(number), base);
    }
    size_t print(long number, int base = DEC) {
        const unsigned long bits = static_cast<unsigned long>(number);
        if (base != DEC || static_cast<int32_t>(number) >= 0) {
            return print(bits, base);
        }
        const size_t sign = print('-');
        return sign + print(0 - bits);
    }
    size_t print(int number, int base = DEC) {
        return print(static_cast<long>(number), base);
    }
    size_t print(unsigned number, int base = DEC) {
        return print(static_cast<unsigned long>(number), base);
    }
    size_t print(unsigned char number, int base = DEC) {
        return print(static_cast<unsigned long>(number), base);
    }
    size_t print(unsigned long long number, int base = DEC) {
#ifdef IS31SIM_CORE_UNO
        is31sim_arduino_warn(IS31SIM_ARDUINO_LONG_LONG);
#endif
        return print_digits(number, base);
    }
    size_t print(long long number, int base = DEC) {
        const unsigned long long bits = static_cast<unsigned long long>(number);
        if (base != DEC || number >= 0) {
            return print(bits, base);
        }
        const size_t sign = print('-');
        return sign + print(0 - bits);
    }
    size_t print(double number, int places = 2) {
        const float LARGEST = 4294967040.0F; // The largest float that fits in 32 unsigned bits.
        const float value = static_cast<float>(number);
        if (!(fabsf(value) <= LARGEST)) {
            return print(isnan(value) ? "nan" : isinf(value) ? "inf" : "ovf");
        }
        const size_t sign = value < 0 ? print('-') : 0;
        return sign + print_magnitude(fabsf(value), static_cast<uint8_t>(places));
    }

    size_t println() {
        return write("\r\n");
    }
    template <typename T> size_t println(const T &value) {
        const size_t count = print(value);
        return count + println();
    }
    template <typename T> size_t println(T number, int format) {
        const size_t count = print(number, format);
        return count + println();
    }

#ifndef IS31SIM_CORE_UNO
    size_t printf(const char *format, ...) {
        const std::string narrow = with_32_bit_longs(format);
        va_list arguments;
        va_start(arguments, format);
        const int length = vsnprintf(nullptr, 0, narrow.c_str(), arguments);
        va_end(arguments);
        std::string text(length > 0 ? static_cast<size_t>(length) + 1 : 1, '\0');
        va_start(arguments, format);
        vsnprintf(&text[0], text.size(), narrow.c_str(), arguments);
        va_end(arguments);
        return write(text.data(), text.size() - 1);
    }
#endif

  protected:
    void setWriteError(int error = 1) {
        write_error = error;
    }

  private:
#ifndef IS31SIM_CORE_UNO
    // Removes the l from formats such as %ld. On the real ESP32 and RP2040, an int32_t is a long,
    // so sketches print it with %ld, but on the host it is an int.
    static std::string with_32_bit_longs(std::string format) {
        for (size_t at = 0; (at = format.find('%', at)) != std::string::npos; at++) {
            at = format.find_first_not_of("-+ #0123456789.*", at + 1);
            if (at == std::string::npos) {
                break;
            }
            if (format[at] == 'l' && strchr("diouxX", format[at + 1]) != nullptr) {
                format.erase(at, 1);
            }
        }
        return format;
    }
#endif

    size_t print_digits(unsigned long long number, int base) {
        if (base == 0) {
            return write(static_cast<uint8_t>(number));
        }
        const unsigned radix = static_cast<uint8_t>(base) < 2 ? DEC : static_cast<uint8_t>(base);
        std::string digits;
        for (; number != 0 || digits.empty(); number /= radix) {
            const unsigned digit = static_cast<unsigned>(number % radix);
            digits.insert(digits.begin(),
                          static_cast<char>(digit < 10 ? '0' + digit : 'A' + digit - 10));
        }
        return write(digits.c_str());
    }

    // Prints a non-negative number as the AVR core does. It rounds by adding half of the last
    // decimal place and then truncating, all in float arithmetic, so the rounding errors are the
    // same.
    size_t print_magnitude(float value, unsigned places) {
        float half = 0.5F;
        for (unsigned place = 0; place < places; place++) {
            half /= 10;
        }
        float whole;
        float fraction = modff(value + half, &whole);
        size_t count = print(static_cast<unsigned long>(whole));
        for (unsigned place = 0; place < places; place++) {
            count += place == 0 ? print('.') : 0;
            fraction = modff(fraction * 10, &whole);
            count += print(static_cast<unsigned long>(whole));
        }
        return count;
    }

    int write_error = 0;
};

#endif
