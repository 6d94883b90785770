/* A block of memory that a host has given for the heap. Chunks then come from it alone. */
#ifndef SP_REGION_H
#define SP_REGION_H

#include <stddef.h>

/* A NULL start goes back to the system's memory. No block may be in use. */
void sp_use_region(void *start, size_t bytes);

/* 0 if there is none. */
size_t sp_region_bytes(void);

/* As `sp_os_reserve` and `sp_os_release`, but from the region if there is one. */
void *sp_reserve_block(size_t bytes);
void sp_release_block(void *block, size_t bytes);

#endif
