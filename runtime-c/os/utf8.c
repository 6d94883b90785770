#include "os/utf8.h"

enum { ESCAPE_BASE = 0xDC00, REPLACEMENT = 0xFFFD };

size_t sp_utf8_encode(uint32_t code, char out[SP_UTF8_MAX]) {
  if (code < 0x80 || (code >= ESCAPE_BASE + 0x80 && code <= ESCAPE_BASE + 0xFF)) {
    out[0] = (char)(code & 0xFF);
    return 1;
  }
  if ((code >= 0xD800 && code <= 0xDFFF) || code > 0x10FFFF) code = REPLACEMENT;
  size_t size = code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
  for (size_t i = size - 1; i > 0; i--, code >>= 6) out[i] = (char)(0x80 | (code & 0x3F));
  out[0] = (char)((0xFF00 >> size & 0xFF) | code);
  return size;
}

/* The size of the sequence that a byte starts; 1 if it starts none. */
static size_t announced_size(unsigned char lead) {
  return lead < 0xC2 || lead > 0xF4 ? 1 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
}

/* How many bytes of the first sequence are present and valid. The narrower ranges of a second byte
 * rule out overlong forms, surrogates and code points past the last. */
static size_t valid_prefix(const unsigned char *bytes, size_t length) {
  unsigned low = bytes[0] == 0xE0 ? 0xA0 : bytes[0] == 0xF0 ? 0x90 : 0x80;
  unsigned high = bytes[0] == 0xED ? 0x9F : bytes[0] == 0xF4 ? 0x8F : 0xBF;
  size_t size = announced_size(bytes[0]), valid = 1;
  for (; valid < size && valid < length; valid++, low = 0x80, high = 0xBF) {
    if (bytes[valid] < low || bytes[valid] > high) break;
  }
  return valid;
}

size_t sp_utf8_decode_sequence(const char *text, size_t length, uint32_t *code) {
  const unsigned char *bytes = (const unsigned char *)text;
  size_t size = announced_size(bytes[0]);
  if (size == 1 || valid_prefix(bytes, length) < size) {
    *code = ESCAPE_BASE + bytes[0];
    return 1;
  }
  *code = bytes[0] & (0x7Fu >> size);
  for (size_t i = 1; i < size; i++) *code = *code << 6 | (bytes[i] & 0x3Fu);
  return size;
}

bool sp_utf8_is_unfinished_sequence(const char *text, size_t length) {
  const unsigned char *bytes = (const unsigned char *)text;
  return length < announced_size(bytes[0]) && valid_prefix(bytes, length) == length;
}
