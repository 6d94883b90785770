/* Open files, pipes and sockets. Curry knows a handle by its number, which is never used again once
 * it is closed. The table of handles is in handles.c, and their buffers are in streams.c.
 *
 * The buffers are not stdio's, which cannot say whether a read would wait, and drops its output
 * when a descriptor that does not block is full.
 *
 * A function that returns false or NULL for an error leaves its cause in errno. */
#ifndef SP_HANDLES_H
#define SP_HANDLES_H

#include "sprite_system.h"

enum { SP_HANDLE_STDIN, SP_HANDLE_STDOUT, SP_HANDLE_STDERR };

/* In the order of System.IO's IOMode. */
typedef enum { SP_MODE_READ, SP_MODE_WRITE, SP_MODE_APPEND } sp_mode;

/* One direction of a handle. */
typedef struct {
  FILE *file;
  sp_buffer buffer;
} sp_stream;

typedef struct sp_handle {
  struct sp_handle *next;
  int64_t number;
  const char *name; /* for messages */
  /* A direction that the handle lacks has no file; nor has lazy input that is all in its buffer. */
  sp_stream input, output;
  /* The handles of one child process or one connection have a group, which is not 0. While the
   * program waits for one of them, what arrives on the others is read, or the other end might be
   * waiting for that to happen. */
  int64_t group;
  bool has_ended; /* such reading has met the end of the input */
  bool is_line_buffered;
  bool may_refuse; /* the output has been seen not to block */
  /* Whether a lazy string has taken over the input. The handle is closed for every other use. */
  bool is_lazy;
  /* Whether that string is one of `hGetContents`, which has the contents as they were at the call,
   * whatever a child process does to the file afterwards. */
  bool is_snapshot;
  sp_value reader; /* the value that stands for the rest of that string; it is not a root */
  /* Why a flush failed that the program did not ask for. Its next write or flush reports it. */
  int pending_error;
} sp_handle;

/* The table. */

/* NULL if the handle is closed. */
sp_handle *sp_handle_find(int64_t number);

/* The first of the open handles but for the standard streams. */
sp_handle *sp_handles_opened(void);

/* Standard output or standard error, for the runtime: the program cannot close it for that. */
sp_handle *sp_handle_standard(int64_t number);

/* Takes over the files, even if it fails. Either may be NULL, and both may be the same. */
sp_handle *sp_handle_adopt(FILE *input, FILE *output, const char *name);

/* Before a file is opened for output, every lazy string that reads it takes the rest of it. */
sp_handle *sp_handle_open(const char *path, sp_mode mode);

/* The handle is gone even if this fails. */
bool sp_handle_close(sp_handle *handle);

/* Makes the handle lazy. A stored file is read and let go at once if it is short, or if something
 * may be about to write to it. For a snapshot, so is a pipe or a socket other than standard input. */
bool sp_handle_make_lazy(sp_handle *handle, bool is_snapshot);

/* Every lazy string that reads the stored file at this path takes the rest of it, and lets it go.
 * NULL is every file that the program has opened. */
bool sp_handles_detach(const char *path);

/* For when another process gets its turn at the program's files: flushes all output, and has each
 * snapshot take the rest of its stored file. An error is met again at the handle's next use. */
void sp_handles_hand_over(void);

/* Output. */

/* NULL, or a handle whose buffer may be added to with no other test: it is open, has no error to
 * report, and is not standard error, which must flush standard output first. Writing to a handle
 * makes it the one, and any flush undoes that. */
extern SP_PER_THREAD sp_handle *sp_ready_writer;

bool sp_handle_write(sp_handle *handle, uint32_t code);
bool sp_handle_flush(sp_handle *handle);

/* These keep an error for the handle's next use. */
void sp_handles_flush_stdout(void);
void sp_handles_flush_standard(void);
void sp_handles_flush_all(void);

/* See `sp_buffers`. */
void sp_handles_share_stdout(void);

/* Input. */

static inline size_t sp_handle_buffered(const sp_handle *handle) {
  return handle->input.buffer.end - handle->input.buffer.start;
}

static inline const char *sp_handle_input(const sp_handle *handle) {
  return handle->input.buffer.bytes + handle->input.buffer.start;
}

/* Reads more into the buffer, waiting for it if need be. A count of 0 is the end of the file. */
bool sp_handle_read_more(sp_handle *handle, size_t *count);

/* Reads until so many bytes are in the buffer, or to the end of the file. */
bool sp_handle_read_up_to(sp_handle *handle, size_t wanted);

/* Reads until a whole character is in the buffer. It stays empty only at the end of the file. */
bool sp_handle_read_character(sp_handle *handle);

/* The index of a handle that can be read without waiting, or as `sp_os_wait` has it. What the other
 * end may be waiting for is flushed first. */
int sp_handles_wait_for_input(sp_handle *const *handles, int count, int milliseconds);

bool sp_handle_seek(sp_handle *handle, int64_t offset, int origin);

#endif
