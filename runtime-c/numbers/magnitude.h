/* Natural numbers of any size, as arrays of 32-bit limbs. Nothing here knows about nodes.
 *
 * Each operation writes to limbs that the caller provides, and returns a view of them. Unless it
 * says otherwise, they must not overlap an operand. */
#ifndef SP_MAGNITUDE_H
#define SP_MAGNITUDE_H

#include <stddef.h>
#include <stdint.h>

typedef uint32_t sp_limb;

enum { SP_LIMB_BITS = 32 };

/* The least significant limb comes first. The top limb is not zero, so zero has no limbs. */
typedef struct sp_magnitude {
  const sp_limb *limb;
  size_t length;
} sp_magnitude;

/* Room for limbs, which costs no allocation while they are few. It must not be copied. */
typedef struct sp_scratch {
  sp_limb *limb;
  sp_limb local[32];
} sp_scratch;

sp_limb *sp_scratch_reserve(sp_scratch *scratch, size_t length);
void sp_scratch_release(sp_scratch *scratch);

/* Needs 2 limbs. */
static inline sp_magnitude sp_magnitude_from_word(sp_limb *result, uint64_t word) {
  result[0] = (sp_limb)word;
  result[1] = (sp_limb)(word >> SP_LIMB_BITS);
  return (sp_magnitude){result, result[1] ? 2 : result[0] != 0};
}

static inline uint64_t sp_magnitude_low_word(sp_magnitude a) {
  return (a.length > 0 ? a.limb[0] : 0) | (a.length > 1 ? (uint64_t)a.limb[1] << SP_LIMB_BITS : 0);
}

/* -1, 0 or 1. */
int sp_magnitude_compare(sp_magnitude a, sp_magnitude b);

/* Needs one limb more than the longer operand. The result may replace either. */
sp_magnitude sp_magnitude_add(sp_limb *result, sp_magnitude a, sp_magnitude b);

/* For a >= b. Needs a.length limbs. The result may replace either operand. */
sp_magnitude sp_magnitude_subtract(sp_limb *result, sp_magnitude a, sp_magnitude b);

/* Needs a.length + 1 limbs. The result may replace `a`. */
sp_magnitude sp_magnitude_scale(sp_limb *result, sp_magnitude a, sp_limb factor);

/* Multiplies by 2^bits. Needs a.length + bits / 32 + 1 limbs. */
sp_magnitude sp_magnitude_shift(sp_limb *result, sp_magnitude a, size_t bits);

/* Needs a.length + b.length limbs. */
sp_magnitude sp_magnitude_multiply(sp_limb *result, sp_magnitude a, sp_magnitude b);

typedef struct sp_division {
  sp_magnitude quotient;
  sp_magnitude remainder;
} sp_division;

/* For b > 0. Needs a.length + 1 limbs, which the two results share. */
sp_division sp_magnitude_divide(sp_limb *result, sp_magnitude a, sp_magnitude b);

/* The decimal digits after `prefix`, for the caller to free. */
char *sp_magnitude_text(sp_magnitude a, const char *prefix);

/* Reads valid digits of a radix from 2 to 16. Needs count / 7 + 1 limbs. */
sp_magnitude sp_magnitude_read(sp_limb *result, const char *digits, size_t count, unsigned radix);

#endif
