#include "search/conjunction.h"

#include "eval/unify.h"
#include "eval/variables.h"

/* A thread that is not running waits for what is AWAITED, or gave way to another. */
enum { AWAITED, WAITS_IN, STACK, IS_MAIN, GAVE_WAY, THREAD_SIZE };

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

static void add_thread(sp_work *work, sp_value awaited, sp_value stack, bool is_main,
                       bool gave_way) {
  sp_node *thread = sp_new_value(SP_SYMBOL_RECORD, THREAD_SIZE);
  thread->field[AWAITED] = awaited;
  thread->field[WAITS_IN] = sp_name_as_field(sp_interruption.waits_in);
  thread->field[STACK] = stack;
  thread->field[IS_MAIN] = sp_bool(is_main);
  thread->field[GAVE_WAY] = sp_bool(gave_way);
  work->threads = sp_push((sp_value)thread, work->threads);
}

/* An error drops the task's threads, so it must also undo the step that started one. */
static void save_before_thread(void) {
  if (sp_view.depth == 0 && sp_needs_savepoint()) sp_make_savepoint();
}

sp_value sp_spawn(sp_value constraint, sp_value value) {
  save_before_thread();
  uint32_t depth = sp_owner_of(sp_view.level);
  add_thread(&sp_tasks.searches[depth].work, SP_UNIT, sp_push(constraint, SP_NIL), false, false);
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
  sp_work *work = &sp_current_search()->work;
  has_spark(work);
  while (conjunctions != end) work->sparks = sp_push(sp_pop(&conjunctions), work->sparks);
}

/* Makes the right side of a conjunction the running thread. The node becomes a plain sequence, so
 * that threads that pass it later start no second one. A set's argument stays a conjunction: it is
 * seen by tasks that do not have this thread. */
static void start_thread(sp_work *work, sp_node *both, sp_value left, sp_value right) {
  SP_PART(LOGIC);
  uint32_t leaf = sp_leaf_for(both);
  uint32_t symbol = sp_depth_of(leaf) < sp_view.depth ? SP_SYMBOL_BOTH : SP_SYMBOL_SEQUENCE;
  sp_assign(both, sp_new_function2(symbol, leaf, left, right), leaf);
  work->stack = sp_push(right, SP_NIL);
  work->is_main = false;
}

static bool run_spark(sp_work *work) {
  if (!has_spark(work)) return false;
  save_before_thread();
  sp_node *both = sp_node_of(sp_pop(&work->sparks));
  start_thread(work, both, both->field[0], both->field[1]);
  return true;
}

/* The unification that a frame on a waiting thread's stack now stands for, if any. Another task may
 * have gone on with the frame, and this one may have split it into a conjunction. */
static sp_value first_part(sp_value node) {
  node = sp_follow(node);
  bool is_split = sp_has_symbol(node, SP_SYMBOL_SEQUENCE) || sp_has_symbol(node, SP_SYMBOL_BOTH);
  return is_split ? sp_follow(sp_first(node)) : node;
}

/* The equations between the fields of two terms are a conjunction too. They leave no sparks, which
 * would cost every unification, and are looked for only when nothing else can go on. */
static bool run_equations(sp_work *work) {
  for (sp_value threads = work->threads; threads != SP_NIL; threads = sp_rest(threads)) {
    for (sp_value stack = sp_get(sp_first(threads), STACK); stack != SP_NIL;) {
      sp_value node = first_part(sp_pop(&stack)), first, others;
      if (!sp_has_symbol(node, SP_SYMBOL_UNIFY)) continue;
      save_before_thread();
      if (!sp_split_unification(node, sp_leaf_for(sp_node_of(node)), &first, &others)) continue;
      start_thread(work, sp_node_of(node), first, others);
      return true;
    }
  }
  return false;
}

static bool is_open(sp_value node) {
  return sp_is_free(node) || sp_has_symbol(node, SP_SYMBOL_SUBSEARCH);
}

bool sp_is_awaited(sp_value awaited) {
  if (!sp_has_symbol(awaited, SP_SYMBOL_RECORD)) return is_open(awaited);
  for (sp_value list = sp_first(awaited); list != SP_NIL; list = sp_rest(list)) {
    if (!is_open(sp_first(list))) return false;
  }
  return true;
}

static bool is_woken(sp_value thread) {
  return sp_get(thread, GAVE_WAY) == SP_FALSE && !sp_is_awaited(sp_get(thread, AWAITED));
}
static bool gave_way(sp_value thread) { return sp_get(thread, GAVE_WAY) == SP_TRUE; }
static bool is_main(sp_value thread) { return sp_get(thread, IS_MAIN) == SP_TRUE; }

static sp_value find_thread(const sp_work *work, bool (*wanted)(sp_value)) {
  for (sp_value list = work->threads; list != SP_NIL; list = sp_rest(list)) {
    if (wanted(sp_first(list))) return sp_first(list);
  }
  return 0;
}

static void run_thread(sp_work *work, sp_value thread) {
  sp_value before = SP_NIL;
  for (sp_value other; (other = sp_pop(&work->threads)) != thread;) before = sp_push(other, before);
  while (before != SP_NIL) work->threads = sp_push(sp_pop(&before), work->threads);
  work->stack = sp_get(thread, STACK);
  work->is_main = is_main(thread);
}

bool sp_switch_thread(void) {
  sp_work *work = &sp_current_search()->work;
  sp_value thread = find_thread(work, is_woken);
  if (!thread) thread = find_thread(work, gave_way);
  if (!thread) return run_spark(work) || run_equations(work);
  run_thread(work, thread);
  return true;
}

bool sp_block_thread(sp_value awaited) {
  sp_work *work = &sp_current_search()->work;
  add_thread(work, awaited, work->stack, work->is_main, false);
  work->stack = SP_NIL;
  work->is_main = false;
  return sp_switch_thread();
}

bool sp_yield_to_woken_thread(void) {
  sp_work *work = &sp_current_search()->work;
  sp_value thread = find_thread(work, is_woken);
  if (!thread) return false;
  add_thread(work, SP_UNIT, work->stack, work->is_main, true);
  run_thread(work, thread);
  return true;
}

/* Of those that gave way the earliest goes on, so that each has its turn. */
bool sp_yield_to_idle_thread(void) {
  sp_work *work = &sp_current_search()->work;
  add_thread(work, SP_UNIT, work->stack, work->is_main, true);
  if (run_spark(work) || run_equations(work)) return true;
  sp_value own = sp_first(work->threads), earliest = own;
  for (sp_value list = work->threads; list != SP_NIL; list = sp_rest(list)) {
    if (gave_way(sp_first(list))) earliest = sp_first(list);
  }
  run_thread(work, earliest);
  return earliest != own;
}

static sp_value add_if_outside(sp_value node, sp_value list) {
  return sp_depth_of(sp_level_of(sp_node_of(node))) < sp_view.depth ? sp_push(node, list) : list;
}

sp_value sp_awaited_from_outside(void) {
  sp_value outside = SP_NIL;
  for (sp_value threads = sp_current_search()->work.threads; threads != SP_NIL;) {
    sp_value awaited = sp_get(sp_pop(&threads), AWAITED);
    if (!sp_has_symbol(awaited, SP_SYMBOL_RECORD)) {
      outside = add_if_outside(awaited, outside);
      continue;
    }
    for (sp_value list = sp_first(awaited); list != SP_NIL;) {
      outside = add_if_outside(sp_pop(&list), outside);
    }
  }
  return outside;
}

sp_value sp_last_blocked(const char **waits_in) {
  sp_value thread = sp_first(sp_current_search()->work.threads);
  *waits_in = sp_name_in_field(sp_get(thread, WAITS_IN));
  return sp_get(thread, STACK);
}

sp_value sp_main_stack(const sp_work *work) {
  return work->is_main ? work->stack : sp_get(find_thread(work, is_main), STACK);
}

void sp_keep_main_thread(void) {
  sp_work *work = &sp_current_search()->work;
  if (!work->is_main) run_thread(work, find_thread(work, is_main));
  work->threads = work->sparks = SP_NIL;
}
