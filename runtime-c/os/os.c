/* The parts of os.h that several systems share. */
#include "os/os.h"

#include <errno.h>
#include <stdlib.h>

#include "os/fatal.h"

/* The fault is in generated code or an external function, so stdio is in no call of its own. */
void sp_os_crash(void) {
  sp_fatal("crashed: the program is ill-typed, or one of its external functions is faulty");
}

double sp_os_elapsed_seconds(void) {
  static SP_PER_THREAD struct {
    bool is_set;
    double seconds;
  } start;
  double now = sp_os_wall_seconds();
  if (!start.is_set) start.seconds = now;
  start.is_set = true;
  return now - start.seconds;
}

/* ISO C cannot ask how much is ready, so this stops at the end of a line, as a terminal does. */
bool sp_os_read_through_stdio(FILE *file, char *buffer, size_t capacity, size_t *count) {
  clearerr(file);
  size_t taken = 0;
  for (int byte = 0; taken < capacity && byte != '\n' && (byte = getc(file)) != EOF;) {
    buffer[taken++] = (char)byte;
  }
  *count = taken;
  return taken > 0 || !ferror(file);
}

bool sp_os_write_through_stdio(FILE *file, const char *bytes, size_t size, size_t *count) {
  errno = 0;
  if ((*count = fwrite(bytes, 1, size, file)) == size && fflush(file) == 0) return true;
#ifdef EIO /* ISO C does not promise a cause, and callers take none for success */
  if (!errno) errno = EIO;
#endif
  return false;
}

bool sp_os_is_windows(void) {
#ifdef _WIN32
  return true;
#else
  return false;
#endif
}

#if !defined SP_POSIX && !defined SP_WINDOWS
void *sp_os_reserve(size_t bytes) { return malloc(bytes); }

void sp_os_release(void *block, size_t bytes) {
  (void)bytes;
  free(block);
}
#endif

#ifndef SP_PLAIN
size_t sp_os_heap_bytes(void) { return 0; }
#endif

#ifndef SP_POSIX
size_t sp_os_claim_stack(size_t bytes) { return bytes; }
#endif

#if !defined SP_PROCESSES && !defined SP_WINDOWS
void sp_os_notice_interrupt(void) {}
bool sp_os_is_interrupted(void) { return false; }
void sp_os_end_by_interrupt(void) { exit(1); }
#endif

#ifndef SP_PROCESSES
bool sp_os_tick(volatile int *flag) {
  (void)flag;
  return false;
}
#endif
