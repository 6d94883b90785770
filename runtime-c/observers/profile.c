#include "observers/profile.h"

#include <errno.h>
#include <stdlib.h>

#include "graph/stats.h"
#include "observers/stacks.h"
#include "os/options.h"
#include "os/os.h"
#include "os/output.h"
#include "os/text.h"
#include "sprite_system.h"

/* The first so many switches all read the clock, or a short run would have no sample. */
enum { TIMED_SWITCHES = 2048 };

static const sp_site runtime = {"(runtime)", "", ""}, collector = {"(collector)", "", ""};

static SP_PER_THREAD struct {
  sp_stack *charged; /* NULL unless a program is being profiled */
  sp_stack *runtime, *collector;
  double seconds; /* these as they were last read */
  uint64_t bytes, choices;
  size_t failures;
  uint64_t timed_switches; /* that are left */
  volatile int has_ticked;
} profile;

static sp_stack *stack_of(sp_value call) {
  return call == SP_UNIT ? sp_root_stack() : (sp_stack *)(call - 1);
}

static void count_failures(sp_stack *stack) {
  stack->own.failures += sp_interruption.failures - profile.failures;
  profile.failures = sp_interruption.failures;
}

static void read_clock(sp_costs *costs) {
  double seconds = sp_os_cpu_seconds();
  costs->seconds += seconds - profile.seconds;
  profile.seconds = seconds;
  profile.has_ticked = false;
  if (profile.timed_switches) profile.timed_switches--;
}

static void switch_to(sp_stack *stack) {
  count_failures(profile.charged);
  if (!stack->function) stack = profile.runtime;
  if (stack == profile.charged) return;
  sp_costs *costs = &profile.charged->own;
  uint64_t bytes = sp_stats.allocated_bytes + sp_nursery_used();
  costs->bytes += bytes - profile.bytes;
  costs->choices += sp_stats.choices - profile.choices;
  profile.bytes = bytes;
  profile.choices = sp_stats.choices;
  if (SP_UNLIKELY(profile.has_ticked || profile.timed_switches)) read_clock(costs);
  profile.charged = stack;
}

sp_value sp_profile_call(const sp_site *site, sp_value caller) {
  sp_stack *stack = sp_stack_of_call(site, stack_of(caller));
  stack->own.calls++;
  switch_to(stack);
  return sp_running_call = (sp_value)stack + 1; /* it looks like a small integer */
}

static void attend(sp_value call) { switch_to(stack_of(call)); }

/* The code that fails may not have been attended to since it last evaluated something. */
static void unwind(sp_value call) { count_failures(stack_of(call)); }

static void report(sp_outcome outcome) {
  (void)outcome;
  if (!profile.charged) return;
  sp_os_tick(NULL);
  read_clock(&profile.charged->own);
  switch_to(profile.charged == profile.runtime ? profile.collector : profile.runtime);
  sp_print_costs();
  sp_text path = {0};
  sp_text_add(&path, sp_options.folded ? sp_options.folded : sp_command_line.name);
  sp_text_add(&path, sp_options.folded ? "" : ".folded");
  if (sp_write_folded(path.bytes))
    fprintf(stderr, "\nthe stacks are in %s, for a flame graph\n", path.bytes);
  else sp_report_loss(path.bytes, errno);
  free(path.bytes);
  sp_forget_stacks();
  profile.charged = NULL;
}

static void report_at_exit(void) { report(SP_WAS_STOPPED); }

static void start(void) {
  profile.runtime = profile.charged = sp_stack_of_call(&runtime, sp_root_stack());
  profile.collector = sp_stack_of_call(&collector, sp_root_stack());
  profile.bytes = profile.choices = 0;
  profile.failures = sp_interruption.failures;
  profile.timed_switches = sp_os_tick(&profile.has_ticked) ? TIMED_SWITCHES : UINT64_MAX;
  static bool reports_at_exit;
  if (sp_is_first(&reports_at_exit)) atexit(report_at_exit);
  profile.seconds = sp_os_cpu_seconds();
}

static void see(sp_sight sight) {
  if (sight == SP_SEES_START) start();
  switch_to(sight == SP_SEES_COLLECTION ? profile.collector : profile.runtime);
  if (sp_os_is_interrupted()) {
    report(SP_WAS_STOPPED);
    sp_os_end_by_interrupt();
  }
}

const sp_observer sp_profiler = {attend, unwind, see, report, .sees_every_failure = false};
