/* Digits are generated in exact arithmetic, by the free-format algorithm of Steele and White in the
 * form that Burger and Dybvig gave it. */
#include "numbers/float_text.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "graph/heap.h"
#include "numbers/magnitude.h"

/* The smallest float is 2^LEAST_EXPONENT. */
enum { LEAST_EXPONENT = DBL_MIN_EXP - DBL_MANT_DIG };

/* No number below exceeds 2^-LEAST_EXPONENT by as much as a limb. */
enum { EXACT_LIMBS = -LEAST_EXPONENT / SP_LIMB_BITS + 5 };

typedef struct exact {
  sp_magnitude value;
  sp_limb limb[EXACT_LIMBS];
} exact;

/* What is left to write is rest / unit. Any number from (rest - below) / unit to
 * (rest + above) / unit reads back as the same float; the ends only if `closed`. */
typedef struct interval {
  exact rest, unit, below, above;
  bool closed;
} interval;

/* 0.digits * 10^exponent */
typedef struct decimal {
  char digits[DBL_DECIMAL_DIG + 1];
  int exponent;
} decimal;

static void set_exact(exact *number, uint64_t word, int shift) {
  sp_limb limbs[2];
  sp_magnitude unshifted = sp_magnitude_from_two(limbs, word);
  number->value = sp_magnitude_shift(number->limb, unshifted, (size_t)shift);
}

__attribute__((noinline)) static void shift_places(exact *number, int places) {
  static const sp_limb powers[] = {1,      10,      100,      1000,      10000,
                                   100000, 1000000, 10000000, 100000000, 1000000000};
  for (; places > 0; places -= 9) {
    sp_limb factor = powers[places < 9 ? places : 9];
    number->value = sp_magnitude_scale(number->limb, number->value, factor);
  }
}

static void magnify(interval *range, int places) {
  shift_places(&range->rest, places);
  shift_places(&range->below, places);
  shift_places(&range->above, places);
}

static bool reaches_zero(const interval *range) {
  return sp_magnitude_compare(range->rest.value, range->below.value) < range->closed;
}

static int compare_sum(const exact *a, const exact *b, const exact *bound) {
  sp_limb sum[EXACT_LIMBS];
  return sp_magnitude_compare(sp_magnitude_add(sum, a->value, b->value), bound->value);
}

static bool reaches_one(const interval *range) {
  return compare_sum(&range->rest, &range->above, &range->unit) > -range->closed;
}

/* Sets the interval around a positive float, divided by the least power of ten that brings all of
 * it under one. Returns that power's exponent. */
static int start_interval(interval *range, double number) {
  int bits;
  frexp(number, &bits);
  int exponent = bits < DBL_MIN_EXP ? LEAST_EXPONENT : bits - DBL_MANT_DIG;
  uint64_t mantissa = (uint64_t)ldexp(number, -exponent);

  /* Floats are twice as dense below a power of two, so count in quarters of the last place. */
  bool denser_below = mantissa == UINT64_C(1) << (DBL_MANT_DIG - 1) && exponent > LEAST_EXPONENT;
  int up = exponent > 0 ? exponent : 0;
  set_exact(&range->rest, 4 * mantissa, up);
  set_exact(&range->unit, 4, up - exponent);
  set_exact(&range->below, denser_below ? 1 : 2, up);
  set_exact(&range->above, 2, up);
  range->closed = mantissa % 2 == 0;

  int places = (int)floor((bits - 1) * 0.30102999566398120); /* log10(2); never too many */
  shift_places(&range->unit, places);
  magnify(range, -places);
  for (; reaches_one(range); places++) shift_places(&range->unit, 1);
  return places;
}

static decimal shortest_decimal(double number) {
  interval range;
  decimal result = {.exponent = start_interval(&range, number)};
  exact *rest = &range.rest;
  for (char *digit = result.digits;; digit++) {
    magnify(&range, 1);
    for (*digit = '0'; sp_magnitude_compare(rest->value, range.unit.value) >= 0; ++*digit)
      rest->value = sp_magnitude_subtract(rest->limb, rest->value, range.unit.value);
    bool may_stop = reaches_zero(&range), may_round_up = reaches_one(&range);
    if (may_round_up && (!may_stop || compare_sum(rest, rest, &range.unit) >= 0)) ++*digit;
    if (may_stop || may_round_up) return result;
  }
}

/* Writes `whole` places before the point, and at least one digit on each side of it. */
static char *write_with_point(char *out, const char *digits, int whole) {
  if (whole == 0) *out++ = '0';
  for (; whole > 0; whole--) *out++ = *digits ? *digits++ : '0';
  *out++ = '.';
  strcpy(out, *digits ? digits : "0");
  return out + strlen(out);
}

__attribute__((noinline)) void sp_float_text(double number, char out[SP_FLOAT_TEXT_SIZE]) {
  if (signbit(number) && !isnan(number)) *out++ = '-';
  if (!isfinite(number) || number == 0) {
    strcpy(out, isnan(number) ? "NaN" : number == 0 ? "0.0" : "Infinity");
    return;
  }
  decimal shortest = shortest_decimal(fabs(number));
  if (shortest.exponent >= 0 && shortest.exponent <= 7) {
    write_with_point(out, shortest.digits, shortest.exponent);
  } else {
    sprintf(write_with_point(out, shortest.digits, 1), "e%d", shortest.exponent - 1);
  }
}

/* The point is the one thing that strtod takes from the locale, so it is given none. */
double sp_float_read(const char *literal) {
  char *text = sp_malloc(strlen(literal) + sizeof "e-9223372036854775808"), *end = text;
  long long exponent = 0;
  for (bool fraction = false; *literal && *literal != 'e' && *literal != 'E'; literal++) {
    if (*literal == '.') {
      fraction = true;
    } else {
      *end++ = *literal;
      exponent -= fraction;
    }
  }
  if (*literal) {
    const long long limit = 1LL << 60; /* far beyond any count of digits, and safe to add to one */
    long long written = strtoll(literal + 1, NULL, 10);
    exponent += written > limit ? limit : written < -limit ? -limit : written;
  }
  sprintf(end, "e%lld", exponent);
  double number = strtod(text, NULL);
  free(text);
  return number;
}
