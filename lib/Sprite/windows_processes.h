/* Processes on Windows, for Children.c, Locks.c and System.Process. They are compiled apart, since
 * the macros of <windows.h> would clash with a program's names. An error leaves its cause in errno.
 */
#ifndef SP_WINDOWS_PROCESSES_H
#define SP_WINDOWS_PROCESSES_H

#include "sprite_system.h"

#ifdef SP_WINDOWS

/* Starts the program of the first word, which is looked for on PATH, with pipes for its first
 * `count` standard streams. Their near ends are `files`, and do not block. For `cmd /c`, the last
 * word is passed on as it is. A batch file is refused a word that cmd would take for syntax. */
bool sp_windows_spawn(intptr_t *child, char *const *words, FILE **files, int count);

/* Both let go of the child. */
bool sp_windows_wait(intptr_t child, int64_t *status);
void sp_windows_abandon(intptr_t child);

/* Makes the program deaf to Ctrl-C and Ctrl-Break, or undoes that. Its children still hear them. */
void sp_windows_yield_keys(bool yields);

/* Waits until nobody else has the file open. It is removed when the lock is let go. */
bool sp_windows_lock(const char *path, intptr_t *lock);
void sp_windows_unlock(intptr_t lock);

int64_t sp_windows_process(void);
void sp_windows_sleep(int64_t seconds);

#endif
#endif
