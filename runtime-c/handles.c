#include "handles.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "options.h"
#include "os.h"
#include "utf8.h"

enum { READ_SIZE = 16384 };

static sp_handle standard[] = {
    [SP_HANDLE_STDIN] = {.number = SP_HANDLE_STDIN, .name = "standard input"},
    [SP_HANDLE_STDOUT] = {.number = SP_HANDLE_STDOUT, .name = "standard output", .is_output = true},
    [SP_HANDLE_STDERR] = {.number = SP_HANDLE_STDERR, .name = "standard error", .is_output = true},
};
static bool standard_is_closed[SP_HANDLE_STDERR + 1];

/* The other open handles, the most recently used first. */
static sp_handle *opened;
static int64_t last_number = SP_HANDLE_STDERR;

static bool is_standard(int64_t number) { return number <= SP_HANDLE_STDERR; }

sp_handle *sp_handle_find(int64_t number) {
  if (is_standard(number)) {
    if (standard_is_closed[number]) return NULL;
    sp_handle *handle = &standard[number];
    /* stdio's streams are not constants, so they cannot stand in the table. */
    if (!handle->file && !handle->is_lazy) {
      handle->file = (FILE *[]){stdin, stdout, stderr}[number];
    }
    return handle;
  }
  for (sp_handle **link = &opened; *link; link = &(*link)->next) {
    sp_handle *handle = *link;
    if (handle->number != number) continue;
    *link = handle->next;
    handle->next = opened;
    return opened = handle;
  }
  return NULL;
}

/* ---- Output ---- */

/* Reports a failure once: a program that catches it is not blamed again when it ends. */
static bool settle(sp_handle *handle, bool succeeded) {
  if (succeeded && !handle->pending_error) return true;
  int error = succeeded ? handle->pending_error : errno;
  handle->pending_error = 0;
  clearerr(handle->file);
  errno = error;
  return false;
}

void sp_handles_flush_stdout(void) {
  if (fflush(stdout) != 0) standard[SP_HANDLE_STDOUT].pending_error = errno;
}

bool sp_handle_write(sp_handle *handle, uint32_t code) {
  if (handle->number == SP_HANDLE_STDERR) sp_handles_flush_stdout();
  if (code < 0x80) return settle(handle, putc((int)code, handle->file) != EOF);
  char bytes[4];
  size_t size = sp_utf8_encode(code, bytes);
  return settle(handle, fwrite(bytes, 1, size, handle->file) == size);
}

bool sp_handle_flush(sp_handle *handle) {
  return !handle->is_output || settle(handle, fflush(handle->file) == 0);
}

/* ---- Input ---- */

static bool make_room(sp_handle *handle) {
  if (handle->start > 0) {
    memmove(handle->buffer, sp_handle_input(handle), sp_handle_buffered(handle));
    handle->end -= handle->start;
    handle->start = 0;
  }
  if (handle->capacity - handle->end >= READ_SIZE / 2) return true;
  size_t capacity = handle->capacity ? 2 * handle->capacity : READ_SIZE;
  char *buffer = capacity > handle->capacity ? realloc(handle->buffer, capacity) : NULL;
  if (!buffer) {
    errno = ENOMEM;
    return false;
  }
  handle->buffer = buffer;
  handle->capacity = capacity;
  return true;
}

bool sp_handle_read_more(sp_handle *handle, size_t *count) {
  *count = 0;
  if (!handle->file) return true;
  if (handle->number == SP_HANDLE_STDIN) sp_handles_flush_stdout();
  if (!make_room(handle)) return false;
  size_t room = handle->capacity - handle->end;
  if (!sp_os_read(handle->file, handle->buffer + handle->end, room, count)) return false;
  handle->end += *count;
  if (*count == 0 && handle->is_lazy) {
    if (!is_standard(handle->number)) fclose(handle->file);
    handle->file = NULL;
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

static bool read_up_to(sp_handle *handle, size_t wanted) {
  for (size_t count = 1; count > 0 && sp_handle_buffered(handle) < wanted;) {
    if (!sp_handle_read_more(handle, &count)) return false;
  }
  return true;
}

bool sp_handle_make_lazy(sp_handle *handle) {
  handle->is_lazy = true;
  return !sp_os_is_stored(handle->file) || read_up_to(handle, READ_SIZE / 2);
}

/* Lets go of the file under a lazy string, if the path names it or is NULL. */
static bool detach(sp_handle *handle, const char *path) {
  if (!handle->is_lazy || !handle->file || !sp_os_is_stored(handle->file)) return true;
  return (path && !sp_os_may_name(path, handle->file)) || read_up_to(handle, SIZE_MAX);
}

static bool detach_all(const char *path) {
  for (sp_handle *handle = opened; handle; handle = handle->next) {
    if (!detach(handle, path)) return false;
  }
  return !path || detach(&standard[SP_HANDLE_STDIN], path);
}

bool sp_handle_seek(sp_handle *handle, int64_t offset, int origin) {
  /* The file's own position is past the buffered input. */
  if (origin == SEEK_CUR && __builtin_sub_overflow(offset, sp_handle_buffered(handle), &offset)) {
    errno = ERANGE;
    return false;
  }
  if (!sp_handle_flush(handle) || !sp_os_seek(handle->file, offset, origin)) return false;
  handle->start = handle->end = 0;
  return true;
}

/* ---- Opening and closing ---- */

static FILE *open_file(const char *path, sp_mode mode) {
  static const char *const modes[] = {"rb", "wb", "ab"};
  if (mode != SP_MODE_READ && !detach_all(path)) return NULL;
  FILE *file = fopen(path, modes[mode]);
  /* Lazy strings that are never read to their ends would otherwise hold their files for good. */
  if (!file && sp_os_is_out_of_files(errno) && detach_all(NULL)) file = fopen(path, modes[mode]);
  return file;
}

sp_handle *sp_handle_open(const char *path, sp_mode mode) {
  sp_handle *handle = malloc(sizeof *handle + strlen(path) + 1);
  FILE *file = handle ? open_file(path, mode) : NULL;
  if (!file) {
    int error = handle ? errno : ENOMEM;
    free(handle);
    errno = error;
    return NULL;
  }
  *handle = (sp_handle){
      .next = opened,
      .number = ++last_number,
      .name = strcpy((char *)(handle + 1), path),
      .file = file,
      .is_output = mode != SP_MODE_READ,
  };
  return opened = handle;
}

bool sp_handle_close(sp_handle *handle) {
  int error = sp_handle_flush(handle) ? 0 : errno;
  free(handle->buffer);
  if (is_standard(handle->number)) {
    standard_is_closed[handle->number] = true;
    handle->file = NULL;
    handle->buffer = NULL;
  } else {
    if (handle->file && fclose(handle->file) != 0 && !error) error = errno;
    opened = sp_handle_find(handle->number)->next;
    free(handle);
  }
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
  const char *cause = error ? strerror(error) : "output was lost";
  fprintf(stderr, "%s: cannot write to %s: %s\n", sp_program_name, name, cause);
  return false;
}

bool sp_handles_finish(void) {
  bool complete = true;
  /* The runtime prints to stdout as well, and stdio remembers only that a write failed. */
  sp_handle *output = &standard[SP_HANDLE_STDOUT];
  sp_handles_flush_stdout();
  if (output->pending_error || ferror(stdout)) {
    complete = report_loss(output->name, output->pending_error);
    output->pending_error = 0;
    clearerr(stdout);
  }
  while (opened) {
    char name[256];
    snprintf(name, sizeof name, "%s", opened->name);
    if (!sp_handle_close(opened)) complete = report_loss(name, errno);
  }
  fflush(stderr);
  return complete;
}
