/* The calls of a host. In these, what would end a command is an error that is returned.
 *
 * The way back is `longjmp`, from wherever the runtime is, so the heap may be half collected and
 * can only be freed. A target without `longjmp` checks before each collection that it will fit. */
#include "graph/collector.h"
#include "graph/region.h"
#include "graph/vector.h"
#include "host/goal.h"
#include "search/tasks.h"

#ifdef SP_LONGJMP
#include <setjmp.h>

static SP_PER_THREAD jmp_buf way_back;

static void go_back(const char *message) {
  sp_on_fatal = NULL;
  sp_abandon_goal(message);
  longjmp(way_back, 1);
}
#endif

/* What a call is given, and what it gives. */
typedef struct {
  int argc;
  char **argv;
  uint64_t steps;
  sp_value value;
  bool has_started;
  sp_status status;
  char *text;
} call;

static void hand_back(void) {
  sp_on_fatal = NULL;
  sp_is_hosts_turn = true;
}

/* Returns false if the work was cut short, and the goal abandoned. */
static bool guarded(void (*work)(call *), call *it) {
  sp_is_hosts_turn = false;
#ifdef SP_LONGJMP
  if (setjmp(way_back)) return hand_back(), false;
  sp_on_fatal = go_back;
#else
  sp_tasks.is_cautious = true;
#endif
  work(it);
  return hand_back(), true;
}

/* The heap is there from now on, for the goal's arguments. */
static void start(call *it) {
  if ((it->has_started = sp_start_goal(it->argc, it->argv))) sp_collector_start();
}

bool sp_start(int argc, char **argv) {
  call it = {.argc = argc, .argv = argv};
  return guarded(start, &it) && it.has_started;
}

static void give(call *it) {
  if (sp_heap.has_overflowed) sp_run_goal(0, &it->value); /* which reports it */
  else sp_vector_push(&sp_tasks.arguments, it->value);
}

bool sp_give(sp_value argument) {
  return sp_is_goal_waiting() && guarded(give, &(call){.value = argument}) && sp_is_goal_waiting();
}

static void run(call *it) { it->status = sp_run_goal(it->steps, &it->value); }

static sp_status next_within(uint64_t steps, sp_value *value) {
  call it = {.steps = steps};
  if (!guarded(run, &it)) return SP_ERROR;
  if (it.status == SP_VALUE) *value = it.value;
  return it.status;
}

sp_status sp_next(sp_value *value) { return next_within(UINT64_MAX, value); }
sp_status sp_next_within(size_t steps, sp_value *value) { return next_within(steps, value); }

static void show(call *it) { it->text = sp_show_result(it->value); }

/* An external function may call this too, from inside the search. */
char *sp_show(sp_value value) {
  if (!sp_is_hosts_turn) return sp_show_result(value);
  call it = {.value = value};
  return guarded(show, &it) ? it.text : NULL;
}

void sp_set_heap(void *start, size_t bytes) {
  sp_stop();
  sp_collector_stop(); /* for any value that was made with no goal */
  sp_use_region(start, bytes);
}
