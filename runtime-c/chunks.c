#include "chunks.h"

#include "fatal.h"
#include "options.h"
#include "os.h"
#include "stats.h"

static sp_chunk *spare;
static size_t spare_bytes, held_bytes;

/* The size of a huge page where there are any, unless the heap's limit is too small for that. */
static size_t usual_bytes(void) {
  size_t bytes = sizeof(sp_value) == 8 ? (size_t)2 << 20 : (size_t)256 << 10;
  while (sp_options.max_heap && bytes > sp_options.max_heap / 32 && bytes > 16384) bytes /= 2;
  return bytes;
}

static sp_chunk *emptied(sp_chunk *chunk) {
  chunk->next = NULL;
  chunk->used = chunk->word;
  chunk->end = chunk->word + (chunk->bytes - sizeof *chunk) / sizeof(sp_value);
  return chunk;
}

sp_chunk *sp_chunk_take_exactly(size_t bytes) {
  size_t limit = sp_options.max_heap;
  if (limit && held_bytes + bytes > limit) sp_chunks_trim(0);
  if (limit && held_bytes + bytes > limit) {
    sp_fatal("out of memory: the heap would pass its limit of %zu bytes (--max-heap)", limit);
  }
  sp_chunk *chunk = sp_os_reserve(bytes);
  if (!chunk) sp_fatal("out of memory with a heap of %zu bytes", held_bytes);
  held_bytes += bytes;
  if (held_bytes > sp_stats.peak_heap_bytes) sp_stats.peak_heap_bytes = held_bytes;
  chunk->bytes = bytes;
  return emptied(chunk);
}

sp_chunk *sp_chunk_take(size_t words) {
  if (words > SIZE_MAX / 2 / sizeof(sp_value)) sp_fatal("out of memory");
  size_t bytes = sizeof(sp_chunk) + words * sizeof(sp_value);
  if (!spare || bytes > spare->bytes) {
    return sp_chunk_take_exactly(bytes > usual_bytes() ? bytes : usual_bytes());
  }
  sp_chunk *chunk = spare;
  spare = chunk->next;
  spare_bytes -= chunk->bytes;
  return emptied(chunk);
}

static void release(sp_chunk *chunk) {
  held_bytes -= chunk->bytes;
  sp_os_release(chunk, chunk->bytes);
}

void sp_chunks_give(sp_chunk *chunks) {
  for (sp_chunk *next; chunks; chunks = next) {
    next = chunks->next;
    if (chunks->bytes != usual_bytes()) {
      release(chunks);
      continue;
    }
    chunks->next = spare;
    spare = chunks;
    spare_bytes += chunks->bytes;
  }
}

void sp_chunks_trim(size_t bytes) {
  while (spare_bytes > bytes) {
    sp_chunk *chunk = spare;
    spare = chunk->next;
    spare_bytes -= chunk->bytes;
    release(chunk);
  }
}
