#include "search/scheduler.h"

#include "eval/apply.h"
#include "eval/calls.h"
#include "eval/constants.h"
#include "eval/normalise.h"
#include "graph/collector.h"
#include "graph/stats.h"
#include "os/options.h"
#include "search/actions.h"
#include "search/backtrack.h"
#include "search/conjunction.h"
#include "search/slices.h"
#include "search/slots.h"
#include "search/tasks.h"

SP_PER_THREAD sp_stuck_tasks sp_stuck;

static SP_PER_THREAD struct {
  /* What `sp_run` is about to report. The task that found it is dropped only at the next call. */
  bool reporting;
  sp_finding finding;
  sp_value found;

  bool performing; /* the goal is an action, and has been started */

  /* Whether it is on the way back into searches that were paused inside one another. No slice ends
   * then, or one shorter than that way would never let the innermost take a step. */
  bool descending;
} run;

static void check_nesting_limit(void) {
  if (sp_stuck.has_met_nesting_limit && sp_stuck.suspended + sp_stuck.looping > 0) {
    sp_fatal("encapsulated searches are nested too deeply");
  }
}

static void report(sp_finding kind, sp_value value) {
  run.reporting = true;
  run.finding = kind;
  run.found = value;
}

static void visit_roots(void) {
  sp_visit_searches(sp_visit_root);
  sp_visit_slots(sp_visit_root);
  sp_visit_root(&sp_running_call);
}

/* Each search that an IO program makes and finishes can leave the trunk a few levels deeper. */
#ifdef SP_STRESS
enum { DEEP_TRUNK = 2, IS_STRESSED = true };
#else
enum { DEEP_TRUNK = 1 << (SP_WIDE_BITS - 2), IS_STRESSED = false };
#endif

static void sweep(bool (*survives)(sp_value *)) {
  if (sp_tasks.sets) sp_tasks.sets->sweep(survives);
}

void sp_collect_between_runs(bool is_whole) {
  if (!is_whole && !sp_heap.is_collection_due) return;
  sp_show_observer(SP_SEES_COLLECTION);
  sp_spill();
  if (sp_world.has_savepoint && (sp_is_major_collection_due() || IS_STRESSED)) sp_trim_savepoint();
  bool flatten = sp_is_alone() && sp_view.depth == 0 && sp_view.trunk > DEEP_TRUNK;
  sp_collect(&(sp_collection){visit_roots, sp_visit_constants, sweep, sp_view.trunk,
                              sp_is_alone() || sp_is_last_task(), is_whole, flatten});
  if (flatten) sp_make_trunk(0);
  if (SP_SMALL_MEMORY) sp_end_slices_if_heap_grew();
  sp_show_observer(SP_SEES_RUNTIME);
}

void sp_scheduler_start(void) {
  sp_stats = (sp_statistics){.longest_queue = 1};
  sp_stuck = (sp_stuck_tasks){0};
  run.reporting = run.descending = run.performing = sp_world.has_savepoint = false;
  sp_world.open_catches = 0;
  sp_world.has_one_task = true;
  sp_choices.need_nodes = false;
  sp_choices.trials = SP_TRIALS_GO_ON;
  sp_choices.candidates = 0;
  sp_tasks.base = 0;
  sp_tasks.pause_at = sp_tasks.give_up_at = UINT64_MAX;
  sp_tasks.performs = true;
  sp_tasks.is_spreading = sp_tasks.watches_waits = sp_tasks.may_wait = false;
  sp_interruption.failed_in = sp_interruption.waits_in = NULL;
  sp_running_call = SP_UNIT;
  sp_collector_start();
  sp_show_observer(SP_SEES_START);
  sp_fingerprint_open(true);
  sp_search *search = sp_start_search(sp_options.slice);
  search->running = true;
  search->vertex = sp_tasks.picture != NULL;
  sp_node *goal = sp_new_function(sp_program.goal, 1, 0);
  goal->field[0] = SP_UNIT;
  sp_value call = (sp_value)goal;
  for (size_t index = 0; index < sp_tasks.arguments.length; index++)
    call = sp_new_application(0, call, 1, &sp_tasks.arguments.item[index]);
  sp_push_work(sp_new_normalisation(0, call));
}

void sp_scheduler_stop(void) {
  sp_release_slots();
  sp_forget_constants();
  sp_stop_searches();
  sp_collector_stop();
}

static void on_error(sp_value error) {
  sp_show_observer(SP_SEES_ERROR);
  if (!sp_deliver_error(&error)) report(SP_FOUND_ERROR, error);
}

/* An action has no value when its last task ends, whether that fails or is stuck. */
static void end_task(const char *fate) {
  if (SP_UNLIKELY(run.performing && sp_is_last_task())) {
    sp_value error = sp_new_error(SP_SYMBOL_FAIL_ERROR, "the action has no value");
    if (sp_deliver_error(&error)) return;
  }
  if (SP_UNLIKELY(sp_tasks.picture)) sp_tasks.picture->end(fate);
  sp_drop_task();
}

static void on_failure(uint32_t failure_depth) {
  sp_show_observer(SP_SEES_FAILURE);
  if (sp_view.depth > 0) sp_tasks.sets->on_failure(failure_depth);
  else end_task("fail");
}

static void on_stuck(bool looping) {
  if (!looping && sp_current_search()->work.threads != SP_NIL)
    sp_last_blocked(&sp_interruption.waits_in);
  sp_show_observer(looping ? SP_SEES_LOOP : SP_SEES_SUSPENSION);
  if (sp_view.depth > 0) {
    sp_tasks.sets->on_stuck(looping);
    return;
  }
  ++*(looping ? &sp_stuck.looping : &sp_stuck.suspended);
  if (!looping) sp_stuck.waits_in = sp_interruption.waits_in;
  if (run.performing) check_nesting_limit();
  end_task(looping ? "loop" : "suspended");
}

static void on_wait(sp_value awaited) {
  if (!sp_block_thread(awaited)) on_stuck(false);
}

static void on_subsearch(sp_value node) {
  sp_set_entry entry = sp_tasks.sets->enter(node);
  run.descending = entry == SP_REENTERED_SET;
  if (SP_LIKELY(entry != SP_SET_TOO_DEEP)) return;
  if (sp_tasks.give_up_at != UINT64_MAX) {
    if (sp_stats.steps < sp_tasks.give_up_at) sp_stats.steps = sp_tasks.give_up_at;
    return;
  }
  sp_stuck.has_met_nesting_limit = true;
  on_stuck(true);
}

/* Values that are held back must not wait for other processes. */
static void on_remote(sp_value tail) {
  if (!sp_tasks.sets->hand_over()) report(SP_FOUND_DEMAND, tail);
}

static void on_commit(void) {
  sp_leave_searches_to(0);
  sp_value error = sp_park_task();
  if (error) on_error(error);
}

/* Binds a variable that has attributes, in the task that it belongs to. */
static void on_check(sp_value variable, sp_value value) {
  SP_PART(LOGIC);
  sp_leave_searches_to(sp_owner_of_node(variable));
  sp_value attributes = sp_notes_of(variable).attributes;
  sp_bind(variable, value);
  sp_start_check(attributes, value);
}

static bool yields_before_fork(void) {
  return sp_current_search()->work.threads != SP_NIL && sp_yield_before_fork();
}

/* A woken thread may fail and make the fork needless, in any search on the way out to its owner. */
static void on_fork(sp_value subject, sp_value alternatives) {
  SP_PART(FORKS);
  if (yields_before_fork()) return;
  bool is_quick = sp_may_fork_quickly(subject);
  for (uint32_t owner = sp_view.depth ? sp_owner_of_node(subject) : 0; sp_view.depth > owner;) {
    sp_tasks.sets->pause_for_argument();
    if (yields_before_fork()) return;
  }
  sp_search *search = sp_current_search();
  if (sp_tasks.is_spreading && sp_view.depth == sp_tasks.base) sp_tasks.pause_at = 0;
  if (search->as_tree) sp_tasks.sets->on_tree_fork(subject, alternatives);
  else if (is_quick) sp_fork_quickly(&search->work, subject, alternatives);
  else sp_fork_task(subject, alternatives);
}

static void on_value(sp_value value) {
  sp_work *work = &sp_current_search()->work;
  if (!work->is_main) {
    if (!sp_switch_thread()) on_stuck(false);
    return;
  }
  if (SP_UNLIKELY(work->threads != SP_NIL)) {
    /* Another thread may bind one of its variables to a term that is not normal. */
    sp_push_work(sp_new_normalisation(sp_view.leaf, value));
    if (sp_catch_up() || sp_yield_to_woken_thread() || sp_yield_to_idle_thread()) return;
    value = sp_follow(value);
  }
  if (sp_view.depth > sp_tasks.base) {
    sp_tasks.sets->on_value(value);
  } else if (!sp_tasks.performs) {
    report(SP_FOUND_VALUE, value);
  } else if (run.performing) {
    report(SP_FOUND_ACTION_RESULT, sp_follow(sp_first(value)));
  } else if (sp_has_kind(value, SP_KIND_ACTION)) {
    work->stack =
        sp_push(sp_is_alone() ? sp_new_performance(value) : sp_new_commit(0, value), SP_NIL);
    run.performing = sp_is_alone();
  } else {
    report(SP_FOUND_VALUE, value);
  }
}

/* The checks that were put off come before an effect, an error or a loop, which would show that
 * they had not run; and before a fork or a set, which would copy them. The task then runs into the
 * same interruption again. */
static bool catches_up(const sp_interrupt *state) {
  sp_work *work = &sp_current_search()->work;
  if (SP_LIKELY(work->threads == SP_NIL)) return false;
  sp_value stack = work->stack;
  switch (state->reason) {
  case SP_RAISED: sp_push_work(sp_new_raise(state->subject)); break;
  case SP_LOOPED: sp_push_work(sp_new_loop()); break;
  case SP_NEEDS_SUBSEARCH:
    if (!state->last_cell) sp_push_work(state->pending);
    break;
  case SP_NEEDS_CHOICE:
  case SP_NEEDS_NARROWING:
  case SP_NEEDS_COMMIT: break;
  default: return false;
  }
  if (sp_catch_up()) return true;
  work->stack = stack;
  return false;
}

/* The frames have been taken. */
static void on_interruption(void) {
  const sp_interrupt *state = &sp_interruption;
  switch (catches_up(state) ? SP_POLLED : state->reason) {
  case SP_POLLED:
  case SP_SUCCEEDED: break;
  case SP_NEEDS_CHOICE: on_fork(state->subject, 0); break;
  case SP_NEEDS_NARROWING: on_fork(state->subject, state->alternatives); break;
  case SP_NEEDS_BINDING: on_wait(state->subject); break;
  case SP_NEEDS_SUBSEARCH: on_subsearch(state->subject); break;
  case SP_NEEDS_REMOTE: on_remote(state->subject); break;
  case SP_NEEDS_COMMIT: on_commit(); break;
  case SP_NEEDS_SAVEPOINT:
    sp_leave_searches_to(0);
    sp_make_savepoint();
    break;
  case SP_NEEDS_CHECK: on_check(state->subject, state->alternatives); break;
  case SP_FAILED: on_failure(sp_depth_of(state->failure_level)); break;
  case SP_RAISED: on_error(state->subject); break;
  case SP_LOOPED: on_stuck(true); break;
  }
  sp_clear_interruption();
}

static void start_next_task(void) {
  sp_search *search = sp_current_search();
  if (search->queue.length) {
    sp_resume_next_task();
    /* A task that waited for the outside has no running thread. */
    search = sp_current_search();
    if (search->running && search->work.stack == SP_NIL && !sp_switch_thread()) on_stuck(false);
  } else if (sp_view.depth > sp_tasks.base) {
    sp_tasks.sets->on_empty_queue();
  } else if (sp_has_parked_task()) {
    sp_world.has_savepoint = false;
    sp_resume_task(sp_unpark_task());
    /* The next savepoint may come before a collection does. */
    if (sp_view.trunk > DEEP_TRUNK) sp_heap.is_collection_due = true;
  } else {
    check_nesting_limit();
    report(SP_FOUND_NOTHING, SP_UNIT);
  }
}

/* Runs the running thread until its slice is over, or until it needs more than a choice point. */
static void run_thread(void) {
  sp_search *search = sp_current_search();
  if (SP_UNLIKELY(search->work.threads != SP_NIL)) sp_attend_to_checks();
  bool was_alone = sp_view.depth == 0 && sp_is_alone();
  sp_limit_choice_points();
  sp_value value;
  bool has_stopped = sp_run_frames(&search->work, sp_renew_poll_for_turn(), &value, false);
  sp_poll_trip();
  sp_show_observer(SP_SEES_RUNTIME);
  sp_stats.steps++;
  if (SP_UNLIKELY(sp_choices.trials == SP_TRIALS_END)) sp_choices.trials = SP_TRIALS_HAVE_ENDED;
  if (was_alone && sp_has_choice_points()) sp_start_first_turn();
  if (value) on_value(value);
  else if (has_stopped) on_interruption();
}

/* The limit on steps is reached. The error is raised outside all sets, so that they stay whole for
 * whoever shares them. It comes again soon, in case the wrong `catch` takes it. */
static void give_up(void) {
  enum { STEPS_FOR_HANDLER = 1 << 14 };
  SP_PART(CATCH);
  sp_leave_searches_to(0);
  sp_push_work(sp_new_raise(sp_new_error(SP_SYMBOL_USER_ERROR, "too many steps")));
  sp_tasks.give_up_at = sp_stats.steps + STEPS_FOR_HANDLER;
}

void sp_put_off_finding(void) {
  sp_push_work(run.finding == SP_FOUND_ERROR ? sp_new_raise(run.found) : run.found);
  run.reporting = false;
}

/* Enough for any thread's stack. WebAssembly's visible stack grows far slower than its real one. */
#ifdef __wasm__
enum { MODEST_STACK = 24 << 10 };
#else
enum { MODEST_STACK = SP_SIZED(32 << 10, 4 << 10) };
#endif

sp_finding sp_run(sp_value *result) {
  sp_poll_start(sp_stack_pointer(), sp_options.stack ? sp_options.stack : MODEST_STACK);
  sp_clear_interruption();
  if (run.reporting) {
    if (run.finding == SP_FOUND_ERROR || run.finding == SP_FOUND_ACTION_RESULT)
      return SP_FOUND_NOTHING;
    if (run.finding == SP_FOUND_VALUE) sp_drop_task();
  }
  run.reporting = false;
  while (!run.reporting) {
    if (!sp_current_search()->running) {
      start_next_task();
      continue;
    }
    if (SP_UNLIKELY(sp_stats.steps >= sp_tasks.pause_at) &&
        !(run.descending && sp_tasks.is_spreading))
      return SP_FOUND_PAUSE;
#ifdef SP_STRESS
    /* At every chance while the heap is small, and then ever more rarely. */
    if (sp_nursery_used() >= sp_stats.copied_bytes / 4096) sp_heap.is_collection_due = true;
#endif
    if (sp_heap.is_collection_due) {
      bool may_refuse = sp_tasks.is_cautious && !sp_tasks.is_spreading;
      if (may_refuse && !sp_reserve_for_collection()) return SP_FOUND_NO_ROOM;
      sp_collect_between_runs(false);
    }
    run.descending = false;
    if (SP_UNLIKELY(sp_stats.steps >= sp_tasks.give_up_at)) give_up();
    run_thread();
    if (run.reporting || run.descending) continue;
    if (sp_stats.steps >= sp_current_search()->earliest_deadline) sp_end_slices();
    if (sp_stats.steps >= sp_tasks.hand_over_at) sp_tasks.sets->hand_over();
  }
  if (sp_tasks.picture && run.finding == SP_FOUND_VALUE) sp_tasks.picture->value(run.found);
  if (sp_tasks.picture && run.finding == SP_FOUND_ERROR) sp_tasks.picture->end("error");
  *result = run.found;
  return run.finding;
}
