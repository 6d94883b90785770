#include "graph/chunks.h"

#include <stdio.h>

#include "graph/region.h"
#include "graph/stats.h"
#include "os/options.h"

static SP_PER_THREAD struct {
  sp_chunk *spare; /* chunks of the usual size that nothing uses */
  size_t spare_bytes, held_bytes;
  size_t (*account)(size_t);
  size_t grace;   /* by how much the limit may be passed just now */
  bool met_limit; /* the last chunk was refused for --max-heap */
} pool;

/* The size of a huge page where there are any, once the heap is large enough to fill some. */
static size_t usual_bytes(void) {
  bool is_large = sizeof(sp_value) == 8 && sp_stats.peak_heap_bytes >= (size_t)4 << 20;
  size_t bytes = is_large ? (size_t)2 << 20 : (size_t)256 << 10;
  while (sp_options.planned_heap && bytes > sp_options.planned_heap / 32 && bytes > 1024)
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

static bool is_past_limit(size_t more) {
  return with_others(pool.held_bytes + more) > sp_options.max_heap + pool.grace &&
         sp_options.max_heap;
}

static sp_chunk *try_reserving(size_t bytes) {
  sp_chunk *chunk = (pool.met_limit = is_past_limit(bytes)) ? NULL : sp_reserve_block(bytes);
  if (!chunk) return NULL;
  pool.held_bytes += bytes;
  if (pool.held_bytes > sp_stats.peak_heap_bytes) sp_stats.peak_heap_bytes = pool.held_bytes;
  chunk->bytes = bytes;
  return emptied(chunk);
}

static sp_chunk *try_exactly(size_t bytes) {
  sp_chunk *chunk = try_reserving(bytes);
  if (chunk) return chunk;
  sp_chunks_trim(0);
  return try_reserving(bytes);
}

void sp_describe_exhaustion(char message[SP_MESSAGE_BYTES]) {
  const char *format =
      pool.met_limit ? "out of memory: the heap would pass its limit of %zu bytes (--max-heap)"
                     : "out of memory with a heap of %zu bytes";
  snprintf(message, SP_MESSAGE_BYTES, format,
           pool.met_limit ? sp_options.max_heap : pool.held_bytes);
}

void sp_exhausted(void) {
  char message[SP_MESSAGE_BYTES];
  sp_describe_exhaustion(message);
  sp_fatal("%s", message);
}

sp_chunk *sp_chunk_take_exactly(size_t bytes) {
  sp_chunk *chunk = try_exactly(bytes);
  if (!chunk) sp_exhausted();
  return chunk;
}

sp_chunk *sp_chunk_try(size_t words) {
  if (words > SIZE_MAX / 2 / sizeof(sp_value)) return NULL;
  size_t bytes = sizeof(sp_chunk) + words * sizeof(sp_value);
  if (!pool.spare || bytes > pool.spare->bytes) {
    return try_exactly(bytes > usual_bytes() ? bytes : usual_bytes());
  }
  sp_chunk *chunk = pool.spare;
  pool.spare = chunk->next;
  pool.spare_bytes -= chunk->bytes;
  return emptied(chunk);
}

sp_chunk *sp_chunk_try_for_nursery(size_t words) {
#ifdef SP_LIBRARY
  pool.grace = (size_t)64 << 20;
#endif
  sp_chunk *chunk = sp_chunk_try(words);
  pool.grace = 0;
  return chunk;
}

sp_chunk *sp_chunk_take(size_t words) {
  sp_chunk *chunk = sp_chunk_try(words);
  if (!chunk) sp_exhausted();
  return chunk;
}

static void keep_spare(sp_chunk *chunk) {
  chunk->next = pool.spare;
  pool.spare = chunk;
  pool.spare_bytes += chunk->bytes;
}

/* The margin is for the ends of chunks that stay empty, and for what is allocated until a poll. */
bool sp_chunks_stock(size_t bytes) {
  while (pool.spare_bytes < bytes + bytes / 32 + 4 * usual_bytes()) {
    sp_chunk *chunk = try_reserving(usual_bytes());
    if (!chunk) return false;
    keep_spare(chunk);
  }
  return true;
}

static void release(sp_chunk *chunk) {
  with_others(pool.held_bytes -= chunk->bytes);
  sp_release_block(chunk, chunk->bytes);
}

void sp_chunks_give(sp_chunk *chunks) {
  for (sp_chunk *next; chunks; chunks = next) {
    next = chunks->next;
    if (chunks->bytes == usual_bytes()) keep_spare(chunks);
    else release(chunks);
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
