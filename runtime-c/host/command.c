/* A goal as a command: its values on standard output, and an exit status. */
#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "eval/calls.h"
#include "host/goal.h"
#include "os/fatal.h"
#include "os/options.h"
#include "os/os.h"
#include "os/output.h"
#include "search/scheduler.h"
#include "search/tasks.h"

enum { STATUS_SUCCESS, STATUS_ERROR, STATUS_NO_VALUE };

static int complain(const char *message, int status) {
  sp_complain(message);
  return status;
}

static void write_line(const char *text) {
  if (!sp_write_line(text)) {
    sp_fatal("cannot write a value to standard output: %s", strerror(errno));
  }
}

/* The next value may be long in coming, so each is written at once. */
static void write_value(sp_value value) {
  char *text = sp_show_result(value);
  write_line(text);
  free(text);
}

/* The first letter of the next line of input: 'y' if it has none, and 'n' at the end of the input.
 * No more is read, since the rest may be a script for the prompt. */
static int read_answer(void) {
  int answer = 0;
  char byte;
  for (size_t count; sp_os_read(stdin, &byte, 1, &count) && count;) {
    if (byte == '\n') return answer ? answer : 'y';
    if (!answer && !isspace((unsigned char)byte)) answer = tolower((unsigned char)byte);
  }
  return answer ? answer : 'n';
}

/* Under --interactive, after so many values. */
static bool wants_more(uint64_t values) {
  bool is_last =
      sp_was_action() || values == sp_options.first || (sp_options.jobs == 1 && sp_is_last_task());
  while (!is_last) {
    fputs("More values? [Y(es)/n(o)/a(ll)] ", stdout);
    fflush(stdout);
    int answer = read_answer();
    if (!sp_os_is_terminal(stdin)) write_line("");
    if (answer == 'a') sp_options.interactive = false;
    if (strchr("yna", answer)) return answer != 'n';
  }
  return false;
}

/* Returns how the search ended, or SP_VALUE if it was cut short. */
static sp_status write_values(uint64_t *count) {
  bool asks = sp_options.interactive;
  sp_status status;
  for (sp_value value; (status = sp_run_goal(UINT64_MAX, &value)) == SP_VALUE;) {
    ++*count;
    if (!sp_was_action() || value != SP_UNIT) write_value(value);
    if (sp_options.interactive && !wants_more(*count)) break;
  }
  if (asks && *count && status == SP_END) write_line("No more values.");
  return status;
}

static void report_stuck(const char *prefix, uint64_t count, const char *fate) {
  char message[128];
  snprintf(message, sizeof message, "%s%" PRIu64 " computation%s %s", prefix, count,
           count == 1 ? "" : "s", fate);
  sp_complain(message);
}

static void tell_reason(const char *lead, const char *reason) {
  bool is_traced = sp_program.observer && sp_program.observer->sees_every_failure;
  if (!reason || !*reason || is_traced) return;
  fprintf(stderr, "  %s %s\n", lead, reason);
  fputs("  to see the calls that led there, build with --trace; at the prompt, :set +trace\n",
        stderr);
}

/* A shard with no value has done its part, and must not be retried. */
static int report_end(bool has_value) {
  has_value |= sp_options.shards > 0;
  const char *prefix = has_value ? "warning: " : "no value: ";
  if (sp_stuck.suspended) {
    report_stuck(prefix, sp_stuck.suspended, "suspended on an unbound variable");
    tell_reason(sp_stuck.suspended == 1 ? "it waits in" : "the last waits in", sp_stuck.waits_in);
  }
  if (sp_stuck.looping)
    report_stuck(prefix, sp_stuck.looping, "needed a value that depends on itself");
  if (has_value) return STATUS_SUCCESS;
  if (!sp_stuck.suspended && !sp_stuck.looping) {
    sp_complain("no value");
    tell_reason("the last failure was in", sp_interruption.failed_in);
  }
  return STATUS_NO_VALUE;
}

/* A command owns the main thread's stack, and deep recursion is quicker with more of it. */
static void choose_stack(void) {
  enum { AMPLE = 4 << 20 };
  size_t half = sp_os_stack_bytes() / 2;
  if (!sp_options.stack) sp_options.stack = half < AMPLE ? half : AMPLE;
  else if (half && sp_options.stack > half) sp_options.stack = half;
  sp_options.stack = sp_os_claim_stack(sp_options.stack);
}

int sp_main(int argc, char **argv) {
  sp_is_hosts_turn = false; /* a host may have run a search before */
  sp_os_start(&argc, &argv);
  sp_os_elapsed_seconds(); /* counts from here */
  if (!sp_start_goal(argc, argv, sp_os_get_variable("SPRITE_RTS")))
    return complain(sp_goal_message(), STATUS_ERROR);
  if (sp_options.help) {
    fputs(sp_options_help, stdout);
    return sp_finish_output() ? STATUS_SUCCESS : STATUS_ERROR;
  }
  choose_stack();
  if (sp_program.observer) sp_os_notice_interrupt();
  uint64_t values = 0;
  sp_status last = write_values(&values);
  bool written = sp_finish_output();
  int status =
      last == SP_ERROR ? complain(sp_goal_message(), STATUS_ERROR) : report_end(values > 0);
  if (!sp_stop_goal()) status = complain(sp_goal_message(), STATUS_ERROR);
  return written ? status : STATUS_ERROR;
}
