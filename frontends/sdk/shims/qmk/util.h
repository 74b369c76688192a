// The macros from QMK's util.h that its LED drivers use.
#ifndef IS31SIM_QMK_UTIL_H
#define IS31SIM_QMK_UTIL_H

#define PACKED __attribute__((packed))
#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))

#endif
