/* Floats to and from decimal text, the same on every target and in every locale. */
#ifndef SP_FLOAT_TEXT_H
#define SP_FLOAT_TEXT_H

enum { SP_FLOAT_TEXT_SIZE = 32 };

/* The shortest text that reads back as `number`, in Haskell's format: `0.1`, `1.0e-2`, `1.0e7`,
 * `-0.0`, `Infinity`, `NaN`. */
void sp_float_text(double number, char out[SP_FLOAT_TEXT_SIZE]);

/* The float nearest to a valid literal with no sign. Its fraction and exponent may be absent. */
double sp_float_read(const char *literal);

#endif
