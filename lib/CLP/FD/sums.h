/* The propagators of sums and counts. Each is false if it finds that there is no solution.
 *
 * Lowering.curry sends no sum here that could overflow, and no variable has two terms in one. */
#ifndef SP_FD_SUMS_H
#define SP_FD_SUMS_H

#include "CLP/FD/tallies.h"

#define SP_FD_ANY_SLACK INT64_MAX

/* Narrows the terms of a sum, short or long, that can vary by more than the slack. */
static inline bool sp_fd_apply_slack(const sp_fd_propagator *it, sp_fd_terms terms,
                                     sp_fd_tally tally, sp_fd_slack slack, sp_fd_narrower *narrow) {
  if (slack.rise < 0 || slack.fall < 0) return false;
  if (tally.widest <= slack.rise && tally.widest <= slack.fall) return true;
  return it->tallies ? sp_fd_narrow_blocks(it, 0, slack, narrow) : narrow(it, terms, slack);
}

/* ---- At most, and equal ---- */

/* A sum wakes itself by what it changes. A short one that is not reified has no need to, unless a
 * bound has moved further than the slack asked: to a whole quotient, or past a hole. */
static inline bool sp_fd_narrow_bounds(const sp_fd_propagator *it, sp_fd_terms terms,
                                       sp_fd_slack slack) {
  bool is_exact = true;
  for (const sp_fd_term *term = terms.first; term < terms.end; term++) {
    sp_fd_range range = *sp_fd_range_of(term->index);
    int64_t weight = llabs(term->number), span = weight * (range.high - range.low);
    int64_t up = term->number > 0 ? slack.rise : slack.fall;
    int64_t down = term->number > 0 ? slack.fall : slack.rise;
    if (span > up) {
      if (!sp_fd_lower(term->index, range.low + (weight == 1 ? up : up / weight))) return false;
      is_exact &= weight * (sp_fd_range_of(term->index)->high - range.low) == up;
    }
    if (span > down) {
      if (!sp_fd_raise(term->index, range.high - (weight == 1 ? down : down / weight)))
        return false;
      is_exact &= weight * (range.high - sp_fd_range_of(term->index)->low) == down;
    }
  }
  if (!it->tallies && (it->kind == SP_FD_AT_MOST || (it->kind == SP_FD_EQUAL && is_exact)))
    sp_fd_unschedule(it - sp_fd.model.propagators);
  return true;
}

static inline bool sp_fd_linear(const sp_fd_propagator *it) {
  sp_fd_terms terms = sp_fd_terms_of(it);
  sp_fd_tally tally = it->tallies ? *sp_fd_tallies_of(it) : sp_fd_tally_products(terms);
  sp_fd_slack slack = {it->constant - tally.least,
                       it->kind == SP_FD_EQUAL ? tally.most - it->constant : SP_FD_ANY_SLACK};
  return sp_fd_apply_slack(it, terms, tally, slack, sp_fd_narrow_bounds);
}

/* The first term is a flag, which equals its number just if the sum of the rest is related to the
 * constant. */
static bool sp_fd_reified(const sp_fd_propagator *it) {
  sp_fd_terms terms = sp_fd_terms_of(it);
  sp_fd_term flag = *terms.first++;
  sp_fd_tally tally = sp_fd_tally_products(terms);
  bool is_equation = it->kind == SP_FD_REIFIED_EQUAL;
  int64_t rise = it->constant - tally.least, fall = tally.most - it->constant;
  if (rise < 0 || (is_equation && fall < 0))
    return sp_fd_restrict(flag.index, !flag.number, !flag.number);
  if (fall <= 0 && (!is_equation || rise == 0))
    return sp_fd_restrict(flag.index, flag.number, flag.number);
  if (!sp_fd_is_fixed(flag.index)) return true;
  sp_fd_slack slack = {SP_FD_ANY_SLACK, SP_FD_ANY_SLACK};
  if (sp_fd_range_of(flag.index)->low == flag.number) {
    slack.rise = rise;
    if (is_equation) slack.fall = fall;
  } else if (!is_equation || rise == 0) {
    slack.fall = fall - 1;
  } else if (fall == 0) {
    slack.rise = rise - 1;
  }
  return sp_fd_apply_slack(it, terms, tally, slack, sp_fd_narrow_bounds);
}

/* ---- Unequal ---- */

/* Of the terms, at most one is not fixed. It must differ from what the rest of the sum leaves. */
static bool sp_fd_avoid(sp_fd_terms terms, int64_t rest) {
  for (const sp_fd_term *term = terms.first; term < terms.end; term++) {
    if (!sp_fd_is_fixed(term->index))
      return rest % term->number != 0 || sp_fd_remove(term->index, rest / term->number);
  }
  return true;
}

static bool sp_fd_avoid_in_block(const sp_fd_propagator *it, sp_fd_terms terms, sp_fd_slack slack) {
  (void)slack;
  return sp_fd_avoid(terms, it->constant - sp_fd_tallies_of(it)->least);
}

static bool sp_fd_unequal(const sp_fd_propagator *it) {
  sp_fd_terms terms = sp_fd_terms_of(it);
  sp_fd_tally tally = it->tallies ? *sp_fd_tallies_of(it) : sp_fd_tally_fixed(terms);
  int64_t open = tally.most - tally.least;
  if (open != 1) return open || tally.least != it->constant;
  return it->tallies ? sp_fd_narrow_blocks(it, 0, (sp_fd_slack){0, 0}, sp_fd_avoid_in_block)
                     : sp_fd_avoid(terms, it->constant - tally.least);
}

/* ---- Count ---- */

/* There is no slack on one side: the variables that may have the value all must, or none may. */
static bool sp_fd_decide_matches(const sp_fd_propagator *it, sp_fd_terms terms, sp_fd_slack slack) {
  for (const sp_fd_term *term = terms.first; term < terms.end; term++) {
    if (sp_fd_is_fixed(term->index) || !sp_fd_contains(term->index, it->constant)) continue;
    if (slack.fall == 0) sp_fd_restrict(term->index, it->constant, it->constant);
    else sp_fd_remove(term->index, it->constant);
  }
  return true;
}

/* The first variable is the number of the others that equal the constant. */
static bool sp_fd_count(const sp_fd_propagator *it) {
  sp_fd_terms terms = sp_fd_terms_of(it);
  int64_t counter = terms.first++->index;
  sp_fd_tally tally =
      it->tallies ? *sp_fd_tallies_of(it) : sp_fd_tally_matches(terms, it->constant);
  if (!sp_fd_restrict(counter, tally.least, tally.most)) return false;
  sp_fd_range wanted = *sp_fd_range_of(counter);
  sp_fd_slack slack = {wanted.high - tally.least, tally.most - wanted.low};
  return sp_fd_apply_slack(it, terms, tally, slack, sp_fd_decide_matches);
}

#endif
