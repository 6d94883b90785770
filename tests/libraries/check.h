#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) \
  ((condition) ? (void)0 : (printf("%s:%d: %s\n", __FILE__, __LINE__, #condition), exit(1)))

static inline bool has(const char *text, const char *part) { return text && strstr(text, part); }
static inline bool is(const char *text, const char *wanted) {
  return text && !strcmp(text, wanted);
}
