#include "search/actions.h"

#include "eval/apply.h"
#include "eval/normalise.h"
#include "search/blame.h"
#include "search/conjunction.h"
#include "search/tasks.h"

enum { BODY, HANDLER, WORLD, CATCH_SIZE };

sp_value sp_new_commit(uint32_t level, sp_value result) {
  return sp_new_function2(SP_SYMBOL_COMMIT, level, result, SP_UNIT);
}

sp_value sp_await_commit(void) { return sp_enter(sp_new_commit(sp_view.level, SP_UNIT)); }

sp_value sp_commit_to_wait(sp_value world) {
  if (SP_LIKELY(!sp_tasks.watches_waits) || world != SP_WORLD) return sp_commit(world);
  sp_tasks.watches_waits = false;
  sp_tasks.may_wait = true;
  sp_tasks.pause_at = 0;
  return sp_interrupt_for(SP_POLLED, sp_new_commit(sp_view.level, SP_UNIT));
}

sp_value sp_step_commit(sp_node *self) {
  if (!sp_is_alone()) return sp_interrupt_for(SP_NEEDS_COMMIT, (sp_value)self);
  uint32_t outer = sp_open_node(self);
  return sp_close_node(self, outer, sp_evaluate(self->field[0]));
}

sp_value sp_new_performance(sp_value action) {
  sp_value world = SP_WORLD;
  sp_value result =
      sp_new_normalisation(sp_view.trunk, sp_new_application(sp_view.trunk, action, 1, &world));
  return sp_new_function2(SP_SYMBOL_SEQUENCE, sp_view.trunk, result,
                          sp_new_commit(sp_view.trunk, result));
}

sp_value sp_catch(sp_value action, sp_value handler, sp_value world) {
  sp_value body = sp_new_application(sp_view.level, action, 1, &world);
  sp_node *node = sp_new_function(SP_SYMBOL_CATCH, CATCH_SIZE, sp_view.level);
  node->field[BODY] = body;
  node->field[HANDLER] = handler;
  node->field[WORLD] = world;
  sp_world.open_catches += world == SP_WORLD;
  return sp_enter((sp_value)node);
}

/* The body is run by the scheduler, so that the node is on the task's stack meanwhile, where an
 * error finds it. Leaving is an effect, as entering is: otherwise a task that failed inside after
 * another had left would run the handler of an action that has a value. */
sp_value sp_step_catch(sp_node *self) {
  SP_PART(CATCH);
  uint32_t outer = sp_open_node(self);
  sp_value body = sp_follow(self->field[BODY]);
  bool has_world = self->field[WORLD] == SP_WORLD;
  if (!sp_is_value(body)) {
    sp_list_frame(body);
  } else if (has_world && !sp_is_alone()) {
    sp_interrupt_for(SP_NEEDS_COMMIT, (sp_value)self);
  } else {
    sp_world.open_catches -= has_world;
    return sp_close_node(self, outer, body);
  }
  return sp_keep_node(self, outer);
}

sp_value sp_park_task(void) {
  if (sp_has_parked_task()) return sp_new_nondeterminism_error(sp_branch_of(sp_tasks.parked));
  sp_tasks.parked = sp_pause_task();
  return 0;
}

sp_value sp_unpark_task(void) {
  sp_value task = sp_tasks.parked;
  sp_tasks.parked = SP_NIL;
  return task;
}

/* The stack from its innermost `catch` on, or nil. */
static sp_value find_catch(sp_value stack) {
  while (stack != SP_NIL && !sp_has_symbol(sp_first(stack), SP_SYMBOL_CATCH))
    stack = sp_rest(stack);
  return stack;
}

/* Pops the running thread's stack down to a `catch`, if it has one. */
static sp_node *unwind_to_catch(sp_work *work) {
  sp_value stack = find_catch(work->stack);
  if (stack == SP_NIL) return NULL;
  work->stack = stack;
  return sp_node_of(sp_first(stack));
}

void sp_trim_savepoint(void) {
  SP_PART(CATCH);
  sp_value stack = find_catch(sp_main_stack(&sp_tasks.searches[0].work));
  while (stack != SP_NIL && sp_get(sp_first(stack), WORLD) != SP_WORLD) {
    stack = find_catch(sp_rest(stack));
  }
  SP_ASSERT(stack != SP_NIL);
  sp_node *node = sp_node_of(sp_first(stack));
  sp_trim_first_log(node, sp_push(node->field[HANDLER], sp_rest(stack)));
}

/* An error is a constructor around a string that has been evaluated, perhaps only in this task. */
static sp_value without_links(sp_value error) {
  sp_value text = SP_NIL, *end = &text;
  error = sp_follow(error);
  for (sp_value rest = sp_first(error); (rest = sp_follow(rest)) != SP_NIL; rest = sp_rest(rest)) {
    *end = sp_push(sp_follow(sp_first(rest)), SP_NIL);
    end = &sp_node_of(*end)->field[1];
  }
  return sp_new_value1(sp_value_symbol(error), text);
}

/* Goes back to the last effect, which is inside the `catch` since entering it is one. Returns the
 * error, in a form that outlasts the decisions that are undone. */
static sp_value abandon_action(sp_value error) {
  SP_PART(CATCH);
  sp_keep_main_thread();
  sp_world.open_catches--;
  if (sp_is_alone()) return error;
  error = without_links(error);
  sp_spill();
  sp_queue_start(&sp_tasks.searches[0].queue);
  sp_tasks.parked = SP_NIL;
  sp_undo_to_trunk();
  sp_world.has_savepoint = false;
  sp_world.has_one_task = true;
  return error;
}

bool sp_deliver_error(sp_value *error) {
  sp_node *node;
  for (;;) {
    sp_work *work = &sp_current_search()->work;
    if ((node = unwind_to_catch(work))) break;
    sp_keep_main_thread();
    if ((node = unwind_to_catch(work))) break;
    if (sp_view.depth == sp_tasks.base) return false;
    if (!sp_tasks.sets->on_error(error)) return true;
  }
  if (sp_view.depth == 0 && node->field[WORLD] == SP_WORLD) *error = abandon_action(*error);
  uint32_t leaf = sp_view.leaf;
  sp_value arguments[] = {*error, node->field[WORLD]};
  sp_assign(node, sp_new_application(leaf, node->field[HANDLER], 2, arguments), leaf);
  return true;
}
