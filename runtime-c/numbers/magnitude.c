#include "numbers/magnitude.h"

#include <stdlib.h>

#include "numbers/division.h"
#include "numbers/products.h"

/* Powers of two and of ten end in limbs of zero, which need no multiplying or dividing. */
static size_t low_zeros(sp_magnitude a) {
  size_t zeros = 0;
  while (a.limb[zeros] == 0) zeros++;
  return zeros;
}

SP_OUTLINED sp_magnitude sp_magnitude_scale(sp_limb *result, sp_magnitude a, sp_limb factor) {
  result[a.length] = sp_row_scale(result, a.limb, a.length, factor, 0);
  return sp_magnitude_of_row(result, a.length + 1);
}

SP_OUTLINED sp_magnitude sp_magnitude_shift(sp_limb *result, sp_magnitude a, size_t bits) {
  size_t limbs = bits / SP_LIMB_BITS;
  sp_row_clear(result, limbs);
  result[limbs + a.length] = sp_row_shift_up(result + limbs, a.limb, a.length, bits % SP_LIMB_BITS);
  return sp_magnitude_of_row(result, limbs + a.length + 1);
}

SP_OUTLINED sp_magnitude sp_magnitude_multiply(sp_limb *result, sp_magnitude a, sp_magnitude b) {
  if (a.length == 0 || b.length == 0) return (sp_magnitude){result, 0};
  size_t a_zeros = low_zeros(a), b_zeros = low_zeros(b);
  if (a_zeros + b_zeros > 0) sp_row_clear(result, a_zeros + b_zeros);
  sp_row_multiply(result + a_zeros + b_zeros, a.limb + a_zeros, a.length - a_zeros,
                  b.limb + b_zeros, b.length - b_zeros);
  return sp_magnitude_of_row(result, a.length + b.length);
}

/* Writes b_length limbs of remainder, and the quotient above them, in a_length + 1 limbs. */
static void divide(sp_limb *result, const sp_limb *a, size_t a_length, const sp_limb *b,
                   size_t b_length) {
  if (b_length == 1) {
    sp_limb_divisor divisor = sp_prepare_divisor(b[0]);
    result[0] = sp_row_divide_by_limb(result + 1, a, a_length, &divisor);
    return;
  }

  /* Shift both operands until the divisor's top bit is set, and the remainder back. */
  enum { LOCAL_LIMBS = 64 };
  sp_limb local[LOCAL_LIMBS], *divisor = b_length > LOCAL_LIMBS ? sp_row_allocate(b_length) : local;
  unsigned shift = sp_leading_zeros(b[b_length - 1]);
  sp_row_shift_up(divisor, b, b_length, shift);
  result[a_length] = sp_row_shift_up(result, a, a_length, shift);
  size_t count = a_length - b_length;
  if (result[a_length]) sp_row_divide(result, count + 1, divisor, b_length);
  else result[a_length] = sp_row_divide(result, count, divisor, b_length);
  sp_row_shift_down(result, result, b_length, shift);
  if (divisor != local) free(divisor);
}

SP_OUTLINED sp_division sp_magnitude_divide(sp_limb *result, sp_magnitude a, sp_magnitude b) {
  if (a.length < b.length) {
    sp_row_copy(result, a.limb, a.length);
    return (sp_division){{result, 0}, {result, a.length}};
  }
  size_t zeros = low_zeros(b);
  if (zeros > 0) sp_row_copy(result, a.limb, zeros);
  divide(result + zeros, a.limb + zeros, a.length - zeros, b.limb + zeros, b.length - zeros);
  return (sp_division){sp_magnitude_of_row(result + b.length, a.length + 1 - b.length),
                       sp_magnitude_of_row(result, b.length)};
}
