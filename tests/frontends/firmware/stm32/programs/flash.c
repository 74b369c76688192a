// Test firmware that uses the flash at offset 16 KiB as an EEPROM. It programs a cell, resets the
// processor, and erases the cell, printing the contents after each step.
#include "chip.h"

#define CELL (*(volatile uint16_t *)0x08004000)
#define NEXT_PAGE (*(volatile uint16_t *)0x08008000)

#if defined(F4)
enum { KEYR = FLASH + 4, CR = FLASH + 0x10, ERASE = 2 | 1 << 3, START = 1 << 16, CSR = RCC + 0x74 };
#elif defined(L4)
enum { KEYR = FLASH + 8, CR = FLASH + 0x14, ERASE = 2 | 8 << 3, START = 1 << 16, CSR = RCC + 0x94 };
#else
enum { KEYR = FLASH + 4, CR = FLASH + 0x10, ERASE = 2, START = 1 << 6, CSR = RCC + 0x24 };
#define AR REG(FLASH + 0x14)
#endif
enum { PG = 1, SFTRSTF = 1 << 28 };

static void print_cell(uint16_t value) {
    print_hex(value, 4);
    print("\n");
}

static void program(uint16_t value) {
    REG(CR) = PG;
    CELL = NEXT_PAGE = value;
    print_cell(CELL);
}

static void unlock(void) {
    REG(KEYR) = 0x45670123;
    REG(KEYR) = 0xCDEF89AB;
}

int main(void) {
    if (!(REG(CSR) & SFTRSTF)) {
        program(0x0000);
        unlock();
        program(0x1234);
        SCB_AIRCR = 0x05FA0004;
        for (;;) {
        }
    }
    print_cell(CELL);
    unlock();
#ifdef AR
    AR = 0x08004002;
#endif
    REG(CR) = ERASE;
    REG(CR) = ERASE | START;
    print_cell(CELL);
    print_cell(NEXT_PAGE);
    return 0;
}
