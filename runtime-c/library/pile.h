/* A growing array of items of one type, outside the heap. A lack of memory is not fatal here. */
#ifndef SP_PILE_H
#define SP_PILE_H

#include <stdint.h>
#include <stdlib.h>

typedef struct {
  char *bytes;
  size_t used, capacity;
} sp_pile;

/* Room for so many more bytes, which may move the others; or NULL. */
static inline void *sp_pile_extend(sp_pile *pile, size_t bytes) {
  if (bytes > pile->capacity - pile->used) {
    if (bytes > SIZE_MAX / 4 || pile->used > SIZE_MAX / 4) return NULL;
    size_t capacity = 2 * pile->used + bytes + 256;
    char *moved = realloc(pile->bytes, capacity);
    if (!moved) return NULL;
    pile->bytes = moved;
    pile->capacity = capacity;
  }
  pile->used += bytes;
  return pile->bytes + pile->used - bytes;
}

static inline void sp_pile_free(sp_pile *pile) {
  free(pile->bytes);
  *pile = (sp_pile){0};
}

/* The first returns whether there was room. */
#define SP_PILE_PUSH(pile, type, ...)                   \
  __extension__({                                       \
    type *sp_room = sp_pile_extend(pile, sizeof(type)); \
    if (sp_room) *sp_room = (type){__VA_ARGS__};        \
    sp_room != NULL;                                    \
  })
#define SP_PILE_LENGTH(pile, type) ((pile)->used / sizeof(type))
#define SP_PILE_ITEM(pile, type, index) ((type *)(void *)(pile)->bytes + (index))
#define SP_PILE_TOP(pile, type) SP_PILE_ITEM(pile, type, SP_PILE_LENGTH(pile, type) - 1)

#endif
