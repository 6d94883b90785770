/* Every method here takes a_length >= b_length. Where `a` and `b` are the same row, so are the
 * operands of each smaller product, and the saving of a square reaches the bottom. */
#include "numbers/products.h"

#include <stdlib.h>

#include "numbers/transform.h"

/* Each method takes over where the shorter operand has this many limbs. */
enum {
  COLUMN_SQUARE_LIMBS = 8,
  KARATSUBA_LIMBS = 48,
  KARATSUBA_SQUARE_LIMBS = 80,
  TOOM_LIMBS = 240,
  TRANSFORM_LIMBS = 2400,
};

/* ---- Long multiplication ----
 *
 * It goes by columns, so that the sum stays in registers and each limb is written once. */

typedef struct {
  sp_double_limb low;
  sp_limb top;
} column;

SP_INLINE void add_term(column *sum, sp_limb a, sp_limb b) {
  sum->top += __builtin_add_overflow(sum->low, (sp_double_limb)a * b, &sum->low);
  __asm__("" : "+r"(sum->top)); /* or clang saves up the carries, which takes longer */
}

/* Adds a[0] b[0] + a[-1] b[1] + ..., and returns the column's limb. The rest is carried on. */
SP_INLINE sp_limb sum_column(column *sum, const sp_limb *a, const sp_limb *b, size_t terms) {
  const sp_limb *above = a + 1;
  if (terms & 1) add_term(sum, *--above, *b++);
  if (terms & 2) {
    add_term(sum, *--above, *b++);
    add_term(sum, *--above, *b++);
  }
  for (terms /= 4; terms > 0; terms--) {
    add_term(sum, *--above, *b++);
    add_term(sum, *--above, *b++);
    add_term(sum, *--above, *b++);
    add_term(sum, *--above, *b++);
  }
  sp_limb limb = (sp_limb)sum->low;
  *sum = (column){sp_join_limbs(sum->top, sp_high_limb(sum->low)), 0};
  return limb;
}

SP_OUTLINED static void multiply_by_columns(sp_limb *product, const sp_limb *a, size_t a_length,
                                            const sp_limb *b, size_t b_length) {
  column sum = {0, 0};
  const sp_limb *last = a + a_length - 1;
  for (size_t terms = 1; terms < b_length; terms++) *product++ = sum_column(&sum, a++, b, terms);
  for (; a < last; a++) *product++ = sum_column(&sum, a, b, b_length);
  for (size_t terms = b_length; terms > 0; terms--) *product++ = sum_column(&sum, a, b++, terms);
  *product = (sp_limb)sum.low;
}

/* Sums a[i] a[j] for i < j alone, doubles that, and adds the squares of the limbs. */
SP_OUTLINED static void square_by_columns(sp_limb *square, const sp_limb *a, size_t length) {
  column sum = {0, 0};
  sp_limb *out = square;
  *out++ = 0;
  for (size_t i = 1; i < length; i++) *out++ = sum_column(&sum, a + i, a, (i + 1) / 2);
  for (size_t i = 1; i < length; i++)
    *out++ = sum_column(&sum, a + length - 1, a + i, (length - i) / 2);
  *out = (sp_limb)sum.low;

  sp_limb carry = 0;
  for (size_t i = 0; i < length; i++, square += 2) {
    sp_double_limb half = sp_join_limbs(square[1], square[0]);
    sp_double_limb both = (sp_double_limb)a[i] * a[i] + carry;
    carry = __builtin_add_overflow(both, half, &both);
    carry += __builtin_add_overflow(both, half, &both);
    square[0] = (sp_limb)both;
    square[1] = sp_high_limb(both);
  }
}

/* ---- Splitting ---- */

/* Adds a term that is known to fit, though its row may be the longer. */
static void add_into(sp_limb *sum, size_t length, const sp_limb *term, size_t term_length) {
  sp_row_add(sum, sum, length, term, term_length < length ? term_length : length);
}

/* For a_length >= b_length. Writes |a - b|, and tells whether a < b. */
SP_OUTLINED static bool distance(sp_limb *result, const sp_limb *a, size_t a_length,
                                 const sp_limb *b, size_t b_length) {
  if (sp_row_trim(a, a_length) > b_length || sp_row_compare(a, b, b_length) >= 0) {
    sp_row_subtract(result, a, a_length, b, b_length);
    return false;
  }
  sp_row_subtract(result, b, b_length, a, b_length);
  sp_row_clear(result + b_length, a_length - b_length);
  return true;
}

/* For a `b` that is too short to be split where `a` is. */
SP_OUTLINED static void multiply_by_halves(sp_limb *product, const sp_limb *a, size_t a_length,
                                           const sp_limb *b, size_t b_length) {
  size_t half = a_length / 2;
  sp_limb *overlap = sp_row_allocate(b_length);
  sp_row_multiply(product, a, half, b, b_length);
  sp_row_copy(overlap, product + half, b_length);
  sp_row_multiply(product + half, a + half, a_length - half, b, b_length);
  add_into(product + half, a_length + b_length - half, overlap, b_length);
  free(overlap);
}

/* Karatsuba: the middle term of (a0 + a1 x)(b0 + b1 x) is a0 b0 + a1 b1 - (a0 - a1)(b0 - b1). */
SP_OUTLINED static void multiply_in_two(sp_limb *product, const sp_limb *a, size_t a_length,
                                        const sp_limb *b, size_t b_length) {
  size_t half = (a_length + 1) / 2, length = a_length + b_length;
  sp_limb *a_distance = product, *b_distance = product;
  bool is_negative = distance(a_distance, a, half, a + half, a_length - half);
  if (a == b && a_length == b_length) is_negative = false;
  else is_negative ^= distance(b_distance += half, b, half, b + half, b_length - half);

  sp_limb *middle = sp_row_allocate(2 * half + 1), *top = middle + 2 * half;
  sp_row_multiply(middle, a_distance, half, b_distance, half);
  sp_row_multiply(product, a, half, b, half);
  sp_row_multiply(product + 2 * half, a + half, a_length - half, b + half, b_length - half);
  *top = is_negative ? sp_row_add(middle, product, 2 * half, middle, 2 * half)
                     : 0 - sp_row_subtract(middle, product, 2 * half, middle, 2 * half);
  *top += sp_row_add(middle, middle, 2 * half, product + 2 * half, length - 2 * half);
  add_into(product + half, length - half, middle, 2 * half + 1);
  free(middle);
}

/* Takes the row as a0 + a1 x + a2 x^2, and writes its values at 1, -1 and 2 one after another, in
 * third + 1 limbs each. Tells whether the second is negative. */
SP_OUTLINED static bool evaluate_thirds(sp_limb *values, const sp_limb *a, size_t length,
                                        size_t third) {
  size_t width = third + 1, top_length = length - 2 * third;
  sp_limb *at_one = values, *at_minus_one = at_one + width, *at_two = at_minus_one + width;
  at_one[third] = sp_row_add(at_one, a, third, a + 2 * third, top_length);
  bool is_negative = distance(at_minus_one, at_one, width, a + third, third);
  sp_row_add(at_one, at_one, width, a + third, third);
  sp_row_add(at_two, at_one, width, a + 2 * third, top_length);
  sp_row_add(at_two, at_two, width, at_two, width);
  sp_row_subtract(at_two, at_two, width, a, third);
  return is_negative;
}

/* For a multiple of three. With B the base, q = a / 3 satisfies q B = q + a (B - 1) / 3, which
 * gives each limb of q from the one below it. */
static void divide_exactly_by_three(sp_limb *row, size_t length) {
  sp_limb above = 0;
  for (size_t i = 0; i < length; i++) {
    sp_double_limb term = (sp_double_limb)row[i] * (SP_LIMB_MAX / 3);
    sp_limb borrow = __builtin_sub_overflow(above, (sp_limb)term, &row[i]);
    above = row[i] - sp_high_limb(term) - borrow;
  }
}

/* Toom and Cook: the product of two quadratics, c0 + c1 x + ... + c4 x^4, follows from its values
 * at 0, 1, -1, 2 and infinity. The steps are ordered so that no difference is negative. */
SP_OUTLINED static void multiply_in_three(sp_limb *product, const sp_limb *a, size_t a_length,
                                          const sp_limb *b, size_t b_length) {
  size_t third = (a_length + 2) / 3, width = third + 1, wide = 2 * width;
  size_t length = a_length + b_length, c4_length = length - 4 * third;
  sp_limb *c2 = sp_row_allocate(3 * wide + 6 * width), *c1 = c2 + wide, *c3 = c1 + wide;
  sp_limb *c0 = product, *c4 = product + 4 * third, *a_values = c3 + wide, *b_values = a_values;
  bool is_negative = evaluate_thirds(a_values, a, a_length, third);
  if (a == b && a_length == b_length) is_negative = false;
  else is_negative ^= evaluate_thirds(b_values += 3 * width, b, b_length, third);

  /* c2, c1 and c3 start as the values at 1, -1 and 2. */
  for (size_t at = 0; at < 3 * width; at += width)
    sp_row_multiply(c2 + 2 * at, a_values + at, width, b_values + at, width);
  sp_row_multiply(c0, a, third, b, third);
  sp_row_multiply(c4, a + 2 * third, a_length - 2 * third, b + 2 * third, b_length - 2 * third);

  (is_negative ? sp_row_add : sp_row_subtract)(c3, c3, wide, c1, wide);
  divide_exactly_by_three(c3, wide); /* c1 + c2 + 3 c3 + 5 c4 */
  (is_negative ? sp_row_add : sp_row_subtract)(c1, c2, wide, c1, wide);
  sp_row_shift_down(c1, c1, wide, 1);           /* c1 + c3 */
  sp_row_subtract(c2, c2, wide, c0, 2 * third); /* c1 + c2 + c3 + c4 */
  sp_row_subtract(c3, c3, wide, c2, wide);
  sp_row_shift_down(c3, c3, wide, 1); /* c3 + 2 c4 */
  sp_row_subtract(c2, c2, wide, c1, wide);
  sp_row_subtract(c2, c2, wide, c4, c4_length);
  sp_row_subtract(c3, c3, wide, c4, c4_length);
  sp_row_subtract(c3, c3, wide, c4, c4_length);
  sp_row_subtract(c1, c1, wide, c3, wide);

  sp_row_copy(product + 2 * third, c2, 2 * third);
  add_into(c4, c4_length, c2 + 2 * third, 2);
  add_into(product + third, length - third, c1, wide);
  add_into(product + 3 * third, length - 3 * third, c3, wide);
  free(c2);
}

SP_OUTLINED void sp_row_multiply(sp_limb *product, const sp_limb *a, size_t a_length,
                                 const sp_limb *b, size_t b_length) {
  bool is_square = a == b && a_length == b_length;
  if (a_length < b_length) {
    sp_row_multiply(product, b, b_length, a, a_length);
  } else if (b_length == 1) {
    product[a_length] = sp_row_scale(product, a, a_length, b[0], 0);
  } else if (is_square && b_length >= COLUMN_SQUARE_LIMBS && b_length < KARATSUBA_SQUARE_LIMBS) {
    square_by_columns(product, a, a_length);
  } else if (b_length < KARATSUBA_LIMBS) {
    multiply_by_columns(product, a, a_length, b, b_length);
  } else if (!SP_SMALL_MEMORY && b_length >= TRANSFORM_LIMBS && a_length / 8 < b_length &&
             a_length + b_length <= SP_MOST_TRANSFORM_LIMBS) {
    sp_multiply_by_transform(product, a, a_length, b, b_length);
  } else if (b_length <= (a_length + 1) / 2) {
    multiply_by_halves(product, a, a_length, b, b_length);
  } else if (!SP_SMALL_MEMORY && b_length >= TOOM_LIMBS && b_length > 2 * ((a_length + 2) / 3)) {
    multiply_in_three(product, a, a_length, b, b_length);
  } else {
    multiply_in_two(product, a, a_length, b, b_length);
  }
}
