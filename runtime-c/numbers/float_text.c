/* The numbers that read back as a float form an interval around it. Its ends and the float are
 * scaled, in exact arithmetic, to integers of 18 or 19 digits. Digits are then dropped for as long
 * as the interval still holds an integer, as in Adams, "Ryu: fast float-to-string conversion",
 * 2018. */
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

/* No number below reaches 2^-LEAST_EXPONENT; the operations need a few limbs to spare. */
enum { EXACT_LIMBS = -LEAST_EXPONENT / SP_LIMB_BITS + 3 };

typedef struct exact {
  sp_magnitude value;
  sp_limb limb[EXACT_LIMBS];
} exact;

typedef struct fraction {
  exact numerator, denominator;
} fraction;

/* 0.digits * 10^exponent */
typedef struct decimal {
  char digits[DBL_DECIMAL_DIG + 1];
  int exponent;
} decimal;

/* Sets the number to 2^twos 5^fives, where a negative exponent counts as 0. */
SP_OUTLINED static void set_power(exact *number, int twos, int fives) {
  static const sp_limb one = 1;
  size_t shift = twos > 0 ? (size_t)twos : 0;
  number->value = sp_magnitude_shift(number->limb, (sp_magnitude){&one, 1}, shift);
  while (fives > 0) {
    sp_limb factor = 1;
    for (; fives > 0 && factor <= SP_LIMB_MAX / 5; fives--) factor *= 5;
    number->value = sp_magnitude_scale(number->limb, number->value, factor);
  }
}

/* The whole part of a product that fits 64 bits, and whether that is all of it. */
SP_OUTLINED static uint64_t scaled(uint64_t number, const fraction *scale, bool *is_whole) {
  sp_limb limbs[2], product[EXACT_LIMBS], result[EXACT_LIMBS];
  sp_magnitude factor = sp_magnitude_from_two(limbs, number);
  sp_magnitude dividend = sp_magnitude_multiply(product, scale->numerator.value, factor);
  sp_division division = sp_magnitude_divide(result, dividend, scale->denominator.value);
  *is_whole = division.remainder.length == 0;
  return (uint64_t)sp_magnitude_low_two(division.quotient);
}

static decimal decimal_of(uint64_t digits, int exponent) {
  decimal result = {.exponent = exponent};
  int count = 0;
  for (uint64_t rest = digits; rest > 0; rest /= 10) count++;
  result.exponent += count;
  for (; count-- > 0; digits /= 10) result.digits[count] = (char)('0' + digits % 10);
  return result;
}

/* Of a positive float. Among the shortest it is the nearest, and the larger of two. */
static decimal shortest_decimal(double number) {
  int bits;
  frexp(number, &bits);
  int exponent = bits < DBL_MIN_EXP ? LEAST_EXPONENT : bits - DBL_MANT_DIG;
  uint64_t mantissa = (uint64_t)ldexp(number, -exponent);

  /* Floats are twice as dense below a power of two, so count in quarters of the last place. */
  bool denser_below = mantissa == UINT64_C(1) << (DBL_MANT_DIG - 1) && exponent > LEAST_EXPONENT;
  int places = DBL_DECIMAL_DIG - (int)floor((bits - 1) * 0.30102999566398120); /* log10(2) */
  int twos = exponent - 2 + places;
  fraction scale;
  set_power(&scale.numerator, twos, places);
  set_power(&scale.denominator, -twos, -places);

  /* The first and the last integer of the interval. Its ends round to an even mantissa. */
  bool is_closed = mantissa % 2 == 0, is_whole;
  uint64_t first = scaled(4 * mantissa - (denser_below ? 1 : 2), &scale, &is_whole);
  first += !(is_whole && is_closed);
  uint64_t last = scaled(4 * mantissa + 2, &scale, &is_whole);
  last -= is_whole && !is_closed;
  uint64_t digits = scaled(4 * mantissa, &scale, &is_whole);

  /* DBL_DECIMAL_DIG digits are always enough, so at least one is dropped. */
  bool rounds_up = false;
  for (; (first + 9) / 10 <= last / 10; places--) {
    first = (first + 9) / 10;
    last /= 10;
    rounds_up = digits % 10 >= 5;
    digits /= 10;
  }
  return decimal_of(digits + (digits < first || (rounds_up && digits < last)), -places);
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
