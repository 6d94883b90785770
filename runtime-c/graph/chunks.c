#include "graph/chunks.h"

#include "graph/stats.h"
#include "os/fatal.h"
#include "os/options.h"
#include "os/os.h"

static struct {
  sp_chunk *spare; /* chunks of the usual size that nothing uses */
  size_t spare_bytes, held_bytes;
  size_t (*account)(size_t);
} pool;

/* The size of a huge page where there are any, once the heap is large enough to fill some. */
static size_t usual_bytes(void) {
  bool is_large = sizeof(sp_value) == 8 && sp_stats.peak_heap_bytes >= (size_t)4 << 20;
  size_t bytes = is_large ? (size_t)2 << 20 : (size_t)256 << 10;
  while (sp_options.planned_heap && bytes > sp_options.planned_heap / 32 && bytes > 16384)
    bytes /= 2;
  return bytes;
}

static sp_chunk *emptied(sp_chunk *chunk) {
  chunk->next = NULL;
  chunk->used = chunk->word;
  chunk->end = chunk->word + (chunk->bytes - sizeof *chunk) / sizeof(sp_value);
  return chunk;
}

static size_t with_others(size_t bytes) { return pool.account ? pool.account(bytes) : bytes; }

void sp_account_heap_with(size_t (*account)(size_t)) {
  pool.account = account;
  with_others(pool.held_bytes);
}

size_t sp_heap_bytes(void) { return pool.held_bytes; }

sp_chunk *sp_chunk_take_exactly(size_t bytes) {
  size_t limit = sp_options.max_heap;
  if (limit && with_others(pool.held_bytes + bytes) > limit) sp_chunks_trim(0);
  if (with_others(pool.held_bytes + bytes) > limit && limit) {
    sp_fatal("out of memory: the heap would pass its limit of %zu bytes (--max-heap)", limit);
  }
  sp_chunk *chunk = sp_os_reserve(bytes);
  if (!chunk) sp_fatal("out of memory with a heap of %zu bytes", pool.held_bytes);
  pool.held_bytes += bytes;
  if (pool.held_bytes > sp_stats.peak_heap_bytes) sp_stats.peak_heap_bytes = pool.held_bytes;
  chunk->bytes = bytes;
  return emptied(chunk);
}

sp_chunk *sp_chunk_take(size_t words) {
  if (words > SIZE_MAX / 2 / sizeof(sp_value)) sp_fatal("out of memory");
  size_t bytes = sizeof(sp_chunk) + words * sizeof(sp_value);
  if (!pool.spare || bytes > pool.spare->bytes) {
    return sp_chunk_take_exactly(bytes > usual_bytes() ? bytes : usual_bytes());
  }
  sp_chunk *chunk = pool.spare;
  pool.spare = chunk->next;
  pool.spare_bytes -= chunk->bytes;
  return emptied(chunk);
}

static void release(sp_chunk *chunk) {
  with_others(pool.held_bytes -= chunk->bytes);
  sp_os_release(chunk, chunk->bytes);
}

void sp_chunks_give(sp_chunk *chunks) {
  for (sp_chunk *next; chunks; chunks = next) {
    next = chunks->next;
    if (chunks->bytes != usual_bytes()) {
      release(chunks);
      continue;
    }
    chunks->next = pool.spare;
    pool.spare = chunks;
    pool.spare_bytes += chunks->bytes;
  }
}

void sp_chunks_trim(size_t bytes) {
  while (pool.spare_bytes > bytes) {
    sp_chunk *chunk = pool.spare;
    pool.spare = chunk->next;
    pool.spare_bytes -= chunk->bytes;
    release(chunk);
  }
}
