/* The division of rows. */
#ifndef SP_DIVISION_H
#define SP_DIVISION_H

#include "numbers/rows.h"

/* A divisor of one limb, made ready for many divisions. */
typedef struct {
  sp_limb shifted; /* up by `shift`, which sets its top bit */
  sp_limb reciprocal;
  unsigned shift;
} sp_limb_divisor;

sp_limb_divisor sp_prepare_divisor(sp_limb divisor);

/* For a row that is not empty. Writes `length` limbs, perhaps over `a`, and returns the remainder.
 */
sp_limb sp_row_divide_by_limb(sp_limb *quotient, const sp_limb *a, size_t length,
                              const sp_limb_divisor *divisor);

/* The same remainder, but sooner. */
sp_limb sp_row_remainder(const sp_limb *a, size_t length, sp_limb divisor);

/* Divides length + count limbs by a divisor of at least two limbs whose top bit is set. They become
 * `length` limbs of remainder under `count` limbs of quotient, whose one further bit is returned.
 */
sp_limb sp_row_divide(sp_limb *rest, size_t count, const sp_limb *divisor, size_t length);

#endif
