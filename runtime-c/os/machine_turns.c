/* Machines that take turns. The linker gathers all their variables in one section, the *state*,
 * which holds those of one machine, the *resident*. When another needs it, the resident's are
 * copied out and its own are copied in. They come back to the same addresses, so they may point to
 * each other, and a thread may wait with frames on its stack that point to them. */
#include "os/machines.h"

#if defined SP_LIBRARY && !defined SP_THREADS

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "os/os_threads.h"

#ifdef __APPLE__
extern char state_start[] __asm__("section$start$__DATA$" SP_STATE);
extern char state_end[] __asm__("section$end$__DATA$" SP_STATE);
#elif defined _WIN32
/* The linker sorts the parts of a section by their names. */
__attribute__((section(".data$" SP_STATE "_a"), used)) static char state_start[1];
__attribute__((section(".data$" SP_STATE "_z"), used)) static char state_end[1];
#else
__attribute__((visibility("hidden"))) extern char state_start[] __asm__("__start_" SP_STATE);
__attribute__((visibility("hidden"))) extern char state_end[] __asm__("__stop_" SP_STATE);
#if defined __ELF__ && !defined __clang__ /* GCC forgets the visibility of a name given so */
__asm__(".hidden __start_" SP_STATE ", __stop_" SP_STATE);
#endif
#endif

/* The parts of the state that hold nothing, by their offsets. All zeros are none. */
typedef struct {
  size_t start, end;
} gaps[SP_LARGE_STACKS];

struct sp_machine {
  bool is_new;
  gaps unused;
  char variables[]; /* while it is neither new nor resident */
};

/* Threads get their turns in the order in which they ask. */
static struct {
  sp_monitor monitor;
  unsigned next_ticket, served_ticket;

  /* These belong to the thread whose turn it is. */
  sp_machine *resident;
  char *first_values;
  gaps unused_at_first;
} turns = {.monitor = SP_NEW_MONITOR};

SP_PER_THREAD void (*sp_after_waiting)(void);

/* The machine for which this thread has the turn. */
static SP_THREAD_LOCAL sp_machine *running;

static size_t state_bytes(void) { return (uintptr_t)state_end - (uintptr_t)state_start; }

/* The C compiler does not know that the state overlaps any variable, so it must not see this call.
 */
static void *(*const volatile copy_unseen)(void *, const void *, size_t) = memcpy;

static void copy_state(char *to, const char *from, const gaps unused) {
  size_t done = 0;
  for (int index = 0; index < SP_LARGE_STACKS; done = unused[index++].end)
    copy_unseen(to + done, from + done, unused[index].start - done);
  copy_unseen(to + done, from + done, state_bytes() - done);
}

static size_t offset_of(const void *place) { return (uintptr_t)place - (uintptr_t)state_start; }

void sp_note_stacks(const sp_stack_use stacks[SP_LARGE_STACKS]) {
  for (int index = 0; index < SP_LARGE_STACKS; index++) {
    running->unused[index].start = offset_of(stacks[index].top);
    turns.unused_at_first[index].start = offset_of(stacks[index].start);
    turns.unused_at_first[index].end = running->unused[index].end = offset_of(stacks[index].end);
  }
}

static void take_turn(void) {
  sp_os_lock(&turns.monitor);
  for (unsigned ticket = turns.next_ticket++; ticket != turns.served_ticket;)
    sp_os_await_change(&turns.monitor);
  sp_os_unlock(&turns.monitor);
}

static void end_turn(void) {
  sp_os_lock(&turns.monitor);
  if (++turns.served_ticket != turns.next_ticket) sp_os_announce_change(&turns.monitor);
  sp_os_unlock(&turns.monitor);
}

#ifdef SP_POSIX
/* A child has only the thread that forked, so no other may have the turn or be in line for it. */
static void before_fork(void) {
  if (!running) take_turn();
}

static void after_fork(void) {
  if (!running) end_turn();
}

static void after_fork_in_child(void) {
  turns.monitor = (sp_monitor)SP_NEW_MONITOR;
  turns.next_ticket = turns.served_ticket + 1;
  after_fork();
}
#endif

/* No machine has run before this has succeeded. */
static bool keep_first_values(void) {
  sp_os_lock(&turns.monitor);
  bool is_first = !turns.first_values && (turns.first_values = malloc(state_bytes()));
  if (is_first) copy_unseen(turns.first_values, state_start, state_bytes());
  bool are_kept = turns.first_values != NULL;
  sp_os_unlock(&turns.monitor);
#ifdef SP_POSIX
  if (is_first) pthread_atfork(before_fork, after_fork, after_fork_in_child);
#endif
  return are_kept;
}

sp_machine *sp_new_machine(void) {
  sp_machine *machine = keep_first_values() ? malloc(sizeof *machine + state_bytes()) : NULL;
  if (machine) machine->is_new = true;
  return machine;
}

sp_machine *sp_step_aside(void) {
  sp_machine *machine = running;
  running = NULL;
  if (machine) end_turn();
  return machine;
}

void sp_come_back(sp_machine *machine) {
  if (!machine) return;
  int error = errno;
  take_turn();
  running = machine;
  if (turns.resident != machine) {
    if (turns.resident) copy_state(turns.resident->variables, state_start, turns.resident->unused);
    if (machine->is_new) copy_state(state_start, turns.first_values, turns.unused_at_first);
    else copy_state(state_start, machine->variables, machine->unused);
    turns.resident = machine;
    machine->is_new = false;
  }
  memset(machine->unused, 0, sizeof machine->unused);
  errno = error;
}

bool sp_work_on(sp_machine *machine, sp_machine_work *work, void *data) {
  sp_machine *outer = sp_step_aside();
  sp_come_back(machine);
  bool is_needed = work(data);
  if (!is_needed) turns.resident = NULL;
  sp_step_aside();
  if (!is_needed) free(machine);
  sp_come_back(outer);
  return is_needed;
}

#endif
