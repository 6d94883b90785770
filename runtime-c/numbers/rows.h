/* Rows: runs of limbs of a given length, the least significant first, which may have zeros on top.
 * These are the operations that pass over a row once. Each may write over an operand that starts
 * where its result does. */
#ifndef SP_ROWS_H
#define SP_ROWS_H

#include "graph/node.h"

#if SP_LIMB_BITS == 64
typedef unsigned __int128 sp_double_limb;
#else
typedef uint64_t sp_double_limb;
#endif

#define SP_LIMB_MAX ((sp_limb)-1)

/* The loops are called from many places, and a copy in each would only slow the build. */
#define SP_OUTLINED __attribute__((noinline))

SP_INLINE sp_limb sp_high_limb(sp_double_limb both) { return (sp_limb)(both >> SP_LIMB_BITS); }

SP_INLINE sp_double_limb sp_join_limbs(sp_limb high, sp_limb low) {
  return (sp_double_limb)high << SP_LIMB_BITS | low;
}

/* Of a limb that is not zero. */
SP_INLINE unsigned sp_leading_zeros(sp_limb limb) {
  return (unsigned)__builtin_clzll(limb) - (64 - SP_LIMB_BITS);
}

/* For the caller to free. */
sp_limb *sp_row_allocate(size_t length);

SP_INLINE void sp_row_clear(sp_limb *row, size_t length) { memset(row, 0, length * sizeof *row); }

SP_INLINE void sp_row_copy(sp_limb *copy, const sp_limb *row, size_t length) {
  memmove(copy, row, length * sizeof *row);
}

/* The length without the zeros on top. */
SP_INLINE size_t sp_row_trim(const sp_limb *row, size_t length) {
  while (length > 0 && row[length - 1] == 0) length--;
  return length;
}

/* -1, 0 or 1. */
SP_INLINE int sp_row_compare(const sp_limb *a, const sp_limb *b, size_t length) {
  while (length-- > 0)
    if (a[length] != b[length]) return a[length] < b[length] ? -1 : 1;
  return 0;
}

/* For a_length >= b_length. These write a_length limbs, and return the carry or the borrow. */
sp_limb sp_row_add(sp_limb *sum, const sp_limb *a, size_t a_length, const sp_limb *b,
                   size_t b_length);
sp_limb sp_row_subtract(sp_limb *difference, const sp_limb *a, size_t a_length, const sp_limb *b,
                        size_t b_length);

/* Writes a * factor + addend, and returns the limb above it. */
sp_limb sp_row_scale(sp_limb *product, const sp_limb *a, size_t length, sp_limb factor,
                     sp_limb addend);

/* Takes a * factor from `rest`, and returns what is left to take from the limb above it. */
SP_INLINE sp_limb sp_row_subtract_multiple(sp_limb *rest, const sp_limb *a, size_t length,
                                           sp_limb factor) {
  sp_limb borrow = 0;
  for (size_t i = 0; i < length; i++) {
    /* The borrow comes last, since it is all that one round must wait for from the one before. */
    sp_double_limb product = (sp_double_limb)a[i] * factor;
    sp_limb limb, high = sp_high_limb(product);
    high += __builtin_sub_overflow(rest[i], (sp_limb)product, &limb);
    borrow = high + __builtin_sub_overflow(limb, borrow, &rest[i]);
  }
  return borrow;
}

/* By fewer bits than a limb has. The first returns the bits that leave the top, and the second
 * takes no empty row. */
sp_limb sp_row_shift_up(sp_limb *shifted, const sp_limb *a, size_t length, unsigned bits);
void sp_row_shift_down(sp_limb *shifted, const sp_limb *a, size_t length, unsigned bits);

#endif
