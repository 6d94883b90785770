/* os.h for POSIX, and for WASI, which is a part of it. */

#ifndef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE 1
#endif
#ifndef _FILE_OFFSET_BITS
#define _FILE_OFFSET_BITS 64
#endif

#include "os/os.h"

#if defined SP_POSIX || defined SP_WASI

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#ifdef SP_POSIX
#include <pthread.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/time.h>
#endif

#include "os/machines.h"

/* ---- The process and its memory ---- */

#ifdef SP_POSIX

static void on_bad_address(int number) {
  signal(number, SIG_DFL);
  sp_os_crash();
}

/* A sanitizer's own handler says more. */
static void explain_crash(int number) {
  struct sigaction old;
  if (sigaction(number, NULL, &old) == 0 && old.sa_handler == SIG_DFL)
    signal(number, on_bad_address);
}

void sp_os_start(int *argc, char ***argv) {
  (void)argc, (void)argv;
  signal(SIGPIPE, SIG_IGN);
  signal(SIGXFSZ, SIG_IGN);
  signal(SIGCHLD, SIG_DFL); /* if it stayed ignored, no child would have a status to wait for */
  explain_crash(SIGSEGV);
  explain_crash(SIGBUS);
  /* The next file opened would take the place of a closed standard stream. Hold the place with a
   * file in the wrong mode, so that using the stream is still an error. */
  for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++) {
    if (fcntl(stream, F_GETFD) >= 0) continue;
    if (open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY) < 0) break;
  }
}

enum { HUGE_PAGE = 2 << 20 };

/* A large block takes whole huge pages, which spare the collector most of its TLB misses. */
static size_t mapped_size(size_t bytes) {
  return bytes < HUGE_PAGE ? bytes : (bytes + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
}

static char *map(size_t bytes) {
  void *block = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return block == MAP_FAILED ? NULL : block;
}

void *sp_os_reserve(size_t bytes) {
  if (bytes < HUGE_PAGE) return map(bytes);
  if (bytes > SIZE_MAX - 2 * HUGE_PAGE) return NULL;
  size_t size = mapped_size(bytes);
  char *padded = map(size + HUGE_PAGE);
  if (!padded) return NULL;
  size_t before = -(uintptr_t)padded % HUGE_PAGE;
  char *block = padded + before;
  if (before > 0) munmap(padded, before);
  munmap(block + size, HUGE_PAGE - before);
#ifdef MADV_HUGEPAGE
  madvise(block, size, MADV_HUGEPAGE);
#endif
  return block;
}

void sp_os_release(void *block, size_t bytes) {
  if (block) munmap(block, mapped_size(bytes));
}

size_t sp_os_stack_bytes(void) {
  struct rlimit limit;
  if (getrlimit(RLIMIT_STACK, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return 0;
  return (size_t)limit.rlim_cur == limit.rlim_cur ? (size_t)limit.rlim_cur : 0;
}

__attribute__((noinline)) static void grow_stack(size_t bytes) {
  volatile char frame[bytes];
  frame[0] = 0;
  (void)frame;
}

size_t sp_os_claim_stack(size_t bytes) {
  enum { SHARE = 16, FOR_PRIMITIVES = 32 << 10 };
  struct rlimit limit;
  if (!bytes || getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return bytes;
  if (bytes > limit.rlim_cur / SHARE) bytes = (size_t)(limit.rlim_cur / SHARE);
  size_t margin = bytes / 2 < FOR_PRIMITIVES ? bytes / 2 : FOR_PRIMITIVES;
  char *trial = map(bytes + margin);
  if (!trial) return 0;
  munmap(trial, bytes + margin);
  grow_stack(bytes + margin);
  return bytes;
}

#else

/* WASI starts in the root of what it may see. */
void sp_os_start(int *argc, char ***argv) {
  (void)argc, (void)argv;
  if (getenv("PWD")) chdir(getenv("PWD"));
}

size_t sp_os_stack_bytes(void) { return 0; }

#endif

/* ---- Time ---- */

static double seconds_on(clockid_t clock) {
  struct timespec now = {0};
  clock_gettime(clock, &now);
  return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

double sp_os_wall_seconds(void) { return seconds_on(CLOCK_MONOTONIC); }

double sp_os_cpu_seconds(void) {
#ifdef SP_POSIX
  /* The process's own clock moves only in ticks while `sp_os_tick` is on. */
  return seconds_on(CLOCK_THREAD_CPUTIME_ID);
#else
  return sp_os_elapsed_seconds(); /* WASI has no clock of processor time */
#endif
}

/* ---- Files ---- */

/* WASI would take the empty path for the current folder. */
FILE *sp_os_open(const char *path, const char *mode) {
  if (*path) return fopen(path, mode);
  errno = ENOENT;
  return NULL;
}

/* A file in memory has no descriptor. */
bool sp_os_read(FILE *file, char *buffer, size_t capacity, size_t *count) {
  if (fileno(file) < 0) return sp_os_read_through_stdio(file, buffer, capacity, count);
  ssize_t result;
  do SP_WAITING(result = read(fileno(file), buffer, capacity));
  while (result < 0 && errno == EINTR);
  *count = result < 0 ? 0 : (size_t)result;
  return result >= 0;
}

#if defined SP_LIBRARY && defined SP_POSIX
/* A write that fails may raise a signal that would end the host, whose handlers we must not change.
 * So those are held back, and one that this write has raised is taken. */
static ssize_t write_without_signal(int descriptor, const char *bytes, size_t size) {
  sigset_t held, before, earlier, pending;
  sigemptyset(&held);
  sigaddset(&held, SIGPIPE);
  sigaddset(&held, SIGXFSZ);
  pthread_sigmask(SIG_BLOCK, &held, &before);
  sigpending(&earlier);
  ssize_t result = write(descriptor, bytes, size);
  int error = errno;
  /* A pipe that closes midway raises its signal though some bytes were written. */
  if (result != (ssize_t)size) sigpending(&pending);
  for (int index = 0; index < 2 && result != (ssize_t)size; index++) {
    int number = index ? SIGXFSZ : SIGPIPE;
    if (!sigismember(&pending, number) || sigismember(&earlier, number)) continue;
    sigemptyset(&held);
    sigaddset(&held, number);
    sigwait(&held, &number);
  }
  pthread_sigmask(SIG_SETMASK, &before, NULL);
  errno = error;
  return result;
}
#else
#define write_without_signal write
#endif

bool sp_os_write(FILE *file, const char *bytes, size_t size, size_t *count) {
  if (fileno(file) < 0) return sp_os_write_through_stdio(file, bytes, size, count);
  ssize_t result;
  do SP_WAITING(result = write_without_signal(fileno(file), bytes, size));
  while (result < 0 && errno == EINTR);
  *count = result < 0 ? 0 : (size_t)result;
  return result >= 0;
}

bool sp_os_is_blocking(FILE *file) {
  int flags = fcntl(fileno(file), F_GETFL);
  return flags < 0 || !(flags & O_NONBLOCK);
}

bool sp_os_would_block(int error) { return error == EAGAIN; }

void sp_os_keep_from_children(FILE *file) { fcntl(fileno(file), F_SETFD, FD_CLOEXEC); }

bool sp_os_seek(FILE *file, int64_t offset, int origin) {
  return lseek(fileno(file), (off_t)offset, origin) >= 0;
}

bool sp_os_is_terminal(FILE *file) { return isatty(fileno(file)); }

bool sp_os_is_stored(FILE *file) {
  struct stat status;
  return fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode);
}

bool sp_os_is_channel(FILE *file) {
  struct stat status;
  return fstat(fileno(file), &status) == 0 &&
         (S_ISFIFO(status.st_mode) || S_ISSOCK(status.st_mode));
}

bool sp_os_may_name(const char *path, FILE *file) {
  struct stat named, opened;
  return stat(path, &named) == 0 && fstat(fileno(file), &opened) == 0 &&
         named.st_dev == opened.st_dev && named.st_ino == opened.st_ino;
}

bool sp_os_is_out_of_files(int error) { return error == EMFILE || error == ENFILE; }

int sp_os_wait(const sp_os_watch *watches, int count, int milliseconds) {
  /* Stored files are always ready, and not every host of WASI can poll them. */
  for (int i = 0; i < count; i++) {
    if (fileno(watches[i].file) < 0 || sp_os_is_stored(watches[i].file)) return i;
  }
  struct pollfd *polled = calloc((size_t)count + 1, sizeof *polled);
  if (!polled) return SP_OS_WAIT_FAILED;
  for (int i = 0; i < count; i++) {
    polled[i].fd = fileno(watches[i].file);
    polled[i].events = watches[i].for_output ? POLLOUT : POLLIN;
  }
  int ready;
  do SP_WAITING(ready = poll(polled, (nfds_t)count, milliseconds));
  while (ready < 0 && errno == EINTR);
  int first = 0;
  while (ready > 0 && !polled[first].revents) first++;
  free(polled);
  return ready > 0 ? first : ready == 0 ? SP_OS_TIMED_OUT : SP_OS_WAIT_FAILED;
}

/* ---- The environment ---- */

const char *sp_os_get_variable(const char *name) { return getenv(name); }

bool sp_os_set_variable(const char *name, const char *value) {
  return (value ? setenv(name, value, 1) : unsetenv(name)) == 0;
}

void sp_os_host_name(char *name, size_t capacity) {
#ifdef SP_POSIX
  name[capacity - 1] = '\0'; /* a name that is cut short may have no NUL */
  if (gethostname(name, capacity - 1) == 0) return;
#endif
  snprintf(name, capacity, "localhost");
}

/* ---- Signals that only an observed program asks for ---- */

#ifdef SP_PROCESSES

static struct {
  volatile sig_atomic_t is_interrupted;
  volatile int *tick;
} signals;

static void on_signal(int number) {
  if (number == SIGINT) signals.is_interrupted = true;
  else if (signals.tick) *signals.tick = true;
}

static bool catch_signal(int number, int flags) {
  struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART | flags};
  sigemptyset(&action.sa_mask);
  return sigaction(number, &action, NULL) == 0;
}

void sp_os_notice_interrupt(void) {
  if (signal(SIGINT, SIG_IGN) != SIG_IGN) catch_signal(SIGINT, (int)SA_RESETHAND);
}

bool sp_os_is_interrupted(void) { return signals.is_interrupted; }

void sp_os_end_by_interrupt(void) {
  raise(SIGINT);
  _Exit(1);
}

bool sp_os_tick(volatile int *flag) {
  struct timeval interval = {.tv_usec = flag ? 1000 : 0};
  signals.tick = flag;
  return catch_signal(SIGPROF, 0) &&
         setitimer(ITIMER_PROF, &(struct itimerval){interval, interval}, NULL) == 0;
}

#endif
#endif
