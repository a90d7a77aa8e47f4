/* The layout on every board. There is no heap. */
ENTRY(reset)
SECTIONS {
    .text : { KEEP(*(.vectors)) KEEP(*(.vectors.board)) *(.text*) *(.rodata*) *(.srodata*) . = ALIGN(8); } > FLASH
    .data : { data_start = .; *(.data*) *(.sdata*) . = ALIGN(4); data_end = .; } > RAM AT > FLASH
    .bss : { *(.bss*) *(.sbss*) *(COMMON) . = ALIGN(4); bss_end = .; } > RAM
    data_image = LOADADDR(.data);
    stack_top = ORIGIN(RAM) + LENGTH(RAM);
    ASSERT(stack_top - bss_end >= 3K, "too little RAM is left for the stack")
    /* Nothing unwinds. */
    /DISCARD/ : { *(.ARM.exidx*) *(.ARM.extab*) *(.eh_frame*) }
}
