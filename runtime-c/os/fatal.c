#include "os/fatal.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "os/output.h"

SP_PER_THREAD void (*sp_on_fatal)(const char *message);
SP_PER_THREAD bool sp_is_hosts_turn;

bool sp_is_first(bool *flag) {
#ifdef SP_THREADS
  return !__atomic_exchange_n(flag, true, __ATOMIC_RELAXED);
#else
  return !*flag && (*flag = true);
#endif
}

void sp_fatal(const char *format, ...) {
  char message[SP_MESSAGE_BYTES];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  if (sp_on_fatal) sp_on_fatal(message);
  sp_finish_output();
  sp_complain(message);
  exit(1);
}

void *sp_malloc(size_t bytes) { return sp_realloc(NULL, bytes); }

void *sp_realloc(void *memory, size_t bytes) {
  memory = realloc(memory, bytes ? bytes : 1);
  if (!memory) sp_fatal("out of memory");
  return memory;
}

void sp_free(void *memory) { free(memory); }
