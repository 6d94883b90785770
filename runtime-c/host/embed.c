#include "host/embed.h"

#include <errno.h>
#include <stdlib.h>

#include "eval/print.h"
#include "eval/variables.h"
#include "graph/stats.h"
#include "graph/symbols.h"
#include "os/options.h"
#include "os/output.h"
#include "search/scheduler.h"
#include "search/search_tree.h"

static struct {
  bool started, was_action;
  uint64_t values_given;
  sp_text message;
} goal;

/* Enough for any thread's stack. WebAssembly's visible stack grows far slower than its real one. */
#ifdef __wasm__
enum { MODEST_STACK = 24 << 10 };
#else
enum { MODEST_STACK = 32 << 10 };
#endif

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
  if (wrong) {
    set_message(wrong, "");
    return false;
  }
  if (sp_options.search_tree && !sp_drawing_start(sp_options.search_tree)) {
    set_drawing_message();
    return false;
  }
  sp_scheduler_start();
  goal.started = true;
  goal.values_given = 0;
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
  sp_finding finding = sp_run(value, sp_options.stack ? sp_options.stack : MODEST_STACK);
  sp_share_stdout();
  if (finding == SP_FOUND_NOTHING) return SP_END;
  if (finding == SP_FOUND_ERROR) {
    describe_error(*value);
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
  sp_scheduler_stop();
  if (sp_options.stats) sp_print_stats(sp_program.counts_steps);
  if (sp_drawing_stop()) return written;
  set_drawing_message();
  return false;
}
