/* Each limb of a quotient comes from multiplying by the divisor's reciprocal, as in Möller and
 * Granlund, "Improved division by invariant integers", 2011. B is the base. */
#include "numbers/division.h"

#include <stdlib.h>

#include "numbers/products.h"

/* From this many limbs on, a quotient is found in halves, and a remainder by folding. */
enum { SPLIT_LIMBS = 32, FOLD_LIMBS = 10 };

/* ---- By one limb ---- */

/* (B^2 - 1) / divisor - B, for a divisor whose top bit is set. */
static sp_limb reciprocal_of_limb(sp_limb divisor) {
  return (sp_limb)(sp_join_limbs(~divisor, SP_LIMB_MAX) / divisor);
}

sp_limb_divisor sp_prepare_divisor(sp_limb divisor) {
  unsigned shift = sp_leading_zeros(divisor);
  return (sp_limb_divisor){divisor << shift, reciprocal_of_limb(divisor << shift), shift};
}

/* Divides `low` with the remainder so far above it, and leaves the new remainder. */
SP_INLINE sp_limb divide_two_by_one(sp_limb *rest, sp_limb low, sp_limb_divisor divisor) {
  sp_double_limb guess = (sp_double_limb)*rest * divisor.reciprocal + sp_join_limbs(*rest + 1, low);
  sp_limb quotient = sp_high_limb(guess), left = low - quotient * divisor.shifted;
  bool is_over = left > (sp_limb)guess; /* too often either way for a branch */
  quotient -= is_over;
  left = is_over ? left + divisor.shifted : left;
  if (SP_UNLIKELY(left >= divisor.shifted)) {
    SP_KEEP_APART();
    quotient++;
    left -= divisor.shifted;
  }
  *rest = left;
  return quotient;
}

SP_OUTLINED sp_limb sp_row_divide_by_limb(sp_limb *quotient, const sp_limb *a, size_t length,
                                          const sp_limb_divisor *prepared) {
  sp_limb_divisor divisor = *prepared;
  sp_limb rest = sp_row_shift_up(quotient, a, length, divisor.shift);
  while (length-- > 0) quotient[length] = divide_two_by_one(&rest, quotient[length], divisor);
  return rest >> divisor.shift;
}

/* For high < divisor. */
SP_INLINE sp_limb remainder_of_two(sp_limb high, sp_limb low, sp_limb_divisor divisor) {
  sp_double_limb shifted = (sp_double_limb)low * ((sp_limb)1 << divisor.shift);
  sp_limb rest = high << divisor.shift | sp_high_limb(shifted);
  divide_two_by_one(&rest, (sp_limb)shifted, divisor);
  return rest >> divisor.shift;
}

SP_OUTLINED sp_limb sp_row_remainder(const sp_limb *a, size_t length, sp_limb limb) {
  sp_limb_divisor divisor = sp_prepare_divisor(limb);
  sp_limb rest = 0;
  if (length >= FOLD_LIMBS && divisor.shift >= 2) {
    /* Four limbs fold into two, with B^k mod divisor in place of B^k. Each of those weights is
     * below B / 4, so the sum fits, and the three products do not wait for each other. */
    sp_limb weight[4] = {limb > 1};
    for (size_t k = 1; k < 4; k++) weight[k] = remainder_of_two(weight[k - 1], 0, divisor);
    sp_double_limb sum = 0;
    for (; length >= 2; length -= 2) {
      sum = a[length - 2] + (sp_double_limb)a[length - 1] * weight[1] +
            (sp_double_limb)(sp_limb)sum * weight[2] +
            (sp_double_limb)sp_high_limb(sum) * weight[3];
    }
    rest = remainder_of_two(remainder_of_two(0, sp_high_limb(sum), divisor), (sp_limb)sum, divisor);
  }
  while (length-- > 0) rest = remainder_of_two(rest, a[length], divisor);
  return rest;
}

/* ---- By several limbs ---- */

/* (B^3 - 1) / divisor - B, for a divisor whose top bit is set. That of its high limb alone is too
 * large by a few at most. */
static sp_limb reciprocal_of_two(sp_double_limb divisor) {
  sp_limb high = sp_high_limb(divisor), low = (sp_limb)divisor;
  sp_limb reciprocal = reciprocal_of_limb(high);
  /* The top two limbs of (B + reciprocal) divisor, and what overflows from them. */
  sp_double_limb product =
      (sp_double_limb)reciprocal * high + sp_high_limb((sp_double_limb)reciprocal * low);
  sp_limb bottom = reciprocal * low;
  bool is_over = __builtin_add_overflow(product, divisor, &product);
  for (; is_over; reciprocal--) {
    sp_double_limb taken = (sp_double_limb)high + __builtin_sub_overflow(bottom, low, &bottom);
    is_over = !__builtin_sub_overflow(product, taken, &product);
  }
  return reciprocal;
}

/* As `divide_two_by_one`. */
SP_INLINE sp_limb divide_three_by_two(sp_double_limb *rest, sp_limb low, sp_double_limb divisor,
                                      sp_limb reciprocal) {
  sp_double_limb guess = (sp_double_limb)sp_high_limb(*rest) * reciprocal + *rest;
  sp_limb quotient = sp_high_limb(guess);
  sp_double_limb left = sp_join_limbs((sp_limb)*rest, low) - divisor - quotient * divisor;
  sp_limb over = 0 - (sp_limb)(sp_high_limb(left) >= (sp_limb)guess);
  __asm__("" : "+r"(over)); /* or it becomes a branch, which cannot be predicted */
  quotient += 1 + over;
  left += divisor & sp_join_limbs(over, over);
  if (SP_UNLIKELY(left >= divisor)) {
    SP_KEEP_APART();
    quotient++;
    left -= divisor;
  }
  *rest = left;
  return quotient;
}

/* Knuth's algorithm D (The Art of Computer Programming, 4.3.1), as `sp_row_divide`. The top two
 * limbs of what is left stay in `head`, and give a limb that is at most one too large. */
SP_OUTLINED static sp_limb divide_by_limbs(sp_limb *rest, size_t count, const sp_limb *divisor,
                                           size_t length) {
  sp_limb top = sp_row_compare(rest + count, divisor, length) >= 0;
  if (top) sp_row_subtract(rest + count, rest + count, length, divisor, length);
  size_t lower = length - 2;
  sp_double_limb leading = sp_join_limbs(divisor[lower + 1], divisor[lower]);
  sp_double_limb head = sp_join_limbs(rest[count + lower + 1], rest[count + lower]);
  sp_limb reciprocal = reciprocal_of_two(leading);
  while (count-- > 0) {
    sp_limb *window = rest + count, quotient = SP_LIMB_MAX;
    if (SP_UNLIKELY(head == leading)) {
      head += window[lower];
      head -= sp_row_subtract_multiple(window, divisor, lower, quotient);
    } else {
      quotient = divide_three_by_two(&head, window[lower], leading, reciprocal);
      sp_double_limb borrow = sp_row_subtract_multiple(window, divisor, lower, quotient);
      if (SP_UNLIKELY(__builtin_sub_overflow(head, borrow, &head))) {
        head += leading + sp_row_add(window, window, lower, divisor, lower);
        quotient--;
      }
    }
    window[length] = quotient;
  }
  rest[lower] = (sp_limb)head;
  rest[lower + 1] = sp_high_limb(head);
  return top;
}

/* Large operands are halved, as by Burnikel and Ziegler, so that the work is in multiplications. */
SP_OUTLINED sp_limb sp_row_divide(sp_limb *rest, size_t count, const sp_limb *divisor,
                                  size_t length) {
  if (count < SPLIT_LIMBS / 2 || length < SPLIT_LIMBS)
    return divide_by_limbs(rest, count, divisor, length);
  if (count >= length) {
    size_t low = count / 2;
    sp_limb top = sp_row_divide(rest + low, count - low, divisor, length);
    sp_row_divide(rest, low, divisor, length);
    return top;
  }

  /* Dividing by the divisor's top alone gives a quotient that is at most slightly too large. */
  static const sp_limb one = 1;
  size_t ignored = length - count;
  sp_limb *quotient = rest + length;
  sp_limb top = sp_row_divide(rest + ignored, count, divisor + ignored, count);
  sp_limb *excess = sp_row_allocate(length);
  sp_row_multiply(excess, quotient, count, divisor, ignored);
  sp_limb borrow = sp_row_subtract(rest, rest, length, excess, length);
  free(excess);
  if (top) borrow += sp_row_subtract(rest + count, rest + count, ignored, divisor, ignored);
  while (borrow) {
    top -= sp_row_subtract(quotient, quotient, count, &one, 1);
    borrow -= sp_row_add(rest, rest, length, divisor, length);
  }
  return top;
}
