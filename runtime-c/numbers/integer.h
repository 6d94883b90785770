/* Unbounded integers: the slow paths behind the inline arithmetic on tagged words.
 *
 * Every operand is a small integer or an `sp_big`, in any mixture. Every result is normalised: one
 * that fits a tagged word is never a node. These functions allocate but never collect. */
#ifndef SP_INTEGER_H
#define SP_INTEGER_H

#include "graph/node.h"

sp_value sp_integer_add(sp_value a, sp_value b);
sp_value sp_integer_subtract(sp_value a, sp_value b);
sp_value sp_integer_multiply(sp_value a, sp_value b);

/* The divisor is not zero. `div` and `mod` round down, `quot` and `rem` towards zero. */
sp_value sp_integer_div(sp_value a, sp_value b);
sp_value sp_integer_mod(sp_value a, sp_value b);
sp_value sp_integer_quot(sp_value a, sp_value b);
sp_value sp_integer_rem(sp_value a, sp_value b);

/* -1, 0 or 1. */
int sp_integer_compare(sp_value a, sp_value b);

/* The nearest float, the even one of two, or an infinity. */
double sp_integer_to_float(sp_value a);
/* Of a finite float with no fraction. */
sp_value sp_integer_from_float(double whole);

/* In decimal, for the caller to free. */
char *sp_integer_text(sp_value a);
/* Of valid digits in a radix from 2 to 16, with no sign. */
sp_value sp_integer_read(const char *digits, size_t count, unsigned radix);

#endif
