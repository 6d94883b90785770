/* A value crosses between a search and its host as *words*: integers of 64 bits, in the machine's
 * byte order. They are read by the value's type, from the root down and from left to right.
 *
 *   Int, Char, a type variable   its number
 *   Float                        its bits
 *   a list or a string           its length, and then each item
 *   data, with tuples and Bool   the constructor's index in its declaration, and then each field
 *
 * What does not fit that starts with SP_ESCAPE, and then one of the words below. So `Just [7,
 * 2^64]` is `1, 2, 7, ESCAPE, POSITIVE, 2, 0, 1`. Python's module reads and writes these too. */
#ifndef SP_WORDS_H
#define SP_WORDS_H

#include "library/exported_types.h"
#include "library/pile.h"
#include "sprite_external.h"

/* It is rare as an integer, and as a float it is a NaN that no arithmetic gives. */
#define SP_ESCAPE INT64_C(-0x000a5a5a5a5a5a5b)

enum {
  SP_WORD_ITSELF,   /* the word that equals SP_ESCAPE */
  SP_WORD_POSITIVE, /* an Int: a count, and that many words of its magnitude, the lowest first */
  SP_WORD_NEGATIVE,
  /* Only results have these. */
  SP_WORD_VARIABLE,  /* a free variable: a number that tells it from the value's others */
  SP_WORD_OPEN_LIST, /* a count, that many items, and then the variable that is the rest */
};

typedef struct {
  const int64_t *next, *end;
} sp_words;

/* Both run inside `sp_guarded`, where any trouble is fatal. `scratch` is the caller's, so that it
 * can be freed then. */
sp_value sp_value_of_words(const sp_type *type, sp_words *words, sp_pile *scratch);
void sp_words_of_value(const sp_type *type, sp_value value, sp_pile *words, sp_pile *scratch);

#endif
