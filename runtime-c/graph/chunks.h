/* The memory that the heap is made of, and its limit. */
#ifndef SP_CHUNKS_H
#define SP_CHUNKS_H

#include "graph/node.h"
#include "os/fatal.h"

typedef struct sp_chunk {
  struct sp_chunk *next;
  sp_value *used; /* the end of its nodes, once a space has moved on to the next chunk */
  sp_value *end;
  size_t bytes;
  sp_value word[];
} sp_chunk;

/* A chunk with room for at least `words`. Running out of memory is fatal for the first, and makes
 * the second return NULL. */
sp_chunk *sp_chunk_take(size_t words);
sp_chunk *sp_chunk_try(size_t words);

/* As `sp_chunk_try`, in the middle of a step. A C function that is cut short there loses what it has
 * from `malloc`, and a library's host lives on. So there this may pass the limit by some megabytes,
 * and leaves it to the collection that follows to fail. */
sp_chunk *sp_chunk_try_for_nursery(size_t words);

/* Sets aside spare chunks for so many bytes of nodes. Returns whether there was room. */
bool sp_chunks_stock(size_t bytes);

/* Why a chunk has just been refused. The second makes that fatal. */
void sp_describe_exhaustion(char message[SP_MESSAGE_BYTES]);
_Noreturn void sp_exhausted(void);

/* A chunk of just that size, for the nursery. */
sp_chunk *sp_chunk_take_exactly(size_t bytes);

/* Gives back a list of chunks. */
void sp_chunks_give(sp_chunk *chunks);

/* Returns to the system all spare chunks beyond `bytes`. */
void sp_chunks_trim(size_t bytes);

size_t sp_heap_bytes(void);

/* For processes that share one limit. `account` is told what this one holds or is about to, and
 * returns what all then hold. */
void sp_account_heap_with(size_t (*account)(size_t own_bytes));

#endif
