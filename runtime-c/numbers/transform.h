/* Products of very long rows in time n log n, by the number-theoretic transform. */
#ifndef SP_TRANSFORM_H
#define SP_TRANSFORM_H

#include "numbers/rows.h"

/* The longest product that the primes have roots of unity for. */
#define SP_MOST_TRANSFORM_LIMBS (UINT64_C(1) << (SP_LIMB_BITS == 64 ? 40 : 23))

/* As `sp_row_multiply`. */
void sp_multiply_by_transform(sp_limb *product, const sp_limb *a, size_t a_length, const sp_limb *b,
                              size_t b_length);

#endif
