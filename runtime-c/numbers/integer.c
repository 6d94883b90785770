#include "numbers/integer.h"

#include <float.h>
#include <math.h>

#include "graph/heap.h"
#include "graph/polling.h"
#include "numbers/digits.h"
#include "numbers/division.h"
#include "sprite_external.h"

/* Generated code names these at every arithmetic operation: inlining them would slow the build. */
#define SLOW_PATH __attribute__((noinline))

/* Either form of integer as a sign and a magnitude. It may point into itself: never copy one. */
typedef struct operand {
  bool negative;
  sp_magnitude magnitude;
  sp_limb own[2];
} operand;

static uint64_t absolute(int64_t integer) {
  return integer < 0 ? 0 - (uint64_t)integer : (uint64_t)integer;
}

SP_INLINE void unpack(operand *result, sp_value integer) {
  if (sp_is_small(integer)) {
    result->negative = sp_small_of(integer) < 0;
    result->magnitude = sp_magnitude_from_two(result->own, absolute(sp_small_of(integer)));
  } else {
    if (!sp_has_symbol(integer, SP_SYMBOL_BIG))
      sp_fatal("the program is ill-typed: an Int was due");
    const sp_big *big = sp_big_of(integer);
    result->negative = big->negative;
    result->magnitude = (sp_magnitude){big->limb, big->length};
  }
}

/* Work is charged to the time slice in *passes* over a number: an addition is one pass. */
static void charge(size_t length, size_t passes) {
  enum { LIMBS_PER_STEP = 5, FEWEST_STEPS = 4 /* fewer are not worth the call */ };
  uint64_t limbs = (uint64_t)length * passes;
  if (limbs >= FEWEST_STEPS * LIMBS_PER_STEP) sp_poll_charge(limbs / LIMBS_PER_STEP);
}

/* Of a product with a factor of that length. Splitting saves a quarter each time that it halves the
 * factor, and a transform takes about the same for each limb at any length. */
static size_t product_passes(size_t length) {
  enum { LONGEST_UNSPLIT = 48, TRANSFORM_PASSES = 512 };
  size_t passes = length;
  for (; length > LONGEST_UNSPLIT; length /= 2) passes -= passes / 4;
  return passes < TRANSFORM_PASSES ? passes : TRANSFORM_PASSES;
}

/* Of a division or a change of radix, which work in halves, with products at each size. */
static size_t halving_passes(size_t length) {
  size_t passes = 0;
  for (; length > 0; length /= 2) passes += product_passes(length);
  return passes;
}

/* What dividing takes for each limb besides its products, and what the digits of a limb take. */
enum { QUOTIENT_PASSES = 6, REMAINDER_PASSES = 2, DIGIT_PASSES = 100 };

static size_t shorter(size_t a, size_t b) { return a < b ? a : b; }
static size_t longer(size_t a, size_t b) { return a < b ? b : a; }

/* Whether the number lies between -most - 1 and most. */
static bool is_within(bool negative, sp_magnitude magnitude, uint64_t most) {
  return magnitude.length <= 64 / SP_LIMB_BITS &&
         sp_magnitude_low_two(magnitude) <= most + negative;
}

static uint64_t twos_complement(bool negative, sp_magnitude magnitude) {
  uint64_t word = (uint64_t)sp_magnitude_low_two(magnitude);
  return negative ? 0 - word : word;
}

/* A result is computed in its node, which starts with room for the most limbs that the operation
 * needs. Nothing else may be allocated until `finish` has given back what it does not use. */
SP_INLINE sp_big *begin(size_t limbs) { return (sp_big *)sp_allocate(SP_BIG_WORDS(limbs)); }

/* The magnitude lies at the start of the node's limbs. */
SP_INLINE sp_value finish(sp_big *big, bool negative, sp_magnitude magnitude) {
  if (is_within(negative, magnitude, SP_SMALL_MAX)) {
    sp_shorten_allocation(big, 0);
    return SP_SMALL(twos_complement(negative, magnitude));
  }
  sp_shorten_allocation(big, SP_BIG_WORDS(magnitude.length));
  big->head = SP_BIG_HEAD;
  big->mark = 0;
  big->length = (uint32_t)magnitude.length;
  big->negative = negative;
  return (sp_value)big;
}

SLOW_PATH static sp_value from_two_limbs(bool negative, sp_double_limb magnitude) {
  if (magnitude <= SP_SMALL_MAX) return SP_SMALL(negative ? 0 - magnitude : magnitude);
  sp_big *big = begin(2);
  return finish(big, negative, sp_magnitude_from_two(big->limb, magnitude));
}

/* Each operation first tries the C compiler's own arithmetic on two limbs. That is enough for
 * numbers that leave the word only briefly, as in a * b `mod` m. */
typedef struct {
  bool negative;
  sp_double_limb magnitude;
} short_operand;

SP_INLINE bool unpack_short(short_operand *result, sp_value integer) {
  if (sp_is_small(integer)) {
    *result = (short_operand){sp_small_of(integer) < 0, absolute(sp_small_of(integer))};
    return true;
  }
  const sp_big *big = sp_big_of(integer);
  if (!sp_has_symbol(integer, SP_SYMBOL_BIG) || big->length > 2) return false;
  sp_limb high = big->length == 2 ? big->limb[1] : 0;
  *result = (short_operand){big->negative, sp_join_limbs(high, big->limb[0])};
  return true;
}

SLOW_PATH static sp_value add_long(sp_value left, sp_value right, bool subtract) {
  operand a, b;
  unpack(&a, left);
  unpack(&b, right);
  size_t length = longer(a.magnitude.length, b.magnitude.length);
  charge(length, 1);
  sp_big *big = begin(length + 1);
  if (a.negative == (b.negative != subtract))
    return finish(big, a.negative, sp_magnitude_add(big->limb, a.magnitude, b.magnitude));
  bool is_less = sp_magnitude_compare(a.magnitude, b.magnitude) < 0;
  const operand *larger = is_less ? &b : &a, *smaller = is_less ? &a : &b;
  return finish(big, a.negative != is_less,
                sp_magnitude_subtract(big->limb, larger->magnitude, smaller->magnitude));
}

SLOW_PATH static sp_value add_or_subtract(sp_value left, sp_value right, bool subtract) {
  short_operand a, b;
  if (unpack_short(&a, left) && unpack_short(&b, right)) {
    sp_double_limb result;
    if (a.negative != (b.negative != subtract)) {
      bool is_less = __builtin_sub_overflow(a.magnitude, b.magnitude, &result);
      return from_two_limbs(a.negative != is_less, is_less ? 0 - result : result);
    }
    if (!__builtin_add_overflow(a.magnitude, b.magnitude, &result))
      return from_two_limbs(a.negative, result);
  }
  return add_long(left, right, subtract);
}

SLOW_PATH sp_value sp_integer_add(sp_value a, sp_value b) { return add_or_subtract(a, b, false); }

SLOW_PATH sp_value sp_integer_subtract(sp_value a, sp_value b) {
  return add_or_subtract(a, b, true);
}

SLOW_PATH static sp_value multiply_long(sp_value left, sp_value right) {
  operand a, b;
  unpack(&a, left);
  unpack(&b, right);
  charge(longer(a.magnitude.length, b.magnitude.length),
         product_passes(shorter(a.magnitude.length, b.magnitude.length)));
  sp_big *big = begin(a.magnitude.length + b.magnitude.length);
  sp_magnitude product = sp_magnitude_multiply(big->limb, a.magnitude, b.magnitude);
  return finish(big, a.negative != b.negative, product);
}

SLOW_PATH sp_value sp_integer_multiply(sp_value left, sp_value right) {
  short_operand a, b;
  if (unpack_short(&a, left) && unpack_short(&b, right) && !sp_high_limb(a.magnitude | b.magnitude))
    return from_two_limbs(a.negative != b.negative, a.magnitude * b.magnitude);
  return multiply_long(left, right);
}

enum rounding { TOWARDS_ZERO, DOWN };
enum part { QUOTIENT, REMAINDER };

SLOW_PATH static sp_value divide_long(sp_value left, sp_value right, enum rounding rounding,
                                      enum part part) {
  operand a, b;
  unpack(&a, left);
  unpack(&b, right);
  bool negative = a.negative != b.negative, rounds_away = rounding == DOWN && negative;
  if (part == REMAINDER && b.magnitude.length == 1) {
    charge(a.magnitude.length, REMAINDER_PASSES);
    sp_limb divisor = b.magnitude.limb[0];
    sp_limb rest = sp_row_remainder(a.magnitude.limb, a.magnitude.length, divisor);
    return rounds_away && rest ? from_two_limbs(b.negative, divisor - rest)
                               : from_two_limbs(a.negative, rest);
  }
  sp_big *big = begin(a.magnitude.length + 1);
  sp_division division = sp_magnitude_divide(big->limb, a.magnitude, b.magnitude);
  size_t found = division.quotient.length;
  charge(a.magnitude.length,
         found ? QUOTIENT_PASSES + halving_passes(shorter(found, b.magnitude.length)) : 1);
  sp_magnitude wanted = part == QUOTIENT ? division.quotient : division.remainder;
  if (part == QUOTIENT) sp_row_copy(big->limb, wanted.limb, wanted.length);
  wanted.limb = big->limb;
  sp_value result = finish(big, part == QUOTIENT ? negative : a.negative, wanted);
  if (!rounds_away || division.remainder.length == 0) return result;
  return sp_integer_add(result, part == QUOTIENT ? SP_SMALL(-1) : right);
}

SLOW_PATH static sp_value divide(sp_value left, sp_value right, enum rounding rounding,
                                 enum part part) {
  short_operand a, b;
  if (!unpack_short(&a, left) || !unpack_short(&b, right))
    return divide_long(left, right, rounding, part);
  sp_double_limb quotient = a.magnitude / b.magnitude, rest = a.magnitude - quotient * b.magnitude;
  bool negative = a.negative != b.negative, rounds_away = rounding == DOWN && negative && rest;
  if (part == QUOTIENT) return from_two_limbs(negative, quotient + rounds_away);
  return from_two_limbs(a.negative != rounds_away, rounds_away ? b.magnitude - rest : rest);
}

SLOW_PATH sp_value sp_integer_div(sp_value a, sp_value b) { return divide(a, b, DOWN, QUOTIENT); }

SLOW_PATH sp_value sp_integer_mod(sp_value a, sp_value b) { return divide(a, b, DOWN, REMAINDER); }

SLOW_PATH sp_value sp_integer_quot(sp_value a, sp_value b) {
  return divide(a, b, TOWARDS_ZERO, QUOTIENT);
}

SLOW_PATH sp_value sp_integer_rem(sp_value a, sp_value b) {
  return divide(a, b, TOWARDS_ZERO, REMAINDER);
}

SLOW_PATH int sp_integer_compare(sp_value left, sp_value right) {
  operand a, b;
  unpack(&a, left);
  unpack(&b, right);
  /* Numbers that differ mostly do so at the top. */
  size_t length = a.magnitude.length;
  if (length > 2 && length == b.magnitude.length &&
      a.magnitude.limb[length - 1] == b.magnitude.limb[length - 1]) {
    charge(length / 2, 1);
  }
  int order = a.negative == b.negative ? sp_magnitude_compare(a.magnitude, b.magnitude) : 1;
  return a.negative ? -order : order;
}

static bool has_bit(const sp_big *big, int place) {
  return big->limb[place / SP_LIMB_BITS] >> place % SP_LIMB_BITS & 1;
}

/* Rounds in integers, since a floating-point unit with wider registers would round twice. */
static double absolute_float(const sp_big *big) {
  if (big->length > DBL_MAX_EXP / SP_LIMB_BITS) return INFINITY;
  int bits = (int)(big->length * SP_LIMB_BITS - sp_leading_zeros(big->limb[big->length - 1]));
  int dropped = bits > DBL_MANT_DIG ? bits - DBL_MANT_DIG : 0;
  uint64_t kept = 0;
  for (int place = bits - 1; place >= dropped; place--) kept = kept << 1 | has_bit(big, place);
  if (dropped > 0 && has_bit(big, dropped - 1)) {
    bool round_up = kept & 1;
    for (int place = dropped - 2; place >= 0 && !round_up; place--) round_up = has_bit(big, place);
    kept += round_up;
  }
  return ldexp((double)kept, dropped);
}

SLOW_PATH double sp_integer_to_float(sp_value a) {
  if (sp_is_small(a)) return (double)sp_small_of(a);
  double size = absolute_float(sp_big_of(a));
  return sp_big_of(a)->negative ? -size : size;
}

SLOW_PATH sp_value sp_integer_from_float(double whole) {
  if (fabs(whole) < 0x1p63) return sp_from_int((int64_t)whole);
  int exponent;
  uint64_t mantissa = (uint64_t)ldexp(frexp(fabs(whole), &exponent), DBL_MANT_DIG);
  sp_limb limbs[2];
  sp_magnitude unshifted = sp_magnitude_from_two(limbs, mantissa);
  size_t shift = (size_t)(exponent - DBL_MANT_DIG);
  sp_big *big = begin(unshifted.length + shift / SP_LIMB_BITS + 1);
  return finish(big, whole < 0, sp_magnitude_shift(big->limb, unshifted, shift));
}

static char *small_text(intptr_t integer) {
  char digits[sizeof "-9223372036854775808"], *end = digits + sizeof digits, *start = end;
  uintptr_t rest = (uintptr_t)absolute(integer);
  *--start = '\0';
  do *--start = (char)('0' + rest % 10);
  while (rest /= 10);
  if (integer < 0) *--start = '-';
  return memcpy(sp_malloc((size_t)(end - start)), start, (size_t)(end - start));
}

SLOW_PATH char *sp_integer_text(sp_value integer) {
  if (sp_is_small(integer)) return small_text(sp_small_of(integer));
  operand a;
  unpack(&a, integer);
  charge(a.magnitude.length, DIGIT_PASSES + halving_passes(a.magnitude.length));
  return sp_magnitude_text(a.magnitude, a.negative ? "-" : "");
}

SLOW_PATH sp_value sp_integer_read(const char *digits, size_t count, unsigned radix) {
  sp_big *big = begin(sp_room_for_digits(count));
  sp_magnitude natural = sp_magnitude_read(big->limb, digits, count, radix);
  if (natural.length > 1) charge(natural.length / 2, DIGIT_PASSES + halving_passes(natural.length));
  return finish(big, false, natural);
}

bool sp_fits_int(sp_value integer) {
  operand a;
  unpack(&a, integer);
  return is_within(a.negative, a.magnitude, INT64_MAX);
}

int64_t sp_to_int(sp_value integer) {
  if (sp_is_small(integer)) return sp_small_of(integer);
  operand a;
  unpack(&a, integer);
  return (int64_t)twos_complement(a.negative, a.magnitude);
}

sp_value sp_from_int(int64_t integer) {
  if (integer >= SP_SMALL_MIN && integer <= SP_SMALL_MAX) return SP_SMALL(integer);
  return from_two_limbs(integer < 0, absolute(integer));
}
