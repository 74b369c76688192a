/* The linker script for the test firmware. OFFSET is the space left for a bootloader. start.c does
   not copy .data to RAM, so the programs must not have initialised variables. */
MEMORY {
    flash : ORIGIN = 0x08000000 + OFFSET, LENGTH = 32K
    ram : ORIGIN = 0x20000000, LENGTH = 6K
}
ENTRY(reset)
SECTIONS {
    .text : { KEEP(*(.vectors)) *(.text*) *(.rodata*) } > flash
    .bss (NOLOAD) : { bss_start = .; *(.bss*) bss_end = .; *(.noinit) } > ram
    .data : { *(.data*) } > ram
    ASSERT(SIZEOF(.data) == 0, "the test firmware must not have initialised variables")
}
