/* The loop that runs the propagators until none can remove more. */
#ifndef SP_FD_PROPAGATORS_H
#define SP_FD_PROPAGATORS_H

#include "CLP/FD/hall.h"
#include "CLP/FD/powers.h"
#include "CLP/FD/sums.h"
#include "CLP/FD/wide_sums.h"

/* Takes a fixed variable's value from those that must differ from it. */
static inline bool sp_fd_exclude(int64_t variable) {
  const sp_fd_word *kinds = sp_fd.model.variables[variable].links;
  const sp_fd_term *links = sp_fd.model.links, *link = links + kinds[SP_FD_DIFFERS];
  int64_t value = sp_fd_range_of(variable)->low;
  sp_fd.work += 1 + (uint64_t)(kinds[SP_FD_MEMBER] - kinds[SP_FD_DIFFERS]);
  for (const sp_fd_term *end = links + kinds[SP_FD_MEMBER]; link < end; link++) {
    if (!sp_fd_remove(link->index, value + link->number)) return false;
  }
  for (const sp_fd_term *end = links + kinds[SP_FD_ON_FIXED]; link < end; link++) {
    sp_fd_terms members = sp_fd_terms_of(&sp_fd.model.propagators[link->index]);
    const sp_fd_term *own = members.first + link->number;
    int64_t taken = value + own->number;
    sp_fd.work += (uint64_t)(members.end - members.first);
    for (const sp_fd_term *term = members.first; term < members.end; term++) {
      if (term != own && !sp_fd_remove(term->index, taken - term->number)) return false;
    }
  }
  return true;
}

/* False if it finds that there is no solution. */
static inline bool sp_fd_run(const sp_fd_propagator *it) {
  sp_fd.work += 4 + (it->tallies ? 0 : (uint64_t)it->terms);
  if (it->kind <= SP_FD_EQUAL) return sp_fd_linear(it);
  switch (it->kind) {
  case SP_FD_UNEQUAL: return sp_fd_unequal(it);
  case SP_FD_COUNT: return sp_fd_count(it);
  case SP_FD_WIDE_AT_MOST:
  case SP_FD_WIDE_EQUAL: return sp_fd_wide_sum(it);
  case SP_FD_REIFIED_AT_MOST:
  case SP_FD_REIFIED_EQUAL: return sp_fd_reified(it);
  case SP_FD_POWERS: return sp_fd_product(it);
  case SP_FD_DISTINCT: return sp_fd_distinct(sp_fd_terms_of(it).first, (size_t)it->terms);
  default: sp_fd_update_block(it); return true;
  }
}

static void sp_fd_wake_all(void) {
  for (int64_t index = 0; index < sp_fd.model.header->variables; index++) {
    if (sp_fd_is_fixed(index)) sp_fd.fixed[sp_fd.fixed_count++] = (uint32_t)index;
  }
  for (int64_t index = 0; index < sp_fd.model.header->propagators; index++)
    sp_fd_schedule(sp_fd_agenda_for(sp_fd.model.propagators[index].kind), index);
}

typedef enum { SP_FD_FAILED, SP_FD_AT_REST, SP_FD_UNFINISHED } sp_fd_outcome;

/* Runs the propagators that are in C. Wide domains can shrink for ages, one value at a time. So it
 * stops after a small part of a time slice, and other tasks get their turn. */
static sp_fd_outcome sp_fd_propagate(void) {
  enum { MOST_WORK = 50000 };
  /* To stop costs a word for each fixed variable that waits. */
  for (uint64_t limit = sp_fd.work + MOST_WORK + sp_fd.fixed_count; sp_fd.work < limit;) {
    if (sp_fd.fixed_count) {
      if (!sp_fd_exclude(sp_fd.fixed[--sp_fd.fixed_count])) return SP_FD_FAILED;
      continue;
    }
    int64_t next;
    if (sp_fd.agendas[SP_FD_CHEAP].busy) next = sp_fd_take(&sp_fd.agendas[SP_FD_CHEAP]);
    else if (sp_fd.agendas[SP_FD_COSTLY].busy) next = sp_fd_take(&sp_fd.agendas[SP_FD_COSTLY]);
    else return SP_FD_AT_REST;
    if (!sp_fd_run(&sp_fd.model.propagators[next])) return SP_FD_FAILED;
  }
  return SP_FD_UNFINISHED;
}

#endif
