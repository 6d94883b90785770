/* UTF-8, extended so that any bytes survive decoding and encoding: a byte that is not part of a
 * valid sequence stands for the code point U+DC00 + byte, which is encoded as that byte again. */
#ifndef SP_UTF8_H
#define SP_UTF8_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Returns the number of bytes. A surrogate that stands for no byte is encoded as U+FFFD. */
size_t sp_utf8_encode(uint32_t code, char out[4]);

/* Decodes the first character of a text that is not empty, and returns its number of bytes. */
size_t sp_utf8_decode(const char *text, size_t length, uint32_t *code);

/* Whether the whole text is the start of a valid sequence, so that decoding must wait for more. */
bool sp_utf8_is_incomplete(const char *text, size_t length);

#endif
