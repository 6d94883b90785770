/* The propagators that are in C, and the loop that runs them. Each is false if it finds that there is
 * no solution. Problem.curry sends no sum here that could overflow. */
#ifndef SP_FD_PROPAGATORS_H
#define SP_FD_PROPAGATORS_H

#include "CLP/FD/hall.h"

/* A sum is at most the constant, or equal to it. No variable has two terms. */
static bool sp_fd_linear(const sp_fd_term *terms, const sp_fd_term *end, int64_t constant,
                         bool is_equation) {
  int64_t least = 0, most = 0;
  for (const sp_fd_term *term = terms; term < end; term++) {
    sp_fd_range range = *sp_fd_range_of(term->index);
    int64_t one = term->number * range.low, other = term->number * range.high;
    least += one < other ? one : other;
    most += one < other ? other : one;
  }
  /* How far a term may rise from its least, and fall from its most. */
  int64_t rise = constant - least, fall = is_equation ? most - constant : INT64_MAX;
  if (rise < 0 || fall < 0) return false;
  if (most - least <= rise && most - least <= fall) return true;
  for (const sp_fd_term *term = terms; term < end; term++) {
    sp_fd_range range = *sp_fd_range_of(term->index);
    int64_t weight = llabs(term->number), span = weight * (range.high - range.low);
    int64_t up = term->number > 0 ? rise : fall, down = term->number > 0 ? fall : rise;
    if (span > up && !sp_fd_lower(term->index, range.low + (weight == 1 ? up : up / weight)))
      return false;
    if (span > down && !sp_fd_raise(term->index, range.high - (weight == 1 ? down : down / weight)))
      return false;
  }
  return true;
}

static bool sp_fd_unequal(const sp_fd_term *terms, const sp_fd_term *end, int64_t constant) {
  const sp_fd_term *open = NULL;
  for (const sp_fd_term *term = terms; term < end; term++) {
    if (sp_fd_is_fixed(term->index)) constant -= term->number * sp_fd_range_of(term->index)->low;
    else if (open) return true;
    else open = term;
  }
  if (!open) return constant != 0;
  return constant % open->number != 0 || sp_fd_remove(open->index, constant / open->number);
}

/* The first variable is the number of the others that have the value. */
static bool sp_fd_count(const sp_fd_term *terms, const sp_fd_term *end, int64_t value) {
  int64_t counter = terms++->index, sure = 0, possible = 0;
  for (const sp_fd_term *term = terms; term < end; term++) {
    if (!sp_fd_contains(term->index, value)) continue;
    possible++;
    sure += sp_fd_is_fixed(term->index);
  }
  if (!sp_fd_restrict(counter, sure, possible)) return false;
  bool takes_all = sp_fd_range_of(counter)->low == possible;
  if (sure == possible || (!takes_all && sp_fd_range_of(counter)->high > sure)) return true;
  for (const sp_fd_term *term = terms; term < end; term++) {
    if (sp_fd_is_fixed(term->index) || !sp_fd_contains(term->index, value)) continue;
    if (takes_all) sp_fd_restrict(term->index, value, value);
    else sp_fd_remove(term->index, value);
  }
  return true;
}

/* Takes a fixed variable's value from those that must differ from it. */
static bool sp_fd_exclude(int64_t variable) {
  const sp_fd_word *kinds = sp_fd.model.variables[variable].links;
  const sp_fd_term *links = sp_fd.model.links, *link = links + kinds[SP_FD_DIFFERS];
  int64_t value = sp_fd_range_of(variable)->low;
  for (const sp_fd_term *end = links + kinds[SP_FD_MEMBER]; link < end; link++) {
    if (!sp_fd_remove(link->index, value + link->number)) return false;
  }
  for (const sp_fd_term *end = links + kinds[SP_FD_ON_FIXED]; link < end; link++) {
    const sp_fd_propagator *distinct = &sp_fd.model.propagators[link->index];
    const sp_fd_term *terms = sp_fd.model.terms + distinct->first_term, *own = terms + link->number;
    int64_t taken = value + own->number;
    for (const sp_fd_term *term = terms, *last = terms + distinct->terms; term < last; term++) {
      if (term != own && !sp_fd_remove(term->index, taken - term->number)) return false;
    }
  }
  return true;
}

/* One that is in Curry is added to the list of those that are due. */
static bool sp_fd_run(int64_t index, sp_value *due) {
  const sp_fd_propagator *it = &sp_fd.model.propagators[index];
  const sp_fd_term *terms = sp_fd.model.terms + it->first_term, *end = terms + it->terms;
  switch (it->kind) {
  case SP_FD_AT_MOST: return sp_fd_linear(terms, end, it->constant, false);
  case SP_FD_EQUAL: return sp_fd_linear(terms, end, it->constant, true);
  case SP_FD_UNEQUAL: return sp_fd_unequal(terms, end, it->constant);
  case SP_FD_DISTINCT: return sp_fd_distinct(terms, (size_t)it->terms);
  case SP_FD_COUNT: return sp_fd_count(terms, end, it->constant);
  default: *due = sp_cons(sp_from_int(it->constant), *due); return true;
  }
}

static void sp_fd_wake_all(void) {
  for (int64_t index = 0; index < sp_fd.model.header->variables; index++) {
    if (sp_fd_is_fixed(index)) sp_fd.fixed[sp_fd.fixed_count++] = (uint32_t)index;
  }
  for (int64_t index = 0; index < sp_fd.model.header->propagators; index++) sp_fd_enqueue(index);
}

typedef enum { SP_FD_FAILED, SP_FD_AT_REST, SP_FD_UNFINISHED } sp_fd_outcome;

/* Wide domains can shrink for ages, one value at a time. So it gives up after some rounds, and other
 * tasks get their turn. */
static sp_fd_outcome sp_fd_propagate(sp_value *due) {
  for (int64_t left = 16 * sp_fd.model.header->propagators + 65536; left > 0; left--) {
    while (sp_fd.fixed_count) {
      if (!sp_fd_exclude(sp_fd.fixed[--sp_fd.fixed_count])) return SP_FD_FAILED;
    }
    int64_t next = sp_fd_dequeue();
    if (next < 0) return SP_FD_AT_REST;
    if (!sp_fd_run(next, due)) return SP_FD_FAILED;
  }
  return SP_FD_UNFINISHED;
}

#endif
