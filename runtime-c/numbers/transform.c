/* A row is a polynomial with its limbs as coefficients. Two are multiplied modulo each of three
 * primes, whose product exceeds any coefficient of the result, and the Chinese remainder theorem
 * then gives those (Pollard, "The fast Fourier transform in a finite field", 1971).
 *
 * The transform reduces a polynomial down a tree. Block k of a level, of 2h coefficients, is the
 * remainder by x^2h - r^2, where r is root[k]. With halves `low` and `high` it splits into
 *
 *     block 2k      low + r high    the remainder by x^h - r
 *     block 2k + 1  low - r high    the remainder by x^h + r
 *
 * The leaves are the polynomial's values. A product of n coefficients needs only the first n of
 * them, so the time does not jump at a power of two (van der Hoeven's truncated transform). */
#include "numbers/transform.h"

#include <stdlib.h>

enum { PRIMES = 3 };

/* In rising order, between an eighth and a quarter of the base. Each is 1 more than a multiple of
 * SP_MOST_TRANSFORM_LIMBS, and comes with a number that is no square modulo it. */
static const struct {
  sp_limb prime, non_square;
} moduli[PRIMES] = {
#if SP_LIMB_BITS == 64
    {0x3fff840000000001, 11}, {0x3fffbe0000000001, 3}, {0x3fffc00000000001, 7}
#else
    {0x34800001, 13}, {0x35800001, 3}, {0x3b800001, 3}
#endif
};

/* Blocks of up to this size are transformed whole, and level by level. */
enum { SMALL_BLOCK = 64 };

/* ---- Arithmetic modulo a prime p ----
 *
 * It is Montgomery's, with B the base: a *factor* stands for x as x B mod p. To save comparisons,
 * other numbers may be as large as 2p or 4p. */

typedef struct {
  sp_limb prime;
  sp_limb inverse; /* of the prime, modulo B */
} field;

static field field_of(sp_limb prime) {
  sp_limb inverse = 1;
  while (inverse * prime != 1) inverse *= 2 - inverse * prime;
  return (field){prime, inverse};
}

/* From below 2 * bound to below bound. */
SP_INLINE sp_limb reduce(sp_limb x, sp_limb bound) { return x - bound < x ? x - bound : x; }

/* x y / B, below 2p, for x y < p B. */
SP_INLINE sp_limb times(field f, sp_limb x, sp_limb y) {
  sp_double_limb product = (sp_double_limb)x * y;
  sp_limb multiple = (sp_limb)product * f.inverse;
  return sp_high_limb(product) + f.prime - sp_high_limb((sp_double_limb)multiple * f.prime);
}

SP_INLINE sp_limb reduced_times(field f, sp_limb x, sp_limb y) {
  return reduce(times(f, x, y), f.prime);
}

static sp_limb factor_of(field f, sp_limb x) { return (sp_limb)(sp_join_limbs(x, 0) % f.prime); }

SP_OUTLINED static sp_limb power_factor(field f, sp_limb base, sp_limb exponent) {
  sp_limb power = factor_of(f, 1);
  for (base = factor_of(f, base); exponent > 0; exponent /= 2) {
    if (exponent & 1) power = reduced_times(f, power, base);
    base = reduced_times(f, base, base);
  }
  return power;
}

static sp_limb inverse_factor(field f, sp_limb x) { return power_factor(f, x, f.prime - 2); }

/* ---- The transform ---- */

/* The factors for splitting each block, and their inverses. */
typedef struct {
  field field;
  sp_limb *root, *inverse_root;
} tree;

/* root[2^j + k] is root[k] times a root of unity of order 2^(j + 2). Within such a stretch, the
 * inverses are the negatives in reverse order. */
SP_OUTLINED static void fill_roots(const tree *t, size_t count, sp_limb non_square) {
  field f = t->field;
  sp_limb *root = t->root, step = power_factor(f, non_square, (f.prime - 1) / (2 * count));
  for (size_t start = count / 2; start > 0; start /= 2) {
    root[start] = step;
    step = reduced_times(f, step, step);
  }
  root[0] = t->inverse_root[0] = factor_of(f, 1);
  for (size_t start = 1; start < count; start *= 2) {
    step = root[start];
    for (size_t k = 0; k < start; k++) {
      root[start + k] = reduced_times(f, root[k], step);
      t->inverse_root[2 * start - 1 - k] = f.prime - root[start + k];
    }
  }
}

/* Splits `count` neighbouring blocks. All numbers are below 4p. */
SP_OUTLINED static void split(const tree *t, sp_limb *x, size_t half, size_t block, size_t count) {
  field f = t->field;
  for (const sp_limb *root = t->root + block; count-- > 0; x += half) {
    sp_limb factor = *root++;
    for (sp_limb *end = x + half; x < end; x++) {
      sp_limb low = reduce(x[0], 2 * f.prime), high = times(f, x[half], factor);
      x[0] = low + high;
      x[half] = low + 2 * f.prime - high;
    }
  }
}

/* Undoes that, but for a factor of two. All numbers are below 2p. */
SP_OUTLINED static void merge(const tree *t, sp_limb *x, size_t half, size_t block, size_t count) {
  field f = t->field;
  for (const sp_limb *root = t->inverse_root + block; count-- > 0; x += half) {
    sp_limb factor = *root++;
    for (sp_limb *end = x + half; x < end; x++) {
      sp_limb left = x[0], right = x[half];
      x[0] = reduce(left + right, 2 * f.prime);
      x[half] = times(f, left + 2 * f.prime - right, factor);
    }
  }
}

/* Finds the first `wanted` values of a block whose coefficients are zero from `used` on. */
static void evaluate(const tree *t, sp_limb *x, size_t size, size_t block, size_t used,
                     size_t wanted) {
  size_t half = size / 2;
  if (size <= SMALL_BLOCK) {
    for (size_t count = 1; half > 0; half /= 2, count *= 2) split(t, x, half, block * count, count);
    return;
  }
  if (used <= half) sp_row_copy(x + half, x, used);
  else split(t, x, half, block, 1);
  evaluate(t, x, half, 2 * block, used, wanted);
  if (wanted > half) evaluate(t, x + half, half, 2 * block + 1, used, wanted - half);
}

/* The block has values up to `known`, a multiple of SMALL_BLOCK. From there on it has its
 * coefficients, each times `size`, and in the end it has them throughout. */
static void interpolate(const tree *t, sp_limb *x, size_t size, size_t block, size_t known) {
  if (known == 0) return;
  field f = t->field;
  size_t half = size / 2;
  sp_limb twice = 2 * f.prime, root = t->root[block];
  if (size <= SMALL_BLOCK) {
    for (size_t count = half; count > 0; count /= 2)
      merge(t, x, half / count, block * count, count);
  } else if (known >= half) {
    interpolate(t, x, half, 2 * block, half);
    for (size_t i = known - half; i < half; i++)
      x[half + i] = reduce(x[i] + twice - times(f, x[half + i], root), twice);
    interpolate(t, x + half, half, 2 * block + 1, known - half);
    merge(t, x, half, block, 1);
  } else {
    for (size_t i = known; i < half; i++) {
      sp_limb sum = reduce(x[i] + times(f, x[half + i], root), twice);
      x[i] = (sum + (sum & 1) * f.prime) / 2;
    }
    interpolate(t, x, half, 2 * block, known);
    for (size_t i = 0; i < half; i++)
      x[i] = reduce(reduce(2 * x[i], twice) + twice - times(f, x[half + i], root), twice);
  }
}

SP_OUTLINED static void evaluate_row(const tree *t, sp_limb *x, size_t size, size_t wanted,
                                     const sp_limb *row, size_t length) {
  sp_limb bound = 4 * t->field.prime;
  for (size_t i = 0; i < length; i++) x[i] = reduce(row[i], bound);
  sp_row_clear(x + length, size - length);
  evaluate(t, x, size, 0, length, wanted);
}

/* Leaves in `x` the coefficients of a product, below 2p, from the values of its operands. */
SP_OUTLINED static void multiply_values(const tree *t, sp_limb *x, const sp_limb *y, size_t size,
                                        size_t count) {
  field f = t->field;
  sp_limb scale = factor_of(f, inverse_factor(f, (sp_limb)size));
  for (size_t i = 0; i < count; i++)
    x[i] = times(f, times(f, reduce(x[i], 2 * f.prime), reduce(y[i], 2 * f.prime)), scale);
  sp_row_clear(x + count, size - count);
  interpolate(t, x, size, 0, count);
}

/* Garner's method: a coefficient is d0 + p0 (d1 + p1 d2), with each digit below its prime. The
 * residues for each prime lie `stride` after the last's. */
SP_OUTLINED static void combine(sp_limb *product, size_t length, const sp_limb *residues,
                                size_t stride) {
  sp_limb p0 = moduli[0].prime, p1 = moduli[1].prime, p2 = moduli[2].prime;
  field f1 = field_of(p1), f2 = field_of(p2);
  sp_limb p0_in_f1 = inverse_factor(f1, p0), p0_in_f2 = inverse_factor(f2, p0);
  sp_limb p1_in_f2 = inverse_factor(f2, p1);
  sp_double_limb carry = 0;
  for (size_t i = 0; i < length; i++) {
    sp_limb d0 = reduce(residues[i], p0);
    sp_limb d1 = reduced_times(f1, residues[stride + i] + p1 - d0, p0_in_f1);
    sp_limb upper = times(f2, residues[2 * stride + i] + p2 - d0, p0_in_f2);
    sp_limb d2 = reduced_times(f2, upper + p2 - d1, p1_in_f2);
    sp_double_limb inner = (sp_double_limb)p1 * d2 + d1;
    sp_double_limb low = (sp_double_limb)p0 * (sp_limb)inner + d0 + (sp_limb)carry;
    product[i] = (sp_limb)low;
    carry = (sp_double_limb)p0 * sp_high_limb(inner) + sp_high_limb(low) + sp_high_limb(carry);
  }
}

void sp_multiply_by_transform(sp_limb *product, const sp_limb *a, size_t a_length, const sp_limb *b,
                              size_t b_length) {
  size_t length = a_length + b_length, size = SMALL_BLOCK;
  size_t count = (length + SMALL_BLOCK - 1) / SMALL_BLOCK * SMALL_BLOCK;
  while (size < count) size *= 2;
  bool is_square = a == b && a_length == b_length;

  /* The residues for each prime are worked out in `size` limbs, of which `count` are kept. */
  sp_limb *roots = sp_row_allocate((PRIMES - 1) * count + (is_square ? 2 : 3) * size);
  sp_limb *residues = roots + size;
  for (size_t i = 0; i < PRIMES; i++) {
    tree t = {field_of(moduli[i].prime), roots, roots + size / 2};
    fill_roots(&t, size / 2, moduli[i].non_square);
    sp_limb *x = residues + i * count, *y = is_square ? x : x + size;
    evaluate_row(&t, x, size, count, a, a_length);
    if (!is_square) evaluate_row(&t, y, size, count, b, b_length);
    multiply_values(&t, x, y, size, count);
  }
  combine(product, length, residues, count);
  free(roots);
}
