#include "host/goal.h"

#include <errno.h>
#include <stdlib.h>

#include "eval/calls.h"
#include "eval/variables.h"
#include "graph/chunks.h"
#include "graph/region.h"
#include "graph/stats.h"
#include "graph/symbols.h"
#include "observers/print.h"
#include "observers/search_tree.h"
#include "observers/verify.h"
#include "os/cleanups.h"
#include "os/options.h"
#include "os/output.h"
#include "search/scheduler.h"
#include "search/tasks.h"
#include "workers/jobs.h"
#include "workers/shards.h"

static SP_PER_THREAD struct {
  bool started, is_running, is_abandoned, was_action;
  uint64_t values_given;
  sp_outcome outcome;
  /* The error is the first of these, or else the second, which takes no allocation. */
  sp_text message;
  char brief[SP_MESSAGE_BYTES];
} goal;

static void set_brief_message(const char *text) {
  snprintf(goal.brief, sizeof goal.brief, "%s", text);
  free(goal.message.bytes);
  goal.message = (sp_text){0};
}

static void set_message(const char *first, const char *second) {
  goal.message.length = 0;
  sp_text_add(&goal.message, first);
  sp_text_add(&goal.message, second);
}

static void set_drawing_message(void) {
  const char *cause = strerror(errno);
  set_message("cannot write the search tree to ", sp_options.search_tree);
  sp_text_add(&goal.message, ": ");
  sp_text_add(&goal.message, cause);
}

bool sp_start_goal(int argc, char **argv, const char *options) {
  sp_stop_goal();
  sp_find_symbols();
#ifdef SP_STRESS
  sp_checker = &sp_verifier;
#endif
  const char *wrong = sp_read_options(argc, argv, options);
  if (!wrong && !sp_options.help) wrong = sp_check_shard();
  if (wrong) {
    set_brief_message(wrong);
    sp_forget_options();
    return false;
  }
  sp_plan_with_at_most(sp_region_bytes());
  if (sp_options.search_tree && !sp_drawing_start(sp_options.search_tree)) {
    set_drawing_message();
    sp_forget_options();
    return false;
  }
  sp_jobs_start();
  goal.started = true;
  goal.is_running = goal.is_abandoned = false;
  goal.values_given = 0;
  goal.outcome = SP_WAS_STOPPED;
  return true;
}

static void describe_error(sp_value error) {
  static const char *const prefixes[] = {
      "i/o error: ", "error: ", "failure: ", "non-determinism: "};
  char *text = sp_to_string(sp_field(error, 0), NULL);
  set_message(prefixes[sp_constructor_index(error) % 4], text);
  free(text);
}

sp_goal_stage sp_stage_of_goal(void) {
  if (!goal.started) return SP_GOAL_IS_STOPPED;
  return goal.is_abandoned ? SP_GOAL_IS_ABANDONED : goal.is_running ? SP_GOAL_RUNS : SP_GOAL_WAITS;
}

void sp_abandon_goal(const char *message) {
  set_brief_message(message);
  goal.is_abandoned = true;
  sp_jobs_stop();
  sp_scheduler_stop();
}

static sp_status run_out_of_memory(void) {
  char message[SP_MESSAGE_BYTES];
  sp_describe_exhaustion(message);
  sp_abandon_goal(message);
  return SP_ERROR;
}

/* Code that counts no steps still returns to the scheduler for each collection. */
static uint64_t step_to_pause_at(uint64_t steps) {
  if (steps >= UINT64_MAX - sp_stats.steps) return UINT64_MAX;
  return sp_stats.steps + (sp_program.counts_steps && steps ? steps : 1);
}

sp_status sp_run_goal(uint64_t steps, sp_value *value) {
  if (!goal.started || goal.is_abandoned) return SP_END;
  if (sp_options.first && goal.values_given == sp_options.first) return SP_END;
  if (sp_heap.has_overflowed) return run_out_of_memory();
  if (!goal.is_running) {
    goal.is_running = true;
    sp_start_shard();
  }
  uint64_t until = step_to_pause_at(steps);
  sp_tasks.pauses_promptly = steps < SP_MANY_STEPS;
  sp_finding finding = sp_run_jobs(value, until);
  sp_share_stdout();
  if (finding == SP_FOUND_PAUSE) return SP_PAUSED;
  if (finding == SP_FOUND_NO_ROOM) return run_out_of_memory();
  if (finding == SP_FOUND_NOTHING) {
    if (goal.outcome == SP_WAS_STOPPED) goal.outcome = SP_HAD_NO_VALUE;
    return SP_END;
  }
  goal.outcome = finding == SP_FOUND_ERROR ? SP_HAD_ERROR : SP_HAD_VALUE;
  if (finding == SP_FOUND_ERROR) {
    describe_error(*value);
    return SP_ERROR;
  }
  if (sp_options.shards && sp_has_kind(*value, SP_KIND_ACTION)) {
    set_brief_message(sp_shard_of_action);
    return SP_ERROR;
  }
  goal.was_action = finding == SP_FOUND_ACTION_RESULT;
  goal.values_given++;
  return SP_VALUE;
}

bool sp_was_action(void) { return goal.was_action; }
void sp_forget_goal_message(void) { set_brief_message(""); }
const char *sp_goal_message(void) { return goal.message.bytes ? goal.message.bytes : goal.brief; }
bool sp_suspended(void) { return sp_stuck.suspended > 0; }
bool sp_is_variable(sp_value value) { return sp_is_free(sp_follow(value)); }

char *sp_show_result(sp_value value) {
  sp_text text = {0};
  sp_print_result(&text, value);
  return text.bytes;
}

bool sp_stop_goal(void) {
  if (!goal.started) return true;
  goal.started = false;
  bool written = sp_finish_output();
  if (!written) set_brief_message("output was lost");
  if (!goal.is_abandoned) sp_jobs_stop();
  if (goal.is_running && sp_program.observer) sp_program.observer->report(goal.outcome);
  sp_scheduler_stop();
  if (sp_options.stats) {
    sp_print_stats(sp_program.counts_steps);
    sp_print_division();
  }
  bool is_drawn = sp_drawing_stop();
  if (!is_drawn) set_drawing_message();
  sp_run_cleanups();
  sp_forget_options();
#ifdef SP_THREADS
  /* The thread may end now, and nothing could free the text then. */
  if (goal.message.bytes) set_brief_message(goal.message.bytes);
#endif
  return written && is_drawn;
}
