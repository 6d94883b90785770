/* For Windows: text in UTF-16, and errors as errno has them. Nothing here needs <windows.h>, whose
 * macros would clash with the names of generated code. */
#ifndef SP_WIDE_H
#define SP_WIDE_H

#include "os/target.h"

#ifdef SP_WINDOWS

#include <stdbool.h>
#include <stddef.h>

/* Both are for the caller to free. Bytes that are not UTF-8 survive, as utf8.h has it. */
wchar_t *sp_to_wide(const char *text);
char *sp_from_wide(const wchar_t *text);

/* Return how much they wrote: at most two units for a character, and three bytes for a unit. */
size_t sp_encode_wide(unsigned code, wchar_t *out);
size_t sp_narrow_units(const wchar_t *units, size_t count, char *out);

/* Sets errno from the last error of Windows, and returns false. */
bool sp_windows_failure(void);

/* As POSIX's `rename`, which replaces a file. */
bool sp_windows_rename(const wchar_t *from, const wchar_t *to);

#endif
#endif
