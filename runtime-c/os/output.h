/* What the runtime itself writes: values to standard output, and complaints to standard error. */
#ifndef SP_OUTPUT_H
#define SP_OUTPUT_H

#include <stdbool.h>

/* Comes before code that may print through stdio, so that its output comes after the program's. */
void sp_share_stdout(void);

/* Writes a line to standard output, at once. If that fails, the cause is in errno. */
bool sp_write_line(const char *text);

/* Writes a line to standard error, after the program's name. */
void sp_complain(const char *message);

/* Flushes all output and closes the program's files. If any was lost, says so and is false. */
bool sp_finish_output(void);

#endif
