#include "windows_processes.h"

#ifdef SP_WINDOWS

#include <errno.h>
#include <io.h>
#include <stdlib.h>
#define WIN32_LEAN_AND_MEAN
#include <windows.h>

enum { STREAMS = 3, PIPE_BYTES = 1 << 16 };

/* So that C's start-up code reads it back: a backslash is special only in a row before a quote. */
static void add_quoted(sp_text *line, const char *word) {
  bool is_plain = *word && !strpbrk(word, " \t\n\v\"");
  sp_text_add(line, is_plain ? "" : "\"");
  for (; *word; word++) {
    char after = word[strspn(word, "\\")];
    if (!is_plain && (after == '"' || after == '\0')) sp_text_add(line, "\\");
    sp_text_add_bytes(line, word, 1);
  }
  sp_text_add(line, is_plain ? "" : "\"");
}

static bool is_for_shell(char *const *words) {
  return strcmp(words[0], "cmd") == 0 && words[1] && strcmp(words[1], "/c") == 0 && words[2] &&
         !words[3];
}

/* Windows hands a batch file to cmd, which has no quoting that keeps every word as it is. It drops
 * the dots and blanks that end a file's name. */
static bool would_be_misread(char *const *words) {
  const char *end = words[0] + strlen(words[0]);
  while (end > words[0] && strchr(". ", end[-1])) end--;
  if (end - words[0] < 4 || (_strnicmp(end - 4, ".bat", 4) && _strnicmp(end - 4, ".cmd", 4)))
    return false;
  while (*++words) {
    if (strpbrk(*words, "\"%!^&|<>\r\n")) return true;
  }
  return false;
}

static wchar_t *command_line(char *const *words) {
  sp_text line = {0};
  if (is_for_shell(words)) {
    const char *shell = sp_os_get_variable("ComSpec");
    add_quoted(&line, shell ? shell : words[0]);
    sp_text_add(&line, " /d /s /c \"");
    sp_text_add(&line, words[2]);
    sp_text_add(&line, "\"");
  } else {
    for (; *words; words++) {
      add_quoted(&line, *words);
      sp_text_add(&line, words[1] ? " " : "");
    }
  }
  wchar_t *wide = sp_to_wide(line.bytes);
  free(line.bytes);
  return wide;
}

/* Returns the near end. */
static FILE *open_pipe(bool is_written, HANDLE *far_end) {
  HANDLE ends[2];
  if (!CreatePipe(&ends[0], &ends[1], NULL, PIPE_BYTES)) return sp_windows_failure(), NULL;
  SetHandleInformation(*far_end = ends[!is_written], HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT);
  SetNamedPipeHandleState(ends[is_written], &(DWORD){PIPE_NOWAIT}, NULL, NULL);
  int descriptor = _open_osfhandle((intptr_t)ends[is_written], 0);
  FILE *file = descriptor < 0 ? NULL : _fdopen(descriptor, is_written ? "wb" : "rb");
  if (file) return file;
  if (descriptor < 0) CloseHandle(ends[is_written]);
  else _close(descriptor);
  CloseHandle(*far_end);
  errno = EMFILE;
  return NULL;
}

static bool create(intptr_t *child, char *const *words, const HANDLE streams[STREAMS]) {
  STARTUPINFOW start = {.cb = sizeof start,
                        .dwFlags = STARTF_USESTDHANDLES,
                        .hStdInput = streams[0],
                        .hStdOutput = streams[1],
                        .hStdError = streams[2]};
  PROCESS_INFORMATION made;
  wchar_t *line = command_line(words);
  bool is_made = CreateProcessW(NULL, line, NULL, NULL, TRUE, 0, NULL, NULL, &start, &made) ||
                 sp_windows_failure();
  free(line);
  if (!is_made) return false;
  CloseHandle(made.hThread);
  *child = (intptr_t)made.hProcess;
  return true;
}

bool sp_windows_spawn(intptr_t *child, char *const *words, FILE **files, int count) {
  if (would_be_misread(words)) return errno = EINVAL, false;
  HANDLE streams[STREAMS] = {GetStdHandle(STD_INPUT_HANDLE), GetStdHandle(STD_OUTPUT_HANDLE),
                             GetStdHandle(STD_ERROR_HANDLE)};
  int made = 0;
  while (made < count && (files[made] = open_pipe(made == 0, &streams[made]))) made++;
  bool is_started = made == count && create(child, words, streams);
  int error = errno;
  while (made-- > 0) {
    CloseHandle(streams[made]);
    if (!is_started) fclose(files[made]);
  }
  errno = error;
  return is_started;
}

bool sp_windows_wait(intptr_t child, int64_t *status) {
  DWORD code = 0;
  bool has_ended = (WaitForSingleObject((HANDLE)child, INFINITE) != WAIT_FAILED &&
                    GetExitCodeProcess((HANDLE)child, &code)) ||
                   sp_windows_failure();
  sp_windows_abandon(child);
  *status = code;
  return has_ended;
}

void sp_windows_abandon(intptr_t child) { CloseHandle((HANDLE)child); }

static BOOL WINAPI overhear(DWORD signal) {
  return signal == CTRL_C_EVENT || signal == CTRL_BREAK_EVENT;
}

void sp_windows_yield_keys(bool yields) { SetConsoleCtrlHandler(overhear, yields); }

/* Access is also denied for the moment in which the last holder's file is being removed. */
bool sp_windows_lock(const char *path, intptr_t *lock) {
  enum { PAUSE_MILLISECONDS = 10, MOST_DENIALS = 50 };
  wchar_t *wide = sp_to_wide(path);
  HANDLE file;
  for (int denials = 0;; Sleep(PAUSE_MILLISECONDS)) {
    file = CreateFileW(wide, GENERIC_WRITE, 0, NULL, OPEN_ALWAYS, FILE_FLAG_DELETE_ON_CLOSE, NULL);
    if (file != INVALID_HANDLE_VALUE) break;
    if (GetLastError() == ERROR_SHARING_VIOLATION) denials = 0;
    else if (GetLastError() != ERROR_ACCESS_DENIED || ++denials == MOST_DENIALS) break;
  }
  bool is_held = file != INVALID_HANDLE_VALUE || sp_windows_failure();
  free(wide);
  *lock = (intptr_t)file;
  return is_held;
}

void sp_windows_unlock(intptr_t lock) { CloseHandle((HANDLE)lock); }

int64_t sp_windows_process(void) { return GetCurrentProcessId(); }

void sp_windows_sleep(int64_t seconds) {
  double end = sp_os_wall_seconds() + (double)seconds; /* `Sleep` may return a little early */
  for (double left; (left = end - sp_os_wall_seconds()) > 0;)
    Sleep(left < 1 ? 1 + (DWORD)(left * 1000) : 1000);
}

#endif
