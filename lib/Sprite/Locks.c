/* A lock is one of the system's, on a file that is there only while it is held. So a process that
 * ends in any way holds none. */
#include "Sprite/Externals/system.h"

#ifdef SP_POSIX

#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>

/* False once the holder before has removed the file, or the current folder has changed. */
static bool sp_locks_is_at(const char *path, int descriptor, struct stat *opened) {
  struct stat named;
  return fstat(descriptor, opened) == 0 && stat(path, &named) == 0 &&
         named.st_dev == opened->st_dev && named.st_ino == opened->st_ino;
}

/* Programs of other Curry systems call `lockfile-create`. For that, a file is a lock for five
 * minutes, so it waits for ours. Ours are empty, and its own hold a number. */
static bool sp_locks_is_foreign(const struct stat *file) {
  enum { STALE_SECONDS = 5 * 60 };
  return file->st_size > 0 && time(NULL) - file->st_mtime < STALE_SECONDS;
}

static bool sp_locks_take(const char *path, intptr_t *lock) {
  enum { PAUSE_NANOSECONDS = 20 * 1000 * 1000 };
  for (;;) {
    int descriptor = open(path, O_RDONLY | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);
    if (descriptor < 0) return false;
    struct stat file;
    if (flock(descriptor, LOCK_EX) != 0) {
      sp_close_quietly(descriptor);
      if (errno != EINTR) return false;
    } else if (!sp_locks_is_at(path, descriptor, &file)) {
      close(descriptor);
    } else if (sp_locks_is_foreign(&file)) {
      close(descriptor);
      nanosleep(&(struct timespec){.tv_nsec = PAUSE_NANOSECONDS}, NULL);
    } else {
      *lock = descriptor;
      return true;
    }
  }
}

static void sp_locks_let_go(const char *path, intptr_t lock) {
  if (sp_locks_is_at(path, (int)lock, &(struct stat){0})) unlink(path);
  close((int)lock);
}

#elif defined SP_WINDOWS

#include "windows_processes.h"

#define sp_locks_take sp_windows_lock
#define sp_locks_let_go(path, lock) sp_windows_unlock(lock)

#endif

#if defined SP_POSIX || defined SP_WINDOWS

typedef struct sp_lock {
  struct sp_lock *earlier;
  char *path;
  bool is_repeated; /* an earlier one has that path, and this holds nothing */
  intptr_t held;
} sp_lock;

static SP_PER_THREAD sp_lock *sp_locks_latest;

static void sp_locks_release_latest(void) {
  sp_lock *lock = sp_locks_latest;
  if (!lock) return;
  if (!lock->is_repeated) sp_locks_let_go(lock->path, lock->held);
  sp_locks_latest = lock->earlier;
  free(lock->path);
  free(lock);
}

static void sp_locks_release_all(void) {
  while (sp_locks_latest) sp_locks_release_latest();
}

SP_ACTION(Sprite_Locks_acquire, 1) {
  sp_lock lock = {.earlier = sp_locks_latest, .path = sp_to_c_string(args[0])};
  if (!lock.path) return sp_call_failed_on("lock", args[0]);
  for (const sp_lock *other = lock.earlier; other; other = other->earlier) {
    if (strcmp(other->path, lock.path) == 0) lock.is_repeated = true;
  }
  sp_handles_hand_over();
  bool is_held = lock.is_repeated;
  if (!is_held) SP_WAITING(is_held = sp_locks_take(lock.path, &lock.held));
  if (!is_held) {
    sp_discard(lock.path);
    return sp_call_failed_on("lock", args[0]);
  }
  static SP_PER_THREAD sp_cleanup cleanup;
  sp_at_stop(&cleanup, sp_locks_release_all);
  sp_locks_latest = memcpy(sp_malloc(sizeof lock), &lock, sizeof lock);
  return sp_unit();
}

SP_ACTION(Sprite_Locks_releaseLatest, 0) {
  sp_handles_hand_over();
  sp_locks_release_latest();
  return sp_unit();
}

#else

SP_ACTION(Sprite_Locks_acquire, 1) { return sp_not_available("a lock file"); }
SP_ACTION(Sprite_Locks_releaseLatest, 0) { return sp_not_available("a lock file"); }

#endif
