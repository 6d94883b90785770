/* Reading and narrowing the values that are left to a variable.
 *
 * A bound is always a value that is left. Bits and holes outside the bounds mean nothing. */
#ifndef SP_FD_DOMAINS_H
#define SP_FD_DOMAINS_H

#include "CLP/FD/agenda.h"
#include "CLP/FD/holes.h"

/* ---- Reading ---- */

static inline sp_fd_range *sp_fd_range_of(int64_t variable) {
  return (sp_fd_range *)sp_fd.state + variable;
}

static inline bool sp_fd_is_fixed(int64_t variable) {
  return sp_fd_range_of(variable)->low == sp_fd_range_of(variable)->high;
}

/* A bit is set if its value is missing. */
static inline uint64_t *sp_fd_bits_of(const sp_fd_variable *variable) {
  return (uint64_t *)sp_fd.state + variable->bits;
}

static inline bool sp_fd_has_bit(const sp_fd_variable *variable, int64_t value) {
  uint64_t bit = (uint64_t)(value - variable->base);
  return sp_fd_bits_of(variable)[bit / 64] >> bit % 64 & 1;
}

/* The value is within the bounds. */
static inline bool sp_fd_is_hole(int64_t variable, int64_t value) {
  const sp_fd_variable *it = &sp_fd.model.variables[variable];
  if (it->bits) return sp_fd_has_bit(it, value);
  return it->holes && sp_fd_holes_within(it->holes, value, value);
}

static inline bool sp_fd_contains(int64_t variable, int64_t value) {
  sp_fd_range range = *sp_fd_range_of(variable);
  return range.low <= value && value <= range.high && !sp_fd_is_hole(variable, value);
}

static uint64_t sp_fd_size(int64_t variable) {
  const sp_fd_variable *it = &sp_fd.model.variables[variable];
  sp_fd_range range = *sp_fd_range_of(variable);
  uint64_t size = (uint64_t)range.high - (uint64_t)range.low + 1;
  if (!it->bits)
    return it->holes ? size - sp_fd_holes_within(it->holes, range.low, range.high) : size;
  uint64_t first = (uint64_t)(range.low - it->base), last = (uint64_t)(range.high - it->base);
  const uint64_t *word = sp_fd_bits_of(it) + first / 64, *end = sp_fd_bits_of(it) + last / 64;
  uint64_t missing = *word & UINT64_MAX << first % 64;
  for (; word < end; missing = *++word, sp_fd.work++)
    size -= (uint64_t)__builtin_popcountll(missing);
  return size - (uint64_t)__builtin_popcountll(missing << (63 - last % 64));
}

/* ---- Narrowing. Each is false if no value would be left. ---- */

/* Follows every change to a variable. The page of its bounds is touched for a new hole too, since
 * that page records which of its variables to select. */
static inline void sp_fd_wake(int64_t variable, int event) {
  sp_fd_touch(2 * variable);
  if (sp_fd_is_fixed(variable)) {
    sp_fd.fixed[sp_fd.fixed_count++] = (uint32_t)variable;
    event = SP_FD_ON_FIXED;
  }
  const sp_fd_word *kinds = sp_fd.model.variables[variable].links;
  const sp_fd_term *link = sp_fd.model.links + kinds[event];
  const sp_fd_term *end = sp_fd.model.links + kinds[SP_FD_LINKS];
  sp_fd.work += 2 + (uint64_t)(end - link);
  sp_fd_schedule_links(link, end);
}

/* The first value that a variable has, going from `value` by steps of 1 or -1 to its bound. */
static inline int64_t sp_fd_first_value(int64_t variable, int64_t value, int step, int64_t bound) {
  const sp_fd_variable *it = &sp_fd.model.variables[variable];
  if (!it->bits) return it->holes ? sp_fd_past_holes(it->holes, value, bound) : value;
  for (; sp_fd_has_bit(it, value); value += step) sp_fd.work++;
  return value;
}

static bool sp_fd_raise(int64_t variable, int64_t low) {
  sp_fd_range *range = sp_fd_range_of(variable);
  if (low <= range->low) return true;
  if (low > range->high) return false;
  range->low = sp_fd_first_value(variable, low, 1, range->high);
  sp_fd_wake(variable, SP_FD_ON_BOUNDS);
  return true;
}

static bool sp_fd_lower(int64_t variable, int64_t high) {
  sp_fd_range *range = sp_fd_range_of(variable);
  if (high >= range->high) return true;
  if (high < range->low) return false;
  range->high = sp_fd_first_value(variable, high, -1, range->low);
  sp_fd_wake(variable, SP_FD_ON_BOUNDS);
  return true;
}

static inline bool sp_fd_restrict(int64_t variable, int64_t low, int64_t high) {
  return sp_fd_raise(variable, low) && sp_fd_lower(variable, high);
}

/* The value lies strictly between the bounds. This may move the state. */
__attribute__((noinline)) static void sp_fd_make_hole(int64_t variable, int64_t value) {
  const sp_fd_variable *it = &sp_fd.model.variables[variable];
  if (it->bits) {
    uint64_t bit = (uint64_t)(value - it->base);
    sp_fd_bits_of(it)[bit / 64] |= sp_fd_bit(bit);
    sp_fd_touch(it->bits + (int64_t)(bit / 64));
  } else {
    sp_fd_add_hole(it->holes, value);
  }
  sp_fd_wake(variable, SP_FD_ON_ANY);
}

/* Only for the propagators that `sp_fd_makes_holes` knows of. Most calls end at the first test, so
 * it is inlined, and the rare work is not. */
__attribute__((always_inline)) static inline bool sp_fd_remove(int64_t variable, int64_t value) {
  sp_fd_range range = *sp_fd_range_of(variable);
  if (value < range.low || value > range.high) return true;
  if (value == range.low) return sp_fd_raise(variable, value + 1);
  if (value == range.high) return sp_fd_lower(variable, value - 1);
  if (!sp_fd_is_hole(variable, value)) sp_fd_make_hole(variable, value);
  return true;
}

/* Whether a propagator may remove a value between the bounds of a variable with this range. */
static bool sp_fd_makes_holes(int64_t kind, sp_fd_range range) {
  if (kind == SP_FD_POWERS) return range.low < 0 && range.high > 0;
  return kind == SP_FD_UNEQUAL || kind == SP_FD_COUNT || kind == SP_FD_DISTINCT;
}

#endif
