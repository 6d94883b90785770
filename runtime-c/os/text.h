/* Text that grows, outside the heap. */
#ifndef SP_TEXT_H
#define SP_TEXT_H

#include <string.h>

#include "os/fatal.h"

/* Once anything has been added, `bytes` ends in a NUL and is the owner's to free. */
typedef struct {
  char *bytes;
  size_t length, capacity;
} sp_text;

static inline void sp_text_add_bytes(sp_text *text, const char *bytes, size_t length) {
  if (text->length + length >= text->capacity) {
    text->capacity = 2 * (text->length + length) + 64;
    text->bytes = sp_realloc(text->bytes, text->capacity);
  }
  memcpy(text->bytes + text->length, bytes, length);
  text->bytes[text->length += length] = '\0';
}

static inline void sp_text_add(sp_text *text, const char *string) {
  sp_text_add_bytes(text, string, strlen(string));
}

#endif
