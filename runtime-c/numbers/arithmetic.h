/* The fast paths of Int. Operands are values: small integers or big ones.
 *
 * Each `sp_try_` function works on small integers alone, and tells if its result is small. */
#ifndef SP_ARITHMETIC_H
#define SP_ARITHMETIC_H

#include "graph/node.h"
#include "numbers/integer.h"

#define SP_BOTH_SMALL(left, right) (SP_LIKELY(sp_is_small(left)) && SP_LIKELY(sp_is_small(right)))

SP_INLINE bool sp_try_add(sp_value left, sp_value right, sp_value *result) {
  intptr_t sum;
  if (SP_UNLIKELY(__builtin_add_overflow((intptr_t)left, (intptr_t)(right - 1), &sum)))
    return false;
  *result = (sp_value)sum;
  if (!sp_is_small(*result)) __builtin_unreachable();
  return true;
}

SP_INLINE bool sp_try_subtract(sp_value left, sp_value right, sp_value *result) {
  intptr_t difference;
  if (SP_UNLIKELY(__builtin_sub_overflow((intptr_t)left, (intptr_t)(right - 1), &difference)))
    return false;
  *result = (sp_value)difference;
  if (!sp_is_small(*result)) __builtin_unreachable();
  return true;
}

SP_INLINE bool sp_try_multiply(sp_value left, sp_value right, sp_value *result) {
  intptr_t product;
  if (SP_UNLIKELY(__builtin_mul_overflow((intptr_t)(left - 1), sp_small_of(right), &product)))
    return false;
  *result = (sp_value)product | 1;
  return true;
}

/* The divisions take only a dividend that is not negative and a positive divisor, where all four
 * agree. */
SP_INLINE bool sp_plain_division(sp_value left, sp_value right) {
  return (intptr_t)left > 0 && (intptr_t)right > 1;
}

SP_INLINE bool sp_try_quot(sp_value left, sp_value right, sp_value *result) {
  if (SP_UNLIKELY(!sp_plain_division(left, right))) return false;
  *result = SP_SMALL((left >> 1) / (right >> 1));
  return true;
}

SP_INLINE bool sp_try_rem(sp_value left, sp_value right, sp_value *result) {
  if (SP_UNLIKELY(!sp_plain_division(left, right))) return false;
  *result = SP_SMALL((left >> 1) % (right >> 1));
  return true;
}

/* The result of the slow path is passed through `after`, which may be empty. */
#define SP_DEFINE_OPERATION(prefix, after, name, attempt)                                      \
  SP_INLINE sp_value prefix##_##name(sp_value left, sp_value right) {                          \
    sp_value result;                                                                           \
    if (SP_BOTH_SMALL(left, right) && SP_LIKELY(attempt(left, right, &result))) return result; \
    return after(sp_integer_##name(left, right));                                              \
  }

#define SP_DEFINE_OPERATIONS(prefix, after)                     \
  SP_DEFINE_OPERATION(prefix, after, add, sp_try_add)           \
  SP_DEFINE_OPERATION(prefix, after, subtract, sp_try_subtract) \
  SP_DEFINE_OPERATION(prefix, after, multiply, sp_try_multiply) \
  SP_DEFINE_OPERATION(prefix, after, div, sp_try_quot)          \
  SP_DEFINE_OPERATION(prefix, after, quot, sp_try_quot)         \
  SP_DEFINE_OPERATION(prefix, after, mod, sp_try_rem)           \
  SP_DEFINE_OPERATION(prefix, after, rem, sp_try_rem)

SP_DEFINE_OPERATIONS(sp_int, )

/* An integer that fits a word is never a node, so one small operand settles equality. */
SP_INLINE bool sp_int_equal(sp_value left, sp_value right) {
  if (SP_LIKELY(sp_is_small(left | right))) return left == right;
  return sp_integer_compare(left, right) == 0;
}

SP_INLINE bool sp_int_less(sp_value left, sp_value right) {
  if (SP_BOTH_SMALL(left, right)) return (intptr_t)left < (intptr_t)right;
  return sp_integer_compare(left, right) < 0;
}

SP_INLINE bool sp_int_at_most(sp_value left, sp_value right) {
  if (SP_BOTH_SMALL(left, right)) return (intptr_t)left <= (intptr_t)right;
  return sp_integer_compare(left, right) <= 0;
}

SP_INLINE double sp_int_to_float(sp_value integer) {
  return SP_LIKELY(sp_is_small(integer)) ? (double)sp_small_of(integer)
                                         : sp_integer_to_float(integer);
}

#endif
