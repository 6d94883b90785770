/* All that one process asks of the operating system. posix.c has it for POSIX and WASI, windows.c
 * for Windows, and plain.c in ISO C for every other target. Names, arguments and variables are
 * UTF-8.
 *
 * A function that returns false, NULL or a negative number for an error leaves its cause in errno.
 */
#ifndef SP_OS_H
#define SP_OS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#include "os/target.h"

/* Sets the process up so that a failed write or a crash is an error and not a signal, and replaces
 * the arguments of `main` where those are not the real ones. An embedded program does not call
 * this: the process is its host's. */
void sp_os_start(int *argc, char ***argv);
/* What such a crash is reported as. */
_Noreturn void sp_os_crash(void);

/* From then on the first Ctrl-C only sets a flag, where there are signals. The second function ends
 * the process as Ctrl-C would have. */
void sp_os_notice_interrupt(void);
bool sp_os_is_interrupted(void);
_Noreturn void sp_os_end_by_interrupt(void);

/* Memory. */

/* A block aligned to at least 8 bytes, of unspecified contents; NULL if there is no room. */
void *sp_os_reserve(size_t bytes);
/* Gives back a whole block, of the size that was asked for. */
void sp_os_release(void *block, size_t bytes);
/* All that can be reserved, on a machine that has little; else 0. */
size_t sp_os_heap_bytes(void);
/* The limit of the main C stack; 0 if it is unknown. */
size_t sp_os_stack_bytes(void);

/* Where the address space is limited, takes up to `bytes` of stack now: a stack that cannot grow
 * later ends the process with no message. Returns how much may be used. */
size_t sp_os_claim_stack(size_t bytes);

/* Time. */

double sp_os_cpu_seconds(void);
/* Since any fixed moment; and since the first call of the second. */
double sp_os_wall_seconds(void);
double sp_os_elapsed_seconds(void);

/* Sets the flag after each millisecond or so of CPU time; NULL ends that. False if it cannot. */
bool sp_os_tick(volatile int *flag);

/* Files. A file that sp_os_read reads must not be read through stdio as well. */

/* `mode` is "rb", "wb" or "ab". */
FILE *sp_os_open(const char *path, const char *mode);
/* Waits only until there is something to read. A count of 0 is the end of the file. */
bool sp_os_read(FILE *file, char *buffer, size_t capacity, size_t *count);
/* Writes at least one of the bytes, past stdio's buffer. */
bool sp_os_write(FILE *file, const char *bytes, size_t size, size_t *count);
/* The same in ISO C, for a file that the system does not know. */
bool sp_os_read_through_stdio(FILE *file, char *buffer, size_t capacity, size_t *count);
bool sp_os_write_through_stdio(FILE *file, const char *bytes, size_t size, size_t *count);
/* Whether reading and writing wait. If not, they may fail with an error number for which the next
 * is true. */
bool sp_os_is_blocking(FILE *file);
bool sp_os_would_block(int error);
void sp_os_keep_from_children(FILE *file);
/* `origin` is as for fseek. Output must have been flushed. */
bool sp_os_seek(FILE *file, int64_t offset, int origin);
bool sp_os_is_terminal(FILE *file);
/* Whether the file is known to be stored, so that reading all of it takes no waiting. */
bool sp_os_is_stored(FILE *file);
/* Whether it is a pipe or a socket. */
bool sp_os_is_channel(FILE *file);
/* Whether the path names this stored file; true where the system cannot tell. */
bool sp_os_may_name(const char *path, FILE *file);
/* Whether an error number says that too many files are open. */
bool sp_os_is_out_of_files(int error);

typedef struct {
  FILE *file;
  bool for_output;
  void *owner; /* the caller's */
} sp_os_watch;

enum { SP_OS_TIMED_OUT = -1, SP_OS_WAIT_FAILED = -2 };
/* The index of the first file that can be used without waiting. A negative time is no limit. */
int sp_os_wait(const sp_os_watch *watches, int count, int milliseconds);

/* The environment. */

/* NULL if the variable is not set. The text lasts until the next call of either. */
const char *sp_os_get_variable(const char *name);
/* A NULL value removes the variable. */
bool sp_os_set_variable(const char *name, const char *value);
void sp_os_host_name(char *name, size_t capacity);
bool sp_os_is_windows(void);

#endif
