/* Between words and the C types of a library's header. Nothing here needs a machine. */
#ifndef SP_STRUCTS_H
#define SP_STRUCTS_H

#include "library/words.h"

/* Adds the words of a C value. Returns NULL, or what is wrong with the value. */
const char *sp_words_of_struct(const sp_type *type, const void *value, sp_pile *words,
                               sp_pile *scratch);

/* The memory that a C value points to: a list of blocks, the newest and largest first. */
typedef struct sp_arena sp_arena;
void sp_free_arena(sp_arena *arena);

typedef enum { SP_CONVERTED, SP_UNFIT, SP_NO_ROOM } sp_conversion;

/* Overwrites the arena's last value. An integer beyond 64 bits and a free variable are unfit, and
 * `value` is then left as it is. */
sp_conversion sp_struct_of_words(const sp_type *type, const int64_t *words, void *value,
                                 sp_arena **arena, sp_pile *scratch);

#endif
