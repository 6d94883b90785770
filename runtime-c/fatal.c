#include "fatal.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "handles.h"
#include "options.h"

void sp_fatal(const char *format, ...) {
  sp_handles_finish();
  fprintf(stderr, "%s: ", sp_program_name);
  va_list arguments;
  va_start(arguments, format);
  vfprintf(stderr, format, arguments);
  va_end(arguments);
  fputc('\n', stderr);
  exit(1);
}

void *sp_malloc(size_t bytes) { return sp_realloc(NULL, bytes); }

void *sp_realloc(void *memory, size_t bytes) {
  memory = realloc(memory, bytes ? bytes : 1);
  if (!memory) sp_fatal("out of memory");
  return memory;
}
