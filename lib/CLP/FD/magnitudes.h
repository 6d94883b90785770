/* Arithmetic on ranges of magnitudes, for the propagator of products.
 *
 * A magnitude that overflows becomes the greatest that there is, which is beyond any variable's. */
#ifndef SP_FD_MAGNITUDES_H
#define SP_FD_MAGNITUDES_H

#include "CLP/FD/workspace.h"

/* From 1 on. There are none if `least` is greater than `most`. */
typedef struct {
  uint64_t least, most;
} sp_fd_magnitudes;

#define SP_FD_NO_MAGNITUDES ((sp_fd_magnitudes){UINT64_MAX, 0})

static inline bool sp_fd_has_any(sp_fd_magnitudes these) { return these.least <= these.most; }

static inline uint64_t sp_fd_times(uint64_t one, uint64_t other) {
  uint64_t product;
  return __builtin_mul_overflow(one, other, &product) ? UINT64_MAX : product;
}

static inline uint64_t sp_fd_power(uint64_t base, int64_t exponent) {
  uint64_t power = base;
  if (exponent > 64) exponent = 64; /* enough to overflow */
  while (--exponent) power = sp_fd_times(power, base);
  return power;
}

/* The greatest number whose power is at most the limit, which is below 2^63. */
static inline uint64_t sp_fd_root(uint64_t limit, int64_t exponent) {
  if (exponent == 1 || limit < 2) return limit;
  uint64_t root = UINT64_C(1) << (63 - __builtin_clzll(limit)) / exponent;
  for (uint64_t bit = root / 2; bit; bit /= 2, sp_fd.work++) {
    if (sp_fd_power(root + bit, exponent) <= limit) root += bit;
  }
  return root;
}

static inline sp_fd_magnitudes sp_fd_hull(sp_fd_magnitudes one, sp_fd_magnitudes other) {
  if (!sp_fd_has_any(other)) return one;
  if (!sp_fd_has_any(one)) return other;
  return (sp_fd_magnitudes){one.least < other.least ? one.least : other.least,
                            one.most > other.most ? one.most : other.most};
}

static inline sp_fd_magnitudes sp_fd_common(sp_fd_magnitudes one, sp_fd_magnitudes other) {
  return (sp_fd_magnitudes){one.least > other.least ? one.least : other.least,
                            one.most < other.most ? one.most : other.most};
}

/* Neither is empty. */
static inline sp_fd_magnitudes sp_fd_corner_products(sp_fd_magnitudes one, sp_fd_magnitudes other) {
  return (sp_fd_magnitudes){sp_fd_times(one.least, other.least), sp_fd_times(one.most, other.most)};
}

static inline sp_fd_magnitudes sp_fd_products(sp_fd_magnitudes one, sp_fd_magnitudes other) {
  if (!sp_fd_has_any(one) || !sp_fd_has_any(other)) return SP_FD_NO_MAGNITUDES;
  return sp_fd_corner_products(one, other);
}

static inline sp_fd_magnitudes sp_fd_powers(sp_fd_magnitudes bases, int64_t exponent) {
  if (exponent == 1 || !sp_fd_has_any(bases)) return bases;
  return (sp_fd_magnitudes){sp_fd_power(bases.least, exponent), sp_fd_power(bases.most, exponent)};
}

/* The bases whose power, times one of `others`, may be one of `results`. It multiplies to see
 * whether a bound has to move, since to divide is slow. */
static inline sp_fd_magnitudes sp_fd_fitting(sp_fd_magnitudes bases, int64_t exponent,
                                             sp_fd_magnitudes others, sp_fd_magnitudes results) {
  if (!sp_fd_has_any(bases) || !sp_fd_has_any(others) || !sp_fd_has_any(results))
    return SP_FD_NO_MAGNITUDES;
  sp_fd_magnitudes powers = sp_fd_powers(bases, exponent);
  if (sp_fd_times(powers.least, others.most) < results.least)
    bases.least = sp_fd_root((results.least - 1) / others.most, exponent) + 1;
  if (sp_fd_times(powers.most, others.least) > results.most)
    bases.most = sp_fd_root(results.most / others.least, exponent);
  return bases;
}

/* Moves the ends of some bases inwards, to ones whose power divides the number. If they are many,
 * that could take longer than the whole search. But the last two factors of a product push each
 * other's bounds to divisors anyway, one value in each run, and to try values here is quicker. */
static sp_fd_magnitudes sp_fd_dividing(sp_fd_magnitudes bases, int64_t exponent, uint64_t number,
                                       bool is_one_of_two) {
  enum { MOST_TRIALS = 8192 };
  if (!sp_fd_has_any(bases)) return bases;
  bool are_few = bases.most - bases.least < MOST_TRIALS;
  if (!are_few && !is_one_of_two) return bases;
  uint64_t last = are_few ? bases.most : bases.least + MOST_TRIALS;
  for (; bases.least <= last && number % sp_fd_power(bases.least, exponent); bases.least++)
    sp_fd.work++;
  if (!are_few || !sp_fd_has_any(bases)) return bases;
  for (; number % sp_fd_power(bases.most, exponent); bases.most--) sp_fd.work++;
  return bases;
}

#endif
