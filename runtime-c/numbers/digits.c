/* A group is as many digits as fit one limb, and `base` is the first number that they cannot write.
 * A row of limbs is cut into blocks of `width` limbs, each holding that many groups as one binary
 * number. At width 1 the row is the text, and as a single block it is the magnitude. Each round
 * doubles or halves the width in place, by multiplying or dividing by base^width. */
#include "numbers/digits.h"

#include <stdlib.h>

#include "numbers/division.h"
#include "os/fatal.h"

/* A limb holds a little more than a decimal group: one more is needed for every so many limbs. */
#if SP_LIMB_BITS == 64
enum { DECIMAL_GROUP = 19, LIMBS_PER_EXTRA_GROUP = 71 };
#define DECIMAL_BASE UINT64_C(10000000000000000000)
#else
enum { DECIMAL_GROUP = 9, LIMBS_PER_EXTRA_GROUP = 14 };
#define DECIMAL_BASE UINT32_C(1000000000)
#endif

/* Between this width and 1, a block is converted a group at a time. */
enum { SMALL_LIMBS = 16 };

static size_t least(size_t a, size_t b) { return a < b ? a : b; }

static void store(sp_limb *row, size_t length, sp_magnitude a) {
  sp_row_copy(row, a.limb, a.length);
  sp_row_clear(row + a.length, length - a.length);
}

/* The widest block that does not hold all the groups. */
static size_t widest_block(size_t groups) {
  size_t width = 1;
  while (2 * width < groups) width *= 2;
  return width;
}

/* Returns a table with base^width as a row of `width` limbs at the offset `width`, to be freed. */
SP_OUTLINED static sp_limb *power_table(sp_limb base, size_t groups) {
  size_t widest = widest_block(groups);
  sp_limb *table = sp_row_allocate(2 * widest);
  table[1] = base;
  for (size_t width = 1; width < widest; width *= 2) {
    sp_magnitude power = sp_magnitude_of_row(table + width, width);
    store(table + 2 * width, 2 * width, sp_magnitude_multiply(table + 2 * width, power, power));
  }
  return table;
}

/* ---- Writing ---- */

static void split_large_blocks(sp_limb *row, size_t groups) {
  sp_limb *table = power_table(DECIMAL_BASE, groups), *work = sp_row_allocate(groups + 1);
  for (size_t width = widest_block(groups); width >= SMALL_LIMBS; width /= 2) {
    sp_magnitude power = sp_magnitude_of_row(table + width, width);
    for (size_t start = 0; start + width < groups; start += 2 * width) {
      size_t upper = least(width, groups - start - width);
      sp_magnitude block = sp_magnitude_of_row(row + start, width + upper);
      sp_division parts = sp_magnitude_divide(work, block, power);
      store(row + start, width, parts.remainder);
      store(row + start + width, upper, parts.quotient);
    }
  }
  free(work);
  free(table);
}

static void split_small_block(sp_limb *block, size_t width, const sp_limb_divisor *base) {
  sp_limb rest[SMALL_LIMBS];
  sp_row_copy(rest, block, width);
  for (size_t i = 0, length = width; i < width; i++) {
    length = sp_row_trim(rest, length);
    block[i] = length > 0 ? sp_row_divide_by_limb(rest, rest, length, base) : 0;
  }
}

/* Writes the last `count` digits of a group. */
static char *write_group(char *text, sp_limb group, size_t count) {
  for (size_t place = count; place-- > 0; group /= 10) text[place] = (char)('0' + group % 10);
  return text + count;
}

SP_OUTLINED char *sp_magnitude_text(sp_magnitude a, const char *prefix) {
  size_t groups = a.length + a.length / LIMBS_PER_EXTRA_GROUP + 1;
  sp_limb local[SMALL_LIMBS], *row = groups > SMALL_LIMBS ? sp_row_allocate(groups) : local;
  store(row, groups, a);
  if (groups > SMALL_LIMBS) split_large_blocks(row, groups);
  sp_limb_divisor base = sp_prepare_divisor(DECIMAL_BASE);
  for (size_t start = 0; start < groups; start += SMALL_LIMBS)
    split_small_block(row + start, least(SMALL_LIMBS, groups - start), &base);

  size_t top = groups - 1, top_digits = 1, prefix_length = strlen(prefix);
  while (top > 0 && row[top] == 0) top--;
  for (sp_limb group = row[top]; group >= 10; group /= 10) top_digits++;
  char *text = sp_malloc(prefix_length + top_digits + top * DECIMAL_GROUP + 1);
  memcpy(text, prefix, prefix_length);
  char *end = write_group(text + prefix_length, row[top], top_digits);
  while (top-- > 0) end = write_group(end, row[top], DECIMAL_GROUP);
  *end = '\0';
  if (row != local) free(row);
  return text;
}

/* ---- Reading ---- */

static void join_small_block(sp_limb *block, size_t width, sp_limb base) {
  sp_limb sum[SMALL_LIMBS];
  for (size_t i = 0; i < width; i++) sum[i] = sp_row_scale(sum, sum, i, base, block[width - 1 - i]);
  sp_row_copy(block, sum, width);
}

static void join_large_blocks(sp_limb *row, size_t groups, sp_limb base) {
  sp_limb *table = power_table(base, groups), *work = sp_row_allocate(groups + 1);
  for (size_t width = SMALL_LIMBS; width < groups; width *= 2) {
    sp_magnitude power = sp_magnitude_of_row(table + width, width);
    for (size_t start = 0; start + width < groups; start += 2 * width) {
      size_t upper = least(width, groups - start - width);
      sp_magnitude high = sp_magnitude_of_row(row + start + width, upper);
      sp_magnitude low = sp_magnitude_of_row(row + start, width);
      high = sp_magnitude_multiply(work, high, power);
      store(row + start, width + upper, sp_magnitude_add(work, high, low));
    }
  }
  free(work);
  free(table);
}

static unsigned digit_value(char digit) {
  return (unsigned)(digit <= '9' ? digit - '0' : (digit | ('a' ^ 'A')) - 'a' + 10);
}

SP_OUTLINED sp_magnitude sp_magnitude_read(sp_limb *result, const char *digits, size_t count,
                                           unsigned radix) {
  size_t group_size = 0, groups = 0;
  sp_limb base = 1;
  for (; group_size < count && base <= SP_LIMB_MAX / radix; base *= radix) group_size++;
  while (count > 0) {
    size_t start = count - least(count, group_size);
    sp_limb group = 0;
    for (size_t i = start; i < count; i++) group = group * radix + digit_value(digits[i]);
    result[groups++] = group;
    count = start;
  }
  for (size_t start = 0; start + 1 < groups; start += SMALL_LIMBS)
    join_small_block(result + start, least(SMALL_LIMBS, groups - start), base);
  if (groups > SMALL_LIMBS) join_large_blocks(result, groups, base);
  return sp_magnitude_of_row(result, groups);
}
