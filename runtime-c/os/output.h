/* What the runtime itself writes: values to standard output, and complaints to standard error. */
#ifndef SP_OUTPUT_H
#define SP_OUTPUT_H

#include <stdbool.h>

#include "os/target.h"

/* How the runtime reaches the buffers of the library's handles, which a program need not have. */
typedef struct {
  void (*share_stdout)(void);
  void (*flush_standard)(void);
  bool (*finish)(void);
} sp_buffers;

/* NULL until the program has used a handle. */
extern SP_PER_THREAD const sp_buffers *sp_library_buffers;

/* Comes before code that may print through stdio, so that its output comes after the program's. */
void sp_share_stdout(void);

/* Writes a line to standard output, at once. If that fails, the cause is in errno. */
bool sp_write_line(const char *text);

/* Writes a line to standard error, after the program's name. */
void sp_complain(const char *message);

/* Complains that output to a file was lost, with the cause unless `error` is 0. Returns false. */
bool sp_report_loss(const char *name, int error);

/* Flushes all output and closes the program's files. If any was lost, says so and is false. */
bool sp_finish_output(void);

#endif
