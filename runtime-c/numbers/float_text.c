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
#include "numbers/digits.h"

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

/* Multiplies by 5^fives, where a negative exponent counts as 0. The row may be the number's. */
static sp_magnitude times_fives(sp_limb *row, sp_magnitude number, int fives) {
  while (fives > 0) {
    sp_limb factor = 1;
    for (; fives > 0 && factor <= SP_LIMB_MAX / 5; fives--) factor *= 5;
    number = sp_magnitude_scale(row, number, factor);
  }
  return number;
}

/* Sets the number to 2^twos 5^fives, likewise. */
SP_OUTLINED static void set_power(exact *number, int twos, int fives) {
  static const sp_limb one = 1;
  size_t shift = twos > 0 ? (size_t)twos : 0;
  sp_magnitude power = sp_magnitude_shift(number->limb, (sp_magnitude){&one, 1}, shift);
  number->value = times_fives(number->limb, power, fives);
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

/* ---- Reading. Not every C library rounds correctly, so this does not use `strtod`. ---- */

static size_t bits_of(sp_magnitude number) {
  size_t bits = (number.length - 1) * SP_LIMB_BITS;
  for (sp_limb top = number.limb[number.length - 1]; top; top >>= 1) bits++;
  return bits;
}

/* Of bits * 2^exponent, and a little more unless it is exact. There are 62 or 63 bits. */
static double nearest_float(uint64_t bits, int exponent, bool is_exact) {
  int dropped = (bits >> 62 ? 63 : 62) - DBL_MANT_DIG;
  if (exponent + dropped < LEAST_EXPONENT) dropped = LEAST_EXPONENT - exponent;
  if (dropped > 63) return 0;
  uint64_t kept = bits >> dropped, rest = bits - (kept << dropped);
  uint64_t half = UINT64_C(1) << (dropped - 1);
  kept += rest > half || (rest == half && (!is_exact || kept % 2));
  return ldexp((double)kept, exponent + dropped);
}

/* Of digits * 10^exponent, which is not 0. It is a fraction, scaled by a power of two. */
static double read_exactly(const char *digits, size_t count, int exponent) {
  static const sp_limb one = 1;
  size_t room = sp_room_for_digits(count + (size_t)abs(exponent)) + 64 / SP_LIMB_BITS + 3;
  sp_limb *limbs = sp_malloc(4 * room * sizeof *limbs), *rows[] = {limbs, limbs + room};
  sp_magnitude parts[] = {sp_magnitude_read(rows[0], digits, count, 10), {&one, 1}};
  bool is_small = exponent < 0;
  parts[is_small] = times_fives(rows[is_small], parts[is_small], abs(exponent));
  int shift = 62 + (int)bits_of(parts[1]) - (int)bits_of(parts[0]);
  parts[shift < 0] = sp_magnitude_shift(limbs + 2 * room, parts[shift < 0], (size_t)abs(shift));
  sp_division division = sp_magnitude_divide(limbs + 3 * room, parts[0], parts[1]);
  double number = nearest_float((uint64_t)sp_magnitude_low_two(division.quotient), exponent - shift,
                                division.remainder.length == 0);
  free(limbs);
  return number;
}

static double read_digits(char *digits, size_t count, long long exponent) {
  enum { MOST_EXACT_TENS = 22, DECISIVE_DIGITS = 800, BEYOND = 400 };
  if (count == 0 || exponent + (long long)count < -BEYOND) return 0;
  if (exponent + (long long)count > BEYOND) return HUGE_VAL;
  if (count <= DBL_DIG && llabs(exponent) <= MOST_EXACT_TENS) {
    double number = 0, power = 1; /* both are exact, so the result is rounded once */
    for (size_t index = 0; index < count; index++) number = 10 * number + (digits[index] - '0');
    for (long long tens = llabs(exponent); tens > 0; tens--) power *= 10;
    return exponent < 0 ? number / power : number * power;
  }
  /* No midpoint of two floats has so many digits. Of the rest it matters only that they are not 0.
   */
  if (count > DECISIVE_DIGITS) {
    exponent += (long long)(count - DECISIVE_DIGITS);
    digits[(count = DECISIVE_DIGITS) - 1] = '1';
  }
  return read_exactly(digits, count, (int)exponent);
}

double sp_float_read(const char *literal) {
  char *digits = sp_malloc(strlen(literal));
  size_t count = 0;
  long long exponent = 0;
  for (bool fraction = false; *literal && *literal != 'e' && *literal != 'E'; literal++) {
    exponent -= fraction;
    if (*literal == '.') fraction = true;
    else if (count || *literal != '0') digits[count++] = *literal;
  }
  for (; count && digits[count - 1] == '0'; count--) exponent++;
  if (*literal) {
    const long long limit = 1LL << 60; /* far beyond any count of digits, and safe to add to one */
    long long written = strtoll(literal + 1, NULL, 10);
    exponent += written > limit ? limit : written < -limit ? -limit : written;
  }
  double number = read_digits(digits, count, exponent);
  free(digits);
  return number;
}
