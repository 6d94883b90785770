/* Ending the process when the runtime cannot go on. */
#ifndef SP_FATAL_H
#define SP_FATAL_H

#include <stdbool.h>
#include <stddef.h>

#include "os/target.h"

enum { SP_MESSAGE_BYTES = SP_SIZED(512, 128) };

/* Flushes what the program has written, prints one line and exits with status 1. */
_Noreturn void sp_fatal(const char *format, ...) __attribute__((format(printf, 1, 2), cold));

/* If this is set, it gets the message instead, and must not return. */
extern SP_PER_THREAD void (*sp_on_fatal)(const char *message);

/* Whether a host is running, between its calls of the search. Nothing can return an error to it
 * then but the function that it has called, so those that make or read values must not be fatal. */
extern SP_PER_THREAD bool sp_is_hosts_turn;

/* Whether this is the first call with that flag, on any thread. */
bool sp_is_first(bool *flag);

/* As malloc and realloc, but running out of memory is fatal. */
void *sp_malloc(size_t bytes);
void *sp_realloc(void *memory, size_t bytes);
/* As free, for headers that generated code includes: <stdlib.h> would slow every build. */
void sp_free(void *memory);

#ifdef SP_STRESS
#define SP_ASSERT(condition) \
  ((condition) ? (void)0 : sp_fatal("%s:%d: broken invariant: %s", __FILE__, __LINE__, #condition))
#else
#define SP_ASSERT(condition) ((void)0)
#endif

#endif
