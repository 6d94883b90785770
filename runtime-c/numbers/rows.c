#include "numbers/rows.h"

#include "os/fatal.h"

/* A carry stays in the processor's flag only within straight code, so the loops take a stretch of
 * this many limbs at a time. */
enum { STRETCH = 8 };

sp_limb *sp_row_allocate(size_t length) {
  return sp_malloc(length > SIZE_MAX / sizeof(sp_limb) ? SIZE_MAX : length * sizeof(sp_limb));
}

/* Clang knows these two forms as single instructions. */

SP_INLINE sp_limb add_with_carry(sp_limb a, sp_limb b, sp_limb *carry) {
  sp_limb partial, sum, first = __builtin_add_overflow(a, b, &partial);
  *carry = first | __builtin_add_overflow(partial, *carry, &sum);
  return sum;
}

SP_INLINE sp_limb subtract_with_borrow(sp_limb a, sp_limb b, sp_limb *borrow) {
  sp_limb partial, difference, first = __builtin_sub_overflow(a, b, &partial);
  *borrow = first | __builtin_sub_overflow(partial, *borrow, &difference);
  return difference;
}

SP_OUTLINED sp_limb sp_row_add(sp_limb *sum, const sp_limb *a, size_t a_length, const sp_limb *b,
                               size_t b_length) {
  sp_limb carry = 0;
  size_t i = 0;
  for (; b_length - i >= STRETCH; i += STRETCH) {
#pragma GCC unroll 8
    for (size_t k = 0; k < STRETCH; k++) sum[i + k] = add_with_carry(a[i + k], b[i + k], &carry);
  }
  for (; i < b_length; i++) sum[i] = add_with_carry(a[i], b[i], &carry);
  for (; i < a_length && carry; i++) carry = __builtin_add_overflow(a[i], carry, &sum[i]);
  if (i < a_length && sum != a) sp_row_copy(sum + i, a + i, a_length - i);
  return carry;
}

SP_OUTLINED sp_limb sp_row_subtract(sp_limb *difference, const sp_limb *a, size_t a_length,
                                    const sp_limb *b, size_t b_length) {
  sp_limb borrow = 0;
  size_t i = 0;
  for (; b_length - i >= STRETCH; i += STRETCH) {
#pragma GCC unroll 8
    for (size_t k = 0; k < STRETCH; k++)
      difference[i + k] = subtract_with_borrow(a[i + k], b[i + k], &borrow);
  }
  for (; i < b_length; i++) difference[i] = subtract_with_borrow(a[i], b[i], &borrow);
  for (; i < a_length && borrow; i++) borrow = __builtin_sub_overflow(a[i], borrow, &difference[i]);
  if (i < a_length && difference != a) sp_row_copy(difference + i, a + i, a_length - i);
  return borrow;
}

SP_OUTLINED sp_limb sp_row_scale(sp_limb *product, const sp_limb *a, size_t length, sp_limb factor,
                                 sp_limb addend) {
  size_t i = 0;
  for (; length - i >= 4; i += 4) {
    /* A multiplication may overwrite the flag, so all four come before the chain of carries. */
    sp_double_limb terms[4];
    sp_limb carry = 0;
#pragma GCC unroll 4
    for (size_t k = 0; k < 4; k++) terms[k] = (sp_double_limb)a[i + k] * factor;
#pragma GCC unroll 4
    for (size_t k = 0; k < 4; k++) {
      product[i + k] = add_with_carry((sp_limb)terms[k], addend, &carry);
      addend = sp_high_limb(terms[k]);
    }
    addend += carry;
  }
  for (; i < length; i++) {
    sp_double_limb term = (sp_double_limb)a[i] * factor + addend;
    product[i] = (sp_limb)term;
    addend = sp_high_limb(term);
  }
  return addend;
}

SP_OUTLINED sp_limb sp_row_shift_up(sp_limb *shifted, const sp_limb *a, size_t length,
                                    unsigned bits) {
  return sp_row_scale(shifted, a, length, (sp_limb)1 << bits, 0);
}

SP_OUTLINED void sp_row_shift_down(sp_limb *shifted, const sp_limb *a, size_t length,
                                   unsigned bits) {
  /* Two steps, since C leaves a shift by the whole width undefined. */
  for (size_t i = 0; i + 1 < length; i++)
    shifted[i] = a[i] >> bits | a[i + 1] << 1 << (SP_LIMB_BITS - 1 - bits);
  shifted[length - 1] = a[length - 1] >> bits;
}
