/* Writing a Curry `external` function in C.
 *
 *   gcd' :: Int -> Int -> Int          SP_FUNCTION(Maths_gcd_27, 2) {
 *   gcd' external                        return sp_from_int(gcd(sp_to_int(args[0]), ...));
 *                                      }
 *
 * The C name is the qualified Curry name with `_` for each dot of the module and after it; any
 * other byte but a letter, a digit or `_` becomes `_` and two hexadecimal digits.
 *
 * The arguments arrive fully evaluated and without free variables. Nothing is collected during the
 * call, but values move afterwards: keep one only in an `sp_slot`. */
#ifndef SP_EXTERNAL_H
#define SP_EXTERNAL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#include "os/target.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef uintptr_t sp_value;

/* Defines a pure function of `arity` arguments, found in `args`. */
#define SP_FUNCTION(name, arity) \
  sp_value sp_external_##name(const sp_value *args __attribute__((unused)))

/* Defines a function whose result type is `IO t`. It runs when the action does, and returns the t.
 */
#define SP_ACTION(name, arity) SP_FUNCTION(name, arity)

/* Reading arguments. */
bool sp_fits_int(sp_value integer);  /* whether it lies in the range of int64_t */
int64_t sp_to_int(sp_value integer); /* its low 64 bits, if it does not */
double sp_to_float(sp_value number);
uint32_t sp_to_char(sp_value character);
bool sp_to_bool(sp_value truth);
/* The string in UTF-8 with a NUL after it, for the caller to free. `length` may be NULL. A
 * host gets NULL if there is no memory for it. */
char *sp_to_string(sp_value string, size_t *length);
/* The place of a value's constructor in its data declaration, from 0. `[]` is 0 and `:` is 1. */
unsigned sp_constructor_index(sp_value value);
sp_value sp_field(sp_value value, unsigned index);

/* Making results. */
sp_value sp_from_int(int64_t integer);
sp_value sp_from_float(double number);
sp_value sp_from_char(uint32_t code_point);
sp_value sp_from_bool(bool truth);
/* From UTF-8. A byte that is not valid there becomes the character U+DC00 + byte, which is written
 * as that byte again: nothing is lost. */
sp_value sp_from_string(const char *text, size_t length);
sp_value sp_unit(void);
sp_value sp_nil(void);
sp_value sp_cons(sp_value head, sp_value tail);
sp_value sp_pair(sp_value first, sp_value second);
sp_value sp_nothing(void);
sp_value sp_just(sp_value value);

/* Any constructor that the program's modules declare, by its C name, with all its fields:
 * `SP_CONSTRUCT(Data_Shape_Circle, sp_from_float(1))`. The compiler looks for this macro and the
 * next two in the module's C file, and checks them. */
#define SP_CONSTRUCT(name, ...)                                                  \
  __extension__({                                                                \
    extern const uint32_t sp_symbol_of_##name;                                   \
    sp_construct(sp_symbol_of_##name, (const sp_value[]){0, ##__VA_ARGS__} + 1); \
  })

/* A tuple, after its size: `SP_TUPLE(3, x, y, z)`. */
#define SP_TUPLE(size, ...) SP_CONSTRUCT(tuple_##size, __VA_ARGS__)

/* A `Handle` that takes over two files. One may be NULL, and both may be the same. Nothing must
 * have been read from `input` through stdio. Messages use the name, which is copied. */
#define SP_HANDLE(input, output, name) \
  SP_CONSTRUCT(System_IO_Handle, sp_new_handle(input, output, name))

/* For those macros. */
sp_value sp_construct(uint32_t symbol, const sp_value *fields);
sp_value sp_new_handle(FILE *input, FILE *output, const char *name);

/* Keeping a value from one call to the next. A slot starts as zeros, and must not move or be freed
 * while it holds a value. The end of the search empties it. A static one is `SP_PER_THREAD`. */
typedef struct sp_slot {
  sp_value value; /* 0 while it is empty */
  struct sp_slot *next, **link;
} sp_slot;

void sp_keep(sp_slot *slot, sp_value value);
void sp_release(sp_slot *slot);

/* Ending without a result: return what these return. */
sp_value sp_fail(void);
/* An IOError that `catch` sees, with a message formatted as by printf. */
sp_value sp_io_error(const char *format, ...) __attribute__((format(printf, 1, 2)));

#ifdef __cplusplus
}
#endif

#endif
