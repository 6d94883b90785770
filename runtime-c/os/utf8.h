/* UTF-8, extended so that any bytes survive decoding and encoding: a byte that is not part of a
 * valid sequence stands for the code point U+DC00 + byte, which is encoded as that byte again. */
#ifndef SP_UTF8_H
#define SP_UTF8_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { SP_UTF8_MAX = 4 };

/* Returns the number of bytes. A surrogate that stands for no byte is encoded as U+FFFD. */
size_t sp_utf8_encode(uint32_t code, char out[SP_UTF8_MAX]);

/* The next two, for a first byte that is not ASCII. */
size_t sp_utf8_decode_sequence(const char *text, size_t length, uint32_t *code);
bool sp_utf8_is_unfinished_sequence(const char *text, size_t length);

/* Decodes the first character of a text that is not empty, and returns its number of bytes. */
static inline size_t sp_utf8_decode(const char *text, size_t length, uint32_t *code) {
  *code = (unsigned char)text[0];
  return __builtin_expect(*code < 0x80, 1) ? 1 : sp_utf8_decode_sequence(text, length, code);
}

/* Whether the whole text is the start of a valid sequence, so that decoding must wait for more. */
static inline bool sp_utf8_is_incomplete(const char *text, size_t length) {
  return length > 0 && (unsigned char)text[0] >= 0x80 &&
         sp_utf8_is_unfinished_sequence(text, length);
}

#endif
