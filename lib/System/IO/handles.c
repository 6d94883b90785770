#include "handles.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* A stored file of up to this size is not kept open for its lazy string. */
enum { SHORT_FILE = SP_SIZED(8192, 128) };

static SP_PER_THREAD struct {
  sp_handle standard[SP_HANDLE_STDERR + 1];
  bool standard_is_closed[SP_HANDLE_STDERR + 1];
  sp_handle *opened; /* the other open handles, the most recently used first */
  int64_t last_number;
} table = {
    .standard = {{.number = SP_HANDLE_STDIN, .name = "standard input"},
                 {.number = SP_HANDLE_STDOUT, .name = "standard output"},
                 {.number = SP_HANDLE_STDERR, .name = "standard error"}},
    .last_number = SP_HANDLE_STDERR,
};

static void close_abandoned(bool (*survives)(sp_value *reader));
static bool finish(void);

static const sp_buffers buffers = {sp_handles_share_stdout, sp_handles_flush_standard, finish};

static bool is_standard(int64_t number) { return number <= SP_HANDLE_STDERR; }

static void set_output(sp_handle *handle, FILE *file) {
  sp_library_buffers = &buffers;
  handle->output.file = file;
  handle->is_line_buffered = handle->number == SP_HANDLE_STDERR || sp_os_is_terminal(file);
  handle->may_refuse = !sp_os_is_blocking(file);
}

/* stdio's streams are not constants, so they cannot stand in the table. */
sp_handle *sp_handle_standard(int64_t number) {
  sp_handle *handle = &table.standard[number];
  if (number == SP_HANDLE_STDIN) {
    if (!handle->is_lazy) handle->input.file = stdin;
  } else if (!handle->output.file) {
    set_output(handle, number == SP_HANDLE_STDOUT ? stdout : stderr);
  }
  return handle;
}

sp_handle *sp_handle_find(int64_t number) {
  if (is_standard(number))
    return table.standard_is_closed[number] ? NULL : sp_handle_standard(number);
  for (sp_handle **link = &table.opened; *link; link = &(*link)->next) {
    sp_handle *handle = *link;
    if (handle->number != number) continue;
    *link = handle->next;
    handle->next = table.opened;
    return table.opened = handle;
  }
  return NULL;
}

sp_handle *sp_handles_opened(void) { return table.opened; }

/* ---- Lazy input ---- */

/* Nothing more can be written, and a child may be waiting to learn that. */
static bool end_output(sp_handle *handle) {
  FILE *output = handle->output.file;
  bool is_flushed = sp_handle_flush(handle);
  int error = errno;
  handle->output.file = NULL;
  if (output && output != handle->input.file && fclose(output) != 0 && is_flushed) return false;
  errno = error;
  return is_flushed;
}

/* Whether the file is open for writing too, or for a snapshot, whether a child may be running. */
static bool may_change(const sp_handle *handle) {
  for (const sp_handle *other = table.opened; other; other = other->next) {
    if (other->group ? handle->is_snapshot && (other->input.file || other->output.file)
                     : other->output.file && sp_os_may_name(other->name, handle->input.file))
      return true;
  }
  return false;
}

bool sp_handle_make_lazy(sp_handle *handle, bool is_snapshot) {
  handle->is_lazy = true;
  handle->is_snapshot = is_snapshot;
  if (!end_output(handle)) return false;
  bool reads_all;
  if (sp_os_is_stored(handle->input.file)) {
    if (!sp_handle_read_up_to(handle, SHORT_FILE)) return false;
    reads_all = handle->input.file && may_change(handle);
  } else {
    /* Programs wait for a child by reading its pipe. A filter must not wait for its input's end. */
    reads_all =
        is_snapshot && handle->number != SP_HANDLE_STDIN && sp_os_is_channel(handle->input.file);
  }
  return !reads_all || sp_handle_read_up_to(handle, SIZE_MAX);
}

/* Lets go of the file under a lazy string, if the path names it or is NULL. */
static bool detach(sp_handle *handle, const char *path) {
  FILE *file = handle->input.file;
  if (!handle->is_lazy || !file || !sp_os_is_stored(file)) return true;
  if (path && !sp_os_may_name(path, file)) return true;
  bool is_read = sp_handle_read_up_to(handle, SIZE_MAX);
  sp_charge_collector(handle->input.buffer.capacity);
  return is_read;
}

bool sp_handles_detach(const char *path) {
  for (sp_handle *handle = table.opened; handle; handle = handle->next) {
    if (!detach(handle, path)) return false;
  }
  return !path || detach(&table.standard[SP_HANDLE_STDIN], path);
}

void sp_handles_hand_over(void) {
  sp_handles_flush_all();
  for (sp_handle *handle = table.opened; handle; handle = handle->next) {
    if (handle->is_snapshot) detach(handle, NULL);
  }
  detach(&table.standard[SP_HANDLE_STDIN], NULL);
}

/* ---- Opening and closing ---- */

sp_handle *sp_handle_adopt(FILE *input, FILE *output, const char *name) {
  sp_handle *handle = malloc(sizeof *handle + strlen(name) + 1);
  if (!handle) {
    if (input) fclose(input);
    if (output && output != input) fclose(output);
    errno = ENOMEM;
    return NULL;
  }
  sp_library_buffers = &buffers;
  sp_sweep_with(close_abandoned);
  table.last_number++;
  *handle = (sp_handle){
      .next = table.opened,
      .number = table.last_number,
      .name = strcpy((char *)(handle + 1), name),
      .input.file = input,
      .group = input && output ? table.last_number : 0,
  };
  if (input) sp_os_keep_from_children(input);
  if (output) {
    sp_os_keep_from_children(output);
    set_output(handle, output);
  }
  return table.opened = handle;
}

sp_handle *sp_handle_open(const char *path, sp_mode mode) {
  static const char *const modes[] = {"rb", "wb", "ab"};
  if (mode != SP_MODE_READ && !sp_handles_detach(path)) return NULL;
  FILE *file = sp_os_open(path, modes[mode]);
  /* Lazy strings that are never read to their ends would otherwise hold their files for good. */
  if (!file && sp_os_is_out_of_files(errno) && sp_handles_detach(NULL))
    file = sp_os_open(path, modes[mode]);
  if (!file) return NULL;
  return mode == SP_MODE_READ ? sp_handle_adopt(file, NULL, path)
                              : sp_handle_adopt(NULL, file, path);
}

bool sp_handle_close(sp_handle *handle) {
  if (is_standard(handle->number)) {
    table.standard_is_closed[handle->number] = true;
    free(handle->input.buffer.bytes);
    handle->input = (sp_stream){0};
    return sp_handle_flush(handle);
  }
  int error = end_output(handle) ? 0 : errno;
  if (handle->input.file && fclose(handle->input.file) != 0 && !error) error = errno;
  table.opened = sp_handle_find(handle->number)->next;
  free(handle->input.buffer.bytes);
  free(handle->output.buffer.bytes);
  free(handle);
  errno = error;
  return !error;
}

/* Closes the files whose lazy strings nothing can read any more. */
static void close_abandoned(bool (*survives)(sp_value *reader)) {
  sp_handle *kept = NULL, **end = &kept;
  while (table.opened) {
    if (table.opened->is_lazy && !survives(&table.opened->reader)) {
      sp_handle_close(table.opened);
    } else {
      *end = table.opened;
      end = &table.opened->next;
      table.opened = table.opened->next;
    }
  }
  *end = NULL;
  table.opened = kept;
}

static void free_if_empty(sp_stream *stream) {
  if (stream->buffer.start != stream->buffer.end) return;
  free(stream->buffer.bytes);
  *stream = (sp_stream){.file = stream->file};
}

static bool finish(void) {
  sp_handle *output = &table.standard[SP_HANDLE_STDOUT];
  sp_handles_flush_stdout();
  bool complete = sp_confirm_stdout(output->pending_error);
  output->pending_error = 0;
  while (table.opened) {
    char name[256];
    snprintf(name, sizeof name, "%s", table.opened->name);
    if (!sp_handle_close(table.opened)) complete = sp_report_loss(name, errno);
  }
  sp_handle_flush(sp_handle_standard(SP_HANDLE_STDERR));
  free_if_empty(&table.standard[SP_HANDLE_STDIN].input);
  free_if_empty(&output->output);
  free_if_empty(&table.standard[SP_HANDLE_STDERR].output);
  return complete;
}
