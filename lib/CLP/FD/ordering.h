/* Sorts a model's propagators in the order in which bounds flow, for the sweeps of agenda.h.
 *
 * x < y *reads* the lower bound of x, and *writes* that of y; an equation or a product does both
 * with all its variables. Each writer of a variable is put before its readers, as far as circles
 * allow: the order is the reverse of that in which a depth-first search leaves them. Upper bounds
 * flow the opposite way. */
#ifndef SP_FD_ORDERING_H
#define SP_FD_ORDERING_H

#include "CLP/FD/workspace.h"

typedef struct {
  /* The readers of each variable that the search has yet to follow, as lists of terms. */
  int64_t *first_reader, *next_reader;
  int64_t *owner; /* the propagator of a term */
  int64_t *path;
  bool *is_visited;
} sp_fd_flow;

enum { SP_FD_NO_READER = -1 };

/* A propagator of many variables would join chains that have nothing else in common. */
static bool sp_fd_passes_bounds(const sp_fd_propagator *it) {
  enum { MOST_TERMS = 4 };
  return it->terms <= MOST_TERMS && it->kind != SP_FD_UNEQUAL && it->kind != SP_FD_DISTINCT;
}

static bool sp_fd_is_one_way(const sp_fd_propagator *it) {
  return it->kind == SP_FD_AT_MOST || it->kind == SP_FD_WIDE_AT_MOST;
}

static void sp_fd_list_readers(sp_fd_flow *flow, int64_t count) {
  for (int64_t index = 0; index < sp_fd.model.header->variables; index++)
    flow->first_reader[index] = SP_FD_NO_READER;
  for (int64_t index = 0; index < count; index++) {
    const sp_fd_propagator *it = &sp_fd.model.propagators[index];
    flow->is_visited[index] = false;
    if (!sp_fd_passes_bounds(it)) continue;
    for (int64_t place = it->first_term; place < it->first_term + it->terms; place++) {
      sp_fd_term term = sp_fd.model.terms[place];
      if (sp_fd_is_one_way(it) && term.number < 0) continue;
      flow->owner[place] = index;
      flow->next_reader[place] = flow->first_reader[term.index];
      flow->first_reader[term.index] = place;
    }
  }
}

/* A propagator, not yet visited, that reads what this one writes. */
static int64_t sp_fd_next_reader(sp_fd_flow *flow, const sp_fd_propagator *it) {
  if (!sp_fd_passes_bounds(it)) return SP_FD_NO_READER;
  sp_fd_terms terms = sp_fd_terms_of(it);
  for (const sp_fd_term *term = terms.first; term < terms.end; term++) {
    if (sp_fd_is_one_way(it) && term->number > 0) continue;
    for (int64_t *list = &flow->first_reader[term->index]; *list != SP_FD_NO_READER;) {
      int64_t reader = flow->owner[*list];
      *list = flow->next_reader[*list];
      if (!flow->is_visited[reader]) return reader;
    }
  }
  return SP_FD_NO_READER;
}

/* Sorts the first `count` propagators. Nothing may refer to their places yet. */
static void sp_fd_order_propagators(int64_t count) {
  size_t variables = (size_t)sp_fd.model.header->variables;
  size_t terms = (size_t)sp_fd.model.header->terms, total = (size_t)count;
  sp_fd_propagator *sorted = sp_fd_reserve(
      SP_FD_SCRATCH_BUFFER, total * (sizeof *sorted + sizeof(int64_t) + sizeof(bool)) +
                                (variables + 2 * terms) * sizeof(int64_t));
  sp_fd_flow flow = {.first_reader = (int64_t *)(sorted + total)};
  flow.next_reader = flow.first_reader + variables;
  flow.owner = flow.next_reader + terms;
  flow.path = flow.owner + terms;
  flow.is_visited = (bool *)(flow.path + total);
  sp_fd_list_readers(&flow, count);
  for (int64_t start = count, unplaced = count; start-- > 0;) {
    if (flow.is_visited[start]) continue;
    size_t depth = 0;
    int64_t next = start;
    do {
      if (next != SP_FD_NO_READER) flow.is_visited[flow.path[depth++] = next] = true;
      const sp_fd_propagator *it = &sp_fd.model.propagators[flow.path[depth - 1]];
      next = sp_fd_next_reader(&flow, it);
      if (next == SP_FD_NO_READER) sorted[--unplaced] = *it, depth--;
    } while (depth);
  }
  memcpy(sp_fd.model.propagators, sorted, total * sizeof *sorted);
}

#endif
