/* The propagator of a product of powers, such as z = x^2 y.
 *
 * It keeps the positive and the negative values of each variable apart, as two ranges of
 * magnitudes. So x y = 12 with y in -2..3 leaves x the values -12..-6 and 4..12, and once x is
 * known to be above -6, its lower bound goes to 4.
 *
 * Only the result has to fit a word, and not every product of values that the factors have. */
#ifndef SP_FD_POWERS_H
#define SP_FD_POWERS_H

#include "CLP/FD/domains.h"
#include "CLP/FD/magnitudes.h"

/* ---- Values of either sign ---- */

typedef struct {
  sp_fd_magnitudes positive, negative;
  bool has_zero;
} sp_fd_signed;

static inline sp_fd_signed sp_fd_values_of(int64_t variable) {
  sp_fd_range range = *sp_fd_range_of(variable);
  sp_fd_signed values = {SP_FD_NO_MAGNITUDES, SP_FD_NO_MAGNITUDES, sp_fd_contains(variable, 0)};
  if (range.high > 0)
    values.positive =
        (sp_fd_magnitudes){range.low > 0 ? (uint64_t)range.low : 1, (uint64_t)range.high};
  if (range.low < 0)
    values.negative =
        (sp_fd_magnitudes){range.high < 0 ? (uint64_t)-range.high : 1, (uint64_t)-range.low};
  return values;
}

/* Narrows a variable to some of its values, as far as its bounds and a hole at zero can say. */
static inline bool sp_fd_keep_values(int64_t variable, sp_fd_signed values) {
  bool has_positive = sp_fd_has_any(values.positive), has_negative = sp_fd_has_any(values.negative);
  if (!has_positive && !has_negative && !values.has_zero) return false;
  int64_t low = has_negative      ? -(int64_t)values.negative.most
                : values.has_zero ? 0
                                  : (int64_t)values.positive.least;
  int64_t high = has_positive      ? (int64_t)values.positive.most
                 : values.has_zero ? 0
                                   : -(int64_t)values.negative.least;
  return sp_fd_restrict(variable, low, high) && (values.has_zero || sp_fd_remove(variable, 0));
}

static inline sp_fd_signed sp_fd_multiply(sp_fd_signed one, sp_fd_signed other) {
  return (sp_fd_signed){sp_fd_hull(sp_fd_products(one.positive, other.positive),
                                   sp_fd_products(one.negative, other.negative)),
                        sp_fd_hull(sp_fd_products(one.positive, other.negative),
                                   sp_fd_products(one.negative, other.positive)),
                        one.has_zero || other.has_zero};
}

/* Of a variable to the power of its number. */
static inline sp_fd_signed sp_fd_values_of_factor(const sp_fd_term *factor) {
  sp_fd_signed values = sp_fd_values_of(factor->index);
  if (factor->number == 1) return values;
  values.positive = sp_fd_powers(values.positive, factor->number);
  values.negative = sp_fd_powers(values.negative, factor->number);
  if (factor->number % 2) return values;
  return (sp_fd_signed){sp_fd_hull(values.positive, values.negative), SP_FD_NO_MAGNITUDES,
                        values.has_zero};
}

/* ---- Bounds ---- */

static sp_fd_signed sp_fd_values_of_product(sp_fd_terms factors) {
  sp_fd.work += 4 * (uint64_t)(factors.end - factors.first);
  sp_fd_signed product = sp_fd_values_of_factor(factors.first);
  while (++factors.first < factors.end)
    product = sp_fd_multiply(product, sp_fd_values_of_factor(factors.first));
  return product;
}

/* Keeps the values of a factor that, with some of the other factors, give some result. */
static bool sp_fd_narrow_factor(const sp_fd_term *factor, const sp_fd_signed *others,
                                const sp_fd_signed *results) {
  if (others->has_zero && results->has_zero) return true;
  sp_fd.work += 8;
  int64_t exponent = factor->number;
  sp_fd_signed own = sp_fd_values_of(factor->index);
  own.positive =
      sp_fd_hull(sp_fd_fitting(own.positive, exponent, others->positive, results->positive),
                 sp_fd_fitting(own.positive, exponent, others->negative, results->negative));
  /* An odd power of a negative number turns the sign of the others. */
  sp_fd_magnitudes with_positive = exponent % 2 ? results->negative : results->positive;
  sp_fd_magnitudes with_negative = exponent % 2 ? results->positive : results->negative;
  own.negative = sp_fd_hull(sp_fd_fitting(own.negative, exponent, others->positive, with_positive),
                            sp_fd_fitting(own.negative, exponent, others->negative, with_negative));
  own.has_zero &= results->has_zero;
  return sp_fd_keep_values(factor->index, own);
}

/* Narrows some factors, given the product of all the others, or NULL if there are none. It halves
 * the list, so that the product of all but one is not formed anew for each. */
static bool sp_fd_narrow_factors(sp_fd_terms factors, const sp_fd_signed *others,
                                 const sp_fd_signed *results) {
  static const sp_fd_signed one = {{1, 1}, {UINT64_MAX, 0}, false};
  if (factors.end - factors.first == 1)
    return sp_fd_narrow_factor(factors.first, others ? others : &one, results);
  const sp_fd_term *middle = factors.first + (factors.end - factors.first) / 2;
  sp_fd_terms halves[2] = {{factors.first, middle}, {middle, factors.end}};
  for (int half = 0; half < 2; half++) {
    sp_fd_signed rest = sp_fd_values_of_product(halves[!half]);
    if (others) rest = sp_fd_multiply(rest, *others);
    if (!sp_fd_narrow_factors(halves[half], &rest, results)) return false;
  }
  return true;
}

static bool sp_fd_narrow_signed(int64_t result, sp_fd_terms factors) {
  sp_fd_signed products = sp_fd_values_of_product(factors), own = sp_fd_values_of(result);
  sp_fd_signed results = {sp_fd_common(own.positive, products.positive),
                          sp_fd_common(own.negative, products.negative),
                          own.has_zero && products.has_zero};
  return sp_fd_keep_values(result, results) && sp_fd_narrow_factors(factors, NULL, &results);
}

/* ---- The usual case, which is several times quicker: a few factors, and none is negative ---- */

enum { SP_FD_FEW_FACTORS = 6 };

static inline bool sp_fd_are_few_naturals(sp_fd_terms factors) {
  if (factors.end - factors.first > SP_FD_FEW_FACTORS) return false;
  for (const sp_fd_term *factor = factors.first; factor < factors.end; factor++) {
    if (sp_fd_range_of(factor->index)->low < 0) return false;
  }
  return true;
}

/* Here magnitudes start at 0. */
static inline bool sp_fd_narrow_naturals(int64_t result, sp_fd_terms factors) {
  size_t count = (size_t)(factors.end - factors.first);
  sp_fd_magnitudes powers[SP_FD_FEW_FACTORS], before[SP_FD_FEW_FACTORS], all = {1, 1};
  for (size_t index = 0; index < count; index++) {
    sp_fd_range range = *sp_fd_range_of(factors.first[index].index);
    powers[index] = sp_fd_powers((sp_fd_magnitudes){(uint64_t)range.low, (uint64_t)range.high},
                                 factors.first[index].number);
    before[index] = all;
    all = sp_fd_corner_products(all, powers[index]);
  }
  if (all.least > SP_FD_LARGEST ||
      !sp_fd_restrict(result, (int64_t)all.least,
                      all.most < SP_FD_LARGEST ? (int64_t)all.most : SP_FD_LARGEST))
    return false;
  uint64_t low = (uint64_t)sp_fd_range_of(result)->low,
           high = (uint64_t)sp_fd_range_of(result)->high;
  if (low == all.least && high == all.most) return true;
  sp_fd.work += 3 * count;
  sp_fd_magnitudes after = {1, 1};
  for (size_t index = count; index-- > 0; after = sp_fd_corner_products(after, powers[index])) {
    sp_fd_term factor = factors.first[index];
    sp_fd_magnitudes others = sp_fd_corner_products(before[index], after);
    if (sp_fd_times(powers[index].least, others.most) < low &&
        !sp_fd_raise(factor.index, (int64_t)sp_fd_root((low - 1) / others.most, factor.number) + 1))
      return false;
    if (sp_fd_times(powers[index].most, others.least) > high &&
        !sp_fd_lower(factor.index, (int64_t)sp_fd_root(high / others.least, factor.number)))
      return false;
  }
  return true;
}

/* ---- A known result, which each factor must divide ---- */

/* The result is not 0, and so no factor has that value any more. */
static bool sp_fd_keep_divisors(sp_fd_terms factors, int64_t result) {
  uint64_t rest = (uint64_t)llabs(result);
  int64_t open = 0;
  for (const sp_fd_term *factor = factors.first; factor < factors.end; factor++) {
    if (!sp_fd_is_fixed(factor->index)) {
      open++;
      continue;
    }
    uint64_t power =
        sp_fd_power((uint64_t)llabs(sp_fd_range_of(factor->index)->low), factor->number);
    if (rest % power) return false;
    rest /= power;
  }
  for (const sp_fd_term *factor = factors.first; factor < factors.end; factor++) {
    sp_fd.work += 6;
    if (sp_fd_is_fixed(factor->index)) continue;
    sp_fd_signed own = sp_fd_values_of(factor->index);
    own.positive = sp_fd_dividing(own.positive, factor->number, rest, open == 2);
    own.negative = sp_fd_dividing(own.negative, factor->number, rest, open == 2);
    if (!sp_fd_keep_values(factor->index, own)) return false;
  }
  return true;
}

/* ---- The propagator ---- */

/* The first variable is the product of the others, each to the power of its number. */
static bool sp_fd_product(const sp_fd_propagator *it) {
  sp_fd_terms factors = sp_fd_terms_of(it);
  int64_t result = factors.first++->index;
  bool holds = sp_fd_are_few_naturals(factors) ? sp_fd_narrow_naturals(result, factors)
                                               : sp_fd_narrow_signed(result, factors);
  if (!holds) return false;
  int64_t value = sp_fd_range_of(result)->low;
  return !sp_fd_is_fixed(result) || value == 0 || sp_fd_keep_divisors(factors, value);
}

#endif
