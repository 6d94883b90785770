#include "graph/heap.h"

#include "graph/chunks.h"
#include "graph/polling.h"
#include "graph/stats.h"
#include "graph/symbols.h"

SP_PER_THREAD sp_heap_state sp_heap;

static void allocate_from(sp_chunk *chunk) {
  sp_heap.next = chunk ? chunk->word : NULL;
  sp_heap.end = chunk ? chunk->end : NULL;
}

size_t sp_nursery_used(void) {
  sp_chunk *current = sp_heap.extensions ? sp_heap.extensions : sp_heap.nursery;
  return sp_heap.full_bytes +
         (current ? (size_t)(sp_heap.next - current->word) * sizeof(sp_value) : 0);
}

void sp_request_collection(void) {
  sp_heap.is_collection_due = true;
  sp_poll_trip();
}

/* A host that is building a value learns of the lack at its next call. Until then it overwrites the
 * nursery, which nothing will read. */
static void overflow(size_t words) {
  sp_chunk *nursery = sp_heap.nursery;
  if (!sp_is_hosts_turn || !nursery || (size_t)(nursery->end - nursery->word) < words)
    sp_exhausted();
  sp_heap.has_overflowed = true;
  sp_chunks_give(sp_heap.extensions);
  sp_heap.extensions = NULL;
  allocate_from(nursery);
}

void sp_extend_nursery(size_t words) {
  sp_request_collection();
  /* The nursery's tail is the first extension: usually a poll comes before it is used up. */
  if (sp_heap.nursery && !sp_heap.extensions &&
      (size_t)(sp_heap.nursery->end - sp_heap.next) >= words) {
    sp_heap.end = sp_heap.nursery->end;
    return;
  }
  sp_chunk *chunk = sp_chunk_try_for_nursery(words);
  if (!chunk) {
    overflow(words);
    return;
  }
  sp_heap.full_bytes = sp_nursery_used();
  chunk->next = sp_heap.extensions;
  sp_heap.extensions = chunk;
  allocate_from(chunk);
}

sp_value sp_copy_node(const sp_node *node, uint32_t level) {
  sp_node *copy = sp_allocate(SP_NODE_WORDS(sp_room_of(node)));
  sp_set_header(copy, node->head, level);
  memcpy(copy->field, node->field, sp_size_of(node) * sizeof *node->field);
  return (sp_value)copy;
}

void sp_reset_nursery(size_t bytes) {
  sp_stats.allocated_bytes += sp_nursery_used();
  sp_chunks_give(sp_heap.extensions);
  sp_heap.extensions = NULL;
  sp_heap.full_bytes = 0;
  if (!sp_heap.nursery || sp_heap.nursery->bytes != bytes) {
    sp_chunks_give(sp_heap.nursery);
    sp_heap.nursery = NULL; /* in case there is no other */
    if (bytes) sp_heap.nursery = sp_chunk_take_exactly(bytes);
  }
  allocate_from(sp_heap.nursery);
  if (sp_heap.nursery) sp_heap.end -= (sp_heap.end - sp_heap.next) / 32;
  sp_heap.is_collection_due = sp_heap.has_overflowed = false;
}
