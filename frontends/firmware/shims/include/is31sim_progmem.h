// On a host, flash is memory like any other.
#ifndef IS31SIM_INCLUDE_IS31SIM_PROGMEM_H
#define IS31SIM_INCLUDE_IS31SIM_PROGMEM_H

#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#define PROGMEM
#define PGM_P const char *
#define PGM_VOID_P const void *
#define PSTR(text) (text)

// A table of bytes may be read by words, so these assume no alignment.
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
// An AVR's pointer is a word, and tables of them are read as such. A host's must be read whole.
extern "C++" {
template <typename T> T *is31sim_pgm_word(T *const *address) {
    return *address;
}
template <typename T> T *is31sim_pgm_dword(T *const *address) {
    return *address;
}
}
#endif

#define pgm_read_byte(address) (*(const uint8_t *)(address))
#define pgm_read_word(address) is31sim_pgm_word(address)
#define pgm_read_dword(address) is31sim_pgm_dword(address)
#define pgm_read_float(address) is31sim_pgm_float(address)
#define pgm_read_ptr(address) is31sim_pgm_ptr(address)

#define pgm_read_byte_near pgm_read_byte
#define pgm_read_word_near pgm_read_word
#define pgm_read_dword_near pgm_read_dword
#define pgm_read_float_near pgm_read_float
#define pgm_read_ptr_near pgm_read_ptr

#define memchr_P memchr
#define memcmp_P memcmp
#define memcpy_P memcpy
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
