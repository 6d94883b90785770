#include "host/embed.h"

#include <errno.h>
#include <stdlib.h>

#include "eval/calls.h"
#include "eval/print.h"
#include "eval/variables.h"
#include "graph/stats.h"
#include "graph/symbols.h"
#include "os/options.h"
#include "os/output.h"
#include "search/scheduler.h"
#include "search/search_tree.h"
#include "workers/jobs.h"
#include "workers/shards.h"

static struct {
  bool started, is_running, was_action;
  uint64_t values_given;
  sp_outcome outcome;
  sp_text message;
} goal;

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

bool sp_start(int argc, char **argv) {
  sp_stop();
  sp_find_symbols();
  const char *wrong = sp_read_options(argc, argv);
  if (!wrong && !sp_options.help) wrong = sp_check_shard();
  if (wrong) {
    set_message(wrong, "");
    return false;
  }
  if (sp_options.search_tree && !sp_drawing_start(sp_options.search_tree)) {
    set_drawing_message();
    return false;
  }
  sp_jobs_start();
  goal.started = true;
  goal.is_running = false;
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

sp_status sp_next(sp_value *value) {
  if (!goal.started || (sp_options.first && goal.values_given == sp_options.first)) return SP_END;
  if (!goal.is_running) {
    goal.is_running = true;
    sp_start_shard();
  }
  sp_finding finding = sp_run_jobs(value);
  sp_share_stdout();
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
    set_message(sp_shard_of_action, "");
    return SP_ERROR;
  }
  goal.was_action = finding == SP_FOUND_ACTION_RESULT;
  goal.values_given++;
  return SP_VALUE;
}

bool sp_was_action(void) { return goal.was_action; }
const char *sp_error_message(void) { return goal.message.bytes ? goal.message.bytes : ""; }
bool sp_suspended(void) { return sp_stuck.suspended > 0; }
bool sp_is_variable(sp_value value) { return sp_is_free(sp_follow(value)); }

char *sp_show(sp_value value) {
  sp_text text = {0};
  sp_print_result(&text, value);
  return text.bytes;
}

bool sp_stop(void) {
  if (!goal.started) return true;
  goal.started = false;
  bool written = sp_finish_output();
  if (!written) set_message("output was lost", "");
  sp_jobs_stop();
  if (goal.is_running && sp_program.observer) sp_program.observer->report(goal.outcome);
  if (goal.is_running) sp_scheduler_stop();
  if (sp_options.stats) {
    sp_print_stats(sp_program.counts_steps);
    sp_print_division();
  }
  if (sp_drawing_stop()) return written;
  set_drawing_message();
  return false;
}
