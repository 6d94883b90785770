/* The memory of a Cortex-M, for lld and picolibc's start-up code.
 *
 *   flash  | vectors | code | constants | first values of the data |
 *   RAM    | data | zeroed data | heap ...                 | stack |
 *
 * The defaults are those of the board mps2-an386, as qemu emulates it. For another, define the
 * symbols that follow, as in -Wl,--defsym=__ram_size=64K. */
ENTRY(_start)

MEMORY {
  flash : ORIGIN = DEFINED(__flash) ? __flash : 0, LENGTH = DEFINED(__flash_size) ? __flash_size : 4M
  ram : ORIGIN = DEFINED(__ram) ? __ram : 0x21000000, LENGTH = DEFINED(__ram_size) ? __ram_size : 16M
}

SECTIONS {
  .vectors : { KEEP(*(.text.init.enter .data.init.enter .init)) } >flash
  .text : { *(.text .text.*) } >flash
  .rodata : { *(.rodata .rodata.* .data.rel.ro .data.rel.ro.* .got) } >flash
  .constructors : ALIGN(4) {
    __preinit_array_start = .; KEEP(*(.preinit_array)) __preinit_array_end = .;
    __init_array_start = .; KEEP(*(SORT(.init_array.*) .init_array)) __init_array_end = .;
    __fini_array_start = .; KEEP(*(SORT(.fini_array.*) .fini_array)) __fini_array_end = .;
    . = ALIGN(8);
  } >flash

  /* There is one thread, and its variables, such as errno, lie between the two kinds of data. */
  .data : ALIGN(8) { *(.data .data.*) . = ALIGN(8); } >ram AT>flash
  .tdata : ALIGN(8) { __tls_base = .; *(.tdata .tdata.*) . = ALIGN(8); __bss_start = .; } >ram AT>flash
  .tbss (NOLOAD) : ALIGN(8) { *(.tbss .tbss.*) } >ram
  .bss (NOLOAD) : ALIGN(8) { . += SIZEOF(.tbss); *(.bss .bss.* COMMON) . = ALIGN(8); __heap_start = .; } >ram

  /DISCARD/ : { *(.ARM.exidx* .ARM.extab* .eh_frame) }
}

__data_start = ADDR(.data);
__data_source = LOADADDR(.data);
__data_size = __bss_start - __data_start;
__bss_size = __heap_start - __bss_start;
__arm32_tls_tcb_offset = 8;

__stack = ORIGIN(ram) + LENGTH(ram);
__heap_end = __stack - (DEFINED(__stack_size) ? __stack_size : MAX(8K, LENGTH(ram) / 64));
ASSERT(__heap_start <= __heap_end, "the RAM has no room for the stack")
