// Arduino's maths and random-number functions. The real core defines min, max and others as macros,
// which would break the host's C++ library headers. Here they are functions with the same results.
#ifndef IS31SIM_ARDUINO_WMATH_H
#define IS31SIM_ARDUINO_WMATH_H

#include <cmath>
#include <type_traits>

#include "is31sim_avr_libc.h"

template <typename A, typename B> constexpr typename std::common_type<A, B>::type min(A a, B b) {
    return a < b ? a : b;
}

template <typename A, typename B> constexpr typename std::common_type<A, B>::type max(A a, B b) {
    return a > b ? a : b;
}

template <typename A, typename B, typename C>
constexpr typename std::common_type<A, B, C>::type constrain(A value, B low, C high) {
    return value < low ? low : value > high ? high : value;
}

inline unsigned abs(unsigned value) {
    return value;
}

inline unsigned long abs(unsigned long value) {
    return value;
}

#ifdef IS31SIM_CORE_UNO
// The Uno's round() returns a long, which prints and divides differently from a double. The macro
// below also renames std::round, so we define std::is31sim_round to keep the standard behaviour.
template <typename T> constexpr long is31sim_round(T value) {
    return static_cast<long>(value < 0 ? value - 0.5 : value + 0.5);
}

namespace std {
template <typename T> auto is31sim_round(T value) -> decltype(round(value)) {
    return round(value);
}
} // namespace std

#define round is31sim_round
#endif

// A parameter type for functions that a sketch may also define itself. It accepts any number, but
// only through an implicit conversion, so overload resolution prefers the sketch's function.
//
// We use this where the real core has a macro such as radians(). Our macro only renames
// radians(...) to is31sim_radians(...). A variable named `radians` is therefore left alone, and if
// the sketch defines its own radians(), that is renamed too, and is the overload that gets called.
template <typename T> struct is31sim_fallback {
    template <typename From> constexpr is31sim_fallback(From from) : value(static_cast<T>(from)) {
    }
    T value;
};

#define radians(...) is31sim_radians(__VA_ARGS__)

constexpr double is31sim_radians(is31sim_fallback<double> angle) {
    return angle.value * (3.14159265358979323846 / 180);
}

// A seed of 0 is ignored, as in the real core.
inline void randomSeed(unsigned long seed) {
    if (static_cast<uint32_t>(seed) != 0) {
        srandom(static_cast<uint32_t>(seed));
    }
}

inline long random(long end) {
    return end != 0 ? random() % end : 0;
}

inline long random(long first, long end) {
    return first < end ? first + random(end - first) : first;
}

#endif
