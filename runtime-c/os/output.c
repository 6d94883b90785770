#include "os/output.h"

#include <errno.h>
#include <string.h>

#include "os/fatal.h"
#include "os/options.h"
#include "os/os.h"
#include "sprite_system.h"

SP_PER_THREAD const sp_buffers *sp_library_buffers;

void sp_share_stdout(void) {
  if (sp_library_buffers) sp_library_buffers->share_stdout();
}

/* Past stdio, which drops its output when a descriptor that does not block is full. */
static bool write_bytes(FILE *file, const char *bytes, size_t size) {
  for (size_t done = 0, count; done < size;) {
    if (sp_os_write(file, bytes + done, size - done, &count)) done += count;
    else if (!sp_os_would_block(errno)) return false;
    else if (sp_os_wait(&(sp_os_watch){file, true, NULL}, 1, -1) != 0) return false;
  }
  return true;
}

/* A short line takes one write, so that it stays whole among those of other processes. This needs
 * no memory, so that a lack of it can be reported. */
static bool write_line(FILE *file, const char *const *parts, size_t count) {
  if (sp_library_buffers) sp_library_buffers->flush_standard();
  if (fflush(stdout) != 0 && file == stdout) return false;
  char line[SP_SIZED(4096, 64)];
  size_t length = 0;
  for (size_t index = 0; index < count; index++) {
    for (const char *byte = parts[index]; *byte; byte++) {
      if (length == sizeof line && !write_bytes(file, line, length)) return false;
      length %= sizeof line;
      line[length++] = *byte;
    }
  }
  return write_bytes(file, line, length);
}

bool sp_write_line(const char *text) {
  if (write_line(stdout, (const char *const[]){text, "\n"}, 2)) return true;
  clearerr(stdout); /* the caller reports this */
  return false;
}

void sp_complain(const char *message) {
  write_line(stderr, (const char *const[]){sp_command_line.name, ": ", message, "\n"}, 4);
}

bool sp_report_loss(const char *name, int error) {
  char message[SP_MESSAGE_BYTES];
  const char *cause = error ? strerror(error) : "output was lost";
  snprintf(message, sizeof message, "cannot write to %s: %s", name, cause);
  sp_complain(message);
  return false;
}

/* Externals print through stdio, which remembers only that a write failed. */
bool sp_confirm_stdout(int error) {
  if (!error && !ferror(stdout)) return true;
  clearerr(stdout);
  return sp_report_loss("standard output", error);
}

bool sp_finish_output(void) {
  if (sp_library_buffers) return sp_library_buffers->finish();
#ifdef SP_LIBRARY
  return true; /* what stdio holds is the host's */
#else
  return sp_confirm_stdout(fflush(stdout) == 0 ? 0 : errno);
#endif
}
