#include "os/wide.h"

#ifdef SP_WINDOWS

#include <errno.h>
#include <string.h>
#include <wchar.h>
#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#include "os/fatal.h"
#include "os/utf8.h"

enum { HIGH = 0xd800, LOW = 0xdc00, HALF_BITS = 10, HALF = (1 << HALF_BITS) - 1, PAIRED = 0x10000 };

size_t sp_encode_wide(unsigned code, wchar_t *out) {
  if (code < PAIRED) return *out = (wchar_t)code, 1;
  out[0] = (wchar_t)(HIGH + ((code - PAIRED) >> HALF_BITS));
  out[1] = (wchar_t)(LOW + (code & HALF));
  return 2;
}

size_t sp_narrow_units(const wchar_t *units, size_t count, char *out) {
  size_t length = 0;
  for (size_t index = 0; index < count; index++) {
    uint32_t code = units[index];
    if (index + 1 < count && IS_SURROGATE_PAIR(units[index], units[index + 1]))
      code = PAIRED + ((code & HALF) << HALF_BITS | (units[++index] & HALF));
    length += sp_utf8_encode(code, out + length);
  }
  return length;
}

wchar_t *sp_to_wide(const char *text) {
  size_t length = strlen(text);
  wchar_t *wide = sp_malloc((length + 1) * sizeof *wide), *end = wide;
  for (size_t done = 0; done < length;) {
    uint32_t code;
    done += sp_utf8_decode(text + done, length - done, &code);
    end += sp_encode_wide(code, end);
  }
  *end = 0;
  return wide;
}

char *sp_from_wide(const wchar_t *wide) {
  size_t count = wcslen(wide);
  char *text = sp_malloc(3 * count + SP_UTF8_MAX);
  text[sp_narrow_units(wide, count, text)] = '\0';
  return text;
}

static int errno_of(DWORD error) {
  switch (error) {
  case ERROR_FILE_NOT_FOUND:
  case ERROR_PATH_NOT_FOUND:
  case ERROR_INVALID_DRIVE:
  case ERROR_BAD_NETPATH: return ENOENT;
  case ERROR_ACCESS_DENIED:
  case ERROR_SHARING_VIOLATION:
  case ERROR_LOCK_VIOLATION:
  case ERROR_WRITE_PROTECT: return EACCES;
  case ERROR_FILE_EXISTS:
  case ERROR_ALREADY_EXISTS: return EEXIST;
  case ERROR_DIRECTORY: return ENOTDIR;
  case ERROR_DIR_NOT_EMPTY: return ENOTEMPTY;
  case ERROR_FILENAME_EXCED_RANGE: return ENAMETOOLONG;
  case ERROR_DISK_FULL:
  case ERROR_HANDLE_DISK_FULL: return ENOSPC;
  case ERROR_BROKEN_PIPE:
  case ERROR_NO_DATA: return EPIPE;
  case ERROR_TOO_MANY_OPEN_FILES: return EMFILE;
  case ERROR_NOT_ENOUGH_MEMORY:
  case ERROR_OUTOFMEMORY: return ENOMEM;
  case ERROR_INVALID_HANDLE: return EBADF;
  case ERROR_BAD_EXE_FORMAT: return ENOEXEC;
  case ERROR_INVALID_NAME:
  case ERROR_INVALID_PARAMETER: return EINVAL;
  default: return EIO;
  }
}

bool sp_windows_failure(void) {
  errno = errno_of(GetLastError());
  return false;
}

bool sp_windows_rename(const wchar_t *from, const wchar_t *to) {
  return MoveFileExW(from, to, MOVEFILE_REPLACE_EXISTING | MOVEFILE_COPY_ALLOWED) ||
         sp_windows_failure();
}

#endif
