/* The buffers of handles, and waiting for their files. See handles.h. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "handles.h"

enum { READ_SIZE = SP_SIZED(16384, 256), WRITE_SIZE = SP_SIZED(8192, 128) };

/* ---- Waiting ---- */

static bool make_room(sp_buffer *input) {
  if (input->start > 0) {
    memmove(input->bytes, input->bytes + input->start, input->end - input->start);
    input->end -= input->start;
    input->start = 0;
  }
  if (input->capacity - input->end >= READ_SIZE / 2) return true;
  size_t capacity = input->capacity ? 2 * input->capacity : READ_SIZE;
  bool may_grow = capacity > input->capacity && (!input->capacity || sp_may_buffer(capacity));
  char *bytes = may_grow ? realloc(input->bytes, capacity) : NULL;
  if (!bytes) {
    errno = ENOMEM;
    return false;
  }
  input->bytes = bytes;
  input->capacity = capacity;
  return true;
}

static bool read_once(sp_stream *input, size_t *count) {
  *count = 0;
  sp_buffer *buffer = &input->buffer;
  if (!make_room(buffer)) return false;
  size_t room = buffer->capacity - buffer->end;
  if (!sp_os_read(input->file, buffer->bytes + buffer->end, room, count)) return false;
  buffer->end += *count;
  return true;
}

static bool is_in_groups(const sp_handle *handle, sp_handle *const *handles, int count) {
  while (count > 0 && handle->group != handles[count - 1]->group) count--;
  return count > 0 && handle->group;
}

/* As `sp_os_wait`, but reads the input of the handles' groups meanwhile. */
static int wait_for(sp_handle *const *handles, int count, bool for_output, int milliseconds) {
  size_t most = (size_t)count + 1;
  for (sp_handle *other = sp_handles_opened(); other; other = other->next) most++;
  sp_os_watch *watches = malloc(most * sizeof *watches);
  if (!watches) return SP_OS_WAIT_FAILED;
  double deadline = sp_os_elapsed_seconds() + milliseconds / 1000.0;
  int ready;
  for (;;) {
    int watched = 0;
    for (; watched < count; watched++) {
      sp_handle *handle = handles[watched];
      FILE *file = for_output ? handle->output.file : handle->input.file;
      watches[watched] = (sp_os_watch){file, for_output, handle};
    }
    for (sp_handle *other = sp_handles_opened(); other; other = other->next) {
      if (!other->input.file || other->has_ended || !is_in_groups(other, handles, count)) continue;
      watches[watched++] = (sp_os_watch){other->input.file, false, other};
    }
    if ((ready = sp_os_wait(watches, watched, milliseconds)) < count) break;
    sp_handle *other = watches[ready].owner;
    size_t taken;
    /* An error is met again when the program reads that handle. */
    other->has_ended = read_once(&other->input, &taken) ? !taken : !sp_os_would_block(errno);
    if (milliseconds < 0) continue;
    ready = SP_OS_TIMED_OUT;
    if ((milliseconds = (int)((deadline - sp_os_elapsed_seconds()) * 1000)) <= 0) break;
  }
  int error = errno;
  free(watches);
  errno = error;
  return ready;
}

/* ---- Output ---- */

SP_PER_THREAD sp_handle *sp_ready_writer;

/* Empties the buffer, even if this fails. */
static bool drain(sp_handle *handle) {
  sp_ready_writer = NULL;
  sp_buffer *output = &handle->output.buffer;
  FILE *file = handle->output.file;
  bool is_going = fflush(file) == 0;
  while (is_going && output->start < output->end) {
    size_t count;
    if (sp_os_write(file, output->bytes + output->start, output->end - output->start, &count)) {
      output->start += count;
    } else if ((is_going = sp_os_would_block(errno))) {
      handle->may_refuse = true;
      is_going = wait_for(&handle, 1, true, -1) == 0;
    }
  }
  output->start = output->end = 0;
  return is_going;
}

/* Reports a failure once: a program that catches it is not blamed again when it ends. */
static bool settle(sp_handle *handle, bool succeeded) {
  if (succeeded && !handle->pending_error) return true;
  int error = succeeded ? handle->pending_error : errno;
  handle->pending_error = 0;
  clearerr(handle->output.file);
  errno = error;
  return false;
}

static void flush_unasked(sp_handle *handle) {
  if (handle->output.file && !drain(handle)) handle->pending_error = errno;
}

void sp_handles_flush_stdout(void) { flush_unasked(sp_handle_standard(SP_HANDLE_STDOUT)); }

void sp_handles_flush_standard(void) {
  sp_handles_flush_stdout();
  flush_unasked(sp_handle_standard(SP_HANDLE_STDERR));
}

void sp_handles_flush_all(void) {
  sp_handles_flush_standard();
  for (sp_handle *handle = sp_handles_opened(); handle; handle = handle->next) {
    flush_unasked(handle);
  }
}

void sp_handles_share_stdout(void) {
  sp_handle *handle = sp_handle_standard(SP_HANDLE_STDOUT);
  sp_buffer *output = &handle->output.buffer;
  if (!output->end) return;
  sp_ready_writer = NULL;
  if (handle->may_refuse) flush_unasked(handle);
  else if (fwrite(output->bytes, output->end, 1, stdout) != 1) handle->pending_error = errno;
  output->end = 0;
}

static bool give_buffer(sp_handle *handle) {
#ifndef SP_LIBRARY /* there another thread may be in a search at the exit */
  static bool is_flushed_at_exit;
  if (sp_is_first(&is_flushed_at_exit)) atexit(sp_handles_flush_all);
#endif
  handle->output.buffer.bytes = malloc(WRITE_SIZE);
  if (!handle->output.buffer.bytes) return false;
  handle->output.buffer.capacity = WRITE_SIZE;
  return true;
}

static bool put_byte(sp_handle *handle, char byte) {
  sp_buffer *output = &handle->output.buffer;
  if (output->end == output->capacity && !(output->bytes ? drain(handle) : give_buffer(handle))) {
    return false;
  }
  output->bytes[output->end++] = byte;
  return byte != '\n' || !handle->is_line_buffered || drain(handle);
}

static bool put_bytes(sp_handle *handle, const char *bytes, size_t size) {
  if (handle->number == SP_HANDLE_STDERR) sp_handles_flush_stdout();
  size_t done = 0;
  while (done < size && put_byte(handle, bytes[done])) done++;
  if (!settle(handle, done == size)) return false;
  if (handle->number != SP_HANDLE_STDERR) sp_ready_writer = handle;
  return true;
}

bool sp_handle_write(sp_handle *handle, uint32_t code) {
  char bytes[SP_UTF8_MAX] = {(char)code};
  return put_bytes(handle, bytes, code < 0x80 ? 1 : sp_utf8_encode(code, bytes));
}

bool sp_handle_flush(sp_handle *handle) {
  return !handle->output.file || settle(handle, drain(handle));
}

/* ---- Input ---- */

/* An answer may come only once the question has been sent, or a prompt shown. */
static void flush_before_waiting(sp_handle *const *handles, int count) {
  sp_handles_flush_stdout();
  for (sp_handle *other = sp_handles_opened(); other; other = other->next) {
    if (other->output.buffer.end && is_in_groups(other, handles, count)) flush_unasked(other);
  }
}

int sp_handles_wait_for_input(sp_handle *const *handles, int count, int milliseconds) {
  flush_before_waiting(handles, count);
  for (int i = 0; i < count; i++) {
    if (sp_handle_buffered(handles[i]) > 0) return i;
  }
  return wait_for(handles, count, false, milliseconds);
}

bool sp_handle_read_more(sp_handle *handle, size_t *count) {
  size_t buffered = sp_handle_buffered(handle);
  *count = 0;
  if (!handle->input.file) return true;
  if (handle->number == SP_HANDLE_STDIN || handle->group) flush_before_waiting(&handle, 1);
  /* That flush may have had to read. */
  if ((*count = sp_handle_buffered(handle) - buffered)) return true;
  while (!read_once(&handle->input, count)) {
    if (!sp_os_would_block(errno) || wait_for(&handle, 1, false, -1) != 0) return false;
  }
  if (*count == 0 && handle->is_lazy) {
    if (handle->number != SP_HANDLE_STDIN) fclose(handle->input.file);
    handle->input.file = NULL;
  }
  return true;
}

bool sp_handle_read_up_to(sp_handle *handle, size_t wanted) {
  for (size_t count = 1; count > 0 && sp_handle_buffered(handle) < wanted;) {
    if (!sp_handle_read_more(handle, &count)) return false;
  }
  return true;
}

bool sp_handle_read_character(sp_handle *handle) {
  for (size_t count = 1; count > 0;) {
    size_t buffered = sp_handle_buffered(handle);
    if (buffered > 0 && !sp_utf8_is_incomplete(sp_handle_input(handle), buffered)) break;
    if (!sp_handle_read_more(handle, &count)) return false;
  }
  return true;
}

bool sp_handle_seek(sp_handle *handle, int64_t offset, int origin) {
  /* The file's own position is past the buffered input. */
  if (origin == SEEK_CUR && __builtin_sub_overflow(offset, sp_handle_buffered(handle), &offset)) {
    errno = ERANGE;
    return false;
  }
  FILE *file = handle->input.file ? handle->input.file : handle->output.file;
  if (!sp_handle_flush(handle) || !sp_os_seek(file, offset, origin)) return false;
  handle->input.buffer.start = handle->input.buffer.end = 0;
  return true;
}
