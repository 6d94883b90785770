#include "eval/evaluate.h"

#include "eval/calls.h"
#include "eval/match.h"
#include "eval/variables.h"

SP_PER_THREAD sp_interrupt sp_interruption;
SP_PER_THREAD sp_frame_state sp_frames;

sp_value sp_fail_in(const char *function) { return sp_fail_here(function); }
sp_value sp_fail(void) { return sp_fail_here(NULL); }

sp_value sp_raise(sp_value error) { return sp_interrupt_for(SP_RAISED, error); }

sp_value sp_demand(sp_value value, const char *primitive) {
  if (sp_is_value(value)) return value;
  value = sp_is_free(value) ? sp_step_free(sp_node_of(value)) : sp_enter(value);
  return !value || sp_is_value(value) ? value : sp_wait_for(value, primitive);
}

__attribute__((noinline)) static sp_value enter_in_search(sp_value node) {
  return sp_is_free(node) ? sp_step_free(sp_node_of(node)) : sp_enter_unless_linked(node);
}

/* What depends on the leaf already need not tell a link from a forwarding node. */
sp_value sp_enter_in_search(sp_value node) {
  bool is_passed =
      sp_view.level == sp_view.leaf && sp_node_of(node)->head < SP_HEAD(SP_SYMBOL_LINK + 1, 0);
  return is_passed && sp_is_value(sp_first(node)) ? sp_first(node) : enter_in_search(node);
}

sp_value sp_need_in_search(sp_value node, sp_value alternatives) {
  if (!sp_is_free(node)) return sp_enter(node);
  sp_step_free(sp_node_of(node));
  return sp_narrow(node, alternatives);
}

sp_value sp_await_in_search(sp_value node, const char *primitive) {
  if (!sp_is_free(node)) return sp_enter(node);
  sp_step_free(sp_node_of(node));
  return sp_wait_for(node, primitive);
}

sp_value sp_need_only(sp_value node, sp_value pattern) {
  return sp_is_free(node) ? sp_narrow_to(node, pattern) : sp_enter_unless_linked(node);
}

sp_value sp_need_atom(sp_value node, sp_value atom) {
  if (!sp_is_free(node)) return sp_enter_unless_linked(node);
  return SP_LIKELY(sp_bind_quickly(sp_node_of(node), atom)) ? atom : sp_narrow_to(node, atom);
}

void sp_list_after_gap(void) {
  sp_value node = sp_interruption.unlisted;
  sp_list_frame(SP_UNIT);
  sp_list_frame(node);
}

__attribute__((noinline)) static sp_value save(uint32_t symbol, sp_value first, sp_value second,
                                               sp_value third, sp_value fourth, sp_value fifth) {
  const sp_info *info = &sp_symbols[symbol];
  size_t size = info->size;
  sp_node *node = sp_allocate(SP_NODE_WORDS(info->room));
  sp_set_header(node, SP_HEAD(symbol, size ? size : 1), sp_view.level);
  node->field[0] = first;
  node->field[1] = second;
  if (size > 2) node->field[2] = third;
  if (size > 3) node->field[3] = fourth;
  if (size > 4) node->field[4] = fifth;
  for (size_t index = SP_SAVE_ARGUMENTS; index < size; index++) {
    node->field[index] = sp_overflow[index - SP_SAVE_ARGUMENTS];
    SP_KEEP_APART(); /* a call of memcpy would cost every frame some registers */
  }
  return sp_save_node((sp_value)node);
}

__attribute__((noinline)) sp_value sp_save(uint32_t symbol, sp_value first, sp_value second,
                                           sp_value third, sp_value fourth, sp_value fifth) {
  return sp_given_up() ? SP_INTERRUPTED : save(symbol, first, second, third, fourth, fifth);
}

/* Only a second evaluation of the node, inside the first, can have changed it. */
SP_INLINE bool was_reentered(const sp_node *self) {
  return self->head < SP_HEAD(SP_SYMBOL_MATCHED + 1, 0) || self->head & 1;
}

/* A failure that other tasks would run into too is recorded, so that they need not. */
__attribute__((noinline)) static sp_value record_failure(sp_node *self, uint32_t outer) {
  uint32_t inner = sp_view.level;
  sp_value *failure = &sp_interruption.subject;
  if (!was_reentered(self)) {
    if (!*failure) *failure = sp_new_failure(sp_interruption.failure_level);
    sp_assign(self, *failure, inner);
  }
  sp_view.level = outer;
  sp_depend(inner);
  return SP_INTERRUPTED;
}

/* The node has come to need itself. If that was inside a choice that it made in C, its second
 * evaluation cannot know what the first has chosen. So both are dropped, and it starts again with
 * choices as nodes. It does so too if that may have been inside a trial (trail.h). */
__attribute__((cold, noinline)) static sp_value on_reentry(sp_node *self) {
  if (sp_choices.trials == SP_TRIAL_WAS_DROPPED) sp_choices.trials = SP_TRIALS_END;
  if (sp_choices.trials == SP_TRIALS_END) {
    sp_poll_trip();
  } else if (!sp_interruption.kept_points) {
    sp_interruption.reason = SP_LOOPED;
    return SP_INTERRUPTED;
  }
  sp_choices.need_nodes |= sp_interruption.kept_points > 0;
  for (; sp_interruption.kept_points > 0; sp_interruption.kept_points--, sp_view.leaf--) {
    sp_undo_choice_point(--sp_choices.top);
  }
  sp_clear_interruption();
  sp_interruption.pending = (sp_value)self;
  return SP_INTERRUPTED;
}

/* Makes an interrupted node stand for its continuation. The caller will wait for the node itself,
 * and so does not come to depend on the level that it has reached. */
__attribute__((noinline)) static sp_value leave_unfinished(sp_node *self, uint32_t outer) {
  sp_interrupt *state = &sp_interruption;
  uint32_t inner = sp_view.level;
  sp_view.level = outer;
  if (SP_UNLIKELY(sp_given_up())) return SP_INTERRUPTED;
  if (SP_UNLIKELY(was_reentered(self))) return on_reentry(self);
  sp_value pending = state->pending;
  if (SP_UNLIKELY(!state->last_cell)) sp_list_frame(pending);
  state->pending = (sp_value)self;
  /* A pinned node cannot be skipped (branches.h). If each task that stops in it at a fork left the
   * next continuation there for all, they would make an ever longer chain. */
  if (SP_UNLIKELY(self->mark & SP_MARK_PINNED) && state->reason != SP_POLLED &&
      !state->kept_points && inner < sp_leaf_for(self)) {
    inner = sp_leaf_for(self);
  }
  sp_assign_pending(self, pending, inner);
  return SP_INTERRUPTED;
}

SP_INLINE sp_value leave_interrupted(sp_node *self, uint32_t outer) {
  if (sp_interruption.reason != SP_FAILED) return leave_unfinished(self, outer);
  if (sp_view.level < sp_view.leaf) return record_failure(self, outer);
  return SP_INTERRUPTED; /* the caller fails too, at this level */
}

__attribute__((noinline)) static sp_value update_anyhow(sp_node *self, uint32_t outer,
                                                        sp_value result) {
  uint32_t inner = sp_view.level;
  if (!was_reentered(self)) sp_assign(self, result, inner);
  sp_view.level = outer;
  sp_depend(inner);
  return result;
}

/* Most results that get here are at the leaf, and the caller's level is then the leaf too. */
SP_INLINE sp_value update(sp_node *self, uint32_t outer, sp_value result) {
  if (!result) return leave_interrupted(self, outer);
  uint32_t level = sp_view.level;
  if (SP_UNLIKELY(level != sp_view.leaf || self->mark >= level || level <= sp_view.trunk ||
                  was_reentered(self) || !sp_has_trail_room())) {
    return update_anyhow(self, outer, result);
  }
  sp_link_on_trail(sp_state_of(self), level, result);
  return result;
}

__attribute__((noinline)) sp_value sp_update_slowly(sp_node *self, uint32_t outer,
                                                    sp_value result) {
  return update(self, outer, result);
}

__attribute__((noinline)) sp_value sp_close_node(sp_node *self, uint32_t outer, sp_value result) {
  if (!result || self->mark != sp_view.level) return update(self, outer, result);
  self->head = SP_HEAD(SP_SYMBOL_FORWARD, 1);
  self->field[0] = result;
  sp_view.level = outer;
  return result;
}

sp_value sp_keep_node(sp_node *self, uint32_t outer) {
  if (SP_UNLIKELY(sp_program.observer)) sp_unwind(sp_call_of_frame((sp_value)self), 0);
  if (sp_given_up() || was_reentered(self)) return leave_interrupted(self, outer);
  sp_view.level = outer;
  return sp_save_node((sp_value)self);
}

__attribute__((noinline)) sp_value sp_rewrite_slowly(sp_node *self, uint32_t outer, uint32_t head,
                                                     sp_value first, sp_value second) {
  size_t size = head >> SP_HEAD_SIZE_SHIFT & SP_MAX_FIELDS;
  sp_node *node = sp_allocate(SP_NODE_WORDS(size));
  sp_set_header(node, head, 0);
  node->field[0] = first;
  if (size > 1) node->field[1] = second;
  if (size > 2) node->field[2] = sp_overflow[0];
  if (size > 3) node->field[3] = sp_overflow[1];
  return sp_update_slowly(self, outer, (sp_value)node);
}

sp_value sp_step_resume(sp_node *self) {
  if (SP_STACK_EXHAUSTED()) return sp_save_node((sp_value)self);
  return sp_resume(self, sp_info_of(self), (sp_value)self, sp_level_of(self));
}

sp_value sp_step_return(sp_node *self) {
  uint32_t outer = sp_open_node(self);
  sp_value result = SP_STACK_EXHAUSTED() ? SP_INTERRUPTED : sp_evaluate_quickly(self->field[0]);
  if (!result) return sp_keep_node(self, outer);
  uint32_t level = sp_view.level;
  sp_view.level = outer;
  if (SP_UNLIKELY(was_reentered(self))) return sp_evaluate((sp_value)self);
  return sp_return_to(self, sp_info_of(self), result, level);
}

__attribute__((noinline)) unsigned sp_resumption(void) {
  const sp_info *info = sp_frames.resuming;
  sp_frames.resuming = NULL;
  sp_poll.limit = sp_frames.limit;
  sp_view.level = sp_frames.level;
  return info->index;
}

SP_INLINE bool has_bit(const char *mask, size_t index) { return mask[index / 8] >> index % 8 & 1; }

sp_value sp_save_array(uint32_t symbol, const sp_value *variables, const char *mask) {
  if (sp_given_up()) return SP_INTERRUPTED;
  const sp_info *info = &sp_symbols[symbol];
  sp_node *node = sp_allocate(SP_NODE_WORDS(info->room));
  sp_set_header(node, SP_HEAD(symbol, info->size ? info->size : 1), sp_view.level);
  size_t size = info->kind == SP_KIND_RETURN;
  node->field[0] = size ? sp_interruption.pending : SP_UNIT;
  for (size_t index = 0; size < info->size; index++) {
    if (has_bit(mask, index)) node->field[size++] = variables[index];
  }
  return sp_save_node((sp_value)node);
}

void sp_restore_array(sp_value *variables, const char *mask, size_t count) {
  for (size_t index = 0, done = 0; done < count; index++) {
    if (has_bit(mask, index)) variables[index] = sp_get(sp_frames.restored, done++);
  }
}

__attribute__((noinline)) static sp_value follow_and_enter(sp_node *self) {
  sp_value target = sp_follow((sp_value)self);
  if (SP_UNLIKELY(sp_logic.has_matched) && !sp_has_symbol(target, SP_SYMBOL_LOOP)) {
    sp_expose_along((sp_value)self);
  }
  if (sp_is_value(target)) return target;
  sp_value result = sp_enter(target);
  /* Another task may have its own result for a node on the way, so the caller must keep the first.
   */
  if (!result) sp_interruption.pending = (sp_value)self;
  return result;
}

/* Most chains are short, and end in a value. */
sp_value sp_step_indirection(sp_node *self) {
  const sp_node *node = self;
  for (int hops = 0; hops < 4 && node->head < SP_HEAD(SP_SYMBOL_LINK + 1, 0); hops++) {
    if (node->head >= SP_HEAD(SP_SYMBOL_LINK, 0)) sp_depend(sp_level_of(node));
    if (sp_is_value(node->field[0])) return node->field[0];
    node = sp_node_of(node->field[0]);
  }
  return follow_and_enter(self);
}

sp_value sp_step_choice(sp_node *self) { return sp_interrupt_for(SP_NEEDS_CHOICE, (sp_value)self); }

sp_value sp_step_failure(sp_node *self) {
  uint32_t bits = (uint32_t)sp_small_of(self->field[0]);
  sp_interruption.failure_level = bits >> 1;
  sp_interruption.failed_in = (const char *)(self->field[1] - 1 + (bits & 1));
  return sp_interrupt_for(SP_FAILED, (sp_value)self);
}

sp_value sp_step_loop(sp_node *self) { return sp_interrupt_for(SP_LOOPED, (sp_value)self); }

sp_value sp_step_sequence(sp_node *self) {
  uint32_t outer = sp_open_node(self);
  if (SP_STACK_EXHAUSTED() || !sp_evaluate(self->field[0])) return sp_keep_node(self, outer);
  return sp_close_node(self, outer, sp_evaluate(self->field[1]));
}

sp_value sp_step_value(sp_node *self) {
  sp_fatal("the program is ill-typed: it met `%s` where a value of another type was due",
           sp_info_of(self)->name);
}
