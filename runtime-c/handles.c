#include "handles.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "os.h"

/* A stored file of up to this size is not kept open for its lazy string. */
enum { SHORT_FILE = 8192 };

static sp_handle standard[] = {
    [SP_HANDLE_STDIN] = {.number = SP_HANDLE_STDIN, .name = "standard input"},
    [SP_HANDLE_STDOUT] = {.number = SP_HANDLE_STDOUT, .name = "standard output"},
    [SP_HANDLE_STDERR] = {.number = SP_HANDLE_STDERR, .name = "standard error"},
};
static bool standard_is_closed[SP_HANDLE_STDERR + 1];

/* The other open handles, the most recently used first. */
static sp_handle *opened;
static int64_t last_number = SP_HANDLE_STDERR;

static bool is_standard(int64_t number) { return number <= SP_HANDLE_STDERR; }

static void set_output(sp_handle *handle, FILE *file) {
  handle->output.file = file;
  handle->is_line_buffered = handle->number == SP_HANDLE_STDERR || sp_os_is_terminal(file);
  handle->may_refuse = !sp_os_is_blocking(file);
}

/* stdio's streams are not constants, so they cannot stand in the table. */
sp_handle *sp_handle_standard(int64_t number) {
  sp_handle *handle = &standard[number];
  if (number == SP_HANDLE_STDIN) {
    if (!handle->is_lazy) handle->input.file = stdin;
  } else if (!handle->output.file) {
    set_output(handle, number == SP_HANDLE_STDOUT ? stdout : stderr);
  }
  return handle;
}

sp_handle *sp_handle_find(int64_t number) {
  if (is_standard(number)) return standard_is_closed[number] ? NULL : sp_handle_standard(number);
  for (sp_handle **link = &opened; *link; link = &(*link)->next) {
    sp_handle *handle = *link;
    if (handle->number != number) continue;
    *link = handle->next;
    handle->next = opened;
    return opened = handle;
  }
  return NULL;
}

sp_handle *sp_handles_opened(void) { return opened; }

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

bool sp_handle_make_lazy(sp_handle *handle, bool awaits_end) {
  handle->is_lazy = true;
  if (!end_output(handle)) return false;
  if (sp_os_is_stored(handle->input.file)) return sp_handle_read_up_to(handle, SHORT_FILE);
  return !awaits_end || !sp_os_is_channel(handle->input.file) ||
         sp_handle_read_up_to(handle, SIZE_MAX);
}

/* Lets go of the file under a lazy string, if the path names it or is NULL. */
static bool detach(sp_handle *handle, const char *path) {
  FILE *file = handle->input.file;
  if (!handle->is_lazy || !file || !sp_os_is_stored(file)) return true;
  return (path && !sp_os_may_name(path, file)) || sp_handle_read_up_to(handle, SIZE_MAX);
}

static bool detach_all(const char *path) {
  for (sp_handle *handle = opened; handle; handle = handle->next) {
    if (!detach(handle, path)) return false;
  }
  return !path || detach(&standard[SP_HANDLE_STDIN], path);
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
  last_number++;
  *handle = (sp_handle){
      .next = opened,
      .number = last_number,
      .name = strcpy((char *)(handle + 1), name),
      .input.file = input,
      .group = input && output ? last_number : 0,
  };
  if (input) sp_os_keep_from_children(input);
  if (output) {
    sp_os_keep_from_children(output);
    set_output(handle, output);
  }
  return opened = handle;
}

sp_handle *sp_handle_open(const char *path, sp_mode mode) {
  static const char *const modes[] = {"rb", "wb", "ab"};
  if (mode != SP_MODE_READ && !detach_all(path)) return NULL;
  FILE *file = fopen(path, modes[mode]);
  /* Lazy strings that are never read to their ends would otherwise hold their files for good. */
  if (!file && sp_os_is_out_of_files(errno) && detach_all(NULL)) file = fopen(path, modes[mode]);
  if (!file) return NULL;
  return mode == SP_MODE_READ ? sp_handle_adopt(file, NULL, path)
                              : sp_handle_adopt(NULL, file, path);
}

bool sp_handle_close(sp_handle *handle) {
  if (is_standard(handle->number)) {
    standard_is_closed[handle->number] = true;
    free(handle->input.bytes);
    handle->input = (sp_stream){0};
    return sp_handle_flush(handle);
  }
  int error = end_output(handle) ? 0 : errno;
  if (handle->input.file && fclose(handle->input.file) != 0 && !error) error = errno;
  opened = sp_handle_find(handle->number)->next;
  free(handle->input.bytes);
  free(handle->output.bytes);
  free(handle);
  errno = error;
  return !error;
}

void sp_handles_close_abandoned(bool (*survives)(uintptr_t *reader)) {
  sp_handle *kept = NULL, **end = &kept;
  while (opened) {
    if (opened->is_lazy && !survives(&opened->reader)) {
      sp_handle_close(opened);
    } else {
      *end = opened;
      end = &opened->next;
      opened = opened->next;
    }
  }
  *end = NULL;
  opened = kept;
}

static bool report_loss(const char *name, int error) {
  char message[512];
  const char *cause = error ? strerror(error) : "output was lost";
  snprintf(message, sizeof message, "cannot write to %s: %s", name, cause);
  sp_complain(message);
  return false;
}

bool sp_handles_finish(void) {
  bool complete = true;
  /* C code prints to stdout as well, and stdio remembers only that a write failed. */
  sp_handle *output = &standard[SP_HANDLE_STDOUT];
  sp_handles_flush_stdout();
  if (output->pending_error || ferror(stdout)) {
    int error = output->pending_error;
    output->pending_error = 0;
    clearerr(stdout);
    complete = report_loss(output->name, error);
  }
  while (opened) {
    char name[256];
    snprintf(name, sizeof name, "%s", opened->name);
    if (!sp_handle_close(opened)) complete = report_loss(name, errno);
  }
  sp_handle_flush(sp_handle_standard(SP_HANDLE_STDERR));
  return complete;
}
