#include "graph/collector.h"

#include "graph/brent.h"
#include "graph/chunks.h"
#include "graph/heap.h"
#include "graph/stats.h"
#include "graph/symbols.h"
#include "os/options.h"
#include "os/os.h"
#include "sprite_system.h"

#define MEGABYTE ((size_t)1 << 20)
#define MOVED_HEAD SP_HEAD(SP_SYMBOL_MOVED, 1)

SP_PER_THREAD const sp_heap_checker *sp_checker;

/* A list of chunks that is filled at its end and scanned from behind, as in Cheney's algorithm. */
typedef struct {
  sp_value *next, *end;
  sp_chunk *first, *last;
  sp_chunk *scanned_chunk;
  sp_value *scanned;
  size_t full_bytes; /* of the chunks before the last */
} space;

static SP_PER_THREAD struct {
  space aged, old;
  sp_vector remembered; /* the old nodes that may point to younger ones */
  size_t major_threshold, nursery_bytes;
  size_t live_bytes;    /* after the last major collection */
  size_t outside_bytes; /* charged since then */

  /* While a program builds something large, ageing only copies it twice. That is so if most of the
   * old generation survived its last collection, and most of the nursery too. */
  bool old_data_lasts, promotes_at_once;

  sp_sweep *sweep;

  /* Of the collection under way. */
  sp_collection current;
  space from_aged, from_old; /* kept here, to be given back if memory runs out */
  size_t discounted_bytes;
  uint32_t staying_marks;  /* a node with a mark from here up is not moved */
  uint32_t promoted_marks; /* a node with a mark from here up becomes old */
} gc;

static size_t bytes_of(const space *to) {
  return to->full_bytes + (to->last ? (size_t)(to->next - to->last->word) * sizeof(sp_value) : 0);
}

/* A continuation is copied without the room that it has to spare. But its function, when resumed,
 * reads that room as parameters before it learns to ignore them. So a chunk ends in enough unused
 * words to keep such a read inside it. */
static size_t end_margin(void) {
  static SP_PER_THREAD size_t margin;
  if (margin) return margin;
  margin = SP_MIN_ROOM;
  const sp_range *const *volatile ranges = sp_program.ranges;
  for (size_t index = 0; index < sp_program.range_count; index++) {
    const sp_info *info = ranges[index]->infos;
    for (uint32_t left = ranges[index]->count; left > 0; left--, info++) {
      if (sp_is_continuation(info) && info->room > info->size + margin)
        margin = (size_t)(info->room - info->size);
    }
  }
  return margin;
}

__attribute__((noinline)) static void grow(space *to, size_t words) {
  sp_chunk *chunk = sp_chunk_take(words + end_margin());
  to->full_bytes = bytes_of(to);
  if (to->last) {
    to->last->used = to->next;
    to->last->next = chunk;
  } else {
    to->first = to->scanned_chunk = chunk;
    to->scanned = chunk->word;
  }
  to->last = chunk;
  to->next = chunk->word;
  to->end = chunk->end - end_margin();
}

SP_INLINE bool stays(sp_value value) {
  return !sp_is_node(value) || sp_node_of(value)->mark >= gc.staying_marks;
}

SP_INLINE bool is_skipped(const sp_node *node) {
  uint32_t symbol = sp_symbol_of(node);
  return symbol == SP_SYMBOL_FORWARD ||
         (symbol == SP_SYMBOL_LINK && (node->mark & SP_MARK_LEVEL) <= gc.current.trunk &&
          (gc.current.alone || !(node->mark & SP_MARK_PINNED)));
}

/* Turns a selector into a forwarding node, if its argument is evaluated. Otherwise the second half
 * of `span p xs` would hold on to all of the first (Wadler, "Fixing some space leaks with a garbage
 * collector", 1987). A constructor that has been copied, or that stays, is live anyway. */
__attribute__((noinline)) static bool select_field(sp_node *node) {
  const sp_info *info = sp_info_of(node);
  if (info->kind != SP_KIND_FUNCTION || !info->index || node->mark & SP_MARK_PINNED) return false;
  sp_value argument = node->field[0];
  for (int hops = 0; !stays(argument) && is_skipped(sp_node_of(argument)) && hops < 4; hops++) {
    argument = sp_first(argument);
  }
  if (stays(argument) || !sp_is_value(argument) || sp_size_of(sp_node_of(argument)) < info->index) {
    return false;
  }
  node->head = SP_HEAD(SP_SYMBOL_FORWARD, 1);
  node->field[0] = sp_get(argument, info->index - 1u);
  return true;
}

SP_INLINE bool stands_for_another(sp_node *node) {
  bool is_unary_call = (node->head & (SP_HEAD(1, 0) - 1)) == SP_HEAD(0, 1);
  if (sp_symbol_of(node) < SP_FIRST_PROGRAM_SYMBOL) return is_skipped(node);
  return is_unary_call && select_field(node);
}

/* What the field points to is read when the copy is scanned. To fetch what is no address is
 * harmless. */
SP_INLINE void copy_field(sp_node *to, const sp_node *from, size_t index) {
  __builtin_prefetch((const void *)(to->field[index] = from->field[index]));
}

SP_INLINE sp_value copy(sp_node *node) {
  size_t words = sp_words_of(node);
  bool promoted = node->mark >= gc.promoted_marks;
  space *to = promoted ? &gc.old : &gc.aged;
  if (SP_UNLIKELY((size_t)(to->end - to->next) < words)) grow(to, words);
  sp_node *moved = (sp_node *)to->next;
  to->next += words;
  moved->head = node->head;
  moved->mark = (node->mark & ~SP_MARK_AGED) | (promoted ? SP_MARK_OLD : SP_MARK_AGED);
  size_t size = sp_size_of(node);
  if (SP_LIKELY(size)) {
    copy_field(moved, node, 0);
    if (size > 1) copy_field(moved, node, 1);
#ifdef __clang__
#pragma clang loop vectorize(disable) unroll(disable)
#endif
    for (size_t index = 2; index < size; index++) copy_field(moved, node, index);
  } else {
    memcpy(moved->field, node->field, words * sizeof(sp_value) - sizeof *node);
  }
  node->head = MOVED_HEAD;
  memcpy(node->field, &moved, sizeof(sp_value)); /* over a number's bytes, whatever their type */
  return (sp_value)moved;
}

/* Every indirection on the way is left pointing at the end, or long chains would take quadratic
 * time. A circle of links (found as Brent does) is a value that depends on itself. */
__attribute__((noinline)) static sp_value skip_indirections(sp_node *first) {
  sp_value target = first->field[0], landmark = (sp_value)first;
  for (size_t hops = 1; !stays(target) && stands_for_another(sp_node_of(target)); hops++) {
    if (target == landmark) {
      sp_node_of(target)->head = SP_HEAD(SP_SYMBOL_LOOP, 1);
      sp_node_of(target)->field[0] = SP_UNIT;
      break;
    }
    if (sp_has_doubled(hops)) landmark = target;
    target = sp_first(target);
  }
  sp_value moved = stays(target)                            ? target
                   : sp_node_of(target)->head == MOVED_HEAD ? sp_first(target)
                                                            : copy(sp_node_of(target));
  for (sp_value link = (sp_value)first; link != target;) {
    sp_node *node = sp_node_of(link);
    link = node->field[0];
    node->head = MOVED_HEAD;
    node->field[0] = moved;
  }
  return moved;
}

SP_INLINE sp_value evacuate(sp_value value) {
  if (stays(value)) return value;
  sp_node *node = sp_node_of(value);
  SP_ASSERT(node->head != UINT32_MAX / 3);
  if (node->head == MOVED_HEAD) return node->field[0];
  if (stands_for_another(node)) return skip_indirections(node);
  return copy(node);
}

void sp_visit_root(sp_value *root) {
  *root = evacuate(*root);
#ifdef SP_STRESS
  sp_checker->note_root(*root);
#endif
}

static bool survives(sp_value *value) {
  if (stays(*value)) return true;
  if (sp_node_of(*value)->head != MOVED_HEAD) return false;
  *value = sp_first(*value);
  return true;
}

void sp_remember(sp_node *node) {
  node->mark |= SP_MARK_AGED;
  sp_vector_push(&gc.remembered, (sp_value)node);
}

SP_INLINE void scan_node(sp_node *node, bool is_old) {
  bool points_to_young = false;
  for (size_t index = 0, size = sp_size_of(node); index < size; index++) {
    sp_value value = node->field[index] = evacuate(node->field[index]);
    if (is_old) points_to_young |= sp_is_node(value) && sp_node_of(value)->mark < SP_MARK_OLD;
  }
  if (points_to_young) sp_remember(node);
}

/* Returns whether there was anything to scan. */
SP_INLINE bool scan_space(space *to, bool is_old) {
  if (to->scanned == to->next) return false;
  sp_value *scanned = to->scanned;
  sp_chunk *chunk = to->scanned_chunk;
  while (scanned != to->next) {
    if (chunk != to->last && scanned == chunk->used) {
      chunk = chunk->next;
      scanned = chunk->word;
      continue;
    }
    sp_node *node = (sp_node *)scanned;
    scanned += sp_words_of(node);
    scan_node(node, is_old);
  }
  to->scanned = scanned;
  to->scanned_chunk = chunk;
  return true;
}

size_t sp_kept_bytes(void) { return bytes_of(&gc.aged) + bytes_of(&gc.old); }

__attribute__((noinline)) static void scan_copies(void) {
  while (scan_space(&gc.old, true) | (int)scan_space(&gc.aged, false)) continue;
}

size_t sp_visit_last_root(sp_value *root) {
  size_t before = sp_kept_bytes();
  sp_visit_root(root);
  scan_copies();
  return sp_kept_bytes() - before;
}

void sp_discount_live_data(size_t bytes) { gc.discounted_bytes += bytes; }

/* The set is rebuilt in place: each node scanned adds at most itself. */
static void scan_remembered(void) {
  size_t length = gc.remembered.length;
  gc.remembered.length = 0;
  for (size_t index = 0; index < length; index++) {
    sp_node *node = sp_node_of(gc.remembered.item[index]);
    node->mark &= ~SP_MARK_AGED;
    scan_node(node, true);
  }
}

static void flatten_levels(const space *within) {
  for (sp_chunk *chunk = within->first; chunk; chunk = chunk->next) {
    sp_value *end = chunk == within->last ? within->next : chunk->used;
    for (sp_value *word = chunk->word; word != end; word += sp_words_of((sp_node *)word)) {
      sp_node *node = (sp_node *)word;
      if ((node->mark & SP_MARK_LEVEL) <= gc.current.trunk) node->mark &= ~SP_MARK_LEVEL;
    }
  }
}

/* Overwrites what was left behind, so that a stale pointer is noticed. */
static void give_back(space *from) {
#ifdef SP_STRESS
  for (sp_chunk *chunk = from->first; chunk; chunk = chunk->next) {
    sp_value *end = chunk == from->last ? from->next : chunk->used;
    memset(chunk->word, 0x55, (size_t)(end - chunk->word) * sizeof(sp_value));
  }
#endif
  sp_chunks_give(from->first);
  *from = (space){0};
}

static size_t at_least(size_t least, size_t size) { return size > least ? size : least; }

static size_t at_most(size_t most, size_t size) { return size < most ? size : most; }

/* What fits the processor's caches, unless the options say otherwise. */
static size_t usual_nursery_bytes(void) {
  if (sp_options.nursery) return at_least(256, sp_options.nursery);
  size_t bytes = sizeof(sp_value) / 2 * MEGABYTE;
  return at_least(4096,
                  sp_options.planned_heap ? at_most(sp_options.planned_heap / 16, bytes) : bytes);
}

/* The nursery starts small, so that even a program that allocates little has its data compacted,
 * and stays so while next to nothing survives. It grows past the usual size while much survives, as
 * far as is small beside the live data. */
static void plan_nursery(size_t survived) {
  size_t usual = usual_nursery_bytes(), most = at_least(usual, at_most(16 * usual, gc.live_bytes));
  if (sp_options.nursery || sp_options.planned_heap) most = usual;
  if (gc.nursery_bytes < usual && survived < gc.nursery_bytes / 128) return;
  if (2 * gc.nursery_bytes <= (survived > gc.nursery_bytes / 8 ? most : usual))
    gc.nursery_bytes *= 2;
  else if (gc.nursery_bytes > usual &&
           (survived < gc.nursery_bytes / 64 || gc.nursery_bytes > most))
    gc.nursery_bytes /= 2;
}

/* The old generation may triple while it is small and double after, as the limit allows. A major
 * collection needs room for a copy. */
static void plan_major_collection(void) {
  size_t live = gc.live_bytes = sp_kept_bytes() - gc.discounted_bytes;
  gc.outside_bytes = gc.discounted_bytes = 0;
  gc.major_threshold = live < 128 * MEGABYTE ? 3 * live : 2 * live;
  size_t limit = sp_options.planned_heap;
  if (limit && gc.major_threshold > limit / 5 * 2) {
    gc.major_threshold = at_least(limit / 5 * 2, live + live / 8);
  }
}

void sp_collector_start(void) {
  gc.nursery_bytes =
      usual_nursery_bytes() / (sp_options.nursery || sp_options.planned_heap ? 1 : 16);
  gc.old_data_lasts = gc.promotes_at_once = false;
  if (!sp_nursery_used()) sp_reset_nursery(gc.nursery_bytes);
  plan_major_collection();
}

void sp_collector_stop(void) {
  sp_reset_nursery(0);
  give_back(&gc.aged);
  give_back(&gc.old);
  give_back(&gc.from_aged);
  give_back(&gc.from_old);
  sp_chunks_trim(0);
  sp_vector_free(&gc.remembered);
#ifdef SP_STRESS
  if (sp_checker) sp_checker->stop();
#endif
}

void sp_sweep_with(sp_sweep *sweep) { gc.sweep = sweep; }

static size_t bytes_between_majors(void) {
  return at_least(2 * usual_nursery_bytes(), gc.major_threshold);
}

static bool are_outside_bytes_due(void) { return gc.outside_bytes > bytes_between_majors(); }

/* A major collection of next to nothing costs less than a minor one may: see collector.h. */
bool sp_is_major_collection_due(void) {
  size_t kept = sp_kept_bytes();
  return kept > gc.major_threshold || kept < sp_nursery_used() / 32 || are_outside_bytes_due();
}

bool sp_reserve_for_collection(void) {
  return sp_chunks_stock(sp_nursery_used() +
                         (sp_is_major_collection_due() ? sp_kept_bytes() : bytes_of(&gc.aged)));
}

void sp_charge_collector(size_t bytes) {
  gc.outside_bytes += bytes;
  if (are_outside_bytes_due()) sp_request_collection();
}

void sp_collect(const sp_collection *collection) {
  double started = sp_options.stats ? sp_os_cpu_seconds() : 0;
  gc.current = *collection;
  bool major = gc.current.flatten || gc.current.is_whole || sp_is_major_collection_due();
  gc.staying_marks = major ? SP_MARK_STATIC : SP_MARK_OLD;
  gc.promoted_marks = gc.promotes_at_once ? 0 : SP_MARK_AGED;
  gc.from_aged = gc.aged;
  gc.aged = (space){0};
  if (major) {
    gc.from_old = gc.old;
    gc.old = (space){0};
    gc.remembered.length = 0;
  }
  bool was_small = bytes_of(&gc.from_old) < sp_nursery_used();
  size_t old_before = bytes_of(&gc.old), allocated = sp_nursery_used();

  scan_remembered();
  gc.current.visit_roots();
  scan_copies();
  gc.current.visit_last_roots(major);
  gc.current.sweep(survives);
  if (gc.sweep) gc.sweep(survives);

  if (gc.current.flatten) {
    flatten_levels(&gc.aged);
    flatten_levels(&gc.old);
  }
  size_t copied = sp_kept_bytes() - old_before;
  if (major) gc.old_data_lasts = bytes_of(&gc.old) > bytes_of(&gc.from_old) / 4 * 3;
  else gc.promotes_at_once = gc.old_data_lasts && copied > allocated / 2;
  if (!major || was_small) plan_nursery(copied);
  give_back(&gc.from_aged);
  give_back(&gc.from_old);
  sp_reset_nursery(gc.nursery_bytes);
#ifdef SP_STRESS
  if (gc.aged.last) gc.aged.last->used = gc.aged.next;
  if (gc.old.last) gc.old.last->used = gc.old.next;
  sp_checker->check(gc.aged.first, gc.old.first, &gc.remembered);
#endif
  if (major) {
    plan_major_collection();
    sp_chunks_trim(bytes_between_majors() + gc.nursery_bytes);
  }
  ++*(major ? &sp_stats.major_collections : &sp_stats.minor_collections);
  sp_stats.copied_bytes += copied;
  if (sp_options.stats) sp_stats.collection_seconds += sp_os_cpu_seconds() - started;
}
