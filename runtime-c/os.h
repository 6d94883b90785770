/* All that the runtime asks of the operating system. There are three implementations: POSIX, WASI,
 * and plain ISO C, which serves every other target and which -DSP_PLAIN_OS selects anywhere.
 *
 * A function that returns false, or a negative number, for an error leaves its cause in errno. */
#ifndef SP_OS_H
#define SP_OS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

/* Sets the process up so that a failed write or a crash is an error and not a signal. An embedded
 * program does not call this: the process is its host's. */
void sp_os_start(void);

/* Memory. */

/* A block aligned to at least 8 bytes, of unspecified contents; NULL if there is no room. */
void *sp_os_reserve(size_t bytes);
/* Gives back a whole block, of the size that was asked for. */
void sp_os_release(void *block, size_t bytes);
/* The limit of the main C stack; 0 if it is unknown. */
size_t sp_os_stack_bytes(void);

/* Where the address space is limited, takes up to `bytes` of stack now: a stack that cannot grow
 * later ends the process with no message. Returns how much may be used. */
size_t sp_os_claim_stack(size_t bytes);

/* Time. */

double sp_os_cpu_seconds(void);
/* Since sp_os_start, or else since the first call. */
double sp_os_elapsed_seconds(void);

/* Files. A file that sp_os_read reads must not be read through stdio as well. */

/* Waits only until there is something to read. A count of 0 is the end of the file. */
bool sp_os_read(FILE *file, char *buffer, size_t capacity, size_t *count);
/* `origin` is as for fseek. Output must have been flushed. */
bool sp_os_seek(FILE *file, int64_t offset, int origin);
bool sp_os_is_terminal(FILE *file);
/* Whether the file is known to be stored, so that reading all of it takes no waiting. */
bool sp_os_is_stored(FILE *file);
/* Whether the path names this stored file; true where the system cannot tell. */
bool sp_os_may_name(const char *path, FILE *file);
/* Whether an error number says that too many files are open. */
bool sp_os_is_out_of_files(int error);

enum { SP_OS_TIMED_OUT = -1, SP_OS_WAIT_FAILED = -2 };
/* The index of a file that can be read without waiting. A negative time is no limit. */
int sp_os_wait_for_input(FILE *const *files, int count, int milliseconds);

/* The environment. */

/* NULL if the variable is not set. */
const char *sp_os_get_variable(const char *name);
/* A NULL value removes the variable. */
bool sp_os_set_variable(const char *name, const char *value);
void sp_os_host_name(char *name, size_t capacity);
bool sp_os_is_windows(void);

#endif
