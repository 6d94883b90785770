#include "numbers/integer.h"

#include <float.h>
#include <math.h>

#include "graph/heap.h"
#include "graph/polling.h"
#include "numbers/magnitude.h"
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

static void unpack(operand *result, sp_value integer) {
  if (sp_is_small(integer)) {
    result->negative = sp_small_of(integer) < 0;
    result->magnitude = sp_magnitude_from_word(result->own, absolute(sp_small_of(integer)));
  } else {
    if (!sp_has_symbol(integer, SP_SYMBOL_BIG))
      sp_fatal("the program is ill-typed: an Int was due");
    const sp_big *big = sp_big_of(integer);
    result->negative = big->negative;
    result->magnitude = (sp_magnitude){big->limb, big->length};
  }
}

/* For an operation that passes over one number once for each limb of the other. */
static void charge(size_t length, size_t passes) {
  enum { LIMBS_PER_STEP = 8 };
  uint64_t steps = (uint64_t)length * passes / LIMBS_PER_STEP;
  if (steps) sp_poll_charge(steps < UINT32_MAX ? steps : UINT32_MAX);
}

/* Whether the number lies between -most - 1 and most. */
static bool is_within(bool negative, sp_magnitude magnitude, uint64_t most) {
  return magnitude.length <= 2 && sp_magnitude_low_word(magnitude) <= most + negative;
}

static uint64_t twos_complement(bool negative, sp_magnitude magnitude) {
  uint64_t word = sp_magnitude_low_word(magnitude);
  return negative ? 0 - word : word;
}

/* Results are computed in scratch space and copied, so that a node has exactly its size. */
SLOW_PATH static sp_value pack(bool negative, sp_magnitude magnitude) {
  if (is_within(negative, magnitude, SP_SMALL_MAX))
    return SP_SMALL(twos_complement(negative, magnitude));
  sp_big *big = (sp_big *)sp_allocate(SP_BIG_WORDS(magnitude.length));
  big->head = SP_BIG_HEAD;
  big->mark = 0;
  big->length = (uint32_t)magnitude.length;
  big->negative = negative;
  memcpy(big->limb, magnitude.limb, magnitude.length * sizeof(sp_limb));
  return (sp_value)big;
}

static sp_value pack_and_release(bool negative, sp_magnitude magnitude, sp_scratch *scratch) {
  sp_value result = pack(negative, magnitude);
  sp_scratch_release(scratch);
  return result;
}

SLOW_PATH static sp_value add_or_subtract(sp_value left, sp_value right, bool subtract) {
  operand a, b;
  unpack(&a, left);
  unpack(&b, right);
  b.negative ^= subtract;
  bool ordered = sp_magnitude_compare(a.magnitude, b.magnitude) >= 0;
  const operand *larger = ordered ? &a : &b, *smaller = ordered ? &b : &a;
  charge(larger->magnitude.length, 1);
  sp_scratch scratch;
  sp_limb *limbs = sp_scratch_reserve(&scratch, larger->magnitude.length + 1);
  sp_magnitude result = a.negative == b.negative
                            ? sp_magnitude_add(limbs, larger->magnitude, smaller->magnitude)
                            : sp_magnitude_subtract(limbs, larger->magnitude, smaller->magnitude);
  return pack_and_release(larger->negative, result, &scratch);
}

SLOW_PATH sp_value sp_integer_add(sp_value a, sp_value b) { return add_or_subtract(a, b, false); }

SLOW_PATH sp_value sp_integer_subtract(sp_value a, sp_value b) {
  return add_or_subtract(a, b, true);
}

SLOW_PATH sp_value sp_integer_multiply(sp_value left, sp_value right) {
  operand a, b;
  unpack(&a, left);
  unpack(&b, right);
  charge(a.magnitude.length, b.magnitude.length);
  sp_scratch scratch;
  sp_limb *limbs = sp_scratch_reserve(&scratch, a.magnitude.length + b.magnitude.length);
  sp_magnitude product = sp_magnitude_multiply(limbs, a.magnitude, b.magnitude);
  return pack_and_release(a.negative != b.negative, product, &scratch);
}

enum rounding { TOWARDS_ZERO, DOWN };
enum part { QUOTIENT, REMAINDER };

SLOW_PATH static sp_value divide(sp_value left, sp_value right, enum rounding rounding,
                                 enum part part) {
  operand a, b;
  unpack(&a, left);
  unpack(&b, right);
  charge(a.magnitude.length, b.magnitude.length);
  sp_scratch scratch;
  sp_limb *limbs = sp_scratch_reserve(&scratch, a.magnitude.length + 1);
  sp_division division = sp_magnitude_divide(limbs, a.magnitude, b.magnitude);
  bool negative = a.negative != b.negative;
  bool adjust = rounding == DOWN && negative && division.remainder.length > 0;
  if (part == QUOTIENT) {
    sp_value quotient = pack_and_release(negative, division.quotient, &scratch);
    return adjust ? sp_integer_add(quotient, SP_SMALL(-1)) : quotient;
  }
  sp_value remainder = pack_and_release(a.negative, division.remainder, &scratch);
  return adjust ? sp_integer_add(remainder, right) : remainder;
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
  int order = a.negative == b.negative ? sp_magnitude_compare(a.magnitude, b.magnitude) : 1;
  return a.negative ? -order : order;
}

static bool has_bit(const sp_big *big, int place) {
  return big->limb[place / SP_LIMB_BITS] >> place % SP_LIMB_BITS & 1;
}

/* Rounds in integers, since a floating-point unit with wider registers would round twice. */
static double absolute_float(const sp_big *big) {
  if (big->length > DBL_MAX_EXP / SP_LIMB_BITS) return INFINITY;
  int top_bits = 64 - __builtin_clzll(big->limb[big->length - 1]);
  int bits = (int)(big->length - 1) * SP_LIMB_BITS + top_bits;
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
  sp_limb word[2], limbs[DBL_MAX_EXP / SP_LIMB_BITS + 2];
  return pack(whole < 0, sp_magnitude_shift(limbs, sp_magnitude_from_word(word, mantissa),
                                            (size_t)(exponent - DBL_MANT_DIG)));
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
  charge(a.magnitude.length, a.magnitude.length);
  return sp_magnitude_text(a.magnitude, a.negative ? "-" : "");
}

SLOW_PATH sp_value sp_integer_read(const char *digits, size_t count, unsigned radix) {
  sp_scratch scratch;
  sp_limb *limbs = sp_scratch_reserve(&scratch, count / 7 + 1);
  return pack_and_release(false, sp_magnitude_read(limbs, digits, count, radix), &scratch);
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
  sp_limb limbs[2];
  return pack(integer < 0, sp_magnitude_from_word(limbs, absolute(integer)));
}
