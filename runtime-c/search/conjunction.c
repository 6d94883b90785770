#include "search/conjunction.h"

#include "eval/apply.h"
#include "eval/unify.h"
#include "os/options.h"
#include "search/sleepers.h"

/* A thread that is not running. `unexamined` is the part of its stack that may have equations to
 * split. */
typedef struct {
  sp_value stack, unexamined, waits_in;
} thread;

/* What a task's `threads` field holds, unless it is nil. Threads are named by their tickets. */
typedef struct {
  sp_sleepers others;
  sp_value main;
  sp_value gave_way, due; /* those that can go on: the newest first, and then the earliest first */
  sp_value preempted;     /* those that can go on, and gave way only because their slice ended */
  sp_value may_fork;      /* true if those have had their turn for the next fork */
  sp_value unexamined;    /* those that may have equations to split, up to the ticket `listed` */
  sp_value listed;
  sp_value check;    /* the outermost that the running thread has started, or nil */
  sp_value put_off;  /* a chain of calls, the newest first, or nil */
  sp_value patience; /* it is due when the count of steps has more bits than this */
} threads;

static threads load(const sp_work *work) {
  if (!(sp_program.parts & (SP_PART_LOGIC | SP_PART_SETS))) __builtin_trap();
  threads all = {SP_NO_SLEEPERS, SP_NIL,      SP_NIL, SP_NIL, SP_NIL, SP_NIL,
                 SP_NIL,         SP_SMALL(0), SP_NIL, SP_NIL, SP_NIL};
  if (work->threads != SP_NIL) SP_LOAD_RECORD(all, work->threads);
  if (sp_is_value(sp_follow(all.check))) all.check = SP_NIL;
  return all;
}

/* Makes these the task's threads, and passes `result` through. */
static bool store(sp_work *work, const threads *all, bool result) {
  if (all->others.table == SP_NIL && all->check == SP_NIL && all->put_off == SP_NIL) {
    work->threads = SP_NIL;
  } else if (work->threads == SP_NIL ||
             memcmp(all, sp_node_of(work->threads)->field, sizeof *all)) {
    work->threads = sp_new_record(all, sizeof *all);
    sp_choices.limit = sp_choices.points; /* a choice made in C would know nothing of them */
  }
  return result;
}

static sp_work *running_work(void) { return &sp_current_search()->work; }

static sp_value before(sp_value call, sp_value later) {
  return sp_new_function2(SP_SYMBOL_SEQUENCE, sp_view.leaf, call, later);
}

static thread thread_of(const threads *all, sp_value ticket) {
  thread found = {SP_NIL, SP_NIL, sp_name_as_field(NULL)};
  sp_value record = sp_find_sleeper(&all->others, ticket);
  if (record != SP_NIL) SP_LOAD_RECORD(found, record);
  return found;
}

static sp_value note_conjunction(sp_value node) {
  sp_interruption.conjunctions = sp_push(node, sp_interruption.conjunctions);
  return SP_INTERRUPTED;
}

sp_value sp_both(sp_value left, sp_value right) {
  if (sp_evaluate(left)) return sp_evaluate(right);
  if (sp_given_up()) return SP_INTERRUPTED;
  sp_value node = sp_new_function2(SP_SYMBOL_BOTH, sp_view.level, left, right);
  sp_save_node(node);
  return note_conjunction(node);
}

sp_value sp_step_both(sp_node *self) {
  SP_PART(LOGIC);
  uint32_t outer = sp_open_node(self);
  if (!SP_STACK_EXHAUSTED() && sp_evaluate(self->field[0])) {
    return sp_close_node(self, outer, sp_evaluate(self->field[1]));
  }
  sp_keep_node(self, outer);
  /* Backtracking does not empty the list, so the next alternative would get this spark. */
  return sp_given_up() ? SP_INTERRUPTED : note_conjunction((sp_value)self);
}

static sp_value add_thread(threads *all, sp_value stack) {
  thread added = {stack, stack, sp_name_as_field(sp_interruption.waits_in)};
  return sp_add_sleeper(&all->others, sp_new_record(&added, sizeof added));
}

/* Stores the running thread, and returns its ticket. */
static sp_value put_aside(sp_work *work, threads *all) {
  sp_value ticket = add_thread(all, work->stack);
  if (work->is_main) all->main = ticket;
  work->stack = all->check = SP_NIL;
  work->is_main = false;
  return ticket;
}

static void give_way(sp_work *work, threads *all) {
  sp_value ticket = put_aside(work, all);
  all->gave_way = sp_push(ticket, all->gave_way);
}

/* Returns false if the ticket is 0 or out of date. */
static bool run_thread(sp_work *work, threads *all, sp_value ticket) {
  if (!ticket || sp_find_sleeper(&all->others, ticket) == SP_NIL) return false;
  work->stack = thread_of(all, ticket).stack;
  work->is_main = ticket == all->main;
  if (work->is_main) all->main = SP_NIL;
  sp_replace_sleeper(&all->others, ticket, SP_NIL);
  if (all->listed > all->others.newest) all->listed = all->others.newest;
  return true;
}

static bool run_one_of(sp_work *work, threads *all, sp_value *tickets) {
  while (*tickets != SP_NIL) {
    if (run_thread(work, all, sp_pop(tickets))) return true;
  }
  return false;
}

/* An error drops the task's threads, so it must also undo the step that started one. */
static void save_before_thread(void) {
  if (sp_view.depth == 0 && sp_needs_savepoint()) sp_make_savepoint();
}

sp_value sp_spawn(sp_value constraint, sp_value value) {
  save_before_thread();
  uint32_t depth = sp_owner_of(sp_view.level);
  sp_work *work = &sp_tasks.searches[depth].work;
  threads all = load(work);
  sp_wake_sleeper(&all.others, add_thread(&all, sp_push(constraint, SP_NIL)));
  store(work, &all, true);
  sp_depend(sp_leaf_at(depth));
  return sp_evaluate(value);
}

/* A node stops being a conjunction once its left side is evaluated. */
static bool has_spark(sp_work *work) {
  while (work->sparks != SP_NIL && !sp_has_symbol(sp_first(work->sparks), SP_SYMBOL_BOTH)) {
    work->sparks = sp_rest(work->sparks);
  }
  return work->sparks != SP_NIL;
}

void sp_add_sparks(sp_value conjunctions, sp_value end) {
  sp_work *work = running_work();
  has_spark(work);
  while (conjunctions != end) work->sparks = sp_push(sp_pop(&conjunctions), work->sparks);
}

/* A *join* stands for the right side of a conjunction that has a thread of its own. Whoever needs
 * it waits for the variable DONE, which that thread binds at its end. If they went into the right
 * side, the threads of `a & b & c & ...` would gather at each variable in turn.
 *
 * A copy of a join has no thread, and shows that by DONE's new id. Nor may a join have one if it is
 * older than the last error, which drops threads. */
enum { RIGHT, DONE, DONE_ID, JOIN_SIZE = DONE_ID + SP_ID_FIELDS };

static SP_PER_THREAD uint64_t id_at_last_error;

sp_value sp_step_join(sp_node *self) {
  SP_PART(LOGIC);
  uint32_t outer = sp_open_node(self);
  uint64_t id = sp_read_id(self->field + DONE_ID);
  sp_value done = sp_evaluate(self->field[DONE]);
  if (sp_is_free(done) && sp_read_id(sp_node_of(done)->field + SP_FREE_ID) == id &&
      id > id_at_last_error && sp_owner_of_node(done) == sp_view.depth) {
    sp_interrupt_for(SP_NEEDS_BINDING, done);
    return sp_keep_node(self, outer);
  }
  return sp_close_node(self, outer, sp_evaluate(self->field[RIGHT]));
}

/* Among a few threads, going into the right side is quicker than a join. */
#ifdef SP_STRESS
enum { FEW_THREADS = 1 };
#else
enum { FEW_THREADS = 16 };
#endif

/* Makes the right side of a conjunction the running thread. The node becomes a plain sequence, so
 * that threads that pass it later start no second one. A set's argument stays a conjunction: it is
 * seen by tasks that do not have this thread. */
static void start_thread(sp_work *work, const threads *all, sp_node *both, sp_value left,
                         sp_value right) {
  SP_PART(LOGIC);
  uint32_t leaf = sp_leaf_for(both);
  uint32_t symbol = sp_depth_of(leaf) < sp_view.depth ? SP_SYMBOL_BOTH : SP_SYMBOL_SEQUENCE;
  work->stack = sp_push(right, SP_NIL);
  work->is_main = false;
  if (symbol == SP_SYMBOL_SEQUENCE && all->others.newest > SP_SMALL(FEW_THREADS)) {
    sp_value done = sp_new_free(leaf);
    work->stack = sp_push(before(right, sp_new_equation(leaf, done, SP_UNIT)), SP_NIL);
    sp_node *join = sp_new_function(SP_SYMBOL_JOIN, JOIN_SIZE, leaf);
    join->field[RIGHT] = right;
    join->field[DONE] = done;
    memcpy(join->field + DONE_ID, sp_node_of(done)->field + SP_FREE_ID, SP_ID_FIELDS * sizeof done);
    right = (sp_value)join;
  }
  sp_assign(both, sp_new_function2(symbol, leaf, left, right), leaf);
}

static bool run_spark(sp_work *work, const threads *all) {
  if (!has_spark(work)) return false;
  save_before_thread();
  sp_node *both = sp_node_of(sp_pop(&work->sparks));
  start_thread(work, all, both, both->field[0], both->field[1]);
  return true;
}

/* The unification that a frame on a waiting thread's stack now stands for, if any. Another task may
 * have gone on with the frame, and this one may have split it into a conjunction. */
static sp_value first_part(sp_value node) {
  node = sp_follow(node);
  bool is_split = sp_has_symbol(node, SP_SYMBOL_SEQUENCE) || sp_has_symbol(node, SP_SYMBOL_BOTH);
  return is_split ? sp_follow(sp_first(node)) : node;
}

/* Starts a thread for some of the equations on another thread's stack, if that has any to spare. */
static bool split_thread(sp_work *work, threads *all, sp_value ticket) {
  thread it = thread_of(all, ticket);
  for (; it.unexamined != SP_NIL; it.unexamined = sp_rest(it.unexamined), sp_poll_charge(1)) {
    sp_value node = first_part(sp_first(it.unexamined)), first, others;
    if (!sp_has_symbol(node, SP_SYMBOL_UNIFY)) continue;
    save_before_thread();
    if (sp_split_unification(node, sp_leaf_for(sp_node_of(node)), &first, &others)) {
      start_thread(work, all, sp_node_of(node), first, others);
      sp_replace_sleeper(&all->others, ticket, sp_new_record(&it, sizeof it));
      return true;
    }
    /* Once that variable is bound, the thread is woken, waits anew, and is examined again. */
    if (first) sp_sleep_on(&all->others, ticket, first);
  }
  return false;
}

/* The equations between the fields of two terms are a conjunction too. They leave no sparks, which
 * would cost every unification, and are looked for only when nothing else can go on. */
static bool run_equations(sp_work *work, threads *all) {
  while (all->listed < all->others.newest) {
    all->listed += SP_NEXT_TICKET;
    if (sp_find_sleeper(&all->others, all->listed) != SP_NIL)
      all->unexamined = sp_push(all->listed, all->unexamined);
  }
  for (; all->unexamined != SP_NIL; all->unexamined = sp_rest(all->unexamined)) {
    if (split_thread(work, all, sp_first(all->unexamined))) return true;
  }
  return false;
}

/* The call is kept in a frame of the runtime, which no task drops from its stack. The unit under it
 * keeps its result from the frame that was on top. */
static void push_check(sp_work *work, threads *all, sp_value call) {
  work->stack = sp_push(call, sp_push(SP_UNIT, work->stack));
  if (all->check == SP_NIL) all->check = call;
}

static bool run_put_off_checks(sp_work *work, threads *all) {
  if (all->put_off == SP_NIL || all->check != SP_NIL) return false;
  push_check(work, all, all->put_off);
  all->put_off = SP_NIL;
  return true;
}

static sp_value next_woken(threads *all) {
  sp_read_mail(&all->others);
  return sp_next_woken(&all->others);
}

static bool switch_thread(sp_work *work, threads *all) {
  return store(work, all,
               run_thread(work, all, next_woken(all)) || run_one_of(work, all, &all->preempted) ||
                   run_one_of(work, all, &all->gave_way) || run_one_of(work, all, &all->due) ||
                   run_spark(work, all) || run_equations(work, all) ||
                   run_put_off_checks(work, all));
}

bool sp_switch_thread(void) {
  threads all = load(running_work());
  return switch_thread(running_work(), &all);
}

/* Waiters are listed with the newest first, and cost least to wake in the other order. */
static void wake(sp_value waiters, uint32_t depth) {
  SP_PART(LOGIC);
  sp_value tickets = SP_NIL;
  for (; waiters != SP_NIL; sp_poll_charge(1)) {
    sp_value waiter = sp_pop(&waiters);
    if (sp_is_small(waiter)) tickets = sp_push(waiter, tickets);
    else sp_mail_ticket(waiter);
  }
  sp_work *work = &sp_tasks.searches[depth].work;
  threads all = load(work);
  while (tickets != SP_NIL) sp_wake_sleeper(&all.others, sp_pop(&tickets));
  store(work, &all, true);
}

bool sp_block_thread(sp_value awaited) {
  sp_logic.wake = wake;
  sp_work *work = running_work();
  threads all = load(work);
  sp_sleep_on(&all.others, put_aside(work, &all), awaited);
  return switch_thread(work, &all);
}

bool sp_yield_to_woken_thread(void) {
  sp_work *work = running_work();
  if (work->threads == SP_NIL) return false;
  threads all = load(work);
  sp_value ticket = all.check == SP_NIL ? next_woken(&all) : 0;
  if (ticket) give_way(work, &all);
  return store(work, &all, run_thread(work, &all, ticket));
}

/* The running thread counts as woken meanwhile, so the others do not fork before it goes on. */
static void resume_preempted(sp_work *work, threads *all) {
  sp_value next = sp_pop(&all->preempted);
  while (all->preempted != SP_NIL) sp_wake_sleeper(&all->others, sp_pop(&all->preempted));
  sp_wake_sleeper(&all->others, put_aside(work, all));
  if (!run_thread(work, all, next)) run_thread(work, all, next_woken(all));
}

/* A preempted thread gets only one slice for each fork, since it may have no end. It is a new
 * slice, since the rest of this one may be empty each time. */
bool sp_yield_before_fork(void) {
  if (sp_yield_to_woken_thread()) return true;
  sp_work *work = running_work();
  threads all = load(work);
  if (all.preempted == SP_NIL || all.check != SP_NIL) return false;
  bool yields = all.may_fork != SP_TRUE;
  all.may_fork = yields ? SP_TRUE : SP_NIL;
  if (yields) {
    resume_preempted(work, &all);
    sp_set_deadline(sp_view.depth, sp_options.slice);
  }
  return store(work, &all, yields);
}

void sp_rotate_threads(void) {
  sp_work *work = running_work();
  if (work->threads == SP_NIL) return;
  threads all = load(work);
  if (all.check != SP_NIL) return;
  sp_value woken = next_woken(&all);
  if (woken) {
    sp_value own = put_aside(work, &all);
    all.preempted = sp_push(own, all.preempted);
    run_thread(work, &all, woken);
  } else if (all.preempted != SP_NIL) {
    resume_preempted(work, &all);
  }
  store(work, &all, true);
}

/* Of those that gave way the earliest goes on, so that each has its turn. */
bool sp_yield_to_idle_thread(void) {
  sp_work *work = running_work();
  threads all = load(work);
  if (all.check != SP_NIL) return false;
  while (all.preempted != SP_NIL) all.gave_way = sp_push(sp_pop(&all.preempted), all.gave_way);
  give_way(work, &all);
  sp_value own = sp_first(all.gave_way);
  if (run_spark(work, &all) || run_equations(work, &all)) return store(work, &all, true);
  while (all.due != SP_NIL || all.gave_way != SP_NIL) {
    if (all.due == SP_NIL) {
      while (all.gave_way != SP_NIL) all.due = sp_push(sp_pop(&all.gave_way), all.due);
    }
    sp_value ticket = sp_pop(&all.due);
    if (ticket != own && run_thread(work, &all, ticket)) return store(work, &all, true);
  }
  run_thread(work, &all, own);
  return store(work, &all, false);
}

sp_value sp_awaited_from_outside(void) {
  threads all = load(running_work());
  return sp_awaited_by(&all.others, 0);
}

void sp_start_check(sp_value attributes, sp_value value) {
  SP_PART(LOGIC);
  sp_value hooks = SP_UNIT;
  while (attributes != SP_NIL) {
    sp_value attribute = sp_pop(&attributes);
    sp_value hook = sp_get(attribute, SP_ATTRIBUTE_HOOK);
    sp_value arguments[] = {sp_get(attribute, SP_ATTRIBUTE_VALUE), value};
    hooks = before(sp_new_application(sp_view.leaf, hook, 2, arguments), hooks);
  }
  sp_work *work = running_work();
  threads all = load(work);
  push_check(work, &all, hooks);
  store(work, &all, true);
}

static sp_value bits_of_steps(void) { return SP_SMALL(64 - __builtin_clzll(sp_stats.steps | 1)); }

/* An effect runs at once if its task is alone. So the task poses as one of several, and the effect
 * goes to the scheduler. That finds out by itself when the task is alone again. */
void sp_put_off_check(sp_value call) {
  threads all = load(running_work());
  if (all.put_off == SP_NIL) all.patience = bits_of_steps();
  all.put_off = before(call, all.put_off);
  store(running_work(), &all, true);
  if (sp_view.depth == 0 && sp_is_alone()) sp_stop_being_alone();
}

sp_value sp_take_put_off_checks(void) {
  threads all = load(running_work());
  sp_value call = all.put_off;
  all.put_off = SP_NIL;
  store(running_work(), &all, true);
  return call;
}

bool sp_has_put_off_checks(void) {
  return running_work()->threads != SP_NIL && load(running_work()).put_off != SP_NIL;
}

bool sp_catch_up(void) {
  threads all = load(running_work());
  return store(running_work(), &all, run_put_off_checks(running_work(), &all));
}

/* A task that loops must come to its checks too. Waiting until the steps have doubled keeps their
 * number logarithmic. */
void sp_attend_to_checks(void) {
  sp_work *work = running_work();
  threads all = load(work);
  if (all.put_off != SP_NIL && bits_of_steps() > all.patience) run_put_off_checks(work, &all);
  if (all.put_off != SP_NIL && sp_view.depth == 0 && sp_is_alone()) sp_stop_being_alone();
  store(work, &all, true);
}

sp_value sp_last_blocked(const char **waits_in) {
  threads all = load(running_work());
  thread last = thread_of(&all, all.others.newest);
  *waits_in = sp_name_in_field(last.waits_in);
  return last.stack;
}

sp_value sp_main_stack(const sp_work *work) {
  if (work->is_main) return work->stack;
  threads all = load(work);
  return thread_of(&all, all.main).stack;
}

void sp_keep_main_thread(void) {
  sp_work *work = running_work();
  id_at_last_error = sp_logic.last_id;
  *work = (sp_work){sp_main_stack(work), SP_NIL, SP_NIL, true};
}
