/* What a call of the solver works on: a model, and a copy of one of its states that may be changed.
 *
 * A *state* is a run of words:
 *
 *   | bounds of all variables | length | bits, heads of hole lists, tallies | hole lists ... |
 *
 * The copy is kept from call to call, but only to save loading it again (pages.h). No result
 * depends on what an earlier call left here. */
#ifndef SP_FD_WORKSPACE_H
#define SP_FD_WORKSPACE_H

#include "CLP/FD/model.h"

enum { SP_FD_PAGE_WORDS = 64 };

typedef struct {
  int64_t low, high;
} sp_fd_range;

/* A set of propagators that have to run: see agenda.h. */
typedef struct {
  uint64_t *bits;    /* one for each propagator */
  uint64_t *summary; /* one for each word of `bits` that is not 0 */
  size_t busy;       /* how many such words there are */
  size_t word;       /* where the sweep is */
  uint64_t ahead;    /* the bits of that word that the sweep has not passed */
  bool descends;
} sp_fd_agenda;

/* The agendas, by falling priority. */
enum { SP_FD_CHEAP, SP_FD_COSTLY, SP_FD_FOR_CURRY, SP_FD_AGENDAS };

/* The uses of memory outside the heap. */
typedef enum {
  SP_FD_STATE_BUFFER,
  SP_FD_DIRTY_LIST_BUFFER,
  SP_FD_DIRTY_FLAGS_BUFFER,
  SP_FD_FIXED_BUFFER,
  SP_FD_AGENDA_BUFFER,
  SP_FD_DECLARATION_BUFFER,
  SP_FD_SCRATCH_BUFFER, /* for one function at a time */
  SP_FD_BUFFERS,
} sp_fd_buffer;

static SP_PER_THREAD struct {
  sp_fd_model model;
  int64_t *state;
  sp_slot loaded; /* the pages that `state` equals, but for the dirty ones */
  uint32_t *dirty;
  bool *is_dirty;
  size_t dirty_count, page_room;
  uint32_t *fixed; /* the variables whose first links have yet to act */
  size_t fixed_count;
  sp_fd_agenda agendas[SP_FD_AGENDAS];
  uint64_t work; /* in this call, in steps: each is about the time of a call in Curry */
  struct {
    void *start;
    size_t bytes;
  } buffers[SP_FD_BUFFERS];
} sp_fd;

typedef struct {
  const sp_fd_term *first, *end;
} sp_fd_terms;

static inline sp_fd_terms sp_fd_terms_of(const sp_fd_propagator *it) {
  const sp_fd_term *first = sp_fd.model.terms + it->first_term;
  return (sp_fd_terms){first, first + it->terms};
}

static void sp_fd_forget(void) {
  sp_release(&sp_fd.loaded);
  for (int use = 0; use < SP_FD_BUFFERS; use++) free(sp_fd.buffers[use].start);
  memset(&sp_fd, 0, sizeof sp_fd);
}

static void sp_fd_grow_buffer(sp_fd_buffer use, size_t bytes) {
  static SP_PER_THREAD sp_cleanup cleanup;
  sp_at_stop(&cleanup, sp_fd_forget);
  size_t old_bytes = sp_fd.buffers[use].bytes;
  char *start = sp_fd.buffers[use].start = sp_realloc(sp_fd.buffers[use].start, bytes);
  memset(start + old_bytes, 0, bytes - old_bytes);
  sp_fd.buffers[use].bytes = bytes;
}

/* A buffer of at least this size. It keeps its contents, and what is new in it is zero. */
static inline void *sp_fd_reserve(sp_fd_buffer use, size_t bytes) {
  if (bytes >= sp_fd.buffers[use].bytes) sp_fd_grow_buffer(use, bytes + bytes / 2 + 1);
  return sp_fd.buffers[use].start;
}

/* This may move the state. */
static void sp_fd_reserve_pages(size_t pages) {
  if (pages <= sp_fd.page_room) return;
  sp_fd.state = sp_fd_reserve(SP_FD_STATE_BUFFER, pages * SP_FD_PAGE_WORDS * sizeof(int64_t));
  sp_fd.dirty = sp_fd_reserve(SP_FD_DIRTY_LIST_BUFFER, pages * sizeof(uint32_t));
  sp_fd.is_dirty = sp_fd_reserve(SP_FD_DIRTY_FLAGS_BUFFER, pages * sizeof(bool));
  sp_fd.page_room = pages;
}

/* Goes with every change to a word of the state. */
static inline void sp_fd_touch(int64_t word) {
  size_t page = (size_t)word / SP_FD_PAGE_WORDS;
  if (sp_fd.is_dirty[page]) return;
  sp_fd.is_dirty[page] = true;
  sp_fd.dirty[sp_fd.dirty_count++] = (uint32_t)page;
}

static void sp_fd_touch_all(int64_t first, int64_t words) {
  for (int64_t word = first; word < first + words; word += SP_FD_PAGE_WORDS) sp_fd_touch(word);
  sp_fd_touch(first + words - 1);
}

static inline int64_t sp_fd_length_word(void) { return 2 * sp_fd.model.header->variables; }

/* Adds words of zero to the end of the state, which may move. Returns the place of the first. */
static int64_t sp_fd_extend_state(int64_t words) {
  int64_t first = sp_fd.state[sp_fd_length_word()];
  sp_fd_reserve_pages((size_t)(first + words) / SP_FD_PAGE_WORDS + 1);
  memset(sp_fd.state + first, 0, (size_t)words * sizeof *sp_fd.state);
  sp_fd_touch_all(first, words);
  sp_fd.state[sp_fd_length_word()] += words;
  sp_fd_touch(sp_fd_length_word());
  return first;
}

/* The work of sorting that many items. */
static uint64_t sp_fd_sorting_work(size_t count) {
  return 2 * (uint64_t)count * (uint64_t)(64 - __builtin_clzll(count | 1));
}

/* Ends a call: its work counts against the time slice. */
static inline sp_value sp_fd_charged(sp_value result) {
  sp_charge_steps(sp_fd.work);
  sp_fd.work = 0;
  return result;
}

#endif
