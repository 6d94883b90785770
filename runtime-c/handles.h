/* Open files. Curry knows a handle by its number, which is never used again once it is closed.
 *
 * Output goes through stdio, so it keeps its order with what the runtime and users' C print. Input
 * has a buffer here, since stdio cannot say whether a read would wait.
 *
 * A function that returns false or NULL for an error leaves its cause in errno. */
#ifndef SP_HANDLES_H
#define SP_HANDLES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

enum { SP_HANDLE_STDIN, SP_HANDLE_STDOUT, SP_HANDLE_STDERR };

/* In the order of System.IO's IOMode. */
typedef enum { SP_MODE_READ, SP_MODE_WRITE, SP_MODE_APPEND } sp_mode;

typedef struct sp_handle {
  struct sp_handle *next;
  int64_t number;
  const char *name; /* for messages */
  FILE *file;       /* NULL once all of a lazy handle's contents are in its buffer */
  bool is_output;
  /* Whether a lazy string has taken over the input. The handle is closed for every other use. */
  bool is_lazy;
  uintptr_t reader; /* the node that stands for the rest of that string; it is not a root */
  /* Why a flush failed that the program did not ask for. Its next write or flush reports it. */
  int pending_error;
  char *buffer; /* the input not yet taken lies from `start` to `end` */
  size_t start, end, capacity;
} sp_handle;

/* NULL if the handle is closed. */
sp_handle *sp_handle_find(int64_t number);

/* Before a file is opened for output, every lazy string that reads it takes the rest of it. */
sp_handle *sp_handle_open(const char *path, sp_mode mode);

/* The handle is gone even if this fails. A standard stream stays open for the runtime. */
bool sp_handle_close(sp_handle *handle);

bool sp_handle_write(sp_handle *handle, uint32_t code);
bool sp_handle_flush(sp_handle *handle);
bool sp_handle_seek(sp_handle *handle, int64_t offset, int origin);

static inline size_t sp_handle_buffered(const sp_handle *handle) {
  return handle->end - handle->start;
}

static inline const char *sp_handle_input(const sp_handle *handle) {
  return handle->buffer + handle->start;
}

/* Reads more into the buffer, waiting for it if need be. A count of 0 is the end of the file. */
bool sp_handle_read_more(sp_handle *handle, size_t *count);

/* Reads until a whole character is in the buffer. It stays empty only at the end of the file. */
bool sp_handle_read_character(sp_handle *handle);

/* Makes the handle lazy. A short stored file is read and let go at once. */
bool sp_handle_make_lazy(sp_handle *handle);

/* Closes the files whose lazy strings nothing can read any more. */
void sp_handles_close_abandoned(bool (*survives)(uintptr_t *reader));

/* Shows what standard output holds, before the program waits or writes to standard error. */
void sp_handles_flush_stdout(void);

/* Flushes and closes every handle. If output was lost, says so on standard error and is false. */
bool sp_handles_finish(void);

#endif
