/* os.h in ISO C, for any other system, or for none. */
#include "os/os.h"

#ifdef SP_PLAIN

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* ---- The process and its memory ---- */

#ifndef SP_SEMIHOSTING /* which has its own */
void sp_os_start(int *argc, char ***argv) { (void)argc, (void)argv; }
#endif

#ifdef __PICOLIBC__

/* From its linker script: the region that `malloc` is given, and above that the stack. */
extern char __heap_start[] __attribute__((weak)), __heap_end[] __attribute__((weak)),
    __stack[] __attribute__((weak));

size_t sp_os_heap_bytes(void) { return (uintptr_t)__heap_end - (uintptr_t)__heap_start; }

size_t sp_os_stack_bytes(void) {
  uintptr_t top = (uintptr_t)__stack, bottom = (uintptr_t)__heap_end;
  return bottom && top > bottom ? top - bottom : 0;
}

#else

size_t sp_os_heap_bytes(void) { return 0; }
size_t sp_os_stack_bytes(void) { return 0; }

#endif

/* ---- Time ---- */

#ifndef SP_SEMIHOSTING
double sp_os_wall_seconds(void) { return difftime(time(NULL), 0); }
double sp_os_cpu_seconds(void) { return (double)clock() / CLOCKS_PER_SEC; }
#endif

/* ---- Files ---- */

FILE *sp_os_open(const char *path, const char *mode) { return fopen(path, mode); }

bool sp_os_read(FILE *file, char *buffer, size_t capacity, size_t *count) {
  return sp_os_read_through_stdio(file, buffer, capacity, count);
}

bool sp_os_write(FILE *file, const char *bytes, size_t size, size_t *count) {
  return sp_os_write_through_stdio(file, bytes, size, count);
}

bool sp_os_is_blocking(FILE *file) {
  (void)file;
  return true;
}

bool sp_os_would_block(int error) {
  (void)error;
  return false;
}

void sp_os_keep_from_children(FILE *file) { (void)file; }

bool sp_os_seek(FILE *file, int64_t offset, int origin) {
  if ((long)offset == offset) return fseek(file, (long)offset, origin) == 0;
  errno = ERANGE;
  return false;
}

bool sp_os_is_terminal(FILE *file) {
  (void)file;
  return false;
}

bool sp_os_is_stored(FILE *file) { return ftell(file) >= 0; }

bool sp_os_is_channel(FILE *file) {
  (void)file;
  return false;
}

bool sp_os_may_name(const char *path, FILE *file) {
  (void)path, (void)file;
  return true;
}

/* ISO C does not name this error, so any may be it. */
bool sp_os_is_out_of_files(int error) {
  (void)error;
  return true;
}

int sp_os_wait(const sp_os_watch *watches, int count, int milliseconds) {
  (void)watches, (void)milliseconds;
  return count > 0 ? 0 : SP_OS_TIMED_OUT;
}

/* ---- The environment ---- */

/* ISO C can only read the environment, so changes are kept here, the latest first. */
typedef struct change {
  struct change *earlier;
  const char *value; /* within `name`, after its NUL; NULL once the variable is removed */
  char name[];
} change;

static SP_PER_THREAD change *changes;

const char *sp_os_get_variable(const char *name) {
  for (change *c = changes; c; c = c->earlier) {
    if (strcmp(c->name, name) == 0) return c->value;
  }
  return getenv(name);
}

bool sp_os_set_variable(const char *name, const char *value) {
  size_t name_size = strlen(name) + 1;
  change *latest = malloc(sizeof *latest + name_size + (value ? strlen(value) + 1 : 0));
  if (!latest) return false;
  strcpy(latest->name, name);
  latest->value = value ? strcpy(latest->name + name_size, value) : NULL;
  latest->earlier = changes;
  changes = latest;
  return true;
}

void sp_os_host_name(char *name, size_t capacity) { snprintf(name, capacity, "localhost"); }

#endif
