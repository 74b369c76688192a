/* OFFSET is the room that a bootloader takes. The programs keep no initialised variables. */
MEMORY {
    flash : ORIGIN = 0x08000000 + OFFSET, LENGTH = 32K
    ram : ORIGIN = 0x20000000, LENGTH = 6K
}
ENTRY(reset)
SECTIONS {
    .text : { KEEP(*(.vectors)) *(.text*) *(.rodata*) } > flash
    .bss (NOLOAD) : { bss_start = .; *(.bss*) bss_end = .; *(.noinit) } > ram
    .data : { *(.data*) } > ram
    ASSERT(SIZEOF(.data) == 0, "there are initialised variables")
}
