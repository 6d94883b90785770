/* Natural numbers of any size, as rows with no zero on top. Nothing here allocates nodes.
 *
 * Each operation writes to limbs that the caller provides, and returns a view of them. Unless it
 * says otherwise, they must not overlap an operand. */
#ifndef SP_MAGNITUDE_H
#define SP_MAGNITUDE_H

#include "numbers/rows.h"

/* Zero has no limbs. */
typedef struct sp_magnitude {
  const sp_limb *limb;
  size_t length;
} sp_magnitude;

SP_INLINE sp_magnitude sp_magnitude_of_row(const sp_limb *row, size_t length) {
  return (sp_magnitude){row, sp_row_trim(row, length)};
}

/* Needs 2 limbs. */
SP_INLINE sp_magnitude sp_magnitude_from_two(sp_limb *result, sp_double_limb number) {
  result[0] = (sp_limb)number;
  result[1] = sp_high_limb(number);
  return (sp_magnitude){result, result[1] ? 2 : result[0] != 0};
}

SP_INLINE sp_double_limb sp_magnitude_low_two(sp_magnitude a) {
  return sp_join_limbs(a.length > 1 ? a.limb[1] : 0, a.length > 0 ? a.limb[0] : 0);
}

/* -1, 0 or 1. */
SP_INLINE int sp_magnitude_compare(sp_magnitude a, sp_magnitude b) {
  if (a.length != b.length) return a.length < b.length ? -1 : 1;
  return sp_row_compare(a.limb, b.limb, a.length);
}

/* Needs one limb more than the longer operand. The result may replace either. */
SP_INLINE sp_magnitude sp_magnitude_add(sp_limb *result, sp_magnitude a, sp_magnitude b) {
  sp_magnitude longer = a.length < b.length ? b : a, shorter = a.length < b.length ? a : b;
  sp_limb carry = sp_row_add(result, longer.limb, longer.length, shorter.limb, shorter.length);
  result[longer.length] = carry;
  return (sp_magnitude){result, longer.length + (size_t)carry};
}

/* For a >= b. Needs a.length limbs. The result may replace either operand. */
SP_INLINE sp_magnitude sp_magnitude_subtract(sp_limb *result, sp_magnitude a, sp_magnitude b) {
  sp_row_subtract(result, a.limb, a.length, b.limb, b.length);
  return sp_magnitude_of_row(result, a.length);
}

/* Needs a.length + 1 limbs. The result may replace `a`. */
sp_magnitude sp_magnitude_scale(sp_limb *result, sp_magnitude a, sp_limb factor);

/* Multiplies by 2^bits. Needs a.length + bits / SP_LIMB_BITS + 1 limbs. */
sp_magnitude sp_magnitude_shift(sp_limb *result, sp_magnitude a, size_t bits);

/* Needs a.length + b.length limbs. */
sp_magnitude sp_magnitude_multiply(sp_limb *result, sp_magnitude a, sp_magnitude b);

typedef struct sp_division {
  sp_magnitude quotient;
  sp_magnitude remainder;
} sp_division;

/* For b > 0. Needs a.length + 1 limbs, which the two results share: the remainder comes first. */
sp_division sp_magnitude_divide(sp_limb *result, sp_magnitude a, sp_magnitude b);

#endif
