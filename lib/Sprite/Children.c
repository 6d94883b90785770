#include "Sprite/Externals/system.h"

enum { SP_CHILD_STREAMS = 3 };

#ifdef SP_POSIX

#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>

extern char **environ;

typedef pid_t sp_child;

/* The children that the program will not wait for. One that has ended is a zombie until reaped. */
typedef struct sp_orphan {
  struct sp_orphan *next;
  pid_t child;
} sp_orphan;

/* They are the process's, and outlast a search. A thread takes the whole list to work on it. */
static sp_orphan *sp_children_abandoned;

static void sp_children_enlist(sp_orphan *orphan) {
  orphan->next = __atomic_load_n(&sp_children_abandoned, __ATOMIC_RELAXED);
  while (!__atomic_compare_exchange_n(&sp_children_abandoned, &orphan->next, orphan, true,
                                      __ATOMIC_RELEASE, __ATOMIC_RELAXED))
    continue;
}

static void sp_children_reap(void) {
  sp_orphan *orphan = __atomic_exchange_n(&sp_children_abandoned, NULL, __ATOMIC_ACQUIRE);
  for (sp_orphan *next; orphan; orphan = next) {
    next = orphan->next;
    if (waitpid(orphan->child, NULL, WNOHANG) == 0) sp_children_enlist(orphan);
    else free(orphan);
  }
}

#ifdef SP_PROCESSES
static void sp_children_overhear(int number) { (void)number; }
#endif

/* Makes the program deaf to Ctrl-C and Ctrl-\, or undoes that. It catches their signals, since a
 * child would go on to ignore what is ignored. With threads, the signals are the host's. */
static void sp_children_yield_keys(bool yields) {
#ifdef SP_PROCESSES
  enum { KEYS = 2 };
  static const int signals[KEYS] = {SIGINT, SIGQUIT};
  static SP_PER_THREAD struct sigaction before[KEYS];
  struct sigaction deaf = {.sa_handler = sp_children_overhear, .sa_flags = SA_RESTART};
  sigemptyset(&deaf.sa_mask);
  for (int key = 0; key < KEYS; key++) {
    if (yields) sigaction(signals[key], NULL, &before[key]);
    if (before[key].sa_handler != SIG_IGN)
      sigaction(signals[key], yields ? &deaf : &before[key], NULL);
  }
#else
  (void)yields;
#endif
}

/* Returns an error number. The child's first `count` standard streams are the descriptors. */
static int sp_children_spawn(pid_t *child, char *const *words, const int *descriptors, int count) {
  posix_spawn_file_actions_t actions;
  posix_spawnattr_t attributes;
  /* The runtime ignores these, which a child would inherit. */
  sigset_t restored;
  sigemptyset(&restored);
  sigaddset(&restored, SIGPIPE);
  sigaddset(&restored, SIGXFSZ);
  int error = posix_spawn_file_actions_init(&actions);
  if (error) return error;
  if (!(error = posix_spawnattr_init(&attributes))) {
    posix_spawnattr_setsigdefault(&attributes, &restored);
    /* The thread of a library's search blocks every signal, which a child would inherit too. */
    sigemptyset(&restored);
    posix_spawnattr_setsigmask(&attributes, &restored);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETSIGMASK);
    for (int stream = 0; stream < count && !error; stream++) {
      error = posix_spawn_file_actions_adddup2(&actions, descriptors[stream], stream);
    }
    if (!error) error = posix_spawnp(child, words[0], &actions, &attributes, words, environ);
    posix_spawnattr_destroy(&attributes);
  }
  posix_spawn_file_actions_destroy(&actions);
  return error;
}

/* Starts a child with pipes for its first `count` standard streams, whose near ends are `files`. */
static bool sp_children_run(sp_child *child, char *const *words, FILE **files, int count) {
  int far_ends[SP_CHILD_STREAMS], made = 0;
  for (int ends[2]; made < count && pipe(ends) == 0; made++) {
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    fcntl(ends[1], F_SETFD, FD_CLOEXEC);
    bool is_written = made == STDIN_FILENO;
    far_ends[made] = ends[!is_written];
    if ((files[made] = sp_open_channel(ends[is_written], is_written ? "w" : "r"))) continue;
    sp_close_quietly(far_ends[made]);
    break;
  }
  sp_children_reap();
  int error = made == count ? sp_children_spawn(child, words, far_ends, count) : errno;
  bool is_started = !error;
  while (made-- > 0) {
    close(far_ends[made]);
    if (!is_started) fclose(files[made]);
  }
  errno = error;
  return is_started;
}

static bool sp_children_wait(sp_child child, int64_t *status) {
  int cause;
  while (waitpid(child, &cause, 0) < 0) {
    if (errno != EINTR) return false;
  }
  *status = WIFEXITED(cause) ? WEXITSTATUS(cause) : 128 + WTERMSIG(cause);
  return true;
}

SP_ACTION(Sprite_Children_abandon, 1) {
  sp_orphan *orphan = sp_malloc(sizeof *orphan);
  orphan->child = (pid_t)sp_to_int(args[0]);
  sp_children_enlist(orphan);
  return sp_unit();
}

#elif defined SP_WINDOWS

#include "windows_processes.h"

typedef intptr_t sp_child;
#define sp_children_run sp_windows_spawn
#define sp_children_wait sp_windows_wait
#define sp_children_yield_keys sp_windows_yield_keys

SP_ACTION(Sprite_Children_abandon, 1) {
  sp_windows_abandon((sp_child)sp_to_int(args[0]));
  return sp_unit();
}

#endif

#if defined SP_POSIX || defined SP_WINDOWS

static bool sp_children_start(sp_child *child, sp_value line, FILE **files, int count) {
  size_t length = 0;
  for (sp_value rest = line; sp_is_cons(rest); rest = sp_field(rest, 1)) length++;
  char **words = memset(sp_malloc((length + 1) * sizeof *words), 0, (length + 1) * sizeof *words);
  int error = 0;
  for (size_t index = 0; index < length; index++, line = sp_field(line, 1)) {
    if (!(words[index] = sp_to_c_string(sp_field(line, 0)))) error = errno;
  }
  if (!error && !sp_children_run(child, words, files, count)) error = errno;
  while (length > 0) free(words[--length]);
  free(words);
  errno = error;
  return !error;
}

static sp_value sp_children_failure(sp_value line) {
  return sp_call_failed_on("run", sp_field(line, 0));
}

static sp_value sp_children_status(sp_child child) {
  int64_t status;
  bool has_ended;
  SP_WAITING(has_ended = sp_children_wait(child, &status));
  return has_ended ? sp_from_int(status) : sp_call_failed("wait for", "a child process");
}

SP_ACTION(Sprite_Children_waitFor, 1) { return sp_children_status((sp_child)sp_to_int(args[0])); }

/* Whether standard input is a pipe, all of which belongs to a string of `getContents`. */
static bool sp_children_is_input_taken(void) {
  const sp_handle *input = sp_handle_find(SP_HANDLE_STDIN);
  return input && input->is_lazy && input->input.file && sp_os_is_channel(input->input.file);
}

SP_ACTION(Sprite_Children_run, 2) {
  sp_child child;
  FILE *empty_input = NULL;
  sp_handles_hand_over();
  sp_children_yield_keys(true);
  bool is_started =
      sp_children_start(&child, args[1], &empty_input, sp_children_is_input_taken() ? 1 : 0);
  if (is_started && empty_input) fclose(empty_input);
  sp_value result = is_started ? sp_children_status(child) : sp_children_failure(args[1]);
  sp_children_yield_keys(false);
  return result;
}

SP_ACTION(Sprite_Children_startWithPipes, 2) {
  sp_child child;
  FILE *files[SP_CHILD_STREAMS];
  sp_handles_hand_over();
  if (!sp_children_start(&child, args[1], files, 3)) return sp_children_failure(args[1]);
  sp_value handles[] = {SP_HANDLE(NULL, files[0], "a child's standard input"),
                        SP_HANDLE(files[1], NULL, "a child's standard output"),
                        SP_HANDLE(files[2], NULL, "a child's standard error")};
  for (int stream = 0; stream < SP_CHILD_STREAMS; stream++) {
    sp_handle_find(sp_handle_number(handles[stream]))->group = sp_handle_number(handles[0]);
  }
  return SP_TUPLE(4, sp_from_int(child), handles[0], handles[1], handles[2]);
}

SP_ACTION(Sprite_Children_startTwoWay, 2) {
  sp_child child;
  FILE *files[SP_CHILD_STREAMS];
  sp_handles_hand_over();
  if (!sp_children_start(&child, args[1], files, 2)) return sp_children_failure(args[1]);
  return sp_pair(sp_from_int(child), SP_HANDLE(files[1], files[0], "a child process"));
}

#else

static sp_value sp_children_lacking(sp_value operation) {
  char *name = sp_to_string(operation, NULL);
  sp_value error = sp_not_available(name);
  free(name);
  return error;
}

SP_ACTION(Sprite_Children_run, 2) { return sp_children_lacking(args[0]); }
SP_ACTION(Sprite_Children_startWithPipes, 2) { return sp_children_lacking(args[0]); }
SP_ACTION(Sprite_Children_startTwoWay, 2) { return sp_children_lacking(args[0]); }
SP_ACTION(Sprite_Children_waitFor, 1) { return sp_not_available("a child process"); }
SP_ACTION(Sprite_Children_abandon, 1) { return sp_not_available("a child process"); }

#endif
