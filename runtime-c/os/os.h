/* All that one process asks of the operating system. There are three implementations: POSIX, WASI,
 * and plain ISO C, which serves every other target and which -DSP_PLAIN_OS selects anywhere.
 *
 * A function that returns false, or a negative number, for an error leaves its cause in errno. */
#ifndef SP_OS_H
#define SP_OS_H

#if !defined SP_PLAIN_OS && defined __wasi__
#define SP_WASI 1
#elif !defined SP_PLAIN_OS && (defined __unix__ || defined __APPLE__)
#define SP_POSIX 1
#endif

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

/* Sets the process up so that a failed write or a crash is an error and not a signal. An embedded
 * program does not call this: the process is its host's. */
void sp_os_start(void);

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
/* The limit of the main C stack; 0 if it is unknown. */
size_t sp_os_stack_bytes(void);

/* Where the address space is limited, takes up to `bytes` of stack now: a stack that cannot grow
 * later ends the process with no message. Returns how much may be used. */
size_t sp_os_claim_stack(size_t bytes);

/* Time. */

double sp_os_cpu_seconds(void);
/* Since sp_os_start, or else since the first call. */
double sp_os_elapsed_seconds(void);

/* Sets the flag after each millisecond or so of CPU time; NULL ends that. False if it cannot. */
bool sp_os_tick(volatile int *flag);

/* Files. A file that sp_os_read reads must not be read through stdio as well. */

/* Waits only until there is something to read. A count of 0 is the end of the file. */
bool sp_os_read(FILE *file, char *buffer, size_t capacity, size_t *count);
/* Writes at least one of the bytes, past stdio's buffer. */
bool sp_os_write(FILE *file, const char *bytes, size_t size, size_t *count);
/* Whether those two wait. If not, they may fail with an error number for which the next is true. */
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

/* NULL if the variable is not set. */
const char *sp_os_get_variable(const char *name);
/* A NULL value removes the variable. */
bool sp_os_set_variable(const char *name, const char *value);
void sp_os_host_name(char *name, size_t capacity);
bool sp_os_is_windows(void);

#endif
