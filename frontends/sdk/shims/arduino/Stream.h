// Arduino's Stream class, the base of Serial and Wire, which adds reading and parsing to Print.
#ifndef IS31SIM_ARDUINO_STREAM_H
#define IS31SIM_ARDUINO_STREAM_H

#include "Print.h"

enum LookaheadMode { SKIP_ALL, SKIP_NONE, SKIP_WHITESPACE };

class Stream : public Print {
  public:
    virtual int available() = 0;
    virtual int read() = 0;
    virtual int peek() {
        is31sim_arduino_warn(IS31SIM_ARDUINO_NO_PEEK);
        return -1;
    }

    void setTimeout(unsigned long ms) {
        _timeout = ms;
    }
    unsigned long getTimeout() const {
        return _timeout;
    }

    template <typename Byte> size_t readBytes(Byte *buffer, size_t size) {
        return read_until(-1, buffer, size);
    }
    template <typename Byte> size_t readBytesUntil(char last, Byte *buffer, size_t size) {
        return read_until(last, buffer, size);
    }
    String readString() {
        return read_string_until(-1);
    }
    String readStringUntil(char last) {
        return read_string_until(last);
    }

    bool find(char wanted) {
        return find(&wanted, 1);
    }
    bool find(const char *wanted) {
        return findUntil(wanted, "");
    }
    bool find(const char *wanted, size_t length) {
        return findUntil(wanted, length, "", 0);
    }
    bool findUntil(const char *wanted, const char *last) {
        return findUntil(wanted, strlen(wanted), last, strlen(last));
    }
    bool findUntil(const char *wanted, size_t length, const char *last, size_t last_length) {
        std::string seen;
        for (int next; !ends_with(seen, wanted, length); seen += static_cast<char>(next)) {
            if ((last_length > 0 && ends_with(seen, last, last_length)) ||
                (next = timedRead()) < 0) {
                return false;
            }
        }
        return true;
    }

    long parseInt(LookaheadMode mode = SKIP_ALL, char ignored = '\1') {
        return read_number(mode, ignored, false).toInt();
    }
    float parseFloat(LookaheadMode mode = SKIP_ALL, char ignored = '\1') {
        return read_number(mode, ignored, true).toFloat();
    }

  protected:
    int timedPeek() {
        for (uint32_t ms = 0; ms < static_cast<uint32_t>(_timeout) && peek() < 0; ms++) {
            is31sim_shim_wait(IS31SIM_MS);
        }
        return peek();
    }
    int timedRead() {
        timedPeek();
        return read();
    }

    unsigned long _timeout = 1000;

  private:
    static bool ends_with(const std::string &text, const char *part, size_t length) {
        return text.size() >= length &&
               text.compare(text.size() - length, length, part, length) == 0;
    }
    template <typename Byte> size_t read_until(int last, Byte *buffer, size_t size) {
        static_assert(sizeof(Byte) == 1,
                      "the buffer to read into must be an array of char or uint8_t");
        size_t count = 0;
        for (int next; count < size && (next = timedRead()) >= 0 && next != last;) {
            buffer[count++] = static_cast<Byte>(next);
        }
        return count;
    }
    String read_string_until(int last) {
        String text;
        for (int next; (next = timedRead()) >= 0 && next != last;) {
            text += static_cast<char>(next);
        }
        return text;
    }
    String read_number(LookaheadMode mode, char ignored, bool may_have_point) {
        String text;
        for (int next; (next = timedPeek()) >= 0; read()) {
            const bool is_first = text.length() == 0;
            if (isdigit(next) || (next == '-' && is_first) || (next == '.' && may_have_point)) {
                text += static_cast<char>(next);
                may_have_point = may_have_point && next != '.';
            } else if (is_first ? mode == SKIP_NONE || (mode == SKIP_WHITESPACE && !isspace(next))
                                : next != ignored) {
                break;
            }
        }
        return text;
    }
};

#endif
