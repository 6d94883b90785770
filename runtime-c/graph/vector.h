/* A growing array of words outside the heap, for traversals that must not recurse. */
#ifndef SP_VECTOR_H
#define SP_VECTOR_H

#include "graph/node.h"
#include "os/fatal.h"

typedef struct {
  sp_value *item;
  size_t length, capacity;
} sp_vector;

SP_INLINE void sp_vector_push(sp_vector *vector, sp_value item) {
  if (SP_UNLIKELY(vector->length == vector->capacity)) {
    vector->capacity = vector->capacity ? 2 * vector->capacity : 64;
    vector->item = sp_realloc(vector->item, vector->capacity * sizeof item);
  }
  vector->item[vector->length++] = item;
}

SP_INLINE sp_value sp_vector_pop(sp_vector *vector) { return vector->item[--vector->length]; }

SP_INLINE void sp_vector_free(sp_vector *vector) {
  sp_free(vector->item);
  *vector = (sp_vector){0};
}

#endif
