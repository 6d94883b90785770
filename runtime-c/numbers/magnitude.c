#include "numbers/magnitude.h"

#include <stdlib.h>
#include <string.h>

#include "graph/heap.h"

/* These are called from many places, and a copy in each would only slow the build. */
#define OUTLINED __attribute__((noinline))

/* Below this many limbs the schoolbook methods are the quicker. */
enum { SPLIT_LIMBS = 40 };

OUTLINED sp_limb *sp_scratch_reserve(sp_scratch *scratch, size_t length) {
  size_t bytes = length > SIZE_MAX / sizeof(sp_limb) ? SIZE_MAX : length * sizeof(sp_limb);
  scratch->limb = bytes <= sizeof scratch->local ? scratch->local : sp_malloc(bytes);
  return scratch->limb;
}

void sp_scratch_release(sp_scratch *scratch) {
  if (scratch->limb != scratch->local) free(scratch->limb);
}

/* Rows: runs of limbs of a given length, which may have zeros on top. */

static sp_magnitude trimmed(const sp_limb *row, size_t length) {
  while (length > 0 && row[length - 1] == 0) length--;
  return (sp_magnitude){row, length};
}

static void store_row(sp_limb *row, size_t length, sp_magnitude a) {
  memcpy(row, a.limb, a.length * sizeof *row);
  memset(row + a.length, 0, (length - a.length) * sizeof *row);
}

static int compare_rows(const sp_limb *a, const sp_limb *b, size_t length) {
  while (length-- > 0)
    if (a[length] != b[length]) return a[length] < b[length] ? -1 : 1;
  return 0;
}

/* For a_length >= b_length. Writes a_length limbs and returns the carry. */
OUTLINED static sp_limb add_rows(sp_limb *sum, const sp_limb *a, size_t a_length, const sp_limb *b,
                                 size_t b_length) {
  uint64_t carry = 0;
  for (size_t i = 0; i < a_length; i++) {
    carry += (uint64_t)a[i] + (i < b_length ? b[i] : 0);
    sum[i] = (sp_limb)carry;
    carry >>= SP_LIMB_BITS;
  }
  return (sp_limb)carry;
}

/* For a_length >= b_length. Writes a_length limbs and returns the borrow. */
OUTLINED static sp_limb subtract_rows(sp_limb *difference, const sp_limb *a, size_t a_length,
                                      const sp_limb *b, size_t b_length) {
  uint64_t borrow = 0;
  for (size_t i = 0; i < a_length; i++) {
    uint64_t wide = (uint64_t)a[i] - (i < b_length ? b[i] : 0) - borrow;
    difference[i] = (sp_limb)wide;
    borrow = wide >> 63;
  }
  return (sp_limb)borrow;
}

/* Writes length + 1 limbs. */
OUTLINED static void scale_row(sp_limb *product, const sp_limb *a, size_t length, sp_limb factor) {
  uint64_t carry = 0;
  for (size_t i = 0; i < length; i++) {
    carry += (uint64_t)a[i] * factor;
    product[i] = (sp_limb)carry;
    carry >>= SP_LIMB_BITS;
  }
  product[length] = (sp_limb)carry;
}

static sp_limb add_multiple(sp_limb *sum, const sp_limb *a, size_t length, sp_limb factor) {
  uint64_t carry = 0;
  for (size_t i = 0; i < length; i++) {
    carry += (uint64_t)a[i] * factor + sum[i];
    sum[i] = (sp_limb)carry;
    carry >>= SP_LIMB_BITS;
  }
  return (sp_limb)carry;
}

static sp_limb subtract_multiple(sp_limb *rest, const sp_limb *a, size_t length, sp_limb factor) {
  uint64_t borrow = 0;
  for (size_t i = 0; i < length; i++) {
    uint64_t wide = (uint64_t)rest[i] - (uint64_t)a[i] * factor - borrow;
    rest[i] = (sp_limb)wide;
    borrow = (sp_limb)(0 - (wide >> SP_LIMB_BITS));
  }
  return (sp_limb)borrow;
}

/* For rows that are not empty. Writes a_length + b_length limbs. */
OUTLINED static void multiply_rows(sp_limb *product, const sp_limb *a, size_t a_length,
                                   const sp_limb *b, size_t b_length) {
  if (a_length < b_length) {
    multiply_rows(product, b, b_length, a, a_length);
    return;
  }
  if (b_length < SPLIT_LIMBS) {
    scale_row(product, a, a_length, b[0]);
    for (size_t i = 1; i < b_length; i++)
      product[a_length + i] = add_multiple(product + i, a, a_length, b[i]);
    return;
  }

  /* Both methods below put the outer terms in place, and then add a middle term. */
  size_t half = (a_length + 1) / 2, upper = a_length + b_length - half;
  size_t middle_length = 2 * half + 2;
  sp_limb *middle = sp_malloc(2 * middle_length * sizeof *middle);
  if (b_length <= half) {
    multiply_rows(product, a, half, b, b_length);
    memset(product + half + b_length, 0, (a_length - half) * sizeof *product);
    multiply_rows(middle, a + half, a_length - half, b, b_length);
  } else {
    /* Karatsuba: the middle term is (a0 + a1)(b0 + b1) - a0 b0 - a1 b1. */
    sp_limb *a_sum = middle + middle_length, *b_sum = a_sum + half + 1;
    multiply_rows(product, a, half, b, half);
    multiply_rows(product + 2 * half, a + half, a_length - half, b + half, b_length - half);
    a_sum[half] = add_rows(a_sum, a, half, a + half, a_length - half);
    b_sum[half] = add_rows(b_sum, b, half, b + half, b_length - half);
    multiply_rows(middle, a_sum, half + 1, b_sum, half + 1);
    subtract_rows(middle, middle, middle_length, product, 2 * half);
    subtract_rows(middle, middle, middle_length, product + 2 * half, upper - half);
  }
  add_rows(product + half, product + half, upper, middle,
           upper < middle_length ? upper : middle_length);
  free(middle);
}

/* Knuth's algorithm D (The Art of Computer Programming, 4.3.1), to the contract of divide_rows. */
static sp_limb divide_by_limbs(sp_limb *rest, size_t count, const sp_limb *divisor, size_t length) {
  sp_limb top = compare_rows(rest + count, divisor, length) >= 0;
  if (top) subtract_rows(rest + count, rest + count, length, divisor, length);
  sp_limb first = divisor[length - 1], second = divisor[length - 2];
  while (count-- > 0) {
    sp_limb *window = rest + count;
    uint64_t head = (uint64_t)window[length] << SP_LIMB_BITS | window[length - 1];
    uint64_t guess = window[length] == first ? UINT32_MAX : head / first;
    for (uint64_t over = head - guess * first;
         over <= UINT32_MAX && guess * second > (over << SP_LIMB_BITS | window[length - 2]);
         over += first)
      guess--;
    if (subtract_multiple(window, divisor, length, (sp_limb)guess) > window[length]) {
      add_rows(window, window, length, divisor, length);
      guess--;
    }
    window[length] = (sp_limb)guess;
  }
  return top;
}

/* Divides length + count limbs by a divisor of at least two limbs whose top bit is set. They become
 * `length` limbs of remainder under `count` limbs of quotient, whose one further bit is returned.
 *
 * Large operands are halved, as by Burnikel and Ziegler, so that the work is in multiplications. */
OUTLINED static sp_limb divide_rows(sp_limb *rest, size_t count, const sp_limb *divisor,
                                    size_t length) {
  if (count < SPLIT_LIMBS || length < SPLIT_LIMBS)
    return divide_by_limbs(rest, count, divisor, length);
  if (count >= length) {
    size_t low = count / 2;
    sp_limb top = divide_rows(rest + low, count - low, divisor, length);
    divide_rows(rest, low, divisor, length);
    return top;
  }

  /* Dividing by the divisor's top alone gives a quotient that is at most slightly too large. */
  static const sp_limb one = 1;
  size_t ignored = length - count;
  sp_limb *quotient = rest + length;
  sp_limb top = divide_rows(rest + ignored, count, divisor + ignored, count);
  sp_limb *excess = sp_malloc(length * sizeof *excess);
  multiply_rows(excess, quotient, count, divisor, ignored);
  sp_limb borrow = subtract_rows(rest, rest, length, excess, length);
  free(excess);
  if (top) borrow += subtract_rows(rest + count, rest + count, ignored, divisor, ignored);
  while (borrow) {
    top -= subtract_rows(quotient, quotient, count, &one, 1);
    borrow -= add_rows(rest, rest, length, divisor, length);
  }
  return top;
}

/* Magnitudes. */

OUTLINED int sp_magnitude_compare(sp_magnitude a, sp_magnitude b) {
  if (a.length != b.length) return a.length < b.length ? -1 : 1;
  return compare_rows(a.limb, b.limb, a.length);
}

OUTLINED sp_magnitude sp_magnitude_add(sp_limb *result, sp_magnitude a, sp_magnitude b) {
  sp_magnitude longer = a.length < b.length ? b : a, shorter = a.length < b.length ? a : b;
  sp_limb carry = add_rows(result, longer.limb, longer.length, shorter.limb, shorter.length);
  result[longer.length] = carry;
  return trimmed(result, longer.length + 1);
}

OUTLINED sp_magnitude sp_magnitude_subtract(sp_limb *result, sp_magnitude a, sp_magnitude b) {
  subtract_rows(result, a.limb, a.length, b.limb, b.length);
  return trimmed(result, a.length);
}

OUTLINED sp_magnitude sp_magnitude_scale(sp_limb *result, sp_magnitude a, sp_limb factor) {
  scale_row(result, a.limb, a.length, factor);
  return trimmed(result, a.length + 1);
}

OUTLINED sp_magnitude sp_magnitude_shift(sp_limb *result, sp_magnitude a, size_t bits) {
  size_t limbs = bits / SP_LIMB_BITS;
  memset(result, 0, limbs * sizeof *result);
  scale_row(result + limbs, a.limb, a.length, (sp_limb)1 << bits % SP_LIMB_BITS);
  return trimmed(result, limbs + a.length + 1);
}

OUTLINED sp_magnitude sp_magnitude_multiply(sp_limb *result, sp_magnitude a, sp_magnitude b) {
  if (a.length == 0 || b.length == 0) return (sp_magnitude){result, 0};
  multiply_rows(result, a.limb, a.length, b.limb, b.length);
  return trimmed(result, a.length + b.length);
}

OUTLINED sp_division sp_magnitude_divide(sp_limb *result, sp_magnitude a, sp_magnitude b) {
  if (a.length < b.length) {
    store_row(result, a.length, a);
    return (sp_division){{result, 0}, {result, a.length}};
  }
  size_t count = a.length + 1 - b.length;
  if (b.length == 1) {
    uint64_t rest = 0, divisor = b.limb[0];
    for (size_t i = a.length; i-- > 0;) {
      uint64_t head = rest << SP_LIMB_BITS | a.limb[i];
      result[i + 1] = (sp_limb)(head / divisor);
      rest = head % divisor;
    }
    result[0] = (sp_limb)rest;
  } else {
    /* Shift both operands until the divisor's top bit is set, and the remainder back. */
    int shift = __builtin_clzll(b.limb[b.length - 1]) - SP_LIMB_BITS;
    sp_scratch divisor;
    scale_row(sp_scratch_reserve(&divisor, b.length + 1), b.limb, b.length, (sp_limb)1 << shift);
    scale_row(result, a.limb, a.length, (sp_limb)1 << shift);
    divide_rows(result, count, divisor.limb, b.length);
    sp_scratch_release(&divisor);
    for (size_t i = 0; i < b.length; i++) {
      uint64_t above = i + 1 < b.length ? result[i + 1] : 0;
      result[i] = (sp_limb)((above << SP_LIMB_BITS | result[i]) >> shift);
    }
  }
  return (sp_division){trimmed(result + b.length, count), trimmed(result, b.length)};
}

/* Text.
 *
 * A group is as many digits as fit one limb, and `base` is the first number that they cannot write.
 * A row of limbs is cut into blocks of `width` limbs, each holding that many groups as one binary
 * number. At width 1 the row is the text, and as a single block it is the magnitude. Each round
 * doubles or halves the width in place, by multiplying or dividing by base^width. */

enum { DECIMAL_GROUP = 9, DECIMAL_BASE = 1000000000 };

/* The widest block that does not hold all the groups, or 1. */
static size_t widest_block(size_t groups) {
  size_t width = 1;
  while (2 * width < groups) width *= 2;
  return width;
}

/* Returns a table with base^width as a row of `width` limbs at the offset `width`. */
OUTLINED static sp_limb *power_table(sp_scratch *scratch, sp_limb base, size_t groups) {
  size_t widest = widest_block(groups);
  sp_limb *table = sp_scratch_reserve(scratch, 2 * widest);
  table[1] = base;
  for (size_t width = 1; width < widest; width *= 2)
    multiply_rows(table + 2 * width, table + width, width, table + width, width);
  return table;
}

static size_t upper_width(size_t groups, size_t start, size_t width) {
  return groups - start < 2 * width ? groups - start - width : width;
}

static void split_into_groups(sp_limb *row, size_t groups) {
  sp_scratch powers, work;
  sp_limb *table = power_table(&powers, DECIMAL_BASE, groups);
  sp_scratch_reserve(&work, groups + 1);
  for (size_t width = widest_block(groups); width > 0; width /= 2) {
    sp_magnitude power = trimmed(table + width, width);
    for (size_t start = 0; start + width < groups; start += 2 * width) {
      size_t upper = upper_width(groups, start, width);
      sp_magnitude block = trimmed(row + start, width + upper);
      sp_division parts = sp_magnitude_divide(work.limb, block, power);
      store_row(row + start, width, parts.remainder);
      store_row(row + start + width, upper, parts.quotient);
    }
  }
  sp_scratch_release(&work);
  sp_scratch_release(&powers);
}

static void join_groups(sp_limb *row, size_t groups, sp_limb base) {
  sp_scratch powers, work;
  sp_limb *table = power_table(&powers, base, groups);
  sp_scratch_reserve(&work, groups);
  for (size_t width = 1; width < groups; width *= 2) {
    for (size_t start = 0; start + width < groups; start += 2 * width) {
      size_t upper = upper_width(groups, start, width);
      multiply_rows(work.limb, table + width, width, row + start + width, upper);
      add_rows(row + start, work.limb, width + upper, row + start, width);
    }
  }
  sp_scratch_release(&work);
  sp_scratch_release(&powers);
}

OUTLINED char *sp_magnitude_text(sp_magnitude a, const char *prefix) {
  size_t groups = a.length + a.length / 14 + 1; /* a limb is worth 1.0703 groups */
  sp_scratch row;
  store_row(sp_scratch_reserve(&row, groups), groups, a);
  split_into_groups(row.limb, groups);
  while (groups > 1 && row.limb[groups - 1] == 0) groups--;

  size_t start = strlen(prefix), end = start + (groups - 1) * DECIMAL_GROUP + 1;
  for (sp_limb top = row.limb[groups - 1]; top >= 10; top /= 10) end++;
  char *text = sp_malloc(end + 1);
  memcpy(text, prefix, start);
  text[end] = '\0';
  for (size_t place = 0; place < end - start; place++) {
    sp_limb *group = row.limb + place / DECIMAL_GROUP;
    text[end - 1 - place] = (char)('0' + *group % 10);
    *group /= 10;
  }
  sp_scratch_release(&row);
  return text;
}

static unsigned digit_value(char digit) {
  return (unsigned)(digit <= '9' ? digit - '0' : (digit | ('a' ^ 'A')) - 'a' + 10);
}

OUTLINED sp_magnitude sp_magnitude_read(sp_limb *result, const char *digits, size_t count,
                                        unsigned radix) {
  size_t group_size = 0, groups = 0;
  sp_limb base = 1;
  for (; base <= UINT32_MAX / radix; base *= radix) group_size++;
  while (count > 0) {
    size_t start = count > group_size ? count - group_size : 0;
    sp_limb group = 0;
    for (size_t i = start; i < count; i++) group = group * radix + digit_value(digits[i]);
    result[groups++] = group;
    count = start;
  }
  join_groups(result, groups, base);
  return trimmed(result, groups);
}
