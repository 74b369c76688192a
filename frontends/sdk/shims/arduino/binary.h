// Arduino's binary constants, B0 to B11111111. IS31SIM_Bn(name, value) defines `name`, and then
// every name that can be made by appending up to n binary digits to it.
#ifndef IS31SIM_ARDUINO_BINARY_H
#define IS31SIM_ARDUINO_BINARY_H

// NOLINTBEGIN(bugprone-macro-parentheses)
#define IS31SIM_B0(name, value) name = (value)
#define IS31SIM_B1(name, value)                                                                    \
    name = (value), IS31SIM_B0(name##0, 2 * (value)), IS31SIM_B0(name##1, 2 * (value) + 1)
#define IS31SIM_B2(name, value)                                                                    \
    name = (value), IS31SIM_B1(name##0, 2 * (value)), IS31SIM_B1(name##1, 2 * (value) + 1)
#define IS31SIM_B3(name, value)                                                                    \
    name = (value), IS31SIM_B2(name##0, 2 * (value)), IS31SIM_B2(name##1, 2 * (value) + 1)
#define IS31SIM_B4(name, value)                                                                    \
    name = (value), IS31SIM_B3(name##0, 2 * (value)), IS31SIM_B3(name##1, 2 * (value) + 1)
#define IS31SIM_B5(name, value)                                                                    \
    name = (value), IS31SIM_B4(name##0, 2 * (value)), IS31SIM_B4(name##1, 2 * (value) + 1)
#define IS31SIM_B6(name, value)                                                                    \
    name = (value), IS31SIM_B5(name##0, 2 * (value)), IS31SIM_B5(name##1, 2 * (value) + 1)
#define IS31SIM_B7(name, value)                                                                    \
    name = (value), IS31SIM_B6(name##0, 2 * (value)), IS31SIM_B6(name##1, 2 * (value) + 1)
// NOLINTEND(bugprone-macro-parentheses)

// Remove the baud-rate macros of <termios.h> that have the same names as binary constants.
#undef B0
#undef B110
#undef B1000000
enum { IS31SIM_B7(B0, 0), IS31SIM_B7(B1, 1) };

#endif
