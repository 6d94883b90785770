/* The calls of a host that runs one goal. */
#include "graph/collector.h"
#include "graph/region.h"
#include "graph/vector.h"
#include "host/callers.h"
#include "host/goal.h"
#include "host/guard.h"
#include "os/os.h"
#include "search/tasks.h"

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

static SP_PER_THREAD bool has_tried_to_start;

/* The heap is there from now on, for the goal's arguments. */
static void start(void *data) {
  call *it = data;
  it->has_started = sp_start_goal(it->argc, it->argv, sp_os_get_variable("SPRITE_RTS"));
  if (it->has_started) sp_collector_start();
}

bool sp_start(int argc, char **argv) {
  if (!sp_begin_call(SP_STARTS)) return false;
  has_tried_to_start = true;
  call it = {.argc = argc, .argv = argv};
  bool has_started = sp_guarded(start, &it) && it.has_started;
  sp_end_call(has_started);
  return has_started;
}

static void give(void *data) {
  call *it = data;
  if (sp_heap.has_overflowed) sp_run_goal(0, &it->value); /* which reports it */
  else sp_vector_push(&sp_tasks.arguments, it->value);
}

bool sp_give(sp_value argument) {
  if (!sp_begin_call(SP_GOES_ON)) return false;
  sp_goal_stage stage = sp_stage_of_goal();
  if (stage == SP_GOAL_WAITS) sp_guarded(give, &(call){.value = argument});
  /* A failed start, or a lack of memory, has left its own message. */
  if (stage == SP_GOAL_RUNS || (stage == SP_GOAL_IS_STOPPED && !*sp_goal_message()))
    sp_refuse("sp_give must come after sp_start, and before the first sp_next");
  stage = sp_stage_of_goal();
  sp_end_call(stage == SP_GOAL_WAITS || stage == SP_GOAL_RUNS);
  return stage == SP_GOAL_WAITS;
}

static void run(void *data) {
  call *it = data;
  it->status = sp_run_goal(it->steps, &it->value);
}

/* A refusal is an error once, so that a loop that waits for SP_END ends. */
static sp_status next_within(uint64_t steps, sp_value *value) {
  static SP_THREAD_LOCAL bool has_told_refusal;
  if (!sp_begin_call(SP_GOES_ON)) return (has_told_refusal = !has_told_refusal) ? SP_ERROR : SP_END;
  has_told_refusal = false;
  call it = {.steps = steps, .status = SP_ERROR};
  if (has_tried_to_start) sp_guarded(run, &it);
  else sp_refuse("sp_next must come after sp_start");
  has_tried_to_start = true;
  if (it.status == SP_VALUE) *value = it.value;
  sp_end_call(it.status == SP_VALUE || it.status == SP_PAUSED);
  return it.status;
}

sp_status sp_next(sp_value *value) { return next_within(UINT64_MAX, value); }
sp_status sp_next_within(size_t steps, sp_value *value) { return next_within(steps, value); }

const char *sp_error_message(void) { return sp_refusal() ? sp_refusal() : sp_goal_message(); }

static void show(void *data) {
  call *it = data;
  it->text = sp_show_result(it->value);
}

/* An external function may call this too, from inside the search. */
char *sp_show(sp_value value) {
  if (!sp_is_hosts_turn) return sp_show_result(value);
  call it = {.value = value};
  return sp_guarded(show, &it) ? it.text : NULL;
}

/* An external function may call this before it ends the process. */
bool sp_stop(void) {
  if (sp_is_in_call()) return sp_stop_goal();
  if (!sp_begin_call(SP_STOPS)) return true;
  bool is_written = sp_stop_goal();
  sp_end_call(false);
  return is_written;
}

void sp_set_heap(void *start, size_t bytes) {
  if (!sp_begin_call(SP_STARTS)) return;
  sp_stop_goal();
  sp_collector_stop(); /* for any value that was made with no goal */
  sp_use_region(start, bytes);
  sp_end_call(false);
}
