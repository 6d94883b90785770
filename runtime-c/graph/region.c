#include "graph/region.h"

#include "os/os.h"

/* A free part. They are listed by address, and no two touch. */
typedef struct gap {
  struct gap *next;
  size_t bytes;
} gap;

static SP_PER_THREAD struct {
  gap *gaps;
  size_t bytes;
} region;

static size_t rounded(size_t bytes) { return bytes + -bytes % sizeof(gap); }

void sp_use_region(void *start, size_t bytes) {
  size_t before = -(uintptr_t)start % sizeof(gap);
  region.bytes = start ? bytes + !bytes : 0;
  region.gaps = NULL;
  if (!start || bytes < before + sizeof(gap)) return;
  region.gaps = (gap *)((char *)start + before);
  *region.gaps = (gap){NULL, (bytes - before) / sizeof(gap) * sizeof(gap)};
}

size_t sp_region_bytes(void) { return region.bytes; }

/* From the end of the first gap that fits. */
void *sp_reserve_block(size_t bytes) {
  if (!region.bytes) return sp_os_reserve(bytes);
  for (gap **link = &region.gaps, *it; (it = *link); link = &it->next) {
    if (it->bytes < bytes) continue;
    if (!(it->bytes -= rounded(bytes))) *link = it->next;
    return (char *)it + it->bytes;
  }
  return NULL;
}

static void join_next(gap *it) {
  if ((char *)it + it->bytes == (char *)it->next)
    *it = (gap){it->next->next, it->bytes + it->next->bytes};
}

void sp_release_block(void *block, size_t bytes) {
  if (!region.bytes) {
    sp_os_release(block, bytes);
    return;
  }
  gap *freed = block, *before = NULL, **link = &region.gaps;
  for (; *link && *link < freed; link = &before->next) before = *link;
  *freed = (gap){*link, rounded(bytes)};
  *link = freed;
  join_next(freed);
  if (before) join_next(before);
}
