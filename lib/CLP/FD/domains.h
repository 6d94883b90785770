/* A *state*: the values that are left to each variable.
 *
 * It is a run of words: the bounds of all variables, the bits of the narrow ones, and the *holes*
 * of the wide ones, as sorted pairs of a variable and a value. A bound is always a value that is
 * left; bits and holes outside the bounds mean nothing.
 *
 * In the heap a state is a list of blobs, its *pages*, which never change. A call loads one,
 * narrows the copy, and makes a new page only of what differs. Nothing is kept between calls but
 * room. */
#ifndef SP_FD_DOMAINS_H
#define SP_FD_DOMAINS_H

#include "CLP/FD/model.h"

enum { SP_FD_PAGE_WORDS = 128 };

typedef struct {
  int64_t low, high;
} sp_fd_range;

typedef struct {
  int64_t variable, value;
} sp_fd_hole;

/* A ring with room for every propagator. */
typedef struct {
  uint32_t *item;
  size_t head, tail;
} sp_fd_queue;

static SP_PER_THREAD struct {
  sp_fd_model model;
  int64_t *state;
  size_t holes;
  uint32_t *fixed; /* the variables whose first links have yet to act */
  size_t fixed_count;
  sp_fd_queue queues[2]; /* the cheap propagators run first */
  bool *is_queued;
  size_t state_room, fixed_room, queue_room;
} sp_fd;

static void sp_fd_forget(void) {
  free(sp_fd.state);
  free(sp_fd.fixed);
  free(sp_fd.queues[0].item);
  free(sp_fd.queues[1].item);
  free(sp_fd.is_queued);
  memset(&sp_fd, 0, sizeof sp_fd);
}

static void sp_fd_forget_at_stop(void) {
  static SP_PER_THREAD sp_cleanup cleanup;
  sp_at_stop(&cleanup, sp_fd_forget);
}

static void sp_fd_make_room(size_t words) {
  if (words < sp_fd.state_room) return;
  sp_fd_forget_at_stop();
  sp_fd.state_room = 2 * words + 1;
  sp_fd.state = sp_realloc(sp_fd.state, sp_fd.state_room * sizeof *sp_fd.state);
}

static void sp_fd_make_queues(size_t variables, size_t propagators) {
  sp_fd_forget_at_stop();
  if (variables > sp_fd.fixed_room) {
    sp_fd.fixed = sp_realloc(sp_fd.fixed, variables * sizeof *sp_fd.fixed);
    sp_fd.fixed_room = variables;
  }
  if (propagators < sp_fd.queue_room) return;
  size_t room = sp_fd.queue_room = propagators + 1;
  for (sp_fd_queue *queue = sp_fd.queues; queue < sp_fd.queues + 2; queue++)
    *queue = (sp_fd_queue){sp_realloc(queue->item, room * sizeof *queue->item), 0, 0};
  sp_fd.is_queued = memset(sp_realloc(sp_fd.is_queued, room), 0, room);
}

static void sp_fd_load(sp_value model, sp_value pages) {
  sp_fd.model = sp_fd_open_model(model);
  const sp_fd_header *header = sp_fd.model.header;
  sp_fd_make_queues((size_t)header->variables, (size_t)header->propagators);
  sp_fd_make_room((size_t)header->state_words);
  size_t words = 0;
  SP_FD_EACH(cell, pages) {
    sp_value page = sp_field(cell, 0);
    size_t more = sp_fd_words_in(page);
    sp_fd_make_room(words + more);
    memcpy(sp_fd.state + words, sp_fd_bytes_of(page), more * sizeof *sp_fd.state);
    words += more;
  }
  sp_fd.holes = words ? (words - (size_t)header->state_words) / 2 : 0;
  sp_fd.fixed_count = 0;
}

static sp_value sp_fd_store(sp_value old_pages) {
  size_t words = (size_t)sp_fd.model.header->state_words + 2 * sp_fd.holes;
  sp_value pages = SP_NIL, *end = &pages;
  for (size_t start = 0; start < words; start += SP_FD_PAGE_WORDS) {
    size_t length = words - start < SP_FD_PAGE_WORDS ? words - start : SP_FD_PAGE_WORDS;
    size_t bytes = length * sizeof *sp_fd.state;
    sp_value page = old_pages == SP_NIL ? 0 : sp_field(old_pages, 0);
    if (page) old_pages = sp_field(old_pages, 1);
    if (!page || sp_fd_words_in(page) != length ||
        memcmp(sp_fd_bytes_of(page), sp_fd.state + start, bytes) != 0) {
      page = sp_fd_new_blob(length);
      memcpy(sp_fd_bytes_of(page), sp_fd.state + start, bytes);
    }
    *end = sp_cons(page, SP_NIL);
    end = &sp_node_of(*end)->field[1];
  }
  return pages;
}

/* ---- Reading ---- */

static inline sp_fd_range *sp_fd_range_of(int64_t variable) {
  return (sp_fd_range *)sp_fd.state + variable;
}

static inline bool sp_fd_is_fixed(int64_t variable) {
  return sp_fd_range_of(variable)->low == sp_fd_range_of(variable)->high;
}

static inline uint64_t *sp_fd_bits_of(const sp_fd_variable *variable) {
  return (uint64_t *)sp_fd.state + variable->bits;
}

static sp_fd_hole *sp_fd_holes(void) {
  return (sp_fd_hole *)(sp_fd.state + sp_fd.model.header->state_words);
}

/* How many holes come before this one. */
static size_t sp_fd_place_of_hole(int64_t variable, int64_t value) {
  const sp_fd_hole *holes = sp_fd_holes();
  size_t low = 0, high = sp_fd.holes;
  while (low < high) {
    size_t middle = low + (high - low) / 2;
    const sp_fd_hole *hole = &holes[middle];
    if (hole->variable < variable || (hole->variable == variable && hole->value < value))
      low = middle + 1;
    else high = middle;
  }
  return low;
}

/* The value is within the bounds. */
static inline bool sp_fd_is_hole(int64_t variable, int64_t value) {
  const sp_fd_variable *it = &sp_fd.model.variables[variable];
  if (it->bits) {
    uint64_t bit = (uint64_t)(value - it->base);
    return !(sp_fd_bits_of(it)[bit / 64] >> bit % 64 & 1);
  }
  return sp_fd.holes &&
         sp_fd_place_of_hole(variable, value + 1) > sp_fd_place_of_hole(variable, value);
}

static inline bool sp_fd_contains(int64_t variable, int64_t value) {
  sp_fd_range range = *sp_fd_range_of(variable);
  return range.low <= value && value <= range.high && !sp_fd_is_hole(variable, value);
}

static uint64_t sp_fd_size(int64_t variable) {
  const sp_fd_variable *it = &sp_fd.model.variables[variable];
  sp_fd_range range = *sp_fd_range_of(variable);
  if (!it->bits) {
    return (uint64_t)range.high - (uint64_t)range.low + 1 -
           (sp_fd_place_of_hole(variable, range.high) - sp_fd_place_of_hole(variable, range.low));
  }
  uint64_t first = (uint64_t)(range.low - it->base), last = (uint64_t)(range.high - it->base);
  uint64_t size = 0, mask = UINT64_MAX << first % 64;
  for (uint64_t word = first / 64; word <= last / 64; word++, mask = UINT64_MAX) {
    if (word == last / 64) mask &= UINT64_MAX >> (63 - last % 64);
    size += (uint64_t)__builtin_popcountll(sp_fd_bits_of(it)[word] & mask);
  }
  return size;
}

/* ---- Waking ---- */

static inline void sp_fd_enqueue(int64_t propagator) {
  if (sp_fd.is_queued[propagator]) return;
  sp_fd.is_queued[propagator] = true;
  sp_fd_queue *queue = &sp_fd.queues[sp_fd.model.propagators[propagator].kind == SP_FD_DISTINCT];
  queue->item[queue->tail] = (uint32_t)propagator;
  if (++queue->tail == sp_fd.queue_room) queue->tail = 0;
}

/* -1 if there is none. */
static inline int64_t sp_fd_dequeue(void) {
  sp_fd_queue *queue = sp_fd.queues;
  if (queue->head == queue->tail) queue++;
  if (queue->head == queue->tail) return -1;
  uint32_t propagator = queue->item[queue->head];
  if (++queue->head == sp_fd.queue_room) queue->head = 0;
  sp_fd.is_queued[propagator] = false;
  return propagator;
}

static inline void sp_fd_wake(int64_t variable, int event) {
  if (sp_fd_is_fixed(variable)) {
    sp_fd.fixed[sp_fd.fixed_count++] = (uint32_t)variable;
    event = SP_FD_ON_FIXED;
  }
  const sp_fd_word *links = sp_fd.model.variables[variable].links;
  for (int64_t link = links[event], end = links[SP_FD_LINKS]; link < end; link++)
    sp_fd_enqueue(sp_fd.model.links[link].index);
}

/* ---- Narrowing. Each is false if no value would be left. ---- */

static bool sp_fd_raise(int64_t variable, int64_t low) {
  sp_fd_range *range = sp_fd_range_of(variable);
  if (low <= range->low) return true;
  if (low > range->high) return false;
  while (sp_fd_is_hole(variable, low)) low++;
  range->low = low;
  sp_fd_wake(variable, SP_FD_ON_BOUNDS);
  return true;
}

static bool sp_fd_lower(int64_t variable, int64_t high) {
  sp_fd_range *range = sp_fd_range_of(variable);
  if (high >= range->high) return true;
  if (high < range->low) return false;
  while (sp_fd_is_hole(variable, high)) high--;
  range->high = high;
  sp_fd_wake(variable, SP_FD_ON_BOUNDS);
  return true;
}

static bool sp_fd_restrict(int64_t variable, int64_t low, int64_t high) {
  return sp_fd_raise(variable, low) && sp_fd_lower(variable, high);
}

/* This may move the state. */
static void sp_fd_add_hole(int64_t variable, int64_t value) {
  size_t place = sp_fd_place_of_hole(variable, value);
  sp_fd_make_room((size_t)sp_fd.model.header->state_words + 2 * (sp_fd.holes + 1));
  sp_fd_hole *hole = sp_fd_holes() + place;
  memmove(hole + 1, hole, (sp_fd.holes++ - place) * sizeof *hole);
  *hole = (sp_fd_hole){variable, value};
}

static inline bool sp_fd_remove(int64_t variable, int64_t value) {
  sp_fd_range range = *sp_fd_range_of(variable);
  if (value < range.low || value > range.high) return true;
  if (value == range.low) return sp_fd_raise(variable, value + 1);
  if (value == range.high) return sp_fd_lower(variable, value - 1);
  if (sp_fd_is_hole(variable, value)) return true;
  const sp_fd_variable *it = &sp_fd.model.variables[variable];
  uint64_t bit = (uint64_t)value - (uint64_t)it->base;
  if (it->bits) sp_fd_bits_of(it)[bit / 64] &= ~((uint64_t)1 << bit % 64);
  else sp_fd_add_hole(variable, value);
  sp_fd_wake(variable, SP_FD_ON_ANY);
  return true;
}

#endif
