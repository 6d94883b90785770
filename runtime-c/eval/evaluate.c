#include "eval/evaluate.h"

#include "eval/match.h"
#include "eval/variables.h"

sp_interrupt sp_interruption;
sp_frame_state sp_frames;

sp_value sp_fail(void) {
  sp_interruption.failure_depth = sp_depth_of(sp_view.level);
  return sp_interrupt_for(SP_FAILED, 0);
}

sp_value sp_raise(sp_value error) { return sp_interrupt_for(SP_RAISED, error); }

sp_value sp_demand(sp_value value, sp_value alternatives) {
  if (sp_is_value(value)) return value;
  value = sp_enter(value);
  if (!value || sp_is_value(value)) return value;
  return alternatives ? sp_narrow(value, alternatives) : sp_interrupt_for(SP_NEEDS_BINDING, value);
}

void sp_list_frame(sp_value node) {
  sp_interrupt *state = &sp_interruption;
  sp_value cell = sp_push(node, SP_NIL);
  if (state->last_cell) sp_node_of(state->last_cell)->field[1] = cell;
  else state->cells = cell;
  state->last_cell = cell;
  state->unlisted = 0;
}

sp_value sp_save_node(sp_value node) {
  enum { ALL_LISTED = 32, SPACING = 32 };
  sp_interrupt *state = &sp_interruption;
  if (state->frames < ALL_LISTED || state->frames % SPACING == 0) sp_list_frame(node);
  else state->unlisted = node;
  state->frames++;
  state->pending = node;
  return SP_INTERRUPTED;
}

__attribute__((noinline)) sp_value sp_save(uint32_t symbol, sp_value first, sp_value second,
                                           sp_value third, sp_value fourth, sp_value fifth) {
  if (sp_given_up()) return SP_INTERRUPTED;
  const sp_info *info = &sp_symbols[symbol];
  size_t size = info->size;
  sp_node *node = sp_allocate(SP_NODE_WORDS(info->room));
  sp_set_header(node, SP_HEAD(symbol, size ? size : 1), sp_view.level);
  node->field[0] = first;
  node->field[1] = second;
  if (size > 2) node->field[2] = third;
  if (size > 3) node->field[3] = fourth;
  if (size > 4) node->field[4] = fifth;
  if (size > SP_SAVE_ARGUMENTS) {
    memcpy(node->field + SP_SAVE_ARGUMENTS, sp_frames.overflow,
           (size - SP_SAVE_ARGUMENTS) * sizeof first);
  }
  return sp_save_node((sp_value)node);
}

/* A failure that other tasks would run into too is recorded, so that they need not. */
static void record_failure(sp_node *self) {
  if (sp_view.level >= sp_view.fingerprints[sp_view.depth].leaf) return;
  sp_value *failure = &sp_interruption.subject;
  if (!*failure) {
    *failure =
        sp_new_function2(SP_SYMBOL_FAILURE, 0, SP_SMALL(sp_interruption.failure_depth), SP_UNIT);
  }
  sp_assign(self, *failure, sp_view.level);
}

/* Only a second evaluation of the node, inside the first, can have changed it. */
SP_INLINE bool was_reentered(const sp_node *self) {
  return sp_is_indirection((sp_value)self) || sp_is_value((sp_value)self);
}

static sp_value leave_unfinished(sp_node *self, uint32_t outer) {
  sp_interrupt *state = &sp_interruption;
  if (was_reentered(self)) {
    if (!sp_given_up()) state->reason = SP_LOOPED;
  } else if (state->reason == SP_FAILED) {
    record_failure(self);
  } else if (!sp_given_up()) {
    if (!state->last_cell) sp_list_frame(state->pending);
    sp_assign(self, state->pending, sp_view.level);
    state->pending = (sp_value)self;
  }
  /* The caller refers to the node itself, and so learns nothing, unless it fails with it. */
  uint32_t inner = sp_view.level;
  sp_view.level = outer;
  if (state->reason == SP_FAILED) sp_depend(inner);
  return SP_INTERRUPTED;
}

__attribute__((noinline)) sp_value sp_update_slowly(sp_node *self, uint32_t outer,
                                                    sp_value result) {
  if (!result) return leave_unfinished(self, outer);
  uint32_t inner = sp_view.level;
  if (!was_reentered(self)) sp_assign(self, result, inner);
  sp_view.level = outer;
  sp_depend(inner);
  return result;
}

__attribute__((noinline)) sp_value sp_close_node(sp_node *self, uint32_t outer, sp_value result) {
  if (!result || self->mark != sp_view.level) return sp_update_slowly(self, outer, result);
  self->head = SP_HEAD(SP_SYMBOL_FORWARD, 1);
  self->field[0] = result;
  sp_view.level = outer;
  return result;
}

sp_value sp_keep_node(sp_node *self, uint32_t outer) {
  if (sp_given_up() || was_reentered(self)) return leave_unfinished(self, outer);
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
  if (size > 2) node->field[2] = sp_frames.overflow[0];
  if (size > 3) node->field[3] = sp_frames.overflow[1];
  return sp_update_slowly(self, outer, (sp_value)node);
}

/* Resumption passes the poll, so that each one makes progress. */
sp_value sp_step_resume(sp_node *self) {
  if (SP_STACK_EXHAUSTED()) return sp_save_node((sp_value)self);
  sp_frames.resuming = self;
  sp_frames.limit_before_resuming = sp_poll.limit;
  sp_poll.limit = sp_poll.top;
  return sp_info_of(self)->resume(self);
}

__attribute__((noinline)) unsigned sp_resumption(void) {
  sp_node *node = sp_frames.resuming;
  sp_frames.resuming = NULL;
  sp_poll.limit = sp_frames.limit_before_resuming;
  const sp_info *info = sp_info_of(node);
  bool has_waited = info->kind == SP_KIND_RETURN;
  if (has_waited) sp_frames.returned = sp_evaluate(node->field[0]);
  /* Seen from a word further on, the variables are the first fields in either case. */
  sp_frames.restored = (sp_value)node + has_waited * sizeof(sp_value);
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

sp_value sp_step_indirection(sp_node *self) {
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

sp_value sp_step_choice(sp_node *self) { return sp_interrupt_for(SP_NEEDS_CHOICE, (sp_value)self); }

sp_value sp_step_failure(sp_node *self) {
  sp_interruption.failure_depth = (uint32_t)sp_small_of(self->field[0]);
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
