#include "search/backtrack.h"

#include "search/conjunction.h"

/* A shared choice's alternatives may be evaluated for others, and are no longer fresh then. */
SP_INLINE sp_value share(sp_value choice) {
  sp_node_of(choice)->field[SP_CHOICE_ID] &= ~(sp_value)((SP_FRESH_LEFT | SP_FRESH_RIGHT) << 1);
  return SP_SHARED_CHOICE;
}

SP_INLINE sp_value sharing_of(sp_value choice) {
  uint32_t leaf = sp_view.leaf;
  if (sp_level_of(sp_node_of(choice)) == leaf || leaf == sp_view.trunk) return SP_EXCLUSIVE_CHOICE;
  return sp_world.has_savepoint && leaf == sp_view.trunk + 1 ? SP_SAVED_CHOICE : share(choice);
}

/* Makes a choice stand for one of its alternatives. If the choice is exclusive, no other task will
 * need that alternative, so the choice drops it. Otherwise every explored part of the search tree
 * would stay reachable from the choice at its root. A saved choice must keep its alternatives for
 * the handler, so the branch evaluates a copy. */
SP_INLINE void decide_choice(sp_node *choice, sp_value sharing, size_t side) {
  sp_value alternative = choice->field[side];
  bool is_fresh = sp_small_of(choice->field[SP_CHOICE_ID]) & (SP_FRESH_LEFT << side);
  if (sharing == SP_EXCLUSIVE_CHOICE) {
    choice->field[side] = SP_UNIT;
    if (is_fresh) {
      sp_node *node = sp_node_of(alternative);
      node->mark = (node->mark & ~SP_MARK_LEVEL) | sp_view.leaf;
    }
  } else if (SP_UNLIKELY(sharing == SP_SAVED_CHOICE) && is_fresh) {
    alternative = sp_copy_node(sp_node_of(alternative), sp_view.leaf);
  }
  sp_assign_pending(choice, alternative, sp_view.leaf);
}

/* For a variable that has notes, or that is to get some. */
__attribute__((noinline)) static bool instantiate_with_care(sp_value variable,
                                                            sp_value alternatives, size_t index) {
  sp_value attributes = sp_notes_of(variable).attributes;
  sp_value value = sp_instantiate(variable, alternatives, index);
  if (value && attributes != SP_NIL && sp_is_value(value)) sp_start_check(attributes, value);
  return value;
}

SP_INLINE bool instantiate(sp_value variable, sp_value alternatives, size_t index) {
  sp_value pattern = sp_alternative(alternatives, index);
  if (SP_UNLIKELY(pattern == SP_ANY_OTHER || !sp_is_plain_variable(sp_node_of(variable)))) {
    return instantiate_with_care(variable, alternatives, index);
  }
  sp_assign_at_leaf(sp_node_of(variable), sp_with_new_fields(pattern, sp_view.leaf));
  return true;
}

/* Takes the last alternative of a choice made in C (choices.h). One node is both the choice and
 * that alternative. Another branch owns the node, so evaluate a copy. The node then drops its
 * arguments, or the branch's log would keep the start of a stream alive. */
__attribute__((cold)) static void hand_on(sp_node *node, sp_value sharing) {
  sp_value copy = sp_copy_node(node, sp_view.leaf);
  if (sharing == SP_LAST_ALTERNATIVE) {
    for (uint32_t index = 0; index < sp_size_of(node); index++) node->field[index] = SP_UNIT;
  }
  sp_assign(node, copy, sp_view.leaf);
}

SP_INLINE void decide(sp_work *work, sp_value subject, sp_value alternatives, size_t index) {
  sp_node *node = sp_node_of(subject);
  if (alternatives == SP_LAST_ALTERNATIVE || SP_UNLIKELY(alternatives == SP_SHARED_LAST)) {
    if (SP_UNLIKELY(sp_level_of(node) != sp_view.leaf)) hand_on(node, alternatives);
  } else if (sp_is_nullary(alternatives)) {
    decide_choice(node, alternatives, index);
  } else if (SP_UNLIKELY(!instantiate(subject, alternatives, index))) {
    /* It fails as any task does, so that a `catch` sees it. */
    sp_interruption.failed_in = SP_IN_NARROWING;
    work->stack = sp_push(sp_new_failure(sp_view.leaf), work->stack);
  }
}

SP_INLINE void push_fork(sp_work *work, sp_value subject, sp_value alternatives) {
  uint32_t count = alternatives ? (uint32_t)sp_count_alternatives(alternatives) : 2;
  if (!alternatives) alternatives = sharing_of(subject);
  sp_choice_point *point = sp_push_choice_point();
  point->work = *work;
  point->subject = subject;
  point->alternatives = alternatives;
  point->index = 1;
  point->end = count;
  if (sp_program.goal_kind != SP_GOAL_PURE) point->site = sp_choices.narrowed_in;
  decide(work, subject, alternatives, 0);
}

/* The last alternative needs no branch of its own, and so may overwrite what the others copied. */
SP_INLINE void backtrack(sp_work *work) {
  sp_choice_point *point = sp_choices.top - 1;
  sp_undo_choice_point(point);
  point->log = SP_NIL;
  *work = point->work;
  uint32_t index = point->index++;
  if (point->index == point->end) {
    sp_choices.top = point;
    sp_view.leaf--;
  }
  decide(work, point->subject, point->alternatives, index);
}

/* The same, out of line, for the scheduler's slow path. */
sp_value sp_share(sp_value choice) { return share(choice); }
sp_value sp_sharing_of(sp_value choice) { return sharing_of(choice); }
void sp_backtrack(sp_work *work) { backtrack(work); }

void sp_decide(sp_work *work, sp_value subject, sp_value alternatives, size_t index) {
  decide(work, subject, alternatives, index);
}

void sp_fork_quickly(sp_work *work, sp_value subject, sp_value alternatives) {
  push_fork(work, subject, alternatives);
}

/* Fills in the rest of the choice points that were made in C. Each has no threads, and as its
 * sparks only the `&` nodes outside it.
 *
 * The first alternative's frames lead straight to those around the choice, and not through the
 * choice's own node. In a left recursion, each value would otherwise pass all the choices above it.
 */
SP_INLINE void complete_choice_points(sp_work *work) {
  sp_interrupt *state = &sp_interruption;
  for (sp_choice_point *point = sp_choices.top - state->kept_points; point != sp_choices.top;
       point++) {
    if (SP_UNLIKELY(state->conjunctions != point->work.sparks)) {
      sp_add_sparks(state->conjunctions, point->work.sparks);
      state->conjunctions = point->work.sparks;
    }
    sp_value cell_before = point->work.threads;
    if (cell_before) sp_node_of(cell_before)->field[1] = sp_rest(point->work.stack);
    point->work.threads = SP_NIL;
    point->work.sparks = work->sparks;
    point->work.is_main = true;
  }
}

/* Moves the frames that were stored onto the running task's stack. */
SP_INLINE void take_frames(sp_work *work) {
  sp_interrupt *state = &sp_interruption;
  if (SP_UNLIKELY(state->unlisted)) sp_list_after_gap();
  /* A search leaves its result on the stack, unless it is an errand. */
  if (SP_UNLIKELY(!state->last_cell) &&
      (state->reason != SP_NEEDS_SUBSEARCH || sp_owner_of_node(state->subject) != sp_view.depth)) {
    sp_list_frame(state->pending);
  }
  if (state->last_cell) {
    sp_node_of(state->last_cell)->field[1] = work->stack;
    work->stack = state->cells;
  }
  complete_choice_points(work);
  if (SP_UNLIKELY(state->conjunctions != SP_NIL)) sp_add_sparks(state->conjunctions, SP_NIL);
}

/* Runs the next stored frame, given the result of the one that it waits for. A result that depends
 * on the leaf is handed over directly. Any other is left to be found through the graph, where the
 * frame gets the lowest level that is right. */
SP_INLINE sp_value return_to(sp_value frame, sp_value result) {
  uint32_t level = sp_view.level;
  sp_view.level = 0;
  if (SP_UNLIKELY(sp_is_value(frame))) return frame;
  sp_node *node = sp_node_of(frame);
  const sp_info *info = sp_info_of(node);
  if (info->step == sp_step_return && level == sp_view.leaf && level > sp_view.trunk) {
    return sp_return_to(node, info, result, level);
  }
  return info->step(node);
}

__attribute__((noinline)) bool sp_run_frames(sp_work *work, uintptr_t end, sp_value *value,
                                             bool is_interrupted) {
  sp_interrupt *state = &sp_interruption;
  sp_value result = *value = SP_INTERRUPTED;
  if (is_interrupted) goto evaluated;
  do {
    result = sp_pop(&work->stack);
    sp_view.level = 0;
    if (!sp_is_value(result)) {
      if (sp_level_of(sp_node_of(result)) == sp_view.leaf) sp_view.level = sp_view.leaf;
      result = sp_enter(result);
    }
  evaluated:
    for (;;) {
      if (!result && state->reason == SP_SUCCEEDED) {
        result = state->subject;
        sp_stats.pull_tabs += state->frames;
        take_frames(work);
        sp_clear_interruption();
        sp_pop(&work->stack); /* the choice, which stands for that result */
        sp_view.level = sp_view.leaf;
      }
      if (!result) break;
      if (SP_UNLIKELY(work->stack == SP_NIL)) return (*value = result);
      if (SP_UNLIKELY(++sp_poll.limit >= end)) return false;
      result = return_to(sp_pop(&work->stack), result);
    }
    sp_reason reason = state->reason;
    if (reason == SP_FAILED) {
      if (SP_UNLIKELY(!sp_has_choice_points() || state->failure_level < sp_view.root)) return true;
      state->reason = SP_POLLED;
      backtrack(work);
      if (SP_UNLIKELY(work->threads != SP_NIL)) sp_choices.limit = sp_choices.points;
      continue;
    }
    if (SP_UNLIKELY(sp_given_up())) return true;
    take_frames(work);
    bool is_choice = reason == SP_NEEDS_CHOICE;
    if (is_choice) sp_stats.pull_tabs += state->frames + 1;
    if (SP_UNLIKELY((!is_choice && reason != SP_NEEDS_NARROWING) || work->threads != SP_NIL ||
                    !sp_may_fork_quickly(state->subject))) {
      return true;
    }
    if (is_choice) push_fork(work, state->subject, 0);
    else push_fork(work, state->subject, state->alternatives);
    sp_clear_interruption();
  } while (SP_LIKELY(++sp_poll.limit < end));
  return false;
}
