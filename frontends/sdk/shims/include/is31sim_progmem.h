// PROGMEM and the pgm_read functions, for both the QMK and the Arduino shim. The host has no
// separate program memory, so they are ordinary data and ordinary reads.
#ifndef IS31SIM_INCLUDE_IS31SIM_PROGMEM_H
#define IS31SIM_INCLUDE_IS31SIM_PROGMEM_H

#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#define PROGMEM
#define PSTR(text) (text)

// Defines a function that reads one value. It uses memcpy, because firmware may read words from a
// table of bytes, at any alignment.
#define IS31SIM_PGM_READER(name, type)                                                             \
    static inline type is31sim_pgm_##name(const void *address) {                                   \
        type value;                                                                                \
        memcpy(&value, address, sizeof value);                                                     \
        return value;                                                                              \
    }
IS31SIM_PGM_READER(word, uint16_t)
IS31SIM_PGM_READER(dword, uint32_t)
IS31SIM_PGM_READER(float, float)
IS31SIM_PGM_READER(ptr, void *)

#ifdef __cplusplus
extern "C++" {
// Converts an address to a pointer. As in avr-libc, the address may be any pointer or an integer.
template <typename T> const void *is31sim_pgm_address(T address) {
    return (const void *)address; // NOLINT(performance-no-int-to-ptr)
}

// Overloads for tables of pointers. An AVR's pointers have 16 bits, so firmware reads them with
// pgm_read_word. The host's pointers are wider, and must be read whole.
template <typename T> T *const *is31sim_pgm_address(T *const *address) {
    return address;
}
template <typename T> T *const *is31sim_pgm_address(T **address) {
    return address;
}
template <typename T> T *is31sim_pgm_word(T *const *address) {
    return *address;
}
template <typename T> T *is31sim_pgm_dword(T *const *address) {
    return *address;
}
}
#else
#define is31sim_pgm_address(address) ((const void *)(address))
#endif

#define pgm_read_byte(address) (*(const uint8_t *)(address))
#define pgm_read_word(address) is31sim_pgm_word(is31sim_pgm_address(address))
#define pgm_read_dword(address) is31sim_pgm_dword(is31sim_pgm_address(address))
#define memcpy_P memcpy

// A program that uses any of the names below for something else can define IS31SIM_OWN_NAMES to
// leave them out.
#ifndef IS31SIM_OWN_NAMES
#define PGM_P const char *
#define PGM_VOID_P const void *

#define pgm_read_float(address) is31sim_pgm_float(is31sim_pgm_address(address))
#define pgm_read_ptr(address) is31sim_pgm_ptr(is31sim_pgm_address(address))
#define pgm_read_byte_near pgm_read_byte
#define pgm_read_word_near pgm_read_word
#define pgm_read_dword_near pgm_read_dword
#define pgm_read_float_near pgm_read_float
#define pgm_read_ptr_near pgm_read_ptr

#define memchr_P memchr
#define memcmp_P memcmp
#define strcasecmp_P strcasecmp
#define strcat_P strcat
#define strchr_P strchr
#define strcmp_P strcmp
#define strcpy_P strcpy
#define strlen_P strlen
#define strncasecmp_P strncasecmp
#define strncat_P strncat
#define strncmp_P strncmp
#define strncpy_P strncpy
#define strnlen_P strnlen
#define strrchr_P strrchr
#define strstr_P strstr
#define sprintf_P sprintf
#define snprintf_P snprintf
#define vsnprintf_P vsnprintf
#endif

#endif
