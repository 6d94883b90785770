/* For a Cortex-M with picolibc, under a debugger or an emulator that answers Arm's semihosting
 * calls: the standard streams, the command line and the clock are the host's. Firmware that has its
 * own streams is built without -DSP_SEMIHOSTING. */
#ifndef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE 1
#endif

#include "os/os.h"

#ifdef SP_SEMIHOSTING

#include <semihost.h>
#include <stdlib.h>
#include <string.h>

#include "os/fatal.h"

/* ---- The standard streams. Picolibc's own are all one, and its input never ends. ---- */

typedef struct {
  FILE file;
  int mode;   /* which of the host's streams it is */
  int handle; /* 0 until it is opened */
  unsigned length;
  char bytes[64];
} stream;

static int handle_of(stream *it) {
  return it->handle ? it->handle : (it->handle = sys_semihost_open(":tt", it->mode));
}

static int flush(FILE *file) {
  stream *it = (stream *)file;
  uintptr_t unwritten = it->length ? sys_semihost_write(handle_of(it), it->bytes, it->length) : 0;
  it->length = 0;
  return unwritten ? EOF : 0;
}

static int put(char byte, FILE *file) {
  stream *it = (stream *)file;
  it->bytes[it->length++] = byte;
  bool is_due = byte == '\n' || it->length == sizeof it->bytes;
  return is_due && flush(file) ? _FDEV_ERR : (unsigned char)byte;
}

static int get(FILE *file) {
  unsigned char byte;
  return sys_semihost_read(handle_of((stream *)file), &byte, 1) ? _FDEV_EOF : byte;
}

static stream streams[] = {
    {.file = FDEV_SETUP_STREAM(NULL, get, NULL, _FDEV_SETUP_READ), .mode = SH_OPEN_R},
    {.file = FDEV_SETUP_STREAM(put, NULL, flush, _FDEV_SETUP_WRITE), .mode = SH_OPEN_W},
    {.file = FDEV_SETUP_STREAM(put, NULL, flush, _FDEV_SETUP_WRITE), .mode = SH_OPEN_A},
};

FILE *const stdin = &streams[0].file;
FILE *const stdout = &streams[1].file;
FILE *const stderr = &streams[2].file;

/* ---- The process ---- */

/* Picolibc's handler would spin for ever. */
void arm_hardfault_isr(void) { sp_os_crash(); }

/* NULL if the host has none. It fails alike if the line does not fit. */
static char *fetch_command_line(void) {
  for (size_t size = 64; size <= sp_os_heap_bytes() / 4; size *= 2) {
    char *line = sp_malloc(size);
    if (sys_semihost_get_cmdline(line, (int)size) == 0) return line;
    free(line);
  }
  return NULL;
}

/* Ends the word at the first space that has no backslash before it. Returns the next, or NULL. */
static char *cut_word(char *word) {
  char *from = word;
  for (; *from && *from != ' '; *word++ = *from++) from += from[0] == '\\' && from[1];
  char *next = *from ? from + 1 : NULL;
  *word = '\0';
  return next;
}

/* The host gives one line, and no environment. As in a shell, words such as NAME=VALUE before the
 * program's name set variables. */
void sp_os_start(int *argc, char ***argv) {
  *argc = 0;
  *argv = NULL;
  for (char *word = fetch_command_line(), *next; word; word = next) {
    next = cut_word(word);
    char *equals = *argc ? NULL : strchr(word, '=');
    if (equals) {
      *equals = '\0';
      setenv(word, equals + 1, 1);
    } else {
      *argv = sp_realloc(*argv, ((size_t)*argc + 1) * sizeof **argv);
      (*argv)[(*argc)++] = word;
    }
  }
}

double sp_os_wall_seconds(void) { return (double)sys_semihost_clock() / 100; }
double sp_os_cpu_seconds(void) { return sp_os_wall_seconds(); }

#endif
