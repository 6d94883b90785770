#include "heap.h"

#include "chunks.h"
#include "polling.h"
#include "stats.h"

sp_value *sp_heap_next, *sp_heap_end;
bool sp_collection_due;

static sp_chunk *nursery;
static sp_chunk *extensions; /* the newest first */
static size_t full_bytes;    /* allocated in chunks before the current one */

static void allocate_from(sp_chunk *chunk) {
  sp_heap_next = chunk ? chunk->word : NULL;
  sp_heap_end = chunk ? chunk->end : NULL;
}

size_t sp_nursery_used(void) {
  sp_chunk *current = extensions ? extensions : nursery;
  return full_bytes + (current ? (size_t)(sp_heap_next - current->word) * sizeof(sp_value) : 0);
}

void sp_request_collection(void) {
  sp_collection_due = true;
  sp_poll_trip();
}

void sp_extend_nursery(size_t words) {
  sp_request_collection();
  /* The nursery's tail is the first extension: usually a poll comes before it is used up. */
  if (nursery && !extensions && (size_t)(nursery->end - sp_heap_next) >= words) {
    sp_heap_end = nursery->end;
    return;
  }
  full_bytes = sp_nursery_used();
  sp_chunk *chunk = sp_chunk_take(words);
  chunk->next = extensions;
  extensions = chunk;
  allocate_from(chunk);
}

void sp_reset_nursery(size_t bytes) {
  sp_stats.allocated_bytes += sp_nursery_used();
  sp_chunks_give(extensions);
  extensions = NULL;
  full_bytes = 0;
  if (!nursery || nursery->bytes != bytes) {
    sp_chunks_give(nursery);
    nursery = bytes ? sp_chunk_take_exactly(bytes) : NULL;
  }
  allocate_from(nursery);
  if (nursery) sp_heap_end -= (sp_heap_end - sp_heap_next) / 32;
  sp_collection_due = false;
}
