#include "observers/trace.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "graph/vector.h"
#include "observers/reasons.h"
#include "os/os.h"
#include "search/conjunction.h"
#include "search/scheduler.h"
#include "search/tasks.h"
#include "sets/set_state.h"

enum { COMMONEST = 8, CHAINS_OF_COMMONEST = 2 };

/* One event, with its chain as text. */
typedef struct {
  char reason[SP_REASON_BYTES];
  char *chain;
} example;

/* Of one function or primitive. The example is the first. */
typedef struct {
  uint64_t count;
  example first;
} tally;

typedef struct {
  tally *item; /* the commonest tend to the front */
  size_t length;
  uint64_t total;
} tallies;

static SP_PER_THREAD struct {
  sp_vector frames; /* the records that have been unwound, until the scheduler has seen why */
  tallies failures, suspensions;
  example last_failure, error, loop, empty_set;
  example fork, fork_of_error; /* that made an action non-deterministic */
  uint64_t empty_sets;
} trace;

static void attend(sp_value call) {
  (void)call;
  trace.frames.length = 0;
}

static void add_frame(sp_value call) {
  sp_vector *frames = &trace.frames;
  if (call != SP_UNIT && (!frames->length || frames->item[frames->length - 1] != call)) {
    sp_vector_push(frames, call);
  }
}

static void add_stack(sp_value stack) {
  while (stack != SP_NIL) add_frame(sp_call_of_frame(sp_follow(sp_pop(&stack))));
}

/* A constraint's thread has a stack of its own, and is needed by the task's main one. */
static void take_example(example *taken, const char *reason, sp_value blocked) {
  size_t unwound = trace.frames.length;
  add_stack(blocked);
  for (uint32_t depth = sp_view.depth + 1; depth-- > 0;) {
    const sp_work *work = &sp_tasks.searches[depth].work;
    if (!work->is_main) add_stack(work->stack);
    if (sp_main_stack(work) != blocked) add_stack(sp_main_stack(work));
  }
  free(taken->chain);
  taken->chain = sp_describe_chain(trace.frames.item, trace.frames.length);
  snprintf(taken->reason, sizeof taken->reason, "%s", reason ? reason : "an unknown function");
  trace.frames.length = unwound;
}

/* A reason without what follows the function's name. */
static int name_length(const char *reason) {
  const char *more = strstr(reason, ", ");
  return (int)(more ? (size_t)(more - reason) : strlen(reason));
}

static tally *find_tally(const tallies *all, const char *reason) {
  int length = name_length(reason);
  for (size_t index = 0; index < all->length; index++) {
    const char *other = all->item[index].first.reason;
    if (strncmp(other, reason, (size_t)length) == 0 && name_length(other) == length)
      return &all->item[index];
  }
  return NULL;
}

static void count(tallies *all, const char *reason, sp_value blocked) {
  if (!reason || strlen(reason) >= SP_REASON_BYTES) return;
  tally *found = find_tally(all, reason);
  if (!found) {
    all->item = sp_realloc(all->item, (all->length + 1) * sizeof *all->item);
    *(found = &all->item[all->length++]) = (tally){0};
    take_example(&found->first, reason, blocked);
  }
  all->total++;
  for (found->count++; found > all->item && found[-1].count < found->count; found--) {
    tally before = found[-1];
    found[-1] = *found;
    *found = before;
  }
}

static void see_failure(void) {
  const char *reason = sp_interruption.failed_in;
  count(&trace.failures, reason, SP_NIL);
  if (sp_is_last_task()) take_example(&trace.last_failure, reason, SP_NIL);
  bool ends_empty =
      sp_view.depth && sp_count_tasks(sp_view.depth) == 1 && !sp_current_set()->has_value;
  if (ends_empty && !trace.empty_sets++) take_example(&trace.empty_set, reason, SP_NIL);
}

static void see_suspension(void) {
  const char *waits_in = NULL;
  bool has_threads = sp_current_search()->work.threads != SP_NIL;
  sp_value stack = has_threads ? sp_last_blocked(&waits_in) : SP_NIL;
  count(&trace.suspensions, waits_in, stack);
}

static void see_nondeterminism(void) { trace.fork.chain = sp_describe_chain(&sp_running_call, 1); }

static void see_error(void) {
  take_example(&trace.error, "", SP_NIL);
  free(trace.fork_of_error.chain);
  trace.fork_of_error.chain = trace.fork.chain;
  trace.fork.chain = NULL;
}

static void show(const char *lead, const example *it) {
  if (it->chain)
    fprintf(stderr, "\n%s%s%s\n%s", lead, it->reason, *it->chain ? ":" : "", it->chain);
}

static void show_commonest(void) {
  const tallies *all = &trace.failures;
  if (all->total < 2) return;
  fprintf(stderr, "\n%" PRIu64 " failures, by function:\n", all->total);
  for (size_t index = 0; index < all->length && index < COMMONEST; index++) {
    const char *reason = all->item[index].first.reason;
    fprintf(stderr, "%12" PRIu64 "  %.*s\n", all->item[index].count, name_length(reason), reason);
  }
  if (all->length > COMMONEST) fprintf(stderr, "%12s  and %zu more\n", "", all->length - COMMONEST);
  for (size_t index = 0; index < all->length && index < CHAINS_OF_COMMONEST; index++) {
    const example *first = &all->item[index].first, *last = &trace.last_failure;
    if (!last->chain || strcmp(first->chain, last->chain) != 0)
      show("the first failure in ", first);
  }
}

static void forget(tallies *all) {
  for (size_t index = 0; index < all->length; index++) free(all->item[index].first.chain);
  free(all->item);
}

static void report(sp_outcome outcome) {
  const tally *stuck = sp_stuck.waits_in ? find_tally(&trace.suspensions, sp_stuck.waits_in) : NULL;
  if (outcome == SP_HAD_ERROR) {
    show("the calls that led to the error", &trace.error);
    show("the calls that led to the choice", &trace.fork_of_error);
  } else if (stuck || sp_stuck.looping) {
    if (stuck) show("the first to be suspended in ", &stuck->first);
    if (sp_stuck.looping) show("the first to need its own value", &trace.loop);
  } else if (outcome != SP_HAD_VALUE) {
    show("the last failure was in ", &trace.last_failure);
    show_commonest();
  } else if (trace.empty_sets) {
    fprintf(stderr, "\n%" PRIu64 " encapsulated search%s had no value\n", trace.empty_sets,
            trace.empty_sets == 1 ? "" : "es");
    show("the first ended with a failure in ", &trace.empty_set);
    show_commonest();
  }
  forget(&trace.failures);
  forget(&trace.suspensions);
  example *examples[] = {&trace.last_failure, &trace.error, &trace.loop, &trace.empty_set,
                         &trace.fork_of_error};
  for (size_t index = 0; index < sizeof examples / sizeof *examples; index++)
    free(examples[index]->chain);
  sp_vector_free(&trace.frames);
  memset(&trace, 0, sizeof trace);
}

static void see(sp_sight sight) {
  switch (sight) {
  case SP_SEES_RUNTIME:
    if (!sp_os_is_interrupted()) return;
    report(SP_WAS_STOPPED);
    sp_os_end_by_interrupt();
  case SP_SEES_FAILURE: see_failure(); break;
  case SP_SEES_ERROR: see_error(); break;
  case SP_SEES_NONDETERMINISM: see_nondeterminism(); break;
  case SP_SEES_SUSPENSION: see_suspension(); break;
  case SP_SEES_LOOP:
    if (!trace.loop.chain) take_example(&trace.loop, "", SP_NIL);
    break;
  default: break;
  }
  trace.frames.length = 0;
}

const sp_observer sp_tracer = {attend, add_frame, see, report, .sees_every_failure = true};
