/* A walk over a graph that may be cyclic. A node that has been opened looks like a value without
 * fields until the walk ends, so nothing may be evaluated in between. */
#ifndef SP_WALK_H
#define SP_WALK_H

#include "graph/vector.h"

#define SP_OPENED_HEAD SP_VALUE_HEAD(SP_SYMBOL_RECORD, 0)

typedef struct {
  sp_vector later;  /* the nodes still to be looked at */
  sp_vector opened; /* node, head */
} sp_walk;

SP_INLINE void sp_walk_to(sp_walk *walk, sp_value value) {
  if (sp_is_node(value)) sp_vector_push(&walk->later, value);
}

/* Makes the walk pass over the node's fields. */
SP_INLINE void sp_walk_past(sp_walk *walk, sp_node *node) {
  sp_vector_push(&walk->opened, (sp_value)node);
  sp_vector_push(&walk->opened, node->head);
  node->head = SP_OPENED_HEAD;
}

/* Makes it go on to them, unless it has done so already. */
SP_INLINE void sp_walk_into(sp_walk *walk, sp_node *node) {
  if (!sp_size_of(node) || node->mark == SP_MARK_STATIC) return;
  for (uint32_t index = sp_size_of(node); index-- > 0;) sp_walk_to(walk, node->field[index]);
  sp_walk_past(walk, node);
}

/* Returns how many nodes were opened. */
SP_INLINE size_t sp_end_walk(sp_walk *walk) {
  size_t count = walk->opened.length / 2;
  while (walk->opened.length) {
    uint32_t head = (uint32_t)sp_vector_pop(&walk->opened);
    sp_node_of(sp_vector_pop(&walk->opened))->head = head;
  }
  sp_vector_free(&walk->later);
  sp_vector_free(&walk->opened);
  return count;
}

#endif
