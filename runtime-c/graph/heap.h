/* Allocation. It never collects and never moves a node: a full nursery is extended, and the next
 * poll returns to the scheduler, which collects with nothing on the C stack. */
#ifndef SP_HEAP_H
#define SP_HEAP_H

#include "graph/node.h"
#include "os/fatal.h"

/* A cold call that spares the caller's registers, where the compiler can arrange that. */
#if defined(__clang__) && defined(__x86_64__) && !defined(_WIN32)
#define SP_COLD_CALL __attribute__((cold, noinline, preserve_most))
#else
#define SP_COLD_CALL __attribute__((cold, noinline))
#endif

typedef struct {
  sp_value *next, *end; /* the free part of the chunk that is being filled */
  bool is_collection_due;
  bool has_overflowed; /* a host has built more than there was room for */
  struct sp_chunk *nursery;
  struct sp_chunk *extensions; /* taken since the nursery filled up, the newest first */
  size_t full_bytes;           /* allocated in chunks before the current one */
} sp_heap_state;

extern SP_PER_THREAD sp_heap_state sp_heap;

/* Makes the next poll return to the scheduler, which then collects. */
void sp_request_collection(void);

SP_COLD_CALL void sp_extend_nursery(size_t words);

/* The caller writes the head, the mark and every field that the head counts. */
SP_INLINE sp_node *sp_allocate(size_t words) {
  /* The sum is quicker, but that of a huge number's size could wrap around. */
  uintptr_t next = (uintptr_t)sp_heap.next, end = (uintptr_t)sp_heap.end;
  bool is_full = __builtin_constant_p(words) ? next + words * sizeof(sp_value) > end
                                             : words > (end - next) / sizeof(sp_value);
  if (SP_UNLIKELY(is_full)) sp_extend_nursery(words);
  sp_node *node = (sp_node *)sp_heap.next;
  sp_heap.next += words;
  return node;
}

/* Gives back all but the first words of the latest allocation. */
SP_INLINE void sp_shorten_allocation(void *latest, size_t words) {
  sp_heap.next = (sp_value *)latest + words;
}

SP_INLINE void sp_set_header(sp_node *node, uint32_t head, uint32_t mark) {
  node->head = head;
  node->mark = mark;
}

SP_INLINE sp_node *sp_new_value(uint32_t symbol, uint32_t size) {
  sp_node *node = sp_allocate(SP_NODE_WORDS(size));
  sp_set_header(node, SP_VALUE_HEAD(symbol, size), 0);
  return node;
}

SP_INLINE sp_node *sp_new_function(uint32_t symbol, uint32_t size, uint32_t level) {
  sp_node *node = sp_allocate(SP_NODE_WORDS(size < SP_MIN_ROOM ? SP_MIN_ROOM : size));
  sp_set_header(node, SP_HEAD(symbol, size), level);
  return node;
}

SP_INLINE sp_value sp_new_value1(uint32_t symbol, sp_value first) {
  sp_node *node = sp_new_value(symbol, 1);
  node->field[0] = first;
  return (sp_value)node;
}

SP_INLINE sp_value sp_new_value2(uint32_t symbol, sp_value first, sp_value second) {
  sp_node *node = sp_new_value(symbol, 2);
  node->field[0] = first;
  node->field[1] = second;
  return (sp_value)node;
}

SP_INLINE sp_value sp_new_function2(uint32_t symbol, uint32_t level, sp_value first,
                                    sp_value second) {
  sp_node *node = sp_new_function(symbol, 2, level);
  node->field[0] = first;
  node->field[1] = second;
  return (sp_value)node;
}

SP_INLINE sp_value sp_new_float(double number) {
  sp_node *node = sp_allocate(SP_FLOAT_WORDS);
  sp_set_header(node, SP_FLOAT_HEAD, 0);
  memcpy(node->field, &number, sizeof number);
  return (sp_value)node;
}

/* A copy of one node that has fields, which shares them. */
sp_value sp_copy_node(const sp_node *node, uint32_t level);

/* The runtime's own lists, which hold no unevaluated tails. */
SP_INLINE sp_value sp_push(sp_value item, sp_value list) {
  return sp_new_value2(SP_SYMBOL_CONS, item, list);
}
SP_INLINE sp_value sp_get(sp_value node, size_t index) { return sp_node_of(node)->field[index]; }
SP_INLINE sp_value sp_first(sp_value list) { return sp_get(list, 0); }
SP_INLINE sp_value sp_rest(sp_value list) { return sp_get(list, 1); }
SP_INLINE sp_value sp_pop(sp_value *list) {
  sp_value item = sp_first(*list);
  *list = sp_rest(*list);
  return item;
}

void sp_remember(sp_node *node);

/* Goes with every store to a node that may have survived a collection. */
SP_INLINE void sp_write_barrier(sp_node *node) {
  if (SP_UNLIKELY((node->mark & (SP_MARK_OLD | SP_MARK_AGED)) == SP_MARK_OLD)) sp_remember(node);
}

SP_INLINE void sp_set(sp_value node, size_t index, sp_value value) {
  sp_write_barrier(sp_node_of(node));
  sp_node_of(node)->field[index] = value;
}

/* The bytes allocated since the nursery was last emptied. */
size_t sp_nursery_used(void);

/* Empties the nursery and gives it a size; 0 gives its memory back. */
void sp_reset_nursery(size_t bytes);

#endif
