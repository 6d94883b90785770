/* Magnitudes to and from their digits, in less than quadratic time. */
#ifndef SP_DIGITS_H
#define SP_DIGITS_H

#include "numbers/magnitude.h"

/* The decimal digits after `prefix`, for the caller to free. */
char *sp_magnitude_text(sp_magnitude a, const char *prefix);

/* The limbs that reading so many digits needs. */
SP_INLINE size_t sp_room_for_digits(size_t count) { return count / (SP_LIMB_BITS / 4 - 1) + 1; }

/* Reads valid digits of a radix from 2 to 16. */
sp_magnitude sp_magnitude_read(sp_limb *result, const char *digits, size_t count, unsigned radix);

#endif
