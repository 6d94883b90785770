/* A generational copying collector.
 *
 * A node that survives one collection is aged, and one that survives two is old. Promoting at the
 * first survival would keep every later cell of a stream alive, through the dead old node that was
 * its end. That *nepotism* still starts whenever a thunk that has waited long is evaluated to a
 * stream, and only a major collection ends it. So those come early while little is live.
 *
 * Indirections that every task may skip, and selections from what is evaluated, are removed on the
 * way. */
#ifndef SP_COLLECTOR_H
#define SP_COLLECTOR_H

#include "graph/vector.h"

/* For whatever refers to nodes without keeping them alive. It is called at the end of each
 * collection, and `survives` also brings a reference up to date. */
typedef void sp_sweep(bool (*survives)(sp_value *reference));

typedef struct {
  /* Calls `sp_visit_root` on every root. */
  void (*visit_roots)(void);
  /* Then calls `sp_visit_last_root` on each that may be given up. */
  void (*visit_last_roots)(bool is_major);
  sp_sweep *sweep;
  /* Links up to this level hold for every task. */
  uint32_t trunk;
  /* Whether only one task is left, so that no link up to the trunk is pinned for another. */
  bool alone;
  /* Whether to collect everything, though that is not due. */
  bool is_whole;
  /* Whether to do so and renumber the levels up to the trunk as 0. */
  bool flatten;
} sp_collection;

/* What the stress build shows each collection to (observers/verify.h). */
struct sp_chunk;
typedef struct {
  void (*note_root)(sp_value root);
  void (*check)(const struct sp_chunk *aged, const struct sp_chunk *old,
                const sp_vector *remembered);
  void (*stop)(void);
} sp_heap_checker;

extern SP_PER_THREAD const sp_heap_checker *sp_checker;

/* May be called again before the first collection, and keeps what has been built. */
void sp_collector_start(void);
void sp_collector_stop(void);

/* What has survived collections, and may still be live. */
size_t sp_kept_bytes(void);

bool sp_is_major_collection_due(void);

/* Sets aside all that the next collection could need, if there is that much. */
bool sp_reserve_for_collection(void);

/* No value may be held on the C stack. */
void sp_collect(const sp_collection *collection);

void sp_visit_root(sp_value *root);

/* Returns the bytes that this root alone keeps alive, of the generations being collected. */
size_t sp_visit_last_root(sp_value *root);

/* Tells that so much of what has just been copied is no longer needed. */
void sp_discount_live_data(size_t bytes);

#endif
