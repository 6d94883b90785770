/* Integers come and go in hexadecimal, by code that shares nothing with what is under test. */
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "float_text.h"
#include "heap.h"
#include "integer.h"
#include "sprite_external.h"
#include "text.h"

enum { DIGITS_PER_LIMB = SP_LIMB_BITS / 4 };

/* The next word of standard input, until the next call. */
static const char *next_word(void) {
  static sp_text word;
  word.length = 0;
  sp_text_add(&word, "");
  for (int c; (c = getchar()) > ' ';) sp_text_add_bytes(&word, &(char){(char)c}, 1);
  return word.bytes;
}

static bool fits_word(const sp_big *big, uint64_t *low) {
  *low = 0;
  if (big->length > 64 / SP_LIMB_BITS) return false;
  for (size_t i = 0; i < big->length; i++) *low |= (uint64_t)big->limb[i] << i * SP_LIMB_BITS;
  return *low <= (uint64_t)SP_SMALL_MAX + big->negative;
}

static sp_value next_integer(void) {
  const char *digits = next_word();
  bool negative = *digits == '-';
  size_t count = strlen(digits += negative);
  size_t length = (count + DIGITS_PER_LIMB - 1) / DIGITS_PER_LIMB;
  sp_big *big = (sp_big *)sp_allocate(SP_BIG_WORDS(length));
  *big = (sp_big){SP_BIG_HEAD, 0, (uint32_t)length, negative};
  memset(big->limb, 0, length * sizeof *big->limb);
  for (size_t place = 0; place < count; place++) {
    char digit = digits[count - 1 - place];
    sp_limb value = (sp_limb)(digit <= '9' ? digit - '0' : digit - 'a' + 10);
    big->limb[place / DIGITS_PER_LIMB] |= value << place % DIGITS_PER_LIMB * 4;
  }
  uint64_t low;
  return fits_word(big, &low) ? SP_SMALL(negative ? 0 - low : low) : (sp_value)big;
}

static void print_hex(sp_value integer) {
  if (sp_is_small(integer)) {
    int64_t word = sp_small_of(integer);
    printf("%s%" PRIx64 "\n", word < 0 ? "-" : "", word < 0 ? -word : word);
    return;
  }
  const sp_big *big = sp_big_of(integer);
  uint64_t low;
  if (big->head != SP_BIG_HEAD || fits_word(big, &low)) printf("not normalised: ");
  printf("%s%" PRIx64, big->negative ? "-" : "", (uint64_t)big->limb[big->length - 1]);
  for (size_t i = big->length - 1; i-- > 0;)
    printf("%0*" PRIx64, DIGITS_PER_LIMB, (uint64_t)big->limb[i]);
  printf("\n");
}

static void answer_arithmetic(void) {
  sp_value a = next_integer(), b = next_integer();
  /* All are made before any is printed, to show one that overwrites another. */
  sp_value results[9] = {sp_integer_add(a, b), sp_integer_subtract(a, b), sp_integer_multiply(a, b),
                         sp_integer_multiply(b, b), SP_SMALL(sp_integer_compare(a, b))};
  size_t count = 5;
  if (b != SP_SMALL(0)) {
    results[count++] = sp_integer_div(a, b);
    results[count++] = sp_integer_mod(a, b);
    results[count++] = sp_integer_quot(a, b);
    results[count++] = sp_integer_rem(a, b);
  }
  for (size_t i = 0; i < count; i++) print_hex(results[i]);
}

static void answer_conversions(void) {
  sp_value integer = next_integer();
  char *decimal = sp_integer_text(integer), text[SP_FLOAT_TEXT_SIZE];
  printf("%s\n%d %" PRId64 "\n", decimal, sp_fits_int(integer), sp_to_int(integer));
  free(decimal);
  print_hex(sp_from_int(sp_to_int(integer)));
  double nearest = sp_integer_to_float(integer);
  sp_float_text(nearest, text);
  printf("%s\n", text);
  if (isfinite(nearest)) print_hex(sp_integer_from_float(nearest));
}

static void answer_read(void) {
  unsigned radix = (unsigned)atoi(next_word());
  const char *digits = next_word();
  print_hex(sp_integer_read(digits, strlen(digits), radix));
}

SP_ACTION(Calculator_answer, 0) {
  const char *request = next_word();
  if (!strcmp(request, "arithmetic")) answer_arithmetic();
  else if (!strcmp(request, "conversions")) answer_conversions();
  else if (!strcmp(request, "read")) answer_read();
  else if (!strcmp(request, "limb")) printf("%d\n", SP_LIMB_BITS);
  else return sp_from_bool(false);
  return sp_from_bool(true);
}

SP_ACTION(Calculator_printHex, 1) {
  print_hex(args[0]);
  return sp_unit();
}
