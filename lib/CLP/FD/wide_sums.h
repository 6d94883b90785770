/* The propagator of a sum that might overflow, or that has a variable with an open bound.
 *
 * It checks each operation, and leaves the sum to Intervals.curry whenever one does overflow. */
#ifndef SP_FD_WIDE_SUMS_H
#define SP_FD_WIDE_SUMS_H

#include "CLP/FD/domains.h"

typedef enum { SP_FD_WIDE_DONE, SP_FD_WIDE_FAILS, SP_FD_WIDE_OVERFLOWS } sp_fd_wide_outcome;

/* The lower bound of a variable, or that of its negation. */
static inline int64_t sp_fd_signed_low(int64_t variable, bool is_negated) {
  return is_negated ? -sp_fd_range_of(variable)->high : sp_fd_range_of(variable)->low;
}

/* False if it overflows. A signed check would need a routine that some 32-bit targets lack. */
static inline bool sp_fd_scale(int64_t weight, int64_t value, int64_t *product) {
  uint64_t size;
  if (__builtin_mul_overflow((uint64_t)weight, (uint64_t)llabs(value), &size) || size > INT64_MAX)
    return false;
  *product = value < 0 ? -(int64_t)size : (int64_t)size;
  return true;
}

/* Keeps the sum at most the constant; or, on the mirror image, at least the constant. */
static sp_fd_wide_outcome sp_fd_limit_wide_sum(const sp_fd_propagator *it, bool is_mirrored) {
  sp_fd_terms terms = sp_fd_terms_of(it);
  const sp_fd_term *unbounded = NULL;
  int64_t slack = is_mirrored ? -it->constant : it->constant;
  for (const sp_fd_term *term = terms.first; term < terms.end; term++) {
    int64_t low = sp_fd_signed_low(term->index, (term->number < 0) != is_mirrored), least;
    if (low == -SP_FD_LARGEST) {
      if (unbounded) return SP_FD_WIDE_DONE;
      unbounded = term;
    } else if (!sp_fd_scale(llabs(term->number), low, &least) ||
               __builtin_sub_overflow(slack, least, &slack)) {
      return SP_FD_WIDE_OVERFLOWS;
    }
  }
  /* A term with no least value leaves the others free. */
  if (unbounded) terms = (sp_fd_terms){unbounded, unbounded + 1};
  else if (slack < 0) return SP_FD_WIDE_FAILS;
  for (const sp_fd_term *term = terms.first; term < terms.end; term++) {
    bool is_negated = (term->number < 0) != is_mirrored;
    int64_t weight = llabs(term->number), high = slack / weight - (slack % weight < 0);
    if (!unbounded &&
        __builtin_add_overflow(high, sp_fd_signed_low(term->index, is_negated), &high))
      continue;
    if (high <= -SP_FD_LARGEST) return SP_FD_WIDE_OVERFLOWS;
    if (!(is_negated ? sp_fd_raise(term->index, -high) : sp_fd_lower(term->index, high)))
      return SP_FD_WIDE_FAILS;
  }
  return SP_FD_WIDE_DONE;
}

static bool sp_fd_wide_sum(const sp_fd_propagator *it) {
  sp_fd.work += 4 * (uint64_t)it->terms;
  sp_fd_wide_outcome outcome = sp_fd_limit_wide_sum(it, false);
  if (outcome == SP_FD_WIDE_DONE && it->kind == SP_FD_WIDE_EQUAL)
    outcome = sp_fd_limit_wide_sum(it, true);
  if (outcome == SP_FD_WIDE_OVERFLOWS)
    sp_fd_schedule(SP_FD_FOR_CURRY, it - sp_fd.model.propagators);
  return outcome != SP_FD_WIDE_FAILS;
}

#endif
