// Macros that shorten the field definitions in the families' register tables.
#ifndef MODEL_REGISTER_TABLE_H
#define MODEL_REGISTER_TABLE_H

#include "model/registers.h"

// Lists what a field's codes mean, as field_t's `meanings` describes.
#define MEANS(...)                                                                                 \
    .meanings = (const char *const[]){__VA_ARGS__},                                                \
    .meaning_count = sizeof((const char *const[]){__VA_ARGS__}) / sizeof(const char *)

// The arguments after the bits' numbers are further members of field_t, such as MEANS(...).
#define BITS(label, high, low, ...)                                                                \
    { .name = (label), .high_bit = (high), .low_bit = (low), __VA_ARGS__ }
#define BIT(label, bit, when_clear, when_set) BITS(label, bit, bit, MEANS(when_clear, when_set))
#define TIME(label, high, low, how, unit, ...)                                                     \
    BITS(label, high, low, .coding = (how), .unit_us = (unit), .quantity = QUANTITY_TIME,          \
         __VA_ARGS__)

// The fields that several families have.
#define SSD_BIT BIT("SSD", 0, "software shutdown", "running")
#define PUR_BITS(high, low)                                                                        \
    BITS("PUR", high, low, .quantity = QUANTITY_PULL_UP, MEANS("no resistor", "# pull-up"))
#define PDR_BITS(high, low)                                                                        \
    BITS("PDR", high, low, .quantity = QUANTITY_PULL_DOWN, MEANS("no resistor", "# pull-down"))
#define IAC_BIT(bit)                                                                               \
    BIT("IAC", bit, "INTB stays low until F1h is read", "INTB is released after 8 ms")
#define IS_BIT BIT("IS", 1, "no interrupt for a shorted LED", "a shorted LED pulls INTB low")
#define IO_BIT BIT("IO", 0, "no interrupt for an open LED", "an open LED pulls INTB low")
#define SB_BIT BIT("SB", 1, "no short is reported", "a shorted LED was found")
#define OB_BIT BIT("OB", 0, "no open LED is reported", "an open LED was found")

#endif
