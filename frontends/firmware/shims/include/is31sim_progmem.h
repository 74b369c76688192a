// On a host, flash is memory like any other.
#ifndef IS31SIM_INCLUDE_IS31SIM_PROGMEM_H
#define IS31SIM_INCLUDE_IS31SIM_PROGMEM_H

#include <stdint.h>
#include <string.h>

#define PROGMEM
#define PSTR(text) (text)
#define memcpy_P memcpy
#define pgm_read_byte(address) (*(const uint8_t *)(address))
#define pgm_read_word(address) (*(const uint16_t *)(address))
#define pgm_read_dword(address) (*(const uint32_t *)(address))

#endif
