#include "library/queries.h"

#ifdef SP_LIBRARY

#include <stdarg.h>
#include <string.h>

#include "eval/trail.h"
#include "graph/collector.h"
#include "graph/polling.h"
#include "graph/stats.h"
#include "graph/vector.h"
#include "host/goal.h"
#include "host/guard.h"
#include "library/allowance.h"
#include "library/structs.h"
#include "os/machines.h"
#include "os/options.h"
#include "os/os_threads.h"
#include "os/output.h"
#include "search/tasks.h"

/* After so many steps, some milliseconds, a search lets others have the machine. It pauses whether
 * or not any is waiting, so that the order of its values does not depend on them. */
enum { STEPS_PER_TURN = SP_MANY_STEPS };
/* As much as a command takes. */
enum { AMPLE_STACK = 4 << 20 };

static const char no_memory[] = "out of memory";

struct sp_query {
  size_t export;
  sp_machine *machine;
  bool has_started, has_ended, has_value, has_suspended;
  bool is_busy, was_shared; /* atomic: a thread is in a call; another has called meanwhile */
  bool has_own_stack;       /* its options say how much it may use */
  bool is_error_due;        /* no call has returned it yet */
  char *options, *error, *shown;

  /* Of the call that is under way. */
  uint64_t steps; /* that are left */
  sp_outcome_of_next outcome;
  sp_value value;

  sp_pile words; /* of the arguments, and then of the last value */
  sp_pile scratch;
  sp_arena *arena;
};

/* The first error stays. */
__attribute__((format(printf, 2, 3))) static void fail(sp_query *it, const char *format, ...) {
  if (it->error) return;
  it->is_error_due = true;
  va_list arguments;
  va_start(arguments, format);
  size_t bytes = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
  va_end(arguments);
  it->error = bytes ? malloc(bytes) : NULL;
  va_start(arguments, format);
  if (it->error) vsnprintf(it->error, bytes, format, arguments);
  else it->error = (char *)no_memory;
  va_end(arguments);
}

/* ---- What runs on the machine ---- */

static SP_PER_THREAD bool has_waited;

/* A wait takes no steps, but any time. So it ends the turn, and counts as a whole one. */
static void end_turn_soon(void) {
  has_waited = true;
  sp_tasks.pause_at = 0;
  sp_poll_trip();
}

static void start_goal(sp_query *it) {
  sp_after_waiting = end_turn_soon;
  char *name = (char *)sp_library.name;
  if (!sp_start_goal(1, &name, it->options)) {
    fail(it, "%s", sp_goal_message());
    return;
  }
  it->has_own_stack = sp_options.stack != 0;
  if (!sp_options.max_heap) sp_share_allowance();
  sp_collector_start();
  const sp_export *export = &sp_library.exports[it->export];
  const int64_t *first = SP_PILE_ITEM(&it->words, int64_t, 0);
  sp_words words = {first, first + SP_PILE_LENGTH(&it->words, int64_t)};
  sp_vector_push(&sp_tasks.arguments, SP_SMALL(it->export));
  for (uint32_t index = 0; index < export->arity; index++) {
    sp_value argument = sp_value_of_words(export->parameters[index], &words, &it->scratch);
    sp_vector_push(&sp_tasks.arguments, argument);
  }
  if (words.next != words.end) fail(it, "`%s` has been given too many words", export->name);
}

/* A power of two, so that the count of steps does not depend on just how deep the host is. */
static size_t stack_to_use(void) {
  size_t bytes = AMPLE_STACK;
  for (size_t most = sp_os_spare_stack() / 3 * 2; bytes > most;) bytes /= 2;
  return bytes;
}

static void advance(void *data) {
  sp_query *it = data;
  if (!it->has_started) it->has_started = true, start_goal(it);
  if (it->error) return;
  if (!it->has_own_stack) sp_options.stack = stack_to_use();
  uint64_t before = sp_stats.steps;
  sp_status status =
      sp_run_goal(it->steps < STEPS_PER_TURN ? it->steps : STEPS_PER_TURN, &it->value);
  uint64_t taken = sp_stats.steps - before + (has_waited ? STEPS_PER_TURN : 0);
  has_waited = false;
  if (it->steps != UINT64_MAX) it->steps -= taken < it->steps ? taken : it->steps;
  it->has_suspended = sp_suspended();
  it->outcome = status == SP_VALUE    ? SP_NEXT_VALUE
                : status == SP_PAUSED ? SP_NEXT_PAUSED
                                      : SP_NEXT_END;
  if (status == SP_ERROR) fail(it, "%s", sp_goal_message());
  if (status != SP_VALUE) return;
  /* An action has no further value, so the host may not ask again before it looks at the output. */
  if (sp_was_action() && !sp_finish_output()) fail(it, "output was lost");
  it->words.used = 0;
  sp_words_of_value(sp_library.exports[it->export].result, it->value, &it->words, &it->scratch);
  it->has_value = true;
}

static void stop_goal(void *data) {
  if (!sp_stop_goal()) fail(data, "%s", sp_goal_message());
}

static bool finish(void *data) {
  if (!sp_guarded(stop_goal, data)) fail(data, "%s", sp_goal_message());
  sp_forget_goal_message();
  sp_give_up_allowance();
  return false;
}

static bool run_turn(void *data) {
  sp_query *it = data;
  if (!sp_guarded(advance, it)) fail(it, "%s", sp_goal_message());
  if (it->error || it->outcome == SP_NEXT_END) return finish(it);
  sp_note_stacks((sp_stack_use[]){
      {sp_choices.points, sp_choices.top, sp_choices.points + SP_MOST_CHOICE_POINTS},
      {sp_choices.entries, sp_choices.trail, sp_choices.entries + SP_MOST_TRAILED}});
  return true;
}

static void show_value(void *data) {
  sp_query *it = data;
  it->shown = sp_show_result(it->value);
}

static bool show_on_machine(void *data) {
  if (sp_guarded(show_value, data)) return true;
  fail(data, "%s", sp_goal_message());
  return finish(data);
}

/* ---- What runs on the host's thread ---- */

static void work_on_machine(sp_query *it, sp_machine_work *work) {
  if (sp_work_on(it->machine, work, it)) return;
  it->machine = NULL;
  it->has_ended = true;
  it->has_value = false;
}

static void end_early(sp_query *it) {
  if (it->machine) work_on_machine(it, finish);
  it->has_ended = true;
}

static bool claim(sp_query *it) {
  if (!it) return false;
  if (!__atomic_exchange_n(&it->is_busy, true, __ATOMIC_ACQUIRE)) return true;
  __atomic_store_n(&it->was_shared, true, __ATOMIC_RELAXED);
  return false;
}

static void let_go(sp_query *it) { __atomic_store_n(&it->is_busy, false, __ATOMIC_RELEASE); }

static sp_query *new_query(size_t export) {
  sp_query *it = calloc(1, sizeof *it);
  if (!it) return NULL;
  it->export = export;
  if (export >= sp_library.export_count) fail(it, "the library has no function %zu", export);
  /* Then the words have an address, even if there are none. */
  if (!sp_pile_extend(&it->words, 1)) fail(it, "%s", no_memory);
  it->words.used = 0;
  return it;
}

sp_query *sp_open_query(size_t export, const void *const *arguments) {
  sp_query *it = new_query(export);
  const sp_export *called = &sp_library.exports[export];
  for (uint32_t index = 0; it && !it->error && index < called->arity; index++) {
    const char *wrong =
        sp_words_of_struct(called->parameters[index], arguments[index], &it->words, &it->scratch);
    if (wrong) fail(it, "argument %u of `%s` %s", (unsigned)index + 1, called->name, wrong);
  }
  return it;
}

sp_query *sp_open_query_in_words(size_t export, const int64_t *words, size_t count) {
  sp_query *it = new_query(export);
  if (!it || it->error || !count) return it;
  size_t bytes = count > SIZE_MAX / sizeof *words ? SIZE_MAX : count * sizeof *words;
  void *room = sp_pile_extend(&it->words, bytes);
  if (room) memcpy(room, words, bytes);
  else fail(it, "%s", no_memory);
  return it;
}

bool sp_query_configure(sp_query *it, const char *options) {
  if (!claim(it)) return false;
  size_t before = it->options ? strlen(it->options) : 0, bytes = strlen(options) + 2;
  char *all = NULL;
  if (it->has_started) fail(it, "a search takes options only before it starts");
  else if (!(all = realloc(it->options, before + bytes))) fail(it, "%s", no_memory);
  if (all) snprintf((it->options = all) + before, bytes, " %s", options);
  let_go(it);
  return all != NULL;
}

static sp_outcome_of_next search_on(sp_query *it, uint64_t steps) {
  it->has_value = false;
  free(it->shown);
  it->shown = NULL;
  if (!it->has_started && !it->error && !(it->machine = sp_new_machine()))
    fail(it, "the system has no room for another search");
  for (it->steps = steps; !it->error && !it->has_ended;) {
    work_on_machine(it, run_turn);
    if (it->has_value) return SP_NEXT_VALUE;
    if (!it->steps && !it->has_ended) return SP_NEXT_PAUSED;
  }
  end_early(it);
  return it->is_error_due ? (it->is_error_due = false, SP_NEXT_ERROR) : SP_NEXT_END;
}

sp_outcome_of_next sp_query_next_words(sp_query *it, uint64_t steps, const int64_t **words,
                                       size_t *count) {
  if (!claim(it)) return SP_NEXT_ERROR;
  sp_outcome_of_next outcome = search_on(it, steps);
  *words = SP_PILE_ITEM(&it->words, int64_t, 0);
  *count = outcome == SP_NEXT_VALUE ? SP_PILE_LENGTH(&it->words, int64_t) : 0;
  let_go(it);
  return outcome;
}

sp_outcome_of_next sp_query_next(sp_query *it, size_t export, uint64_t steps, void *value) {
  if (!claim(it)) return SP_NEXT_ERROR;
  const sp_export *asked = &sp_library.exports[export];
  if (!it->error && asked->result != sp_library.exports[it->export].result)
    fail(it, "a search of `%s` has been asked for a value of `%s`",
         sp_library.exports[it->export].name, asked->name);
  sp_outcome_of_next outcome = search_on(it, steps);
  if (outcome == SP_NEXT_VALUE && value) {
    const int64_t *words = SP_PILE_ITEM(&it->words, int64_t, 0);
    switch (sp_struct_of_words(asked->result, words, value, &it->arena, &it->scratch)) {
    case SP_CONVERTED: break;
    case SP_UNFIT: outcome = SP_NEXT_UNFIT; break;
    case SP_NO_ROOM: fail(it, "%s", no_memory), outcome = search_on(it, 0); break;
    }
  }
  let_go(it);
  return outcome;
}

const char *sp_query_show(sp_query *it) {
  if (!claim(it)) return NULL;
  if (it->has_value && !it->shown) work_on_machine(it, show_on_machine);
  const char *shown = it->shown;
  let_go(it);
  return shown;
}

const char *sp_query_error(const sp_query *it) {
  if (!it) return no_memory;
  bool was_shared = __atomic_load_n(&it->was_shared, __ATOMIC_RELAXED);
  if (was_shared && (__atomic_load_n(&it->is_busy, __ATOMIC_ACQUIRE) || !it->error))
    return "a search takes one call at a time, but was called while it ran";
  return it->error;
}

bool sp_query_suspended(const sp_query *it) { return it && it->has_suspended; }

void sp_query_free(sp_query *it) {
  if (!claim(it)) return;
  end_early(it);
  if (it->error != no_memory) free(it->error);
  free(it->options);
  free(it->shown);
  sp_pile_free(&it->words);
  sp_pile_free(&it->scratch);
  sp_free_arena(it->arena);
  free(it);
}

#endif
