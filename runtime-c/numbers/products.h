/* The product of two rows, by the method that suits their lengths. */
#ifndef SP_PRODUCTS_H
#define SP_PRODUCTS_H

#include "numbers/rows.h"

/* For rows that are not empty. Writes a_length + b_length limbs, apart from both. It is quicker
 * if they are the same row. */
void sp_row_multiply(sp_limb *product, const sp_limb *a, size_t a_length, const sp_limb *b,
                     size_t b_length);

#endif
