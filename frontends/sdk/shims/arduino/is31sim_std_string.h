// The base class of String. It stores the text, and lets a sketch use a String as if it were a
// std::string. An Uno's String cannot do that, so a sketch that does gets a warning.
#ifndef IS31SIM_ARDUINO_IS31SIM_STD_STRING_H
#define IS31SIM_ARDUINO_IS31SIM_STD_STRING_H

#include <iosfwd>
#include <iterator>
#include <string>
#include <utility>

#include "is31sim_arduino.h"

// Defines a member that forwards any overload of `name` to std::string. Some members, such as
// push_back, have no const version. `Text` is a template parameter so that defining their const
// form is not an error; only calling one on a const String is.
// NOLINTBEGIN(bugprone-macro-parentheses)
#define IS31SIM_STD_OVERLOADS(name, qualifier)                                                     \
    template <typename... Arguments, typename Text = qualifier std::string>                        \
    auto name(Arguments &&...arguments)                                                            \
        qualifier->decltype(std::declval<Text &>().name(std::forward<Arguments>(arguments)...)) {  \
        return as_std().name(std::forward<Arguments>(arguments)...);                               \
    }
// NOLINTEND(bugprone-macro-parentheses)
#define IS31SIM_STD_MEMBER(name) IS31SIM_STD_OVERLOADS(name, ) IS31SIM_STD_OVERLOADS(name, const)

// Provides String::npos. This is a template because, before C++17, only a class template's static
// members can be defined in a header.
template <typename Size> struct is31sim_npos { static const Size npos = std::string::npos; };
template <typename Size> const Size is31sim_npos<Size>::npos;

class is31sim_std_string : public is31sim_npos<size_t> {
  public:
    typedef char value_type;
    typedef char &reference;
    typedef const char &const_reference;
    typedef size_t size_type;
    typedef std::string::difference_type difference_type;
    typedef char *iterator;
    typedef const char *const_iterator;
    typedef std::string::reverse_iterator reverse_iterator;
    typedef std::string::const_reverse_iterator const_reverse_iterator;

    operator std::string &() {
        return as_std();
    }
    operator const std::string &() const {
        return as_std();
    }

    IS31SIM_STD_MEMBER(append)
    IS31SIM_STD_MEMBER(assign)
    IS31SIM_STD_MEMBER(at)
    IS31SIM_STD_MEMBER(back)
    IS31SIM_STD_MEMBER(capacity)
    IS31SIM_STD_MEMBER(clear)
    IS31SIM_STD_MEMBER(compare)
    IS31SIM_STD_MEMBER(copy)
    IS31SIM_STD_MEMBER(crbegin)
    IS31SIM_STD_MEMBER(crend)
    IS31SIM_STD_MEMBER(data)
    IS31SIM_STD_MEMBER(empty)
    IS31SIM_STD_MEMBER(erase)
    IS31SIM_STD_MEMBER(find)
    IS31SIM_STD_MEMBER(find_first_not_of)
    IS31SIM_STD_MEMBER(find_first_of)
    IS31SIM_STD_MEMBER(find_last_not_of)
    IS31SIM_STD_MEMBER(find_last_of)
    IS31SIM_STD_MEMBER(front)
    IS31SIM_STD_MEMBER(insert)
    IS31SIM_STD_MEMBER(max_size)
    IS31SIM_STD_MEMBER(pop_back)
    IS31SIM_STD_MEMBER(push_back)
    IS31SIM_STD_MEMBER(rbegin)
    IS31SIM_STD_MEMBER(rend)
    IS31SIM_STD_MEMBER(replace)
    IS31SIM_STD_MEMBER(resize)
    IS31SIM_STD_MEMBER(rfind)
    IS31SIM_STD_MEMBER(shrink_to_fit)
    IS31SIM_STD_MEMBER(size)
    IS31SIM_STD_MEMBER(swap)
#if __cplusplus >= 202002L
    IS31SIM_STD_MEMBER(ends_with)
    IS31SIM_STD_MEMBER(starts_with)
#endif

    // ---- Members that take iterators
    //
    // String's iterators are plain pointers, as on an Uno. `Letter` is a deduced type so that an
    // index of 0 is not mistaken for a null pointer.

    const char *cbegin() const {
        return as_std().c_str();
    }
    const char *cend() const {
        return cbegin() + text.size();
    }
    template <typename Letter> char *erase(Letter *first, const char *last) {
        return to_pointer(as_std().erase(to_iterator(first), to_iterator(last)));
    }
    template <typename Letter> char *erase(Letter *at) {
        return erase(at, at + 1);
    }
    template <typename Letter, typename... More> char *insert(Letter *at, const More &...more) {
        return to_pointer(as_std().insert(to_iterator(at), more...));
    }
    template <typename Letter, typename First, typename... More>
    std::string &replace(Letter *from, const char *to, const First &first, const More &...more) {
        return as_std().replace(to_iterator(from), to_iterator(to), first, more...);
    }

    // ---- Streams

    template <typename Traits>
    friend std::basic_ostream<char, Traits> &operator<<(std::basic_ostream<char, Traits> &out,
                                                        const is31sim_std_string &string) {
        return out << string.as_std();
    }
    template <typename Traits>
    friend std::basic_istream<char, Traits> &operator>>(std::basic_istream<char, Traits> &in,
                                                        is31sim_std_string &string) {
        return in >> string.as_std();
    }

  protected:
    explicit is31sim_std_string(std::string from = {}) : text(std::move(from)) {
    }
    std::string &as_std() {
        is31sim_arduino_warn(IS31SIM_ARDUINO_STD_STRING);
        return text;
    }
    const std::string &as_std() const {
        is31sim_arduino_warn(IS31SIM_ARDUINO_STD_STRING);
        return text;
    }

    std::string text;

  private:
    std::string::iterator to_iterator(const char *at) {
        return text.begin() + (at - text.c_str());
    }
    char *to_pointer(std::string::iterator at) {
        return &text[0] + (at - text.begin());
    }
};

// This overload has to be in namespace std, because sketches call it as std::getline.
namespace std {
template <typename Input> Input &getline(Input &in, is31sim_std_string &line, char last = '\n') {
    getline(in, static_cast<string &>(line), last);
    return in;
}
} // namespace std

#endif
