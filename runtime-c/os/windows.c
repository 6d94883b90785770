/* os.h for Windows. Files and pipes carry the same bytes as everywhere, with no carriage returns
 * added. A console is read and written in UTF-16, whatever its code page. */
#include "os/os.h"

#ifdef SP_WINDOWS

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#define WIN32_LEAN_AND_MEAN
#include <windows.h>
/* This one needs the one before. */
#include <shellapi.h>

#include "os/fatal.h"
#include "os/machines.h"
#include "os/utf8.h"
#include "os/wide.h"

/* ---- The process and its memory ---- */

static struct {
  UINT code_page; /* of the console, before the program */
  volatile LONG is_interrupted;
} process;

static LONG WINAPI on_exception(EXCEPTION_POINTERS *exception) {
  if (exception->ExceptionRecord->ExceptionCode == EXCEPTION_ACCESS_VIOLATION) sp_os_crash();
  return EXCEPTION_CONTINUE_SEARCH;
}

static void restore_console(void) { SetConsoleOutputCP(process.code_page); }

static BOOL WINAPI restore_console_at_signal(DWORD signal) {
  (void)signal;
  restore_console();
  return FALSE;
}

void sp_os_start(int *argc, char ***argv) {
  SetUnhandledExceptionFilter(on_exception);
  _setmode(_fileno(stdin), _O_BINARY);
  _setmode(_fileno(stdout), _O_BINARY);
  _setmode(_fileno(stderr), _O_BINARY);
  /* For what is printed through stdio. The setting would outlast the program. */
  if ((process.code_page = GetConsoleOutputCP()) && SetConsoleOutputCP(CP_UTF8)) {
    atexit(restore_console);
    SetConsoleCtrlHandler(restore_console_at_signal, TRUE);
  }
  int count;
  wchar_t **words = CommandLineToArgvW(GetCommandLineW(), &count);
  if (!words) return;
  *argv = sp_malloc(((size_t)count + 1) * sizeof **argv);
  for (*argc = 0; *argc < count; ++*argc) (*argv)[*argc] = sp_from_wide(words[*argc]);
  (*argv)[count] = NULL;
  LocalFree(words);
}

static BOOL WINAPI on_interrupt(DWORD signal) {
  return signal == CTRL_C_EVENT && !InterlockedExchange(&process.is_interrupted, TRUE);
}

void sp_os_notice_interrupt(void) { SetConsoleCtrlHandler(on_interrupt, TRUE); }
bool sp_os_is_interrupted(void) { return process.is_interrupted; }
void sp_os_end_by_interrupt(void) { exit((int)STATUS_CONTROL_C_EXIT); }

void *sp_os_reserve(size_t bytes) {
  return VirtualAlloc(NULL, bytes, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE);
}

void sp_os_release(void *block, size_t bytes) {
  (void)bytes;
  if (block) VirtualFree(block, 0, MEM_RELEASE);
}

size_t sp_os_stack_bytes(void) {
  MEMORY_BASIC_INFORMATION stack = {0};
  if (!VirtualQuery(&stack, &stack, sizeof stack)) return 0;
  return (uintptr_t)&stack - (uintptr_t)stack.AllocationBase;
}

/* ---- Time ---- */

double sp_os_wall_seconds(void) {
  LARGE_INTEGER ticks, rate;
  QueryPerformanceCounter(&ticks);
  QueryPerformanceFrequency(&rate);
  return (double)ticks.QuadPart / (double)rate.QuadPart;
}

static double seconds_in(FILETIME time) {
  return (double)((uint64_t)time.dwHighDateTime << 32 | time.dwLowDateTime) / 1e7;
}

double sp_os_cpu_seconds(void) {
  FILETIME created, ended, kernel, user;
  if (!GetThreadTimes(GetCurrentThread(), &created, &ended, &kernel, &user)) return 0;
  return seconds_in(kernel) + seconds_in(user);
}

/* ---- The console ---- */

enum { CONSOLE_UNITS = 256, CONTROL_Z = 26 };

static SP_PER_THREAD struct {
  char typed[3 * (CONSOLE_UNITS + 1) + SP_UTF8_MAX]; /* from `start` to `end`: not yet taken */
  size_t start, end;
  char unfinished[SP_UTF8_MAX]; /* the start of a character that is being written */
  size_t unfinished_bytes;
} console;

static bool is_console(HANDLE handle) { return GetConsoleMode(handle, &(DWORD){0}); }

/* Ctrl-Z at the start of a line is the end of the input. */
static bool read_console(HANDLE handle, char *buffer, size_t capacity, size_t *count) {
  while (console.start == console.end) {
    wchar_t units[CONSOLE_UNITS + 1];
    DWORD length, more, kept = 0;
    bool is_read;
    SP_WAITING(is_read =
                   ReadConsoleW(handle, units, CONSOLE_UNITS, &length, NULL) || sp_windows_failure());
    if (!is_read) return false;
    if (length == 0 || units[0] == CONTROL_Z) return true;
    if (IS_HIGH_SURROGATE(units[length - 1]) &&
        ReadConsoleW(handle, units + length, 1, &more, NULL))
      length += more;
    for (DWORD index = 0; index < length; index++) {
      if (units[index] != '\r') units[kept++] = units[index];
    }
    console.start = 0;
    console.end = sp_narrow_units(units, kept, console.typed);
  }
  *count = console.end - console.start < capacity ? console.end - console.start : capacity;
  memcpy(buffer, console.typed + console.start, *count);
  console.start += *count;
  return true;
}

static bool write_console(HANDLE handle, const char *bytes, size_t size, size_t *count) {
  char text[SP_UTF8_MAX + CONSOLE_UNITS];
  wchar_t units[sizeof text], *end = units;
  *count = size < CONSOLE_UNITS ? size : CONSOLE_UNITS;
  memcpy(text, console.unfinished, console.unfinished_bytes);
  memcpy(text + console.unfinished_bytes, bytes, *count);
  size_t length = console.unfinished_bytes + *count, done = 0;
  while (done < length && !sp_utf8_is_incomplete(text + done, length - done)) {
    uint32_t code;
    done += sp_utf8_decode(text + done, length - done, &code);
    end += sp_encode_wide(code, end);
  }
  memcpy(console.unfinished, text + done, console.unfinished_bytes = length - done);
  DWORD written;
  for (wchar_t *next = units; next < end; next += written) {
    if (!WriteConsoleW(handle, next, (DWORD)(end - next), &written, NULL))
      return sp_windows_failure();
  }
  return true;
}

/* A console hands over nothing before the end of a line. */
static bool has_typed_line(HANDLE handle) {
  INPUT_RECORD events[2 * CONSOLE_UNITS];
  DWORD count;
  if (console.start < console.end) return true;
  if (!PeekConsoleInputW(handle, events, 2 * CONSOLE_UNITS, &count)) return true;
  for (INPUT_RECORD *event = events; event < events + count; event++) {
    const KEY_EVENT_RECORD *key = &event->Event.KeyEvent;
    if (event->EventType == KEY_EVENT && key->bKeyDown && key->uChar.UnicodeChar == '\r')
      return true;
  }
  return count == 2 * CONSOLE_UNITS;
}

/* ---- Files ---- */

static HANDLE handle_of(FILE *file) {
  return _fileno(file) < 0 ? INVALID_HANDLE_VALUE : (HANDLE)_get_osfhandle(_fileno(file));
}

/* As on POSIX, a file that is open can be removed or renamed: a lazy string may hold one for long.
 */
static HANDLE open_shared(const wchar_t *path, DWORD access, DWORD disposition) {
  DWORD sharing = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
  return CreateFileW(path, access, sharing, NULL, disposition, FILE_ATTRIBUTE_NORMAL, NULL);
}

FILE *sp_os_open(const char *path, const char *mode) {
  wchar_t *wide = sp_to_wide(path);
  HANDLE handle = *mode == 'r'   ? open_shared(wide, GENERIC_READ, OPEN_EXISTING)
                  : *mode == 'w' ? open_shared(wide, GENERIC_WRITE, CREATE_ALWAYS)
                                 : open_shared(wide, GENERIC_WRITE, OPEN_ALWAYS);
  if (handle == INVALID_HANDLE_VALUE) {
    sp_windows_failure();
    DWORD kind = GetFileAttributesW(wide);
    if (kind != INVALID_FILE_ATTRIBUTES && kind & FILE_ATTRIBUTE_DIRECTORY) errno = EISDIR;
  }
  free(wide);
  if (handle == INVALID_HANDLE_VALUE) return NULL;
  int descriptor = _open_osfhandle((intptr_t)handle, *mode == 'a' ? _O_APPEND : 0);
  FILE *file = descriptor < 0 ? NULL : _fdopen(descriptor, mode);
  if (file) return file;
  if (descriptor < 0) CloseHandle(handle);
  else _close(descriptor);
  errno = EMFILE;
  return NULL;
}

static DWORD at_most(DWORD most, size_t size) { return size < most ? (DWORD)size : most; }

static bool would_block(void) {
  errno = EAGAIN;
  return false;
}

bool sp_os_read(FILE *file, char *buffer, size_t capacity, size_t *count) {
  HANDLE handle = handle_of(file);
  *count = 0;
  if (is_console(handle)) return read_console(handle, buffer, capacity, count);
  DWORD taken, error;
  SP_WAITING(error = ReadFile(handle, buffer, at_most(INT_MAX, capacity), &taken, NULL)
                         ? ERROR_SUCCESS
                         : GetLastError());
  if (error == ERROR_SUCCESS) return *count = taken, true;
  SetLastError(error);
  if (error == ERROR_NO_DATA) return would_block();
  return error == ERROR_BROKEN_PIPE || sp_windows_failure();
}

bool sp_os_write(FILE *file, const char *bytes, size_t size, size_t *count) {
  enum { PIPE_PIECE = 4096 }; /* a pipe that does not block takes all of a write or nothing */
  HANDLE handle = handle_of(file);
  *count = 0;
  if (is_console(handle)) return write_console(handle, bytes, size, count);
  if (sp_os_is_channel(file)) {
    DWORD written;
    if (!WriteFile(handle, bytes, at_most(PIPE_PIECE, size), &written, NULL))
      return sp_windows_failure();
    return (*count = written) > 0 || would_block();
  }
  /* It is C's library that appends. */
  int written = _write(_fileno(file), bytes, at_most(INT_MAX, size));
  return written >= 0 && (*count = (size_t)written, true);
}

bool sp_os_is_blocking(FILE *file) {
  DWORD state;
  return !sp_os_is_channel(file) ||
         !GetNamedPipeHandleStateW(handle_of(file), &state, NULL, NULL, NULL, NULL, 0) ||
         !(state & PIPE_NOWAIT);
}

bool sp_os_would_block(int error) { return error == EAGAIN; }

void sp_os_keep_from_children(FILE *file) {
  SetHandleInformation(handle_of(file), HANDLE_FLAG_INHERIT, 0);
}

/* Windows would pretend to seek in a pipe. */
bool sp_os_seek(FILE *file, int64_t offset, int origin) {
  if (!sp_os_is_stored(file)) return errno = ESPIPE, false;
  return _lseeki64(_fileno(file), offset, origin) >= 0;
}

bool sp_os_is_terminal(FILE *file) { return is_console(handle_of(file)); }
bool sp_os_is_stored(FILE *file) { return GetFileType(handle_of(file)) == FILE_TYPE_DISK; }
bool sp_os_is_channel(FILE *file) { return GetFileType(handle_of(file)) == FILE_TYPE_PIPE; }

bool sp_os_may_name(const char *path, FILE *file) {
  wchar_t *wide = sp_to_wide(path);
  HANDLE handle = open_shared(wide, 0, OPEN_EXISTING);
  free(wide);
  if (handle == INVALID_HANDLE_VALUE) return false;
  BY_HANDLE_FILE_INFORMATION named, opened;
  bool is_known = GetFileInformationByHandle(handle, &named) &&
                  GetFileInformationByHandle(handle_of(file), &opened);
  CloseHandle(handle);
  return !is_known || (named.dwVolumeSerialNumber == opened.dwVolumeSerialNumber &&
                       named.nFileIndexHigh == opened.nFileIndexHigh &&
                       named.nFileIndexLow == opened.nFileIndexLow);
}

bool sp_os_is_out_of_files(int error) { return error == EMFILE; }

static bool has_input(FILE *file) {
  HANDLE handle = handle_of(file);
  if (is_console(handle)) return has_typed_line(handle);
  DWORD waiting;
  return !sp_os_is_channel(file) || !PeekNamedPipe(handle, NULL, 0, NULL, &waiting, NULL) ||
         waiting > 0;
}

/* Such pipes cannot be waited for, so this looks again and again. Nor can it see room in one: an
 * output counts as ready after a pause in which no input was. */
int sp_os_wait(const sp_os_watch *watches, int count, int milliseconds) {
  double deadline = sp_os_wall_seconds() + milliseconds / 1000.0;
  for (;;) {
    int output = -1;
    for (int index = count; index-- > 0;) {
      if (watches[index].for_output) output = index;
    }
    for (int index = 0; index < count; index++) {
      if (!watches[index].for_output && has_input(watches[index].file)) return index;
    }
    if (milliseconds >= 0 && sp_os_wall_seconds() >= deadline) return SP_OS_TIMED_OUT;
    SP_WAITING(Sleep(1));
    if (output >= 0) return output;
  }
}

/* ---- The environment ---- */

const char *sp_os_get_variable(const char *name) {
  static SP_PER_THREAD char *value;
  free(value);
  value = NULL;
  wchar_t *wide_name = sp_to_wide(name);
  DWORD units = GetEnvironmentVariableW(wide_name, NULL, 0);
  if (units) {
    wchar_t *wide = sp_malloc(units * sizeof *wide);
    if (GetEnvironmentVariableW(wide_name, wide, units) >= units || units == 1) *wide = 0;
    value = sp_from_wide(wide);
    free(wide);
  }
  free(wide_name);
  return value;
}

/* C's library has a copy, which externals read, and which cannot hold an empty value. */
bool sp_os_set_variable(const char *name, const char *value) {
  wchar_t *wide_name = sp_to_wide(name), *wide = value ? sp_to_wide(value) : NULL;
  _wputenv_s(wide_name, wide ? wide : L"");
  bool is_set = SetEnvironmentVariableW(wide_name, wide) || !value || sp_windows_failure();
  free(wide_name);
  free(wide);
  return is_set;
}

void sp_os_host_name(char *name, size_t capacity) {
  wchar_t wide[256];
  if (!GetComputerNameExW(ComputerNameDnsHostname, wide, &(DWORD){256})) wcscpy(wide, L"localhost");
  char *text = sp_from_wide(wide);
  snprintf(name, capacity, "%s", text);
  free(text);
}

#endif
